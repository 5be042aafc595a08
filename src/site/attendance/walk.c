#include "site/attendance/walk.h"

#include "site/attendance/input.h"
#include "store/attendance/history.h"

enum {
    FIRST_BATCH = 128,
    LARGEST_BATCH = 1024,
    EFFORT_TO_PASS_OVER = 3,
};

gh_status attendee_walk_begin(struct attendee_walk *walk, struct op *op, int32_t first_day,
                              int32_t last_day)
{
    *walk = (struct attendee_walk){
        .search = {.first_day = first_day,
                   .last_day = last_day,
                   .months_first_day = attendance_month_start(first_day),
                   .months_last_day = attendance_month_end(last_day)},
        .statuses = ATTENDEE_WALK_ANY_STATUS,
        .batch_size = FIRST_BATCH,
    };
    TRY(attendance_read_past_filter(op, &walk->search.filter));
    return day_reader_open(op->db, op->now, first_day, last_day, &walk->reader);
}

void attendee_walk_end(struct attendee_walk *walk)
{
    day_reader_close(walk->reader);
    ARRAY_FREE(&walk->batch);
}

/* Plain attendees of one department all have the same days, so those are worked out once. */
static gh_status may_match(struct attendee_walk *walk, const struct attendee *person, bool *may)
{
    const struct attendee_search *search = &walk->search;
    struct plain_statuses *found = &walk->memory[person->department_id % ATTENDEE_WALK_MEMORY];

    /* What was stored for a closed month need not follow from the person's row as it is now. */
    *may = !person->plain || walk->reader->closed.count > 0;
    if (*may || (person->standing == ATTENDEE_OUTSIDE &&
                 !day_reader_always_lists(walk->reader, person->id, search->first_day)))
        return GH_OK;
    if (!found->known || found->department_id != person->department_id) {
        *found = (struct plain_statuses){true, person->department_id};
        TRY(day_reader_plain_statuses(walk->reader, person->department_id, true, search->first_day,
                                      search->last_day, &found->employed));
        TRY(day_reader_plain_statuses(walk->reader, person->department_id, false, search->first_day,
                                      search->last_day, &found->not_employed));
    }
    *may = walk->statuses & ((person->standing != ATTENDEE_OUTSIDE ? found->employed : 0) |
                             (person->standing != ATTENDEE_EMPLOYED ? found->not_employed : 0));
    return GH_OK;
}

gh_status attendee_walk_next(struct attendee_walk *walk, int64_t *person_id, bool *worth_reading)
{
    *person_id = 0;
    *worth_reading = false;
    if (walk->taken == walk->batch.count) {
        TRY(store_attendees(walk->reader->db, &walk->search, walk->batch_size, &walk->batch));
        walk->reader->effort += (int64_t)walk->batch.count * EFFORT_TO_PASS_OVER;
        walk->batch_size = MIN(2 * walk->batch_size, LARGEST_BATCH);
        walk->taken = 0;
    }
    if (walk->batch.count == 0)
        return GH_OK;

    const struct attendee *person = &walk->batch.items[walk->taken++];
    *person_id = walk->search.filter.after = person->id;
    return may_match(walk, person, worth_reading);
}

bool attendee_walk_covers(const struct attendee_walk *walk, int64_t department_id)
{
    int64_t sought = walk->search.filter.department_id;

    return !sought || sought == department_id;
}

gh_status attendee_walk_name(struct attendee_walk *walk, int64_t person_id, int64_t department_id)
{
    struct db *db = walk->reader->db;

    if (walk->person.id != person_id)
        TRY(store_person_get(db, person_id, &walk->person));
    if (walk->department_id == department_id)
        return GH_OK;
    walk->department_id = department_id;
    return store_department_history_name(db, department_id, walk->department,
                                         sizeof walk->department);
}
