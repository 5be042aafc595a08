/* What is expected of a person on each day: the shifts to work, and where the day begins. */
#ifndef RULES_ATTENDANCE_PLAN_H
#define RULES_ATTENDANCE_PLAN_H

#include "rules/schedule.h"
#include "util/zone.h"

enum {
    WORK_SHIFT_NAME_SIZE = 257,
    WORK_MOST_SHIFTS_A_DAY = 4,
    WORK_PLAN_MOST_DAYS = 31,
    WORK_ROTA_MOST_DAYS = 84,
    WORK_USUAL_OVERTIME_AFTER_MINUTES = 30,
    /* A swipe this near to a shift is that shift's, however short the rest beside it is. */
    WORK_MARGIN_MINUTES = 4 * 60,
    /* Somebody who comes in this shortly before a shift has come for that shift. */
    WORK_ARRIVAL_MINUTES = 60,
};

struct work_shift {
    int64_t id;
    char name[WORK_SHIFT_NAME_SIZE];
    uint8_t days;          /* DAY_BITs of the days on which it starts, unless a rota says. */
    int32_t start, end;    /* Minutes on the wall clock. Overnight when end <= start. */
    int32_t break_minutes; /* Taken off a stay of more than half of the shift. */
    int32_t grace_minutes; /* So much lateness, or leaving early, is not counted. */
    bool ignore_holidays;
    int32_t overtime_after_minutes; /* Staying on for less than this is not overtime. */
    bool deduct_away;               /* Time away beyond the break is taken off too. */
};

int32_t work_shift_minutes(const struct work_shift *shift);

/* A shift as it stood up to a day. The present version has NO_LAST_DAY. */
struct work_shift_version {
    struct work_shift shift;
    int32_t last_day;
};

struct work_rota {
    int64_t id;
    int32_t length;
    int64_t shift_ids[WORK_ROTA_MOST_DAYS]; /* 0 is a day off. */
};

/* What holds for the whole site. */
struct work_rules {
    const struct zone *zone;
    struct calendar calendar; /* Only its holidays are used. */
    struct {
        ARRAY_OF(struct work_shift_version); /* By id, and then by last day. */
    } versions;
    struct {
        ARRAY_OF(struct work_rota);
    } rotas;
};

void work_rules_free(struct work_rules *rules);

/* A narrower one outranks a wider one. */
enum work_scope {
    WORK_FOR_EVERYBODY,
    WORK_FOR_DEPARTMENT,
    WORK_FOR_PERSON,
};

struct work_assignment {
    int64_t shift_id, rota_id; /* One of them is 0. */
    enum work_scope scope;
    int64_t department_id;
    int32_t first_day, last_day; /* On which it holds. */
    int32_t began;               /* Its stated first day, by which it ranks. */
    int32_t cycle_began;         /* A day on which its rota is at its first day. */
};

struct work_department {
    int64_t id; /* Or 0. */
    int32_t last_day;
};

struct work_gap {
    int32_t first_day, last_day;
    bool only_cards; /* Their cards had run out, but they had not left. */
};

/* The terms on which one person works. */
struct work_terms {
    int32_t joined, last_day;
    struct {
        ARRAY_OF(struct work_gap); /* Between leaving and rejoining, or with no valid card. */
    } gaps;
    struct {
        ARRAY_OF(struct work_department); /* By last day. */
    } departments;
    struct {
        ARRAY_OF(struct work_assignment); /* Of those in one scope, the newest first. */
    } assignments;
};

void work_terms_free(struct work_terms *terms);
/* Whether the person belongs to the site on that day; and whether work can be expected too. */
bool work_terms_include(const struct work_terms *terms, int32_t day);
bool work_terms_employ(const struct work_terms *terms, int32_t day);
int64_t work_terms_department(const struct work_terms *terms, int32_t day);

struct work_day {
    int32_t date;
    bool employed;
    bool assigned; /* They are on a shift or a rota, even if it gives them this day off. */
    bool holiday;
    size_t shift_count;                                      /* 0 when no work is expected. */
    const struct work_shift *shifts[WORK_MOST_SHIFTS_A_DAY]; /* By start. They never overlap. */
    /* Minutes from its midnight: of the shifts, or on a day off of the usual one. Else both 0. */
    int32_t start, end;

    /* Instants. A swipe from `begins` on is this day's, with two exceptions. */
    int64_t begins;
    int64_t arrivals_from; /* A swipe in is this day's from here, which may be earlier. */
    int64_t handover;      /* Until here, a swipe may still end the work of the day before. */
};

/* A run of days, with the neighbours that decide which swipes are theirs. */
struct work_plan {
    int32_t first_day, last_day;
    struct work_day days[WORK_PLAN_MOST_DAYS + 3]; /* From the day before the first. */
};

/* `terms` must cover the day before the first, and the two days after the last. */
void work_plan_make(const struct work_rules *rules, const struct work_terms *terms,
                    int32_t first_day, int32_t last_day, struct work_plan *plan);
const struct work_day *work_plan_day(const struct work_plan *plan, int32_t date);

/* `minute` may lie before the day or after it. */
int64_t work_instant(const struct zone *zone, int32_t day, int32_t minute);

#endif
