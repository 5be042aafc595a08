/*
 * Decides whether the machine's clock can be believed. It is pure: the clocks are arguments, and
 * the caller does the locking. docs/clock.md gives the rules in users' words.
 */
#ifndef SITE_CLOCK_JUDGE_H
#define SITE_CLOCK_JUDGE_H

#include "store/clock.h"
#include "util/array.h"
#include "util/clock.h"

/* A device whose clock can be read. */
struct clock_witness {
    int64_t heard_ms;   /* The uptime at its last reading, or 0 if it has no usable reading. */
    int64_t drift;      /* Seconds ahead of the machine. */
    int64_t dissent_ms; /* The uptime at which it began to disagree with the machine, or 0. */
    bool agrees;
    /* It has agreed since the machine's clock last stepped, or the server started. */
    bool has_agreed;
    bool known;     /* Its clock has been seen right, in this run or an earlier one. */
    int32_t offset; /* Its offset at that time, in seconds east of UTC. */
    bool unsaved;   /* The store does not have that offset yet. */
};

/* A summary of the devices' recent readings. */
struct clock_vote {
    unsigned agreeing;
    /* The size of the largest group that agrees on a time other than the machine's. */
    unsigned against;
    int64_t drift; /* How many seconds that group is ahead of the machine. */
    bool outvoted;
    int64_t since_ms; /* When the first of that group disagreed. */
};

struct clock_judge {
    struct clock_verdict verdict;
    struct clock_sample sample; /* The latest. */
    struct clock_vote vote;
    ARRAY_OF(struct clock_witness); /* By device id. */

    int64_t reckoned_ms; /* The last trusted time, plus the time that has passed since. */
    int64_t floor;       /* A device that reads earlier than this has lost its clock. */
    int64_t unheard_ms;  /* When the wait for a known device's reading began, or 0. */
    int64_t counted_ms;  /* When the vote was last counted. */
    /* reckoned_ms has missed no time. It does miss time while the server is stopped. */
    bool reckoning_is_full;
    bool rebooted;  /* The machine has started since the last run. */
    bool confirmed; /* An admin has vouched for the clock since it last stepped. */
};

/* `kept` is the verdict of the last run, or zeroed. Call clock_judge_know, then _advance. */
void clock_judge_start(struct clock_judge *judge, const struct clock_verdict *kept,
                       struct clock_sample sample);
void clock_judge_free(struct clock_judge *judge);

/* Adds a device whose clock an earlier run saw right. Returns false when out of memory. */
bool clock_judge_know(struct clock_judge *judge, int64_t device_id, int32_t offset);
void clock_judge_forget(struct clock_judge *judge, int64_t device_id);

/* Brings the verdict up to a new reading of the machine's clocks. */
void clock_judge_advance(struct clock_judge *judge, struct clock_sample sample);

/*
 * A device's clock has just read `wall`, in seconds since 1970 on the wall, at a site that is
 * `offset` seconds east of UTC. Returns whether that clock may be set.
 */
bool clock_judge_hear(struct clock_judge *judge, int64_t device_id, int64_t wall, int32_t offset);

/* An admin says that the machine's clock is right. */
void clock_judge_confirm(struct clock_judge *judge);

#endif
