/* Adds the days of a calendar or a table to the site's holidays. What the site has already stays.
 */
#include "site/access/holiday_import_ops.h"

#include <stdlib.h>

#include "base/text.h"
#include "files/dates.h"
#include "files/holidays/holidays.h"
#include "site/access/apply.h"
#include "site/access/fields.h"
#include "store/access/calendar.h"
#include "store/attendance/closed_months.h"
#include "store/attendance/history.h"
#include "util/message_json.h"

enum {
    MOST_YEARS = 10,
    MOST_WARNINGS = 50,
    MONDAY = 1,
    FRIDAY = 5,
};

struct day {
    const struct listed_holiday *listed;
    const struct named_holiday *known;
};

struct import {
    struct op *op;
    struct holiday_file file;
    struct named_holidays known;
    int32_t first_day, last_day;
    struct day *days; /* From the first to the last. */
    json_t *added, *warnings;
    int64_t unchanged, outside, observances;
};

static unsigned counts_as(const struct import *import, const struct listed_holiday *listed)
{
    const char *usual = op_text(import->op, "worked_as");
    if (listed->as != LISTED_WORKED)
        return DAY_HOLIDAY;
    return listed->weekday ? listed->weekday : usual ? day_named(usual) : MONDAY;
}

/* Takes ownership of the text. */
static gh_status warn(struct import *import, json_t *text)
{
    if (json_array_size(import->warnings) < MOST_WARNINGS)
        return json_array_append_new(import->warnings, text) ? FAIL_MEMORY(import->op->err) : GH_OK;
    json_decref(text);
    return GH_OK;
}

static gh_status place_days(struct import *import, const struct listed_holiday *listed)
{
    char date[GH_DATE_TEXT_SIZE];
    for (int32_t day = MAX(listed->first_day, import->first_day);
         day <= MIN(listed->last_day, import->last_day); day++) {
        const struct listed_holiday **placed = &import->days[day - import->first_day].listed;
        if (*placed && ((*placed)->as == LISTED_WORKED) != (listed->as == LISTED_WORKED))
            return FAIL(import->op->err, GH_INVALID, "%s is both a holiday and a working day",
                        gh_date_format(gh_date_from_days(day), date));
        *placed = *placed ? *placed : listed;
    }
    return GH_OK;
}

static gh_status place(struct import *import, const struct listed_holiday *listed)
{
    if (listed->as == LISTED_UNREAD_RULE)
        return warn(import, message_new(TEXT("'%s' is left out: only a rule of one date a year "
                                             "is followed, so add its days yourself"),
                                        listed->name));
    if (listed->last_day < import->first_day || listed->first_day > import->last_day) {
        import->outside++;
        return GH_OK;
    }
    if (listed->has_part_days)
        TRY(warn(import, message_new(TEXT("'%s' begins or ends within a day: only its whole days "
                                          "are taken"),
                                     listed->name)));
    if (listed->as != LISTED_OBSERVANCE)
        return place_days(import, listed);
    import->observances++;
    return GH_OK;
}

static void place_known(struct import *import, const struct named_holiday *known)
{
    for (int32_t day = MAX(known->days.first_day, import->first_day);
         day <= MIN(known->days.last_day, import->last_day); day++)
        import->days[day - import->first_day].known = known;
}

/* A table of the whole year marks every weekday as worked. A Friday must not become a Monday. */
static gh_status drop_ordinary_days(struct import *import)
{
    size_t dropped = 0;
    for (int32_t date = import->first_day; date <= import->last_day; date++) {
        struct day *day = &import->days[date - import->first_day];
        if (day->listed && !day->known && day->listed->as == LISTED_WORKED &&
            !day->listed->weekday && gh_date_weekday(gh_date_from_days(date)) <= FRIDAY) {
            day->listed = NULL;
            dropped++;
        }
    }
    if (!dropped)
        return GH_OK;
    return warn(import, message_new(TEXT("working days that fall on Monday to Friday, and stay as "
                                         "they are: %zu"),
                                    dropped));
}

static bool belong_together(const struct import *import, struct day a, struct day b)
{
    return b.listed && a.known == b.known && text_equal(a.listed->name, b.listed->name) &&
           counts_as(import, a.listed) == counts_as(import, b.listed);
}

/* Makes a name that passes the same checks as a name typed for a holiday. */
static void name_holiday(struct named_holiday *holiday, const char *name)
{
    enum {
        MOST_CHARACTERS = 64
    };
    char date[GH_DATE_TEXT_SIZE];
    size_t size = sizeof holiday->name;
    if (!*name)
        name = gh_date_format(gh_date_from_days(holiday->days.first_day), date);
    do
        text_copy(holiday->name, size--, name);
    while (text_characters(holiday->name) > MOST_CHARACTERS);
}

static gh_status add_run(struct import *import, struct day run, int32_t first, int32_t last)
{
    struct named_holiday holiday = {.days = {first, last, counts_as(import, run.listed)}};
    char date[GH_DATE_TEXT_SIZE];
    if (run.known) {
        import->unchanged++;
        if ((run.known->days.counts_as == DAY_HOLIDAY) == (holiday.days.counts_as == DAY_HOLIDAY))
            return GH_OK;
        return warn(import,
                    message_new(TEXT("the file and the site's '%s' disagree about %s; the site's "
                                     "is kept"),
                                run.known->name, gh_date_format(gh_date_from_days(first), date)));
    }
    name_holiday(&holiday, run.listed->name);
    TRY(store_months_check_open(import->op->db, first, last, "from"));
    if (!op_bool(import->op, "dry_run")) {
        TRY(store_holiday_save(import->op->db, &holiday));
        TRY(store_work_holidays_follow(import->op->db, NULL, &holiday.days, NO_FIRST_DAY));
    }
    json_t *shown =
        json_pack("{ss so so ss}", "name", holiday.name, "from", day_to_json(first), "to",
                  day_to_json(last), "counts_as", day_names[holiday.days.counts_as - 1]);
    return json_array_append_new(import->added, shown) ? FAIL_MEMORY(import->op->err) : GH_OK;
}

static gh_status add_runs(struct import *import)
{
    int32_t count = import->last_day - import->first_day + 1;
    for (int32_t start = 0, end; start < count; start = end + 1) {
        struct day run = import->days[start];
        for (end = start; run.listed && end + 1 < count; end++)
            if (!belong_together(import, run, import->days[end + 1]))
                break;
        if (run.listed)
            TRY(add_run(import, run, import->first_day + start, import->first_day + end));
    }
    return GH_OK;
}

/*
 * Past days are left out unless asked for, since they would change finished reports. So are years
 * after the next, since each holiday to come takes room on the boards.
 */
static gh_status choose_span(struct import *import)
{
    struct op *op = import->op;
    import->first_day = day_from_json(op_value(op, "from"), op_today(op));
    gh_date end = {(uint16_t)(gh_date_from_days(import->first_day).year + 1), 12, 31};
    import->last_day = day_from_json(op_value(op, "to"), gh_date_to_days(end));
    int32_t count = import->last_day - import->first_day + 1;
    if (count < 1 || count > MOST_YEARS * HOLIDAY_FILE_MAX_DAYS)
        return FAIL_FIELD(op->err, GH_INVALID, "to",
                          "the last day to import must be within %d years after the first",
                          MOST_YEARS);
    import->days = calloc((size_t)count, sizeof *import->days);
    return import->days && import->added && import->warnings ? GH_OK : FAIL_MEMORY(op->err);
}

static gh_status read_file(struct import *import)
{
    struct op *op = import->op;
    struct holiday_file_options options = {
        site_zone(op->site),     import->first_day,
        import->last_day,        date_order_named(op_text(op, "date_order")),
        op_text(op, "encoding"), op_text(op, "sheet")};
    TRY(holiday_file_read(op->upload, op->upload_size, &options, &import->file, op->err));
    if (!import->file.count)
        return FAIL(op->err, GH_INVALID, "the file lists no holidays");
    if (import->file.encoding.guessed)
        TRY(warn(import, message_new(TEXT("the text was taken for %s: if the names look wrong, "
                                          "give the encoding"),
                                     import->file.encoding.name)));
    if (*import->file.ignored_columns)
        TRY(warn(import, message_new(TEXT("these columns were ignored: %s; if one gives the last "
                                          "day or the kind of day, call it To or Type"),
                                     import->file.ignored_columns)));
    if (*import->file.other_sheet)
        TRY(warn(import, message_new(TEXT("the sheet '%s' was not read: import it with sheet=NAME"),
                                     import->file.other_sheet)));
    for (size_t i = 0; i < import->file.count; i++)
        TRY(place(import, &import->file.items[i]));
    return GH_OK;
}

static gh_status merge(struct import *import)
{
    struct op *op = import->op;
    TRY(store_holidays_load(op->db, &import->known));
    for (size_t i = 0; i < import->known.count; i++)
        place_known(import, &import->known.items[i]);
    TRY(drop_ordinary_days(import));
    TRY(add_runs(import));
    if (!op_bool(op, "dry_run"))
        TRY(access_apply(op));
    return op_reply(
        op, json_pack("{sI sI sI sI sO sO}", "added", (json_int_t)json_array_size(import->added),
                      "unchanged", (json_int_t)import->unchanged, "outside",
                      (json_int_t)import->outside, "observances", (json_int_t)import->observances,
                      "holidays", import->added, "warnings", import->warnings));
}

/* The file is read before the transaction, so that a large one holds up no other change. */
static gh_status run(struct import *import)
{
    struct op *op = import->op;
    TRY(choose_span(import));
    TRY(read_file(import));
    TRY(op_bool(op, "dry_run") ? op_read(op) : op_write(op));
    return op_finish(op, merge(import));
}

gh_status holidays_import(struct op *op)
{
    struct import import = {op, .added = json_array(), .warnings = json_array()};
    gh_status status = run(&import);
    op->unaudited = op_bool(op, "dry_run");
    ARRAY_FREE(&import.file);
    ARRAY_FREE(&import.known);
    free(import.days);
    json_decref(import.added);
    json_decref(import.warnings);
    return status;
}
