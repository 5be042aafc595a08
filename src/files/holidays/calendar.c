/*
 * The events of an iCalendar file (RFC 5545), as whole days. libical does far more, and would load
 * ICU and the C++ runtime into every start of the program.
 */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"
#include "files/holidays/entry.h"
#include "files/holidays/readers.h"
#include "files/holidays/yearly.h"

/* A day that runs from 00:00 to 23:59 is a whole one. Anything shorter is a meeting. */
#define WHOLE_DAY_SECONDS (SECONDS_PER_DAY - SECONDS_PER_HOUR)

struct day_list {
    ARRAY_OF(int32_t);
};

/* Each text points into the file, or is NULL. */
struct event {
    char *start, *end, *duration, *rule, *summary, *description, *status, *special_day;
    char *uid, *replaces;
    struct day_list added, excepted;
};

/* The range of the file's entries that a repeating event produced. */
struct series {
    const char *uid;
    size_t first, end;
};

/* One occurrence of a series that another event has moved or cancelled. */
struct replacement {
    const char *uid;
    int32_t day;
};

struct reader {
    const struct holiday_file_options *options;
    struct holiday_file *file;
    gh_error *err;
    struct event event;
    struct {
        ARRAY_OF(struct series);
    } series;
    struct {
        ARRAY_OF(struct replacement);
    } replacements;
    bool in_event, ended;
    /* The calendar marks its days off, as Apple's does, with a property or with （休） after the
     * name. */
    bool marks_days_off;
    unsigned nested; /* Components open inside the event, such as an alarm. */
};

/* Some feeds write every whole day from midnight to midnight in UTC, whatever the country's
 * zone. */
static bool is_in_utc_days(const struct event *event)
{
    return event->start && strstr(event->start, "T000000Z") &&
           (!event->end || strstr(event->end, "T000000Z") || strstr(event->end, "T235959Z"));
}

/* YYYYMMDD[THHMMSS[Z]], as seconds on the site's wall clock. A named zone is taken to be ours. */
static gh_status read_time(struct reader *reader, const char *text, int64_t *wall)
{
    gh_date date;
    gh_datetime time = {0};
    char spelled[GH_DATETIME_TEXT_SIZE];
    bool good = text && yearly_read_date(text, &date);
    const char *clock = good ? text + strlen("YYYYMMDD") : "";
    if (*clock)
        good = strspn(clock + 1, "0123456789") == strlen("HHMMSS") &&
               text_format(spelled, sizeof spelled, "1970-01-01T%.2s:%.2s:%.2s", clock + 1,
                           clock + 3, clock + 5) &&
               gh_datetime_parse(spelled, &time, NULL) == GH_OK;
    if (!good)
        return FAIL(reader->err, GH_INVALID, "'%s' is not a calendar's date, such as 20271001",
                    text ? text : "");
    time.date = date;
    *wall = gh_datetime_to_seconds(time);
    if (strchr(clock, 'Z') && !is_in_utc_days(&reader->event))
        *wall += zone_offset(reader->options->zone, *wall);
    return GH_OK;
}

static int32_t day_of(int64_t wall)
{
    return gh_date_to_days(gh_datetime_from_seconds(wall).date);
}

/* Such as P3D, P1W or PT24H. Minutes and seconds make no difference to a day. */
static int64_t duration_seconds(char *text)
{
    int64_t seconds = 0;
    while (*(text += strcspn(text, "0123456789"))) {
        int64_t count = strtol(text, &text, 10);
        count = MIN(count, INT16_MAX);
        seconds += count * (*text == 'W'   ? 7 * SECONDS_PER_DAY
                            : *text == 'D' ? SECONDS_PER_DAY
                            : *text == 'H' ? SECONDS_PER_HOUR
                                           : 0);
    }
    return MIN(seconds, (int64_t)INT16_MAX * SECONDS_PER_DAY);
}

static void unescape(char *text)
{
    char *kept = text;
    for (; *text; text++) {
        bool escaped = *text == '\\' && text[1];
        text += escaped;
        *kept++ = *text;
        if (escaped && (*text == 'n' || *text == 'N'))
            kept[-1] = ' ';
    }
    *kept = '\0';
}

static enum listed_as judge(const struct event *event, const char *name, int64_t seconds)
{
    enum listed_as mark = holiday_entry_mark(name);
    if (mark == LISTED_WORKED || text_equal(event->special_day, "ALTERNATE-WORKDAY"))
        return LISTED_WORKED;
    if (text_equal(event->special_day, "WORK-HOLIDAY"))
        return LISTED_OFF;
    /* Google's calendars list days such as Valentine's beside the public holidays. */
    bool is_observance = event->description && (strcasestr(event->description, "observance") ||
                                                strstr(event->description, "隐藏节假日"));
    return is_observance || seconds < WHOLE_DAY_SECONDS ? LISTED_OBSERVANCE : mark;
}

static gh_status add_on(struct reader *reader, struct listed_holiday entry, int32_t day)
{
    for (size_t i = 0; i < reader->event.excepted.count; i++)
        if (reader->event.excepted.items[i] == day)
            return GH_OK;
    entry.last_day += day - entry.first_day;
    entry.first_day = day;
    return holiday_entry_add(reader->file, entry, reader->err);
}

static gh_status add_each_time(struct reader *reader, struct listed_holiday entry)
{
    struct event *event = &reader->event;
    struct yearly_rule rule;
    int32_t day;
    if (event->rule && !yearly_parse(event->rule, gh_date_from_days(entry.first_day), &rule)) {
        entry.as = LISTED_UNREAD_RULE;
        return holiday_entry_add(reader->file, entry, reader->err);
    }
    TRY(add_on(reader, entry, entry.first_day));
    for (size_t i = 0; i < event->added.count; i++)
        TRY(add_on(reader, entry, event->added.items[i]));
    /* The search starts a year early, to catch a holiday that runs over New Year. */
    for (unsigned year = gh_date_from_days(reader->options->first_day).year - 1U;
         event->rule && year <= gh_date_from_days(reader->options->last_day).year; year++)
        if (yearly_day(&rule, year, &day) && day != entry.first_day)
            TRY(add_on(reader, entry, day));
    return GH_OK;
}

/* A closure from Friday evening to Monday morning must not lock people out on those two days. */
static void keep_whole_days(struct listed_holiday *entry, int64_t start, int64_t end)
{
    int32_t first = day_of(start + WHOLE_DAY_SECONDS - 1), last = day_of(end - WHOLE_DAY_SECONDS);
    if (entry->as != LISTED_PLAIN && entry->as != LISTED_OFF)
        return;
    entry->has_part_days = first != entry->first_day || last != entry->last_day;
    if (first > last) {
        entry->as = LISTED_OBSERVANCE;
        return;
    }
    entry->first_day = first;
    entry->last_day = last;
}

static gh_status note_replacement(struct reader *reader)
{
    int64_t wall;
    if (!reader->event.uid || !reader->event.replaces)
        return GH_OK;
    TRY(read_time(reader, reader->event.replaces, &wall));
    if (reader->replacements.count == HOLIDAY_FILE_MAX_ENTRIES)
        return FAIL(reader->err, GH_LIMIT, "a file may list at most %d holidays",
                    HOLIDAY_FILE_MAX_ENTRIES);
    return ARRAY_PUSH(&reader->replacements, (struct replacement){reader->event.uid, day_of(wall)})
               ? GH_OK
               : FAIL_MEMORY(reader->err);
}

static gh_status finish_event(struct reader *reader)
{
    struct event *event = &reader->event;
    struct listed_holiday entry = {0};
    int64_t start, end;
    TRY(note_replacement(reader));
    if (text_equal(event->status, "CANCELLED"))
        return GH_OK;
    TRY(read_time(reader, event->start, &start));
    end = start + (event->duration ? duration_seconds(event->duration) : 0);
    if (event->end)
        TRY(read_time(reader, event->end, &end));
    /* The end is not part of an event. Some files give one day's end as the day itself. */
    if (end == start && !strchr(event->start, 'T'))
        end += SECONDS_PER_DAY;
    if (event->summary) {
        unescape(event->summary);
        text_copy(entry.name, sizeof entry.name, event->summary);
    }
    entry.first_day = day_of(start);
    entry.last_day = day_of(end - (end > start));
    entry.as = judge(event, entry.name, end - start);
    reader->marks_days_off |=
        event->special_day || strstr(entry.name, "（休）") || strstr(entry.name, "(休)");

    struct series series = {event->uid, reader->file->count};
    TRY(add_each_time(reader, entry));
    series.end = reader->file->count;
    /* Each occurrence has the same hours on another day. */
    for (size_t i = series.first; i < series.end; i++) {
        struct listed_holiday *time = &reader->file->items[i];
        int64_t shift = (int64_t)(time->first_day - entry.first_day) * SECONDS_PER_DAY;
        keep_whole_days(time, start + shift, end + shift);
    }
    bool repeats = event->uid && !event->replaces && (event->rule || event->added.count);
    return !repeats || ARRAY_PUSH(&reader->series, series) ? GH_OK : FAIL_MEMORY(reader->err);
}

static gh_status read_days(struct reader *reader, char *list, struct day_list *days)
{
    for (const char *text; (text = strsep(&list, ","));) {
        int64_t wall;
        TRY(read_time(reader, text, &wall));
        if (days->count == HOLIDAY_FILE_MAX_DAYS)
            return FAIL(reader->err, GH_LIMIT, "an event may list at most %d dates",
                        HOLIDAY_FILE_MAX_DAYS);
        if (!ARRAY_PUSH(days, day_of(wall)))
            return FAIL_MEMORY(reader->err);
    }
    return GH_OK;
}

static gh_status read_property(struct reader *reader, const char *name, char *value)
{
    struct event *event = &reader->event;
    const struct {
        const char *name;
        char **value;
    } kept[] = {
        {"DTSTART", &event->start},     {"DTEND", &event->end},
        {"DURATION", &event->duration}, {"RRULE", &event->rule},
        {"SUMMARY", &event->summary},   {"DESCRIPTION", &event->description},
        {"STATUS", &event->status},     {"X-APPLE-SPECIAL-DAY", &event->special_day},
        {"UID", &event->uid},           {"RECURRENCE-ID", &event->replaces},
    };
    for (size_t i = 0; i < COUNT_OF(kept); i++)
        if (strcasecmp(name, kept[i].name) == 0)
            *kept[i].value = value;
    if (strcasecmp(name, "RDATE") == 0)
        return read_days(reader, value, &event->added);
    return strcasecmp(name, "EXDATE") == 0 ? read_days(reader, value, &event->excepted) : GH_OK;
}

static void forget_event(struct reader *reader)
{
    ARRAY_FREE(&reader->event.added);
    ARRAY_FREE(&reader->event.excepted);
    reader->event = (struct event){0};
}

/* Cuts NAME;PARAMETER="a:b":VALUE down to its name, and returns its value; or NULL. */
static char *split_line(char *line)
{
    bool quoted = false;
    char *value = line;
    for (; *value && (quoted || *value != ':'); value++)
        quoted ^= *value == '"';
    if (!*value++)
        return NULL;
    line[strcspn(line, ";:")] = '\0';
    for (char *end = value + strlen(value); end > value && end[-1] == ' ';)
        *--end = '\0';
    return value;
}

static gh_status read_line(struct reader *reader, char *line)
{
    char *value = split_line(line);
    if (!value)
        return GH_OK;
    bool begins = strcasecmp(line, "BEGIN") == 0, ends = strcasecmp(line, "END") == 0;
    if (!reader->in_event) {
        reader->in_event = begins && strcasecmp(value, "VEVENT") == 0;
        reader->ended = ends && strcasecmp(value, "VCALENDAR") == 0;
        return GH_OK;
    }
    if (begins || reader->nested) {
        reader->nested = reader->nested + begins - ends;
        return GH_OK;
    }
    if (!ends)
        return read_property(reader, line, value);
    TRY(finish_event(reader));
    forget_event(reader);
    reader->in_event = false;
    return GH_OK;
}

/* A calendar that marks its days off also lists festivals and seasons, on which people work. */
static void demote_unmarked(struct holiday_file *file)
{
    for (size_t i = 0; i < file->count; i++)
        if (file->items[i].as == LISTED_PLAIN)
            file->items[i].as = LISTED_OBSERVANCE;
}

static int by_uid_and_day(const void *one, const void *other)
{
    const struct replacement *a = one, *b = other;
    return a->day != b->day ? COMPARE(a->day, b->day) : strcmp(a->uid, b->uid);
}

static void demote_replaced(struct reader *reader)
{
    struct replacement *all = reader->replacements.items;
    size_t count = reader->replacements.count;
    if (!count)
        return;
    qsort(all, count, sizeof *all, by_uid_and_day);
    for (size_t i = 0; i < reader->series.count; i++) {
        struct series series = reader->series.items[i];
        for (size_t j = series.first; j < series.end; j++) {
            struct listed_holiday *time = &reader->file->items[j];
            struct replacement wanted = {series.uid, time->first_day};
            if (time->as != LISTED_UNREAD_RULE &&
                bsearch(&wanted, all, count, sizeof *all, by_uid_and_day))
                time->as = LISTED_OBSERVANCE;
        }
    }
}

gh_status holiday_calendar_read(char *text, const struct holiday_file_options *options,
                                struct holiday_file *file, gh_error *err)
{
    struct reader reader = {options, file, err};
    gh_status status = GH_OK;
    for (char *line; status == GH_OK && (line = strsep(&text, "\r\n"));)
        status = read_line(&reader, line);
    if (status != GH_OK && reader.event.summary)
        gh_error_prefix(err, "%s", reader.event.summary);
    forget_event(&reader);
    demote_replaced(&reader);
    ARRAY_FREE(&reader.series);
    ARRAY_FREE(&reader.replacements);
    if (status == GH_OK && !reader.ended)
        return FAIL(err, GH_INVALID, "the calendar is cut short: download it again");
    if (reader.marks_days_off)
        demote_unmarked(file);
    return status;
}
