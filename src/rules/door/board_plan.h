/* From the doors that cards are given, to the permissions and profiles that a board should hold. */
#ifndef RULES_DOOR_BOARD_PLAN_H
#define RULES_DOOR_BOARD_PLAN_H

#include "rules/door/profile_table.h"

enum {
    /* An expired card stays on a board this long, so that its swipes are refused as expired. */
    EXPIRED_DAYS_KEPT = 30,
};

/* One way in which a card has a door of the board. Several for one door add up. */
struct grant {
    struct entry_key key;
    int64_t schedule_id;
    struct card card;
};

struct grants {
    ARRAY_OF(struct grant);
};

/* One that is not present is withheld until its first day, but its room is set aside. */
struct planned {
    struct entry_key key;
    struct packed want;
};

struct planned_list {
    ARRAY_OF(struct planned);
};

struct plan_request {
    const struct calendar *calendar;
    struct board_shape shape;
    int32_t today;
    /* The grants are all that the board has. Otherwise they are all that some cards have, and the
     * rules that the table holds already are taken to be right. */
    bool whole;
};

/* Reorders the grants, updates the table, and appends permissions in the order of their keys. */
gh_status board_plan(const struct plan_request *request, struct grants *grants,
                     struct profile_table *table, struct planned_list *plan, gh_error *err);

#endif
