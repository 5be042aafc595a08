/* A board's plan for some cards or all, and how that differs from what the store wants now. */
#ifndef SITE_DOORS_PLAN_DIFFERENCE_H
#define SITE_DOORS_PLAN_DIFFERENCE_H

#include "store/door/board_permissions.h"
#include "store/door/grants.h"

struct want_change {
    struct entry_key key;
    struct packed want;
    bool reserved;
};

struct difference {
    struct profile_table profiles;
    struct grants grants;
    struct planned_list planned;
    struct permission_rows rows; /* The rows as they are stored now. */
    struct {
        ARRAY_OF(struct want_change);
    } changes;
    int64_t growth; /* How many more entries the board would hold. */
};

/* Plans the cards in that scope. It writes nothing. Free the result after a failure too. */
gh_status difference_plan(struct db *db, const struct board_sync *board, struct rule_book *rules,
                          enum card_scope scope, struct difference **difference);
/* Fills in `rows`, `changes` and `growth`. Call difference_plan first. */
gh_status difference_compare(struct db *db, const struct board_sync *board, bool whole,
                             struct difference *difference);
bool difference_changes_profiles(const struct difference *difference);
void difference_free(struct difference *difference);

#endif
