/* Holidays as a table: a row each, with a date or two, and perhaps a name and a kind. */
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "files/cell.h"
#include "files/dates.h"
#include "files/holidays/entry.h"
#include "files/holidays/readers.h"
#include "files/read/table_read.h"
#include "util/weekdays.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define NO_COLUMN  SIZE_MAX

enum column {
    COLUMN_FROM,
    COLUMN_TO,
    COLUMN_NAME,
    COLUMN_KIND,
    COLUMN_IS_OFF,
    COLUMN_IS_WORKED,
    COLUMN_IS_ALL_DAY,
    COLUMN_END_TIME,
    COLUMN_COUNT,
};

/* As cell_fold leaves them. */
static const char *const *const headings[COLUMN_COUNT] = {
    [COLUMN_FROM] = WORDS("from", "date", "start", "startdate", "firstday", "holidaydate", "日期",
                          "开始日期", "起始日期", "开始时间", "放假日期", "第一天"),
    [COLUMN_TO] = WORDS("to", "end", "enddate", "lastday", "until", "结束日期", "截止日期",
                        "结束时间", "最后一天"),
    [COLUMN_NAME] =
        WORDS("name", "holiday", "holidayname", "subject", "title", "主题", "名称", "节日", "假日",
              "节假日", "节日名称", "假日名称", "假期名称", "节假日名称"),
    [COLUMN_KIND] = WORDS("countsas", "type", "kind", "类型", "类别", "性质", "状态", "安排"),
    [COLUMN_IS_OFF] = WORDS("isoffday", "isholiday", "dayoff", "是否放假", "是否休息"),
    [COLUMN_IS_WORKED] = WORDS("isworkday", "workingday", "是否上班", "是否补班", "是否工作日"),
    [COLUMN_IS_ALL_DAY] = WORDS("alldayevent", "allday", "全天事件", "全天"),
    [COLUMN_END_TIME] = WORDS("endtime", "结束时间"),
};

struct reader {
    struct table table;
    size_t columns[COLUMN_COUNT];
    unsigned date_orders;
    gh_error *err;
};

static int index_folded(const char *const *words, const char *text)
{
    char folded[64];
    return cell_fold(text, folded, sizeof folded) ? text_index(words, folded) : -1;
}

static size_t find_column(const struct table *table, const struct table_row *row, enum column kind)
{
    for (size_t i = 0; i < row->width; i++)
        if (index_folded(headings[kind], table_cell(table, row, i)) >= 0)
            return i;
    return NO_COLUMN;
}

static bool has_date_heading(const struct table *table, const struct table_row *row,
                             const void *context)
{
    (void)context;
    return find_column(table, row, COLUMN_FROM) != NO_COLUMN;
}

static const char *cell(const struct reader *reader, const struct table_row *row, enum column kind)
{
    return table_cell(&reader->table, row, reader->columns[kind]);
}

static gh_status read_day(const struct reader *reader, const char *text, int32_t *day)
{
    gh_datetime time;
    TRY(date_read(text, reader->date_orders, &time, reader->err));
    *day = gh_date_to_days(time.date);
    return GH_OK;
}

static gh_status read_kind(const char *text, struct listed_holiday *entry, gh_error *err)
{
    int weekday = index_folded(weekday_names, text);
    weekday = MAX(weekday, index_folded(WORDS("monday", "tuesday", "wednesday", "thursday",
                                              "friday", "saturday", "sunday"),
                                        text));
    weekday = MAX(
        weekday, index_folded(WORDS("周一", "周二", "周三", "周四", "周五", "周六", "周日"), text));
    entry->weekday = (unsigned)(weekday + 1);
    entry->as = holiday_entry_mark(text);
    if (entry->weekday ||
        index_folded(WORDS("work", "working", "makeup", "班", "工作日"), text) >= 0)
        entry->as = LISTED_WORKED;
    if (index_folded(WORDS("holiday", "publicholiday", "bankholiday", "off", "dayoff", "rest", "休",
                           "休息", "休息日", "假日", "节假日", "法定假日", "法定节假日"),
                     text) >= 0)
        entry->as = LISTED_OFF;
    if (index_folded(WORDS("observance"), text) >= 0)
        entry->as = LISTED_OBSERVANCE;
    /* 调休 alone is ambiguous: it names the day off as often as the day worked in exchange. */
    if (entry->as == LISTED_PLAIN)
        return FAIL(err, GH_INVALID, "'%s' is no kind of day: write holiday, work or a weekday",
                    text);
    return GH_OK;
}

static gh_status read_answer(const struct reader *reader, const struct table_row *row,
                             enum column kind, struct listed_holiday *entry)
{
    const char *text = cell(reader, row, kind);
    enum cell_answer answer = cell_yes_or_no(text);
    if (answer == CELL_NEITHER)
        return FAIL(reader->err, GH_INVALID, "'%s' is neither yes nor no", text);
    if (*text)
        entry->as = (answer == CELL_YES) == (kind == COLUMN_IS_OFF) ? LISTED_OFF : LISTED_WORKED;
    return GH_OK;
}

static bool is_midnight(const char *clock)
{
    char text[64];
    gh_datetime time;
    return *clock && text_format(text, sizeof text, "2000-01-01 %s", clock) &&
           date_read(text, DATE_YMD, &time, NULL) == GH_OK && !time.hour && !time.minute;
}

/* Outlook's export has meetings too, and ends a whole day at midnight on the next. */
static void read_appointment(const struct reader *reader, const struct table_row *row,
                             struct listed_holiday *entry)
{
    const char *all_day = cell(reader, row, COLUMN_IS_ALL_DAY);
    if (entry->last_day > entry->first_day && is_midnight(cell(reader, row, COLUMN_END_TIME)))
        entry->last_day--;
    else if (*all_day && cell_yes_or_no(all_day) == CELL_NO && entry->as != LISTED_WORKED)
        entry->as = LISTED_OBSERVANCE;
}

static gh_status read_row(const struct reader *reader, const struct table_row *row,
                          struct holiday_file *file)
{
    struct listed_holiday entry = {.as = holiday_entry_mark(cell(reader, row, COLUMN_NAME))};
    text_copy(entry.name, sizeof entry.name, cell(reader, row, COLUMN_NAME));
    TRY(read_day(reader, cell(reader, row, COLUMN_FROM), &entry.first_day));
    entry.last_day = entry.first_day;
    if (*cell(reader, row, COLUMN_TO))
        TRY(read_day(reader, cell(reader, row, COLUMN_TO), &entry.last_day));
    TRY(read_answer(reader, row, COLUMN_IS_OFF, &entry));
    TRY(read_answer(reader, row, COLUMN_IS_WORKED, &entry));
    if (*cell(reader, row, COLUMN_KIND))
        TRY(read_kind(cell(reader, row, COLUMN_KIND), &entry, reader->err));
    read_appointment(reader, row, &entry);
    return holiday_entry_add(file, entry, reader->err);
}

/* One date such as 25/12/2027 settles how the file writes all of them. */
static void settle_date_order(struct reader *reader)
{
    unsigned fitting = reader->date_orders;
    for (size_t i = 1; i < reader->table.rows.count; i++)
        for (enum column kind = COLUMN_FROM; kind <= COLUMN_TO; kind++)
            fitting &= date_orders_fitting(cell(reader, &reader->table.rows.items[i], kind));
    if (fitting)
        reader->date_orders = fitting;
}

static bool is_ignored(const struct reader *reader, size_t column)
{
    const struct table *table = &reader->table;
    for (enum column kind = 0; kind < COLUMN_COUNT; kind++)
        if (reader->columns[kind] == column)
            return false;
    for (size_t i = 1; i < table->rows.count; i++)
        if (*table_cell(table, &table->rows.items[i], column))
            return true;
    return false;
}

/* Ignored columns are reported, since one may give the last day or say that a day is worked. */
static void list_ignored(const struct reader *reader, char *list, size_t size)
{
    const struct table *table = &reader->table;
    size_t width = 0;
    for (size_t i = 0; i < table->rows.count; i++)
        width = MAX(width, table->rows.items[i].width);
    for (size_t i = 0; i < width && strlen(list) < size / 2; i++) {
        const char *heading = table_cell(table, table->rows.items, i);
        if (!is_ignored(reader, i))
            continue;
        if (*heading)
            text_append(list, size, *list ? ", %s" : "%s", heading);
        else
            text_append(list, size, *list ? ", %zu" : "%zu", i + 1);
    }
    text_mend(list);
    text_make_safe(list);
}

static gh_status read_rows(struct reader *reader, struct holiday_file *file)
{
    const struct table *table = &reader->table;
    if (!table->rows.count)
        return FAIL(reader->err, GH_INVALID,
                    "this is neither a calendar (.ics) nor a table with a column called Date");
    file->encoding = table->encoding;
    for (enum column kind = 0; kind < COLUMN_COUNT; kind++)
        reader->columns[kind] = find_column(table, table->rows.items, kind);
    list_ignored(reader, file->ignored_columns, sizeof file->ignored_columns);
    text_copy(file->other_sheet, sizeof file->other_sheet, table->other_sheet);
    text_mend(file->other_sheet);
    text_make_safe(file->other_sheet);
    settle_date_order(reader);
    for (size_t i = 1; i < table->rows.count; i++) {
        gh_status status = read_row(reader, &table->rows.items[i], file);
        if (status != GH_OK) {
            gh_error_prefix(reader->err, "row %u", (unsigned)table->rows.items[i].number);
            return status;
        }
    }
    return GH_OK;
}

gh_status holiday_table_read(const uint8_t *bytes, size_t size,
                             const struct holiday_file_options *options, struct holiday_file *file,
                             gh_error *err)
{
    struct table_options wanted = {has_date_heading, NULL, options->encoding, options->sheet};
    struct reader reader = {.date_orders = options->date_orders, .err = err};
    gh_status status = table_read(bytes, size, &wanted, &reader.table, err);
    if (status == GH_OK)
        status = read_rows(&reader, file);
    table_free(&reader.table);
    return status;
}
