/* The building's past: working days, and a few alarms. */
#include "cli/demo/building.h"
#include "store/doors.h"
#include "store/events.h"

enum {
    ABSENT_PERCENT = 3,
    LATE_PERCENT = 8,
    EARLY_PERCENT = 4,
    FORGETFUL_PERCENT = 3, /* Those who follow a colleague out. */
    BACK_DOOR_PERCENT = 25,
    LUNCH_OUT_PERCENT = 40,
    WRONG_ROOM_PERCENT = 10,
    WEEKEND_PERCENT = 12,
    ROOM_VISITS = 3,
};

enum way {
    WAY_IN,
    WAY_OUT,
};

static const struct habit {
    int64_t start, end;
    const char *room;
} habits[DEPARTMENT_COUNT] = {
    [OFFICE] = {AT(9, 0), AT(17, 30), "Office"},
    [RESEARCH] = {AT(9, 0), AT(17, 30), "Lab"},
    [IT] = {AT(9, 0), AT(17, 30), "Server Room"},
    [FACILITIES] = {AT(7, 0), AT(15, 30), "Store"},
};

static const struct incident {
    int32_t days_ago;
    int64_t time;
    enum event_kind kind;
    const char *door;
    const char *note; /* The guard's note. An alarm without one is still open. */
} incidents[] = {
    {17, AT(10, 42), EVENT_HELD_OPEN, "Back", "Propped open for a delivery"},
    {12, AT(22, 17), EVENT_FORCED, "Store", "A loose latch, now mended"},
    {5, AT(14, 5), EVENT_HELD_OPEN, "Lab", "Equipment was being moved"},
    {1, AT(21, 36), EVENT_FORCED, "Back", NULL},
};

static gh_status add_at_door(struct db *db, const struct moment *moment, struct event event,
                             int64_t *id)
{
    struct door_row door;
    TRY(store_door_named(db, demo_word(moment->subject), &door));
    gh_datetime wall = zone_wall_time(db_zone(db), moment->time);
    event.time = moment->time;
    event.device_time = &wall;
    event.device_id = door.device_id;
    event.door = door.number;
    event.card = moment->card;
    event.reader = moment->card ? reader_at(door.number, moment->number == WAY_OUT) : 0;
    return store_event_add(db, &event, id);
}

/* The moment's `number` is the index of the way in. */
static gh_status grant(struct db *db, const struct moment *moment)
{
    return add_at_door(db, moment, (struct event){EVENT_GRANTED}, NULL);
}

static gh_status deny(struct db *db, const struct moment *moment)
{
    return add_at_door(db, moment, (struct event){EVENT_DENIED, "no_permission"}, NULL);
}

static gh_status raise_alarm(struct db *db, const struct moment *moment)
{
    const struct incident *incident = moment->script;
    int64_t id, count;
    TRY(add_at_door(db, moment, (struct event){incident->kind, .alarm = true}, &id));
    if (!incident->note)
        return GH_OK;
    return store_alarm_acknowledge(db, id, demo_word(DEMO_GUARD), demo_word(incident->note),
                                   moment->time + AT(0, 6), &count);
}

/* Call it in order of time, so that the building knows who is inside when the past ends. */
static gh_status pass(struct diary *diary, struct building *building, unsigned person, int64_t time,
                      enum way way)
{
    const char *door = rng_percent(&diary->demo->rng, BACK_DOOR_PERCENT) ? "Back" : "Front";
    if (time <= diary->now)
        building->inside[person] = way == WAY_IN;
    return diary_add(diary, (struct moment){time, grant, door, DEMO_FIRST_CARD + person, way});
}

static gh_status recall_rooms(struct diary *diary, unsigned person, int64_t from, int64_t to)
{
    struct rng *rng = &diary->demo->rng;
    enum department department = person % DEPARTMENT_COUNT;
    uint32_t card = DEMO_FIRST_CARD + person;
    for (unsigned left = 1 + rng_below(rng, ROOM_VISITS); left > 0; left--)
        TRY(diary_add(diary, (struct moment){rng_between(rng, from, to), grant,
                                             habits[department].room, card, WAY_IN}));
    if (department == FACILITIES || !rng_percent(rng, WRONG_ROOM_PERCENT))
        return GH_OK;
    return diary_add(diary, (struct moment){rng_between(rng, from, to), deny,
                                            habits[FACILITIES].room, card, WAY_IN});
}

static gh_status recall_working_day(struct diary *diary, struct building *building, unsigned person)
{
    struct rng *rng = &diary->demo->rng;
    const struct habit *habit = &habits[person % DEPARTMENT_COUNT];
    int64_t start = habit->start + (rng_percent(rng, LATE_PERCENT) ? AT(0, 40) : 0);
    int64_t end = habit->end - (rng_percent(rng, EARLY_PERCENT) ? AT(1, 30) : 0);
    int64_t came = diary_between(diary, start - AT(0, 30), start);
    int64_t lunch = diary_between(diary, AT(11, 45), AT(12, 20));
    int64_t back = lunch + rng_between(rng, AT(0, 25), AT(0, 55));
    int64_t left = diary_between(diary, end, end + AT(0, 50));

    TRY(pass(diary, building, person, came, WAY_IN));
    TRY(recall_rooms(diary, person, came + AT(0, 1), lunch));
    if (rng_percent(rng, LUNCH_OUT_PERCENT)) {
        TRY(pass(diary, building, person, lunch, WAY_OUT));
        TRY(pass(diary, building, person, back, WAY_IN));
    }
    TRY(recall_rooms(diary, person, back, left));
    return rng_percent(rng, FORGETFUL_PERCENT) ? GH_OK
                                               : pass(diary, building, person, left, WAY_OUT);
}

static gh_status recall_day_off(struct diary *diary, struct building *building, unsigned person)
{
    TRY(pass(diary, building, person, diary_between(diary, AT(9, 0), AT(12, 0)), WAY_IN));
    return pass(diary, building, person, diary_between(diary, AT(13, 0), AT(17, 0)), WAY_OUT);
}

gh_status building_recall(struct diary *diary, void *state)
{
    struct building *building = state;
    struct rng *rng = &diary->demo->rng;
    bool working = diary_is_working_day(diary);
    for (unsigned person = 0; person < ROSTER_SIZE; person++) {
        building->inside[person] = false;
        if (is_on_the_staff(DEMO_FIRST_CARD + person) &&
            rng_percent(rng, working ? 100 - ABSENT_PERCENT : WEEKEND_PERCENT))
            TRY((working ? recall_working_day : recall_day_off)(diary, building, person));
    }
    for (const struct incident *it = incidents; it < incidents + COUNT_OF(incidents); it++)
        if (diary->day == diary->demo->today - it->days_ago)
            TRY(diary_add(diary, (struct moment){diary_at(diary, it->time), raise_alarm, it->door,
                                                 .script = it}));
    return diary_add(diary, (struct moment){diary_between(diary, AT(8, 0), AT(20, 0)), deny,
                                            "Front", UNKNOWN_CARD, WAY_IN});
}
