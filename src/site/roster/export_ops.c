/* Writes the site's cards as a roster that imports again unchanged. PINs are left out. */
#include "base/text.h"
#include "files/table_writer.h"
#include "rules/card_number.h"
#include "site/access/fields.h"
#include "site/roster/columns.h"
#include "site/roster/ops.h"
#include "store/access/calendar.h"
#include "store/access/directory.h"
#include "store/access/roster.h"
#include "util/json.h"

/* The columns between Card and Blocked, with their keys in store_roster_describe. */
static const struct {
    enum roster_field field;
    const char *key;
} text_columns[] = {
    {ROSTER_NAME, "name"}, {ROSTER_ID, "id"}, {ROSTER_DEPARTMENT, "department"},
    {ROSTER_FROM, "from"}, {ROSTER_TO, "to"}, {ROSTER_GROUPS, "groups"},
};

struct export_run {
    struct db *db;
    struct table_writer *writer;
    struct door_rows doors;
    struct directory_filter filter;
    struct id_list cards;
    bool is_template; /* The header alone, with a column for PINs. */
    bool has_phones;  /* Only a site that keeps phone numbers gets a column for them. */
    bool in_chinese;
};

/* Each is a heading that an import knows. */
static const char *const chinese_headings[] = {
    [ROSTER_CARD] = "卡号",       [ROSTER_NAME] = "姓名",   [ROSTER_ID] = "工号",
    [ROSTER_DEPARTMENT] = "部门", [ROSTER_PHONE] = "电话",  [ROSTER_PIN] = "密码",
    [ROSTER_FROM] = "起始日期",   [ROSTER_TO] = "截止日期", [ROSTER_GROUPS] = "权限组",
    [ROSTER_BLOCKED] = "挂失",
};

static void write_heading(const struct export_run *run, enum roster_field field)
{
    table_write_text(run->writer,
                     run->in_chinese ? chinese_headings[field] : roster_field_heading(field));
}

static gh_status write_header(const struct export_run *run)
{
    char header[sizeof ROSTER_DOOR_PREFIX + sizeof ROSTER_CHINESE_DOOR_PREFIX + DEVICE_NAME_SIZE];
    const char *prefix = run->in_chinese ? ROSTER_CHINESE_DOOR_PREFIX : ROSTER_DOOR_PREFIX;

    write_heading(run, ROSTER_CARD);
    for (size_t i = 0; i < COUNT_OF(text_columns); i++)
        write_heading(run, text_columns[i].field);
    write_heading(run, run->is_template ? ROSTER_PIN : ROSTER_BLOCKED);
    if (run->has_phones)
        write_heading(run, ROSTER_PHONE);
    for (size_t i = 0; i < run->doors.count; i++) {
        const struct door_row *door = &run->doors.items[i];
        bool plain = roster_meaning_of(door->name, &run->doors).door_id == door->id;

        text_format(header, sizeof header, "%s%s", plain ? "" : prefix, door->name);
        table_write_text(run->writer, header);
    }
    return table_end_row(run->writer);
}

static gh_status write_schedule(const struct export_run *run, const char *name)
{
    int64_t id = 0;

    if (name)
        TRY(store_schedule_find(run->db, name, &id));
    if (!name || id == SCHEDULE_ALWAYS)
        table_write_text(run->writer, name ? "Y" : "N");
    else
        table_write_text(run->writer, name);
    return GH_OK;
}

static gh_status write_row(const struct export_run *run, uint32_t card, const json_t *row)
{
    char number[CARD_TEXT_SIZE];
    const json_t *doors = json_object_get(row, "doors");

    /* In hex if it is long: a spreadsheet that drops the zeros of 0020000123 makes another card. */
    if (card == card_number_low24(card))
        table_write_text(run->writer, card_number_format(card, number));
    else
        table_write_text(run->writer, card_number_spellings(card).hex);
    for (size_t i = 0; i < COUNT_OF(text_columns); i++)
        table_write_text(run->writer, member_text(row, text_columns[i].key));
    table_write_text(run->writer, json_is_true(json_object_get(row, "blocked")) ? "Y" : "");
    if (run->has_phones)
        table_write_text(run->writer, member_text(row, "phone"));
    for (size_t i = 0; i < run->doors.count; i++)
        TRY(write_schedule(run, member_text(doors, run->doors.items[i].name)));
    return table_end_row(run->writer);
}

static gh_status write_table(struct export_run *run)
{
    TRY(store_doors(run->db, 0, &run->doors));
    if (!run->is_template)
        TRY(store_directory_roster(run->db, &run->filter, &run->cards));
    TRY(store_roster_has_phones(run->db, &run->has_phones));
    TRY(write_header(run));
    for (size_t i = 0; i < run->cards.count; i++) {
        uint32_t card = (uint32_t)run->cards.items[i];
        json_t *row;

        TRY(store_roster_describe(run->db, card, &row));
        gh_status status = write_row(run, card, row);
        json_decref(row);
        TRY(status);
    }
    return GH_OK;
}

static gh_status reply_with_table(struct op *op, bool is_template)
{
    struct export_run run = {op->db, .is_template = is_template,
                             .in_chinese = op_bool(op, "in_chinese")};
    enum table_format format;
    char name[32];

    TRY(access_read_directory_filter(op, &run.filter));
    TRY(table_format_parse(op_text(op, "format"), &format, op->err));
    text_format(name, sizeof name, "roster%s.%s", is_template ? "-template" : "",
                table_format_name(format));
    TRY(op_reply_file(op, table_media_type(format), name));
    TRY(table_writer_open(format, op->file.fd, site_folder(op->site), &run.writer, op->err));

    gh_status status = table_writer_close(run.writer, write_table(&run));
    ARRAY_FREE(&run.doors);
    ARRAY_FREE(&run.cards);
    return status;
}

gh_status roster_export(struct op *op)
{
    return reply_with_table(op, false);
}

gh_status roster_template(struct op *op)
{
    return reply_with_table(op, true);
}
