/*
 * Works out the permissions and profiles that a board should hold, from the doors that cards have.
 */
#ifndef RULES_DOOR_BOARD_PLAN_H
#define RULES_DOOR_BOARD_PLAN_H

#include "rules/door/profile_table.h"
#include "rules/door/rule_book.h"

enum {
    /* An expired card stays on a board this long, so that its swipes are refused as expired. */
    EXPIRED_DAYS_KEPT = 30,
};

/* One way in which a card has a door of the board. Several for one door add up. */
struct grant {
    struct entry_key key;
    int64_t schedule_id;
    struct card card;
    bool twin_blocked; /* A blocked card has the same low 24 bits. */
    unsigned others;   /* How many more cards with the same rights this one stands for. */
};

struct grants {
    ARRAY_OF(struct grant);
};

/*
 * A planned entry. If it is not `present`, it is withheld until its first day, but room is reserved
 * for it.
 */
struct planned {
    struct entry_key key;
    struct packed want;
};

struct planned_list {
    ARRAY_OF(struct planned);
    int64_t room; /* The entries needed, including those of the cards that a sample stands for. */
    /* A card is left out because its schedules never open, which the calendar may yet change. */
    bool has_empty_rule;
};

struct plan_request {
    struct rule_book *rules;
    struct board_limits limits; /* With the card bits that this board sees. */
    /*
     * True if the grants are all of the board's. Otherwise they are all of some cards' grants, and
     * the rules already in the table are trusted.
     */
    bool whole;
};

/* Reorders the grants, updates the table, and appends permissions in the order of their keys. */
gh_status board_plan(const struct plan_request *request, struct grants *grants,
                     struct profile_table *table, struct planned_list *plan, gh_error *err);

/*
 * Recompiles the table's rules after a change of schedules or holidays, without changing any
 * permission. If that is not enough, `done` is false: discard the table, and plan the whole board.
 */
gh_status board_plan_calendar(const struct plan_request *request, struct profile_table *table,
                              bool *done, gh_error *err);

#endif
