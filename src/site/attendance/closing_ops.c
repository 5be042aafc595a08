/*
 * Closes a month. The first transaction makes the month refuse changes, and fixes which swipes it
 * has. Its days are then stored a few people at a time, so that nothing else waits for long.
 * Reports read the same throughout, and a closing that was cut short goes on when asked again.
 */
#include <assert.h>

#include "site/attendance/input.h"
#include "site/attendance/ops.h"
#include "site/attendance/reader.h"

enum {
    PEOPLE_AT_ONCE = 32
};

struct person_day {
    int64_t person_id;
    struct reported_day day;
};

struct closing {
    struct op *op;
    struct closed_month month;
    struct attendees people;
    struct {
        ARRAY_OF(struct person_day);
    } days;
};

gh_status closed_months_list(struct op *op)
{
    json_t *items;

    TRY(store_closed_months_list(op->db, NO_FIRST_DAY, &items));
    return op_reply_list(op, items);
}

static gh_status begin(struct closing *closing)
{
    struct op *op = closing->op;
    struct closed_month *month = &closing->month;
    char name[GH_DATE_TEXT_SIZE], day[GH_DATE_TEXT_SIZE];

    TRY(attendance_read_month(op, &month->first_day, &month->last_day));
    if (op_today(op) < month->last_day + 2)
        return FAIL_FIELD(op->err, GH_CONFLICT, "month",
                          "%s can be closed from %s, when its last night shift has ended",
                          attendance_month_name(month->first_day, name),
                          gh_date_format(gh_date_from_days(month->last_day + 2), day));
    return store_month_close(op->db, month->first_day, month->last_day, op->actor->name, op->now);
}

static gh_status read_person(struct closing *closing, struct day_reader *reader, int64_t person_id)
{
    const struct closed_month *month = &closing->month;

    TRY(day_reader_read(reader, person_id, month->first_day, month->last_day));
    for (int32_t i = 0; i <= month->last_day - month->first_day; i++)
        if (reader->days[i].listed &&
            !ARRAY_PUSH(&closing->days, (struct person_day){person_id, reader->days[i]}))
            return FAIL_MEMORY(closing->op->err);
    return GH_OK;
}

static gh_status read_people(struct closing *closing, struct day_reader *reader)
{
    struct closed_month *month = &closing->month;

    assert(reader->closed.count == 1);
    *month = reader->closed.items[0];
    closing->days.count = 0;
    if (month->finished)
        return GH_OK;

    struct attendee_search search = {{.after = month->frozen_through},
                                     month->first_day,
                                     month->last_day,
                                     month->first_day,
                                     month->last_day};
    TRY(store_attendees(reader->db, &search, PEOPLE_AT_ONCE, &closing->people));
    for (size_t i = 0; i < closing->people.count; i++) {
        month->frozen_through = closing->people.items[i].id;
        TRY(read_person(closing, reader, month->frozen_through));
    }
    month->finished = closing->people.count < PEOPLE_AT_ONCE;
    return GH_OK;
}

static gh_status read_slice(struct closing *closing)
{
    struct op *op = closing->op;
    struct day_reader *reader;
    gh_status status = day_reader_open(op->db, op->now, closing->month.first_day,
                                       closing->month.last_day, &reader);

    if (status == GH_OK)
        status = read_people(closing, reader);
    day_reader_close(reader);
    return status;
}

static gh_status write_slice(const struct closing *closing)
{
    struct db *db = closing->op->db;

    for (size_t i = 0; i < closing->days.count; i++)
        TRY(store_closed_day_add(db, closing->month.first_day, closing->days.items[i].person_id,
                                 &closing->days.items[i].day));
    return store_month_set_progress(db, &closing->month);
}

static gh_status reply(struct op *op, int32_t first_day)
{
    json_t *items;

    TRY(store_closed_months_list(op->db, first_day, &items));
    return op_reply_first(op, items);
}

static gh_status run(struct closing *closing)
{
    struct op *op = closing->op;
    struct site_watch stopping = {0};

    TRY(op_write(op));
    TRY(op_finish(op, begin(closing)));
    while (!closing->month.finished) {
        if (!site_wait(op->site, &stopping, 0))
            return FAIL(op->err, GH_BUSY, "the server is stopping");
        TRY(op_read(op));
        TRY(op_finish(op, read_slice(closing)));
        TRY(op_write(op));
        TRY(op_finish(op, write_slice(closing)));
    }
    TRY(op_read(op));
    return op_finish(op, reply(op, closing->month.first_day));
}

gh_status closed_month_add(struct op *op)
{
    struct closing closing = {op};
    gh_status status = run(&closing);

    ARRAY_FREE(&closing.people);
    ARRAY_FREE(&closing.days);
    return status;
}
