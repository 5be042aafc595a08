/* The monthly sheet: a person a row, a day a column, and then the month's totals. */
#include <assert.h>

#include "base/text.h"
#include "files/table_writer.h"
#include "site/attendance/input.h"
#include "site/attendance/ops.h"
#include "site/attendance/walk.h"

/* Each run of words is in the order of the columns, or of the enum that it names. */
enum word {
    WORD_WHO,
    WORD_TOTALS = WORD_WHO + 3,
    WORD_LEAVE_HOURS = WORD_TOTALS + 15,
    WORD_LEAVE = WORD_LEAVE_HOURS + LEAVE_KIND_COUNT,
    WORD_WEEKDAYS = WORD_LEAVE + LEAVE_KIND_COUNT,
    WORD_ABSENT = WORD_WEEKDAYS + DAYS_PER_WEEK,
    WORD_INCOMPLETE,
    WORD_HOLIDAY,
    WORD_OFF,
    WORD_LATE,
    WORD_EARLY,
    WORD_OVERTIME,
    WORD_CORRECTED,
    WORD_COUNT,
};

/* clang-format off */
static const char *const english_words[] = {
    [WORD_WHO] = TEXT("Staff ID"), TEXT("Full name"), TEXT("Department"),
    [WORD_TOTALS] = TEXT("Days due"), TEXT("Days present"), TEXT("Days absent"),
    TEXT("Days with a swipe missing"), TEXT("Whole days of leave"), TEXT("Hours worked"),
    TEXT("Times late"), TEXT("Minutes late"), TEXT("Times left early"), TEXT("Minutes left early"),
    TEXT("Hours away"), TEXT("Corrected swipes"), TEXT("Overtime on working days (hours)"),
    TEXT("Overtime on days off (hours)"), TEXT("Overtime on holidays (hours)"),
    [WORD_LEAVE_HOURS] = TEXT("Annual leave (hours)"), TEXT("Sick leave (hours)"),
    TEXT("Personal leave (hours)"), TEXT("Time off in lieu (hours)"),
    TEXT("Marriage leave (hours)"), TEXT("Parental leave (hours)"),
    TEXT("Bereavement leave (hours)"), TEXT("Business trip (hours)"), TEXT("Other leave (hours)"),
    [WORD_LEAVE] = TEXT("Annual leave"), TEXT("Sick leave"), TEXT("Personal leave"),
    TEXT("Time off in lieu"), TEXT("Marriage leave"), TEXT("Parental leave"),
    TEXT("Bereavement leave"), TEXT("Business trip"), TEXT("Other leave"),
    [WORD_WEEKDAYS] = TEXT("Mon"), TEXT("Tue"), TEXT("Wed"), TEXT("Thu"), TEXT("Fri"), TEXT("Sat"),
    TEXT("Sun"),
    [WORD_ABSENT] = TEXT("Absent"),
    [WORD_INCOMPLETE] = TEXT("Swipe missing"),
    [WORD_HOLIDAY] = TEXT("Holiday"),
    [WORD_OFF] = TEXT("Off"),
    [WORD_LATE] = TEXT("Late"),
    [WORD_EARLY] = TEXT("Left early"),
    [WORD_OVERTIME] = TEXT("Overtime"),
    [WORD_CORRECTED] = TEXT("Corrected"),
};
/* clang-format on */

static_assert(COUNT_OF(english_words) == WORD_COUNT, "every word has its text");

struct sheet {
    const json_t *words;
    struct table_writer *writer;
    struct attendee_walk walk;
    int32_t first_day, last_day;
};

json_t *report_sheet_words(void)
{
    json_t *words = json_array();

    for (size_t i = 0; i < WORD_COUNT; i++) {
        json_t *message = json_pack("{ss s[]}", "msgid", english_words[i], "args");

        if (json_array_append_new(words, message) != 0) {
            json_decref(words);
            return NULL;
        }
    }
    return words;
}

static const char *word(const struct sheet *sheet, size_t which)
{
    return json_string_value(json_array_get(sheet->words, which));
}

static gh_status write_header(const struct sheet *sheet)
{
    for (size_t i = WORD_WHO; i < WORD_TOTALS; i++)
        table_write_text(sheet->writer, word(sheet, i));
    for (int32_t day = sheet->first_day; day <= sheet->last_day; day++) {
        gh_date date = gh_date_from_days(day);
        char heading[64];

        text_format(heading, sizeof heading, "%02u-%02u %s", date.month, date.day,
                    word(sheet, WORD_WEEKDAYS + gh_date_weekday(date) - 1));
        table_write_text(sheet->writer, heading);
    }
    for (size_t i = WORD_TOTALS; i < WORD_LEAVE; i++)
        table_write_text(sheet->writer, word(sheet, i));
    return table_end_row(sheet->writer);
}

static double hours_of_minutes(int32_t minutes)
{
    return attendance_hours((int64_t)minutes * SECONDS_PER_MINUTE);
}

/* An ordinary day is its hours, as a number. Any other has notes after them. */
static void write_day(const struct sheet *sheet, const struct reported_day *reported)
{
    const struct attendance_day *day = &reported->figures;
    const struct {
        bool applies;
        enum word word;
    } notes[] = {
        {day->status == ATTENDANCE_ABSENT, WORD_ABSENT},
        {day->status == ATTENDANCE_INCOMPLETE, WORD_INCOMPLETE},
        {day->status == ATTENDANCE_HOLIDAY, WORD_HOLIDAY},
        {day->status == ATTENDANCE_OFF && reported->listed, WORD_OFF},
        {day->late_minutes > 0, WORD_LATE},
        {day->early_minutes > 0, WORD_EARLY},
        {day->overtime_minutes > 0, WORD_OVERTIME},
        {day->corrections > 0, WORD_CORRECTED},
    };
    char text[512] = "", cell[sizeof text + 16];

    for (size_t i = 0; i < COUNT_OF(notes); i++)
        if (notes[i].applies)
            text_append(text, sizeof text, "%s%s", *text ? ", " : "", word(sheet, notes[i].word));
    for (unsigned kind = 0; kind < LEAVE_KIND_COUNT; kind++)
        if (day->leave_kinds & 1U << kind)
            text_append(text, sizeof text, "%s%s", *text ? ", " : "",
                        word(sheet, WORD_LEAVE + kind));
    if (!day->seconds) {
        table_write_text(sheet->writer, text);
    } else if (!*text) {
        table_write_real(sheet->writer, attendance_hours(day->seconds));
    } else {
        text_format(cell, sizeof cell, "%g (%s)", attendance_hours(day->seconds), text);
        table_write_text(sheet->writer, cell);
    }
}

static void write_totals(struct table_writer *writer, const struct attendance_totals *sum)
{
    table_write_int(writer, sum->expected);
    table_write_int(writer, sum->present);
    table_write_int(writer, sum->absent);
    table_write_int(writer, sum->incomplete);
    table_write_int(writer, sum->leave);
    table_write_real(writer, attendance_hours(sum->seconds));
    table_write_int(writer, sum->late);
    table_write_int(writer, sum->late_minutes);
    table_write_int(writer, sum->left_early);
    table_write_int(writer, sum->early_minutes);
    table_write_real(writer, hours_of_minutes(sum->away_minutes));
    table_write_int(writer, sum->corrections);
    for (size_t type = 0; type < DAY_TYPE_COUNT; type++)
        table_write_real(writer, hours_of_minutes(sum->overtime_minutes[type]));
    for (size_t kind = 0; kind < LEAVE_KIND_COUNT; kind++)
        table_write_real(writer, hours_of_minutes(sum->leave_minutes[kind]));
}

static gh_status write_person(struct sheet *sheet, int64_t person_id)
{
    struct attendee_walk *walk = &sheet->walk;
    int32_t count = sheet->last_day - sheet->first_day + 1;

    TRY(day_reader_read(walk->reader, person_id, sheet->first_day, sheet->last_day));

    struct reported_month month = day_reader_total(walk->reader, count);
    if (!month.listed || !attendee_walk_covers(walk, month.department_id))
        return GH_OK;
    TRY(attendee_walk_name(walk, person_id, month.department_id));
    table_write_text(sheet->writer, walk->person.key);
    table_write_text(sheet->writer, walk->person.name);
    table_write_text(sheet->writer, walk->department);
    for (int32_t i = 0; i < count; i++)
        write_day(sheet, &walk->reader->days[i]);
    write_totals(sheet->writer, &month.totals);
    return table_end_row(sheet->writer);
}

static gh_status write_table(struct sheet *sheet)
{
    TRY(write_header(sheet));
    for (;;) {
        int64_t person_id;
        bool worth_reading;

        TRY(attendee_walk_next(&sheet->walk, &person_id, &worth_reading));
        if (!person_id)
            return GH_OK;
        if (worth_reading)
            TRY(write_person(sheet, person_id));
    }
}

static gh_status write_file(struct op *op, struct sheet *sheet)
{
    enum table_format format;
    char month[GH_DATE_TEXT_SIZE], name[64];

    TRY(attendance_read_month(op, &sheet->first_day, &sheet->last_day));
    TRY(attendee_walk_begin(&sheet->walk, op, sheet->first_day, sheet->last_day));
    TRY(table_format_parse(op_text(op, "format"), &format, op->err));
    text_format(name, sizeof name, "attendance-%s.%s",
                attendance_month_name(sheet->first_day, month), table_format_name(format));
    TRY(op_reply_file(op, table_media_type(format), name));
    TRY(table_writer_open(format, op->file.fd, site_folder(op->site), &sheet->writer, op->err));
    return table_writer_close(sheet->writer, write_table(sheet));
}

gh_status report_sheet(struct op *op)
{
    struct sheet sheet = {op_value(op, "words")};

    assert(json_array_size(sheet.words) == WORD_COUNT);

    gh_status status = write_file(op, &sheet);
    attendee_walk_end(&sheet.walk);
    return status;
}
