/* The site's decision on whether a card opens a door, and the real cause of a board's refusal. */
#ifndef RULES_DOOR_ACCESS_H
#define RULES_DOOR_ACCESS_H

#include "rules/door/timetable.h"

enum access_verdict {
    ACCESS_ALLOWED,
    ACCESS_INHERITED,
    ACCESS_UNKNOWN_CARD,
    ACCESS_BLOCKED,
    ACCESS_LEFT,
    ACCESS_NOT_YET_VALID,
    ACCESS_LATER_THAT_DAY,
    ACCESS_EXPIRED,
    ACCESS_NO_RIGHT,
    ACCESS_HOLIDAY,
    ACCESS_OUTSIDE_SCHEDULE,
    ACCESS_DOOR_CLOSED,
    ACCESS_FIRST_CARDS_ONLY,
    ACCESS_TWIN_BLOCKED,
    ACCESS_CARD_BITS,
};

struct access_facts {
    gh_datetime time;        /* On the site's wall clock. */
    const struct card *card; /* Has no holder if the site does not know the card. */
    const struct calendar *calendar;
    const int64_t *schedule_ids; /* The schedules under which the card has the door. */
    size_t schedule_count;
    struct door_state door;

    bool inherited;    /* The board keeps a rule of its own for the card. */
    bool twin_blocked; /* The board cannot tell the card from one that is blocked. */
    /* The board reads more bits than it was sent, so it never finds the card. */
    bool reads_more_bits;
};

enum access_verdict access_decide(const struct access_facts *facts);
const char *access_verdict_name(enum access_verdict verdict); /* "not_yet_valid" */

struct access_refusal {
    const char *board_reason;
    bool time_in_doubt;
    /*
     * Whether these have changed since the swipe: the card or its holder; and the groups or the
     * calendar of the board.
     */
    bool card_changed, rules_changed;
};

/* Whether a board gives this reason for many different causes. */
bool access_reason_is_vague(const char *board_reason);
/* Returns the code of the real cause behind a vague reason, or NULL if the site cannot tell. */
const char *access_refusal_cause(const struct access_facts *facts,
                                 const struct access_refusal *refusal);

#endif
