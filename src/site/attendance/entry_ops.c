/* What managers enter by hand: corrected swipes, and leave. */
#include <string.h>

#include "base/text.h"
#include "site/access/fields.h"
#include "site/attendance/input.h"
#include "site/attendance/ops.h"
#include "site/attendance/reader.h"
#include "store/attendance/entries.h"

enum {
    MOST_LEAVE_DAYS = 3 * 366
};

typedef gh_status entry_lister(struct db *db, const struct entry_filter *filter, json_t **items);

static gh_status reply_page(struct op *op, entry_lister *list)
{
    struct people_filter whom;
    json_t *items;

    TRY(attendance_read_filter(op, &whom));

    struct entry_filter filter = {0,           whom.person_id, NO_FIRST_DAY,
                                  NO_LAST_DAY, whom.after,     op_page_size(op)};
    TRY(attendance_read_span(op, &filter.first_day, &filter.last_day));
    TRY(list(op->db, &filter, &items));
    return op_reply_page(op, items, "id");
}

static gh_status reply_entry(struct op *op, entry_lister *list, int64_t id)
{
    json_t *items;

    TRY(list(op->db, &(struct entry_filter){id, 0, NO_FIRST_DAY, NO_LAST_DAY, .limit = 1}, &items));
    return op_reply_first(op, items);
}

static gh_status read_origin(struct op *op, struct entry_origin *origin)
{
    const char *reason = op_text(op, "reason");
    struct person person;

    TRY(store_person_get(op->db, op_int(op, "person", 0), &person));
    if (person.visitor)
        return FAIL_FIELD(op->err, GH_INVALID, "person", "a visitor has no attendance");
    if (!reason[strspn(reason, " \t\r\n")])
        return FAIL_FIELD(op->err, GH_INVALID, "reason", "say why this is entered");
    *origin = (struct entry_origin){person.id, reason, op->actor->name, op->now};
    return GH_OK;
}

gh_status corrections_list(struct op *op)
{
    return reply_page(op, store_corrections_list);
}

gh_status correction_show(struct op *op)
{
    int32_t day;

    TRY(store_correction_get(op->db, op_int(op, "id", 0), &day));
    return reply_entry(op, store_corrections_list, op_int(op, "id", 0));
}

/* The day's work that the swipe will belong to, which for a night shift is not its own date. */
static int32_t day_of_place(const struct day_reader *reader, size_t place)
{
    const struct timesheet *sheet = &reader->sheet;
    int32_t day = sheet->plan.first_day;

    while (day < sheet->plan.last_day &&
           place >=
               passages_first_of_day(reader->rules.zone, &sheet->plan, &sheet->passages, day + 1))
        day++;
    return day;
}

static gh_status place_swipe(struct day_reader *reader, struct passage swipe, int32_t *day)
{
    struct passages *passages = &reader->sheet.passages;
    size_t place = passages->count;

    if (!ARRAY_PUSH(passages, swipe))
        return FAIL_MEMORY(db_error(reader->db));
    for (; place > 0 && passages->items[place - 1].time >= swipe.time; place--)
        passages->items[place] = passages->items[place - 1];
    passages->items[place] = swipe;
    *day = day_of_place(reader, place);
    return GH_OK;
}

static gh_status find_swipe_to_void(const struct day_reader *reader, int64_t minute, int32_t *day)
{
    const struct passages *passages = &reader->sheet.passages;

    for (size_t place = 0; place < passages->count; place++) {
        const struct passage *swipe = &passages->items[place];

        if (!swipe->corrected && swipe->time >= minute &&
            swipe->time < minute + SECONDS_PER_MINUTE) {
            *day = day_of_place(reader, place);
            return GH_OK;
        }
    }
    return FAIL_FIELD(db_error(reader->db), GH_INVALID, "time",
                      "this person has no swipe at a door that counts in that minute");
}

static gh_status find_work_day(struct op *op, int64_t person_id, struct passage swipe, int32_t *day)
{
    int32_t date = gh_date_to_days(zone_wall_time(site_zone(op->site), swipe.time).date);
    struct day_reader *reader;
    gh_status status = day_reader_open(op->db, op->now, date - 2, date + 1, &reader);

    if (status == GH_OK)
        status = day_reader_load(reader, person_id, date - 2, date + 1);
    if (status == GH_OK)
        status = swipe.direction ? place_swipe(reader, swipe, day)
                                 : find_swipe_to_void(reader, swipe.time, day);
    day_reader_close(reader);
    return status;
}

/* A correction that voids a swipe has no direction. It covers a whole minute, since reports show
 * times to the minute. */
static struct passage read_swipe(struct op *op)
{
    const char *direction = op_text(op, "direction");
    int64_t time = op_int(op, "time", 0);

    if (text_equal(direction, "void"))
        return (struct passage){time - time % SECONDS_PER_MINUTE};
    return (struct passage){time, text_equal(direction, "in") ? DIRECTION_IN : DIRECTION_OUT};
}

gh_status correction_add(struct op *op)
{
    struct passage swipe = read_swipe(op);
    struct entry_origin origin;
    int32_t day;
    int64_t id;

    TRY(read_origin(op, &origin));
    if (swipe.time > op->now || swipe.time < SECONDS_PER_DAY)
        return FAIL_FIELD(op->err, GH_INVALID, "time",
                          "a corrected swipe needs a time that has passed, and is after 1970");
    TRY(find_work_day(op, origin.person_id, swipe, &day));
    TRY(store_months_check_open(op->db, day, day, "time"));
    TRY(store_correction_add(op->db, &origin, swipe, day, &id));
    return reply_entry(op, store_corrections_list, id);
}

gh_status correction_remove(struct op *op)
{
    int32_t day;

    TRY(store_correction_get(op->db, op_int(op, "id", 0), &day));
    TRY(store_months_check_open(op->db, day, day, "id"));
    return store_correction_delete(op->db, op_int(op, "id", 0));
}

gh_status leave_list(struct op *op)
{
    return reply_page(op, store_leave_list);
}

gh_status leave_show(struct op *op)
{
    struct leave leave;

    TRY(store_leave_get(op->db, op_int(op, "id", 0), &leave));
    return reply_entry(op, store_leave_list, op_int(op, "id", 0));
}

static gh_status read_leave(struct op *op, struct leave *leave)
{
    int32_t first_day = day_from_json(op_value(op, "from"), 0);

    *leave = (struct leave){(enum leave_kind)text_index(leave_kind_names, op_text(op, "kind")),
                            first_day, first_day, LEAVE_NO_MINUTE, LEAVE_NO_MINUTE};
    TRY(attendance_read_span(op, &leave->first_day, &leave->last_day));
    if (leave->last_day - leave->first_day >= MOST_LEAVE_DAYS)
        return FAIL_FIELD(op->err, GH_INVALID, "to", "one entry of leave covers at most %d days",
                          MOST_LEAVE_DAYS);
    if (op_text(op, "start"))
        TRY(minute_parse(op_text(op, "start"), "start", &leave->start, op->err));
    if (op_text(op, "end"))
        TRY(minute_parse(op_text(op, "end"), "end", &leave->end, op->err));
    return GH_OK;
}

/* Which times come first depends on the person's shift, so this needs that day's plan. */
static gh_status check_day(struct day_reader *reader, int64_t person_id, const struct leave *leave,
                           int32_t date)
{
    const struct timesheet *sheet = &reader->sheet;
    const struct zone *zone = reader->rules.zone;
    char text[GH_DATE_TEXT_SIZE];

    TRY(day_reader_load(reader, person_id, date, date));

    const struct work_day *day = work_plan_day(&sheet->plan, date);
    struct work_span span = leave_on(zone, leave, day);
    if (span.from >= span.to)
        return FAIL_FIELD(db_error(reader->db), GH_INVALID, "end",
                          "the leave must end after it starts");
    for (size_t i = 0; i < sheet->leave.count; i++)
        if (work_span_overlap(span, leave_on(zone, &sheet->leave.items[i], day)))
            return FAIL_FIELD(db_error(reader->db), GH_CONFLICT, "from",
                              "this person already has leave at that time on %s",
                              gh_date_format(gh_date_from_days(date), text));
    return GH_OK;
}

static gh_status check_days(struct op *op, int64_t person_id, const struct leave *leave)
{
    struct day_reader *reader;
    gh_status status = day_reader_open(op->db, op->now, leave->first_day, leave->last_day, &reader);

    for (int32_t date = leave->first_day; status == GH_OK && date <= leave->last_day; date++)
        status = check_day(reader, person_id, leave, date);
    day_reader_close(reader);
    return status;
}

gh_status leave_add(struct op *op)
{
    struct entry_origin origin;
    struct leave leave;
    int64_t id;

    TRY(read_origin(op, &origin));
    TRY(read_leave(op, &leave));
    TRY(store_months_check_open(op->db, leave.first_day, leave.last_day, "from"));
    TRY(check_days(op, origin.person_id, &leave));
    TRY(store_leave_add(op->db, &origin, &leave, &id));
    return reply_entry(op, store_leave_list, id);
}

gh_status leave_remove(struct op *op)
{
    struct leave leave;

    TRY(store_leave_get(op->db, op_int(op, "id", 0), &leave));

    int32_t from = day_from_json(op_value(op, "holds_from"), leave.first_day);
    if (from > leave.last_day)
        return FAIL_FIELD(op->err, GH_INVALID, "holds_from", "the leave is over by that day");
    TRY(store_months_check_open(op->db, MAX(from, leave.first_day), leave.last_day, "holds_from"));
    return store_leave_cut(op->db, op_int(op, "id", 0), from);
}
