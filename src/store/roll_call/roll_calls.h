/* Roll-calls: who was inside at one moment, and who of them has been found safe. */
#ifndef STORE_ROLL_CALL_ROLL_CALLS_H
#define STORE_ROLL_CALL_ROLL_CALLS_H

#include <jansson.h>

#include "store/store.h"

struct roll_call {
    int64_t id, version;
    bool ended;
    int64_t active_at; /* When it was last worked on. */
};

/* GH_NOT_FOUND if there is none. */
gh_status store_roll_call_get(struct db *db, int64_t id, struct roll_call *call);
/* At most one is open. The id is 0 if none is. */
gh_status store_roll_call_open(struct db *db, struct roll_call *call);

/* As the API gives them, newest first: those below the id `after`, unless that is 0. */
gh_status store_roll_calls(struct db *db, int64_t after, unsigned limit, json_t **calls);
gh_status store_roll_call_boards(struct db *db, int64_t id, json_t **boards);
/* Lists the people whose mark has changed since a version, or everybody for -1. */
gh_status store_roll_call_people(struct db *db, int64_t id, int64_t since, json_t **people);

struct roll_call_start {
    const char *who;
    int64_t now, hours;
    int64_t since; /* It lists those who came in at this time or later. */
};

/* Starts a roll-call with a copy of who is inside. No other roll-call may be open. */
gh_status store_roll_call_start(struct db *db, const struct roll_call_start *start, int64_t *id);
/* `who` is NULL when a newer roll-call replaces this one. An ended roll-call is left unchanged. */
gh_status store_roll_call_end(struct db *db, int64_t id, const char *who, int64_t now);
/* Raises its version, and notes that it is being worked on. */
gh_status store_roll_call_touch(struct db *db, struct roll_call *call, int64_t now);

/* Whether a fire alarm is unacknowledged or standing. */
gh_status store_fire_alarm_is_open(struct db *db, bool *found);

/* The fire alarms that have been stored since a roll-call began. */
struct roll_call_fires {
    int64_t count;
    int64_t last_seconds; /* From the roll-call's start to the latest alarm. */
    bool doubtful;        /* At least one of the alarms has a doubtful time. */
    bool earlier_stands;  /* An alarm from before the roll-call still stands. */
};

gh_status store_roll_call_fires(struct db *db, int64_t id, struct roll_call_fires *fires);

struct roll_call_mark {
    bool listed, safe;
    int64_t version;
    char from[257];
};

gh_status store_roll_call_mark_get(struct db *db, int64_t id, int64_t person_id,
                                   struct roll_call_mark *mark);
gh_status store_roll_call_mark_set(struct db *db, int64_t id, int64_t person_id,
                                   const struct roll_call_mark *mark, const char *who, int64_t now);

#endif
