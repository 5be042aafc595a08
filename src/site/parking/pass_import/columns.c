/* Finds the header of a file of passes, and what each of its columns holds. */
#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "files/cell.h"
#include "files/read/table_read.h"
#include "site/parking/pass_import/import.h"

enum {
    FOLDED_SIZE = 96,
    IGNORED_SIZE = 200,
};

/* As cell_fold leaves them. */
static const char *const headings[] = {
    [PASS_FIELD_CARD] = "card|cardnumber|cardno|卡号|卡號",
    [PASS_FIELD_KEY] =
        "pass|passid|passno|passnumber|id|permit|permitno|permitnumber|编号|月卡编号|"
        "车证编号|车位号|车位编号",
    [PASS_FIELD_HOLDER] = "holder|name|owner|ownername|driver|fullname|姓名|车主|车主姓名|车主名称|"
                          "业主|业主姓名|联系人|用户姓名|車主",
    [PASS_FIELD_PHONE] =
        "phone|phonenumber|mobile|tel|telephone|电话|手机|手机号|手机号码|联系电话|"
        "联系方式|车主电话|电话号码|電話",
    [PASS_FIELD_KIND] =
        "kind|parksas|passtype|type|类型|停车类型|卡类型|卡片类型|收费类型|计费类型|"
        "车辆类型|车类型|套餐类型|類型",
    [PASS_FIELD_LOT] = "lot|carpark|parkinglot|车场|车场名称|停车场|所属车场|車場",
    [PASS_FIELD_FROM] =
        "from|firstday|start|startdate|validfrom|起始日期|开始日期|开始时间|生效日期|"
        "生效时间|起始时间|有效期起|有效期开始|開始日期",
    [PASS_FIELD_TO] =
        "to|lastday|end|enddate|validto|validuntil|until|expires|expiry|expirydate|"
        "expiration|expirationdate|截止日期|结束日期|结束时间|到期日期|到期时间|到期日|"
        "截止时间|失效日期|失效时间|有效期|有效期至|有效期止|有效期结束|結束日期",
    [PASS_FIELD_FEE] =
        "monthlyfee|fee|monthlyprice|monthlyrate|月租费|月租|月租金|月费|月租金额|月租费用",
    [PASS_FIELD_SPACES] = "spaces|numberofspaces|车位数|车位数量|车位个数|車位數",
    [PASS_FIELD_EXTRA_CAR] = "extracar|超位车辆|超位处理|超出车位",
    [PASS_FIELD_RESERVED] = "reserved|满位可进|专用车位",
    [PASS_FIELD_STATUS] = "status|active|enabled|状态|狀態",
    [PASS_FIELD_PLATES] =
        "plate|plates|platenumber|platenumbers|plateno|licenseplate|licenceplate|"
        "licenseplates|licenceplates|numberplate|registration|车牌|车牌号|车牌号码|"
        "车号|車牌|車牌號|車牌號碼",
    [PASS_FIELD_UNWANTED] = "no|序号",
};

/* Ignored columns of the site's own export: those that it calculates, and `plate`, which is only
 * a note and must not become a plate that opens barriers. */
static const char unwanted_in_export[] = "personid|person|plate|daysleft|blocked|stay|inside|"
                                         "人员编号|人员|车牌|剩余天数|已停用|停车记录|在场车辆";

bool pass_import_is_among(const char *text, const char *words)
{
    char folded[FOLDED_SIZE];
    if (!cell_fold(text, folded, sizeof folded) || !*folded)
        return false;
    size_t size = strlen(folded);
    for (const char *at = words; (at = strstr(at, folded)); at++)
        if ((at == words || at[-1] == '|') && (!at[size] || at[size] == '|'))
            return true;
    return false;
}

/* A remark in brackets, as in 月租费（元）, is no part of a heading. Nor is the 2 of "Plate 2". */
static enum pass_field field_of(const char *heading)
{
    char bare[FOLDED_SIZE];
    if (!cell_narrow(heading, bare, sizeof bare))
        return PASS_FIELD_UNKNOWN;
    size_t size = strcspn(bare, "([");
    bare[size] = '\0';
    for (enum pass_field field = 0; field < PASS_FIELD_UNKNOWN; field++)
        if (headings[field] && pass_import_is_among(bare, headings[field]))
            return field;
    while (size && (isdigit((unsigned char)bare[size - 1]) || bare[size - 1] == ' '))
        bare[--size] = '\0';
    return pass_import_is_among(bare, headings[PASS_FIELD_PLATES]) ? PASS_FIELD_PLATES
                                                                   : PASS_FIELD_UNKNOWN;
}

static bool is_header(const struct table *table, const struct table_row *row, const void *context)
{
    (void)context;
    for (size_t column = 0; column < row->width; column++) {
        enum pass_field field = field_of(table_cell(table, row, column));
        if (field == PASS_FIELD_PLATES || field == PASS_FIELD_CARD)
            return true;
    }
    return false;
}

/* A column called Type may as well say "saloon" as "monthly". */
static bool is_about_vehicles(const struct table *table, size_t column)
{
    if (!pass_import_is_among(table_cell(table, table->rows.items, column),
                              "type|类型|车辆类型|车类型"))
        return false;
    for (size_t i = 1; i < table->rows.count; i++)
        if (pass_import_kind(table_cell(table, &table->rows.items[i], column)) != PASS_NONE)
            return false;
    return true;
}

static enum pass_field field_in(const struct pass_import *import, size_t column)
{
    const char *heading = table_cell(&import->table, import->table.rows.items, column);
    enum pass_field field = field_of(heading);
    if (!*heading || (import->is_export && pass_import_is_among(heading, unwanted_in_export)))
        return PASS_FIELD_UNWANTED;
    if (field == PASS_FIELD_KIND && is_about_vehicles(&import->table, column))
        return PASS_FIELD_UNKNOWN;
    return field;
}

static gh_status use_column(struct pass_import *import, size_t column, enum pass_field field)
{
    const struct table *table = &import->table;
    if (field == PASS_FIELD_PLATES) {
        if (import->plate_column_count == PASS_IMPORT_MOST_PLATE_COLUMNS)
            return FAIL(import->op->err, GH_LIMIT, "a pass can have at most %d plates",
                        PASS_MOST_PLATES);
        import->plate_columns[import->plate_column_count++] = column;
        return GH_OK;
    }
    if (import->column_of[field] != PASS_NO_COLUMN)
        return FAIL(import->op->err, GH_INVALID,
                    "the columns '%.40s' and '%.40s' mean the same: remove or rename one",
                    table_cell(table, table->rows.items, import->column_of[field]),
                    table_cell(table, table->rows.items, column));
    import->column_of[field] = column;
    return GH_OK;
}

/* Another system's file may also have 剩余天数, so that heading alone does not mark our export. */
static bool is_own_export(const struct table *table, const struct table_row *header)
{
    return table_row_has(table, header, "days_left") ||
           (table_row_has(table, header, "剩余天数") && table_row_has(table, header, "停车记录") &&
            table_row_has(table, header, "超位车辆"));
}

static gh_status map_columns(struct pass_import *import)
{
    const struct table *table = &import->table;
    const struct table_row *header = table->rows.items;
    char ignored[IGNORED_SIZE] = "";
    import->is_export = is_own_export(table, header);
    for (enum pass_field field = 0; field < PASS_FIELD_COUNT; field++)
        import->column_of[field] = PASS_NO_COLUMN;
    for (size_t column = 0; column < header->width; column++) {
        enum pass_field field = field_in(import, column);
        if (field == PASS_FIELD_UNKNOWN)
            text_append(ignored, sizeof ignored, "%s%s", *ignored ? ", " : "",
                        table_cell(table, header, column));
        else if (field != PASS_FIELD_UNWANTED)
            TRY(use_column(import, column, field));
    }
    if (*ignored)
        pass_import_warn(import,
                         TEXT("these columns were ignored, and no balance or payment is ever "
                              "imported: %s"),
                         ignored);
    return GH_OK;
}

gh_status pass_import_read_file(struct pass_import *import)
{
    struct op *op = import->op;
    const struct table *table = &import->table;
    struct table_options options = {is_header, NULL, op_text(op, "encoding"), op_text(op, "sheet")};
    TRY(table_read(op->upload, op->upload_size, &options, &import->table, op->err));
    if (!table->rows.count)
        return FAIL(op->err, GH_INVALID,
                    "no row of the file has the heading Plate or Card, in English or Chinese");
    if (table->rows.count - 1 > PASS_IMPORT_MOST_ROWS)
        return FAIL(op->err, GH_LIMIT, "a file of passes can have at most %d rows: split it",
                    PASS_IMPORT_MOST_ROWS);
    if (*table->other_sheet)
        pass_import_warn(import, TEXT("the sheet '%s' was not read: import it with sheet=NAME"),
                         table->other_sheet);
    if (table->encoding.guessed)
        pass_import_warn(import,
                         TEXT("the text was taken for %s: if the names look wrong, give the "
                              "encoding"),
                         table->encoding.name);
    return map_columns(import);
}
