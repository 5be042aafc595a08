/* Reads each row of a file of passes by itself. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "files/amounts.h"
#include "files/cell.h"
#include "files/dates.h"
#include "rules/parking/plate_list.h"
#include "site/parking/pass_import/import.h"
#include "site/parking/pass_ops.h"

enum {
    NUMBER_SIZE = 48,
    NAME_MOST_CHARACTERS = 64,
};

enum pass_kind pass_import_kind(const char *text)
{
    static const char *const words[] = {
        [PASS_MONTHLY] =
            "monthly|month|season|月卡|月租|月租车|月卡车|月租卡|包月|包月车|月保|月保车|"
            "固定车|固定卡|季卡|年卡",
        [PASS_STORED_VALUE] = "storedvalue|prepaid|储值|储值卡|储值车|充值卡",
        [PASS_FREE] = "free|freepass|vip|免费|免费卡|免费车|贵宾|贵宾卡|贵宾车|内部车|白名单",
    };
    for (enum pass_kind kind = PASS_MONTHLY; kind <= PASS_FREE; kind++)
        if (pass_import_is_among(text, words[kind]))
            return kind;
    return PASS_NONE;
}

/* A spreadsheet rounds a long number, and what is left of it names something else. */
static gh_status check_intact(const char *text, gh_error *err)
{
    if (cell_is_error(text) || cell_is_scientific(text))
        return FAIL(err, GH_INVALID,
                    "'%.40s' is what a spreadsheet made of the value: enter it again, as text",
                    text);
    return GH_OK;
}

static const char *tidied(const char *text, char number[NUMBER_SIZE])
{
    if (!cell_narrow(text, number, NUMBER_SIZE))
        return text;
    cell_tidy_whole_number(number);
    return number;
}

static gh_status read_day(const struct pass_import *import, const char *text, int64_t *day,
                          gh_error *err)
{
    gh_datetime time;
    TRY(date_read(text, import->date_orders, &time, err));
    *day = gh_date_to_days(time.date);
    return GH_OK;
}

static gh_status read_fee(const struct pass_import *import, const char *text, int64_t *fee,
                          gh_error *err)
{
    if (!amount_read(text, import->decimals, fee) || *fee > PASS_MOST_MONTHLY_FEE)
        return FAIL(err, GH_INVALID, "'%.40s' is not a monthly fee: write a plain amount", text);
    return GH_OK;
}

static gh_status read_spaces(const char *text, int64_t *spaces, gh_error *err)
{
    if (!amount_read(text, 0, spaces) || *spaces < 1 || *spaces > PASS_MOST_PLATES)
        return FAIL(err, GH_INVALID, "'%.40s' is not a number of spaces from 1 to %d", text,
                    PASS_MOST_PLATES);
    return GH_OK;
}

static gh_status read_extra_car(const char *text, int64_t *extra_car, gh_error *err)
{
    bool refused = pass_import_is_among(text, "refused|refuse|拒绝|禁止|禁止入场|不可入场");
    *extra_car = refused ? EXTRA_CAR_REFUSED : EXTRA_CAR_PAYS;
    if (!refused && !pass_import_is_among(text, "pays|pay|收费|临停|临时收费|按临时车收费"))
        return FAIL(err, GH_INVALID, "'%.40s' is neither pays nor refused", text);
    return GH_OK;
}

static gh_status read_yes_or_no(const char *text, enum cell_answer answer, int64_t *yes,
                                gh_error *err)
{
    *yes = answer == CELL_YES;
    if (answer == CELL_NEITHER)
        return FAIL(err, GH_INVALID, "'%.40s' is neither yes nor no", text);
    return GH_OK;
}

/* An expired pass is still imported as a pass. Its dates show that it has expired. */
static enum cell_answer standing_of(const char *text)
{
    if (pass_import_is_among(text,
                             "expired|lapsed|过期|已过期|已到期|即将到期|生效中|使用中|未生效"))
        return CELL_YES;
    return cell_on_or_off(text);
}

static gh_status read_value(const struct pass_import *import, enum pass_field field,
                            const char *text, int64_t *value, gh_error *err)
{
    char number[NUMBER_SIZE];
    uint32_t card;
    if (field != PASS_FIELD_FEE && field != PASS_FIELD_SPACES)
        TRY(check_intact(tidied(text, number), err));
    switch (field) {
    case PASS_FIELD_CARD:
        TRY(card_number_parse(tidied(text, number), import->card_format, &card, err));
        *value = card;
        return GH_OK;
    case PASS_FIELD_KIND:
        *value = pass_import_kind(text);
        if (*value == PASS_NONE)
            return FAIL(err, GH_INVALID,
                        "'%.40s' is no kind of pass: write monthly, stored value or free", text);
        return GH_OK;
    case PASS_FIELD_FROM:
        return read_day(import, text, value, err);
    case PASS_FIELD_TO:
        *value = NO_LAST_DAY;
        return date_means_no_end(text) ? GH_OK : read_day(import, text, value, err);
    case PASS_FIELD_FEE:
        return read_fee(import, text, value, err);
    case PASS_FIELD_SPACES:
        return read_spaces(text, value, err);
    case PASS_FIELD_EXTRA_CAR:
        return read_extra_car(text, value, err);
    case PASS_FIELD_RESERVED:
        return read_yes_or_no(text, cell_yes_or_no(text), value, err);
    case PASS_FIELD_STATUS:
        return read_yes_or_no(text, standing_of(text), value, err);
    default:
        if (text_characters(text) > NAME_MOST_CHARACTERS)
            return FAIL(err, GH_INVALID, "a name can have at most %d characters",
                        NAME_MOST_CHARACTERS);
        return GH_OK;
    }
}

static gh_status add_listed_plates(const char *list, struct pass_plates *plates, gh_error *err)
{
    TRY(check_intact(list, err));
    for (size_t size; (size = plate_list_next(&list)); list += size) {
        char written[2 * PLATE_SIZE], plate[PLATE_SIZE];
        text_copy(written, MIN(size + 1, sizeof written), list);
        if (plate_parse(written, plate, NULL) != GH_OK || !plate_is_whole(plate))
            return FAIL(err, GH_INVALID, "'%.40s' is not one car's plate", written);
        TRY(pass_plates_add(plates, plate, err));
    }
    return GH_OK;
}

gh_status pass_import_row_plates(const struct pass_import *import, const struct table_row *row,
                                 struct pass_plates *plates, size_t *column, gh_error *err)
{
    for (size_t i = 0; i < import->plate_column_count; i++) {
        *column = import->plate_columns[i];
        const char *list = table_cell(&import->table, row, *column);
        if (!cell_is_placeholder(list))
            TRY(add_listed_plates(list, plates, err));
    }
    return GH_OK;
}

static void read_row(struct pass_import *import, struct pass_row *row)
{
    struct pass_plates plates;
    size_t column, faults_before = import->fault_count;
    gh_error err;
    plates.count = 0;
    if (pass_import_row_plates(import, row->cells, &plates, &column, &err) != GH_OK)
        pass_import_fault(import, row->cells, column, &err);
    for (enum pass_field field = 0; field < PASS_FIELD_COUNT; field++) {
        struct pass_value *value = &row->values[field];
        const char *text = table_cell(&import->table, row->cells, import->column_of[field]);
        if (!*text ||
            (cell_is_placeholder(text) && !(field == PASS_FIELD_TO && date_means_no_end(text))))
            continue;
        if (read_value(import, field, text, &value->number, &err) == GH_OK)
            value->text = text;
        else
            pass_import_fault(import, row->cells, import->column_of[field], &err);
    }
    row->faulty = import->fault_count > faults_before;
}

/* The header again at the top of a printed page, or a line of totals. */
static bool is_decoration(const struct table *table, const struct table_row *row)
{
    size_t first = 0;
    while (first < row->width && !*table_cell(table, row, first))
        first++;
    const char *text = table_cell(table, row, first);
    return text_equal(text, table_cell(table, table->rows.items, first)) ||
           pass_import_is_among(text, "total|totals|grandtotal|合计|总计|小计");
}

/* A comma that was not quoted moves each later cell under another heading. */
static bool overflows(const struct table *table, const struct table_row *row)
{
    for (size_t column = table->rows.items->width; column < row->width; column++)
        if (table->separator && *table_cell(table, row, column))
            return true;
    return false;
}

/* One 25/12/2027 settles every 03/04/2027 in the file, unless a 12/25/2027 contradicts it. */
static unsigned settle_date_orders(const struct pass_import *import)
{
    const struct table *table = &import->table;
    unsigned orders = date_order_named(op_text(import->op, "date_order"));
    if (orders != DATE_ANY_ORDER)
        return orders;
    for (size_t i = 1; i < table->rows.count; i++)
        for (enum pass_field field = PASS_FIELD_FROM; field <= PASS_FIELD_TO; field++)
            orders &= date_orders_fitting(
                table_cell(table, &table->rows.items[i], import->column_of[field]));
    return orders ? orders : DATE_ANY_ORDER;
}

gh_status pass_import_read_rows(struct pass_import *import)
{
    const struct table *table = &import->table;
    import->date_orders = settle_date_orders(import);
    import->rows = calloc(table->rows.count, sizeof *import->rows);
    if (!import->rows)
        return FAIL_MEMORY(import->op->err);
    for (size_t i = 1; i < table->rows.count; i++) {
        const struct table_row *cells = &table->rows.items[i];
        gh_error err;
        if (overflows(table, cells)) {
            gh_error_set(&err, GH_INVALID, NULL,
                         TEXT("the row has more cells than the header: put a list of plates in "
                              "quotation marks"));
            pass_import_fault(import, cells, table->rows.items->width, &err);
        } else if (!is_decoration(table, cells)) {
            import->rows[import->row_count].cells = cells;
            read_row(import, &import->rows[import->row_count++]);
        }
    }
    return GH_OK;
}
