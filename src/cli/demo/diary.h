/*
 * The demo's past. Scenes write down what happened on each day, in any order; it is then replayed
 * into the store in order of time, in one transaction, which is what makes it quick.
 */
#ifndef CLI_DEMO_DIARY_H
#define CLI_DEMO_DIARY_H

#include "base/base.h"
#include "cli/demo/demo.h"

#define DEMO_GUARD     "Sample Guard"
#define DEMO_CASHIER_1 "Sample Cashier 1"
#define DEMO_CASHIER_2 "Sample Cashier 2"

/* A time of day, or a length of time, in seconds. */
#define AT(hour, minute) ((int64_t)(hour)*SECONDS_PER_HOUR + (int64_t)(minute)*SECONDS_PER_MINUTE)

/* The `happen` function decides what the members after it mean. */
struct moment {
    int64_t time;
    gh_status (*happen)(struct db *db, const struct moment *moment);
    const char *subject;
    uint32_t card;
    unsigned number;
    int64_t amount;
    const void *script;

    size_t order; /* Settles a tie. */
};

struct diary {
    struct demo *demo;
    int64_t now; /* Where the past ends. */
    int32_t day; /* The one that is being written. */
    ARRAY_OF(struct moment);
};

/* The holiday that the past has: a Friday, more than a week ago. */
int32_t diary_holiday(const struct demo *demo);
bool diary_is_weekend(int32_t day);
/* Today is always a working day. At a weekend, it is worked in exchange for the holiday. */
bool diary_is_working_day(const struct diary *diary);

/* The instant of a time on the diary's day, and a random one between two. */
int64_t diary_at(const struct diary *diary, int64_t time_of_day);
int64_t diary_between(const struct diary *diary, int64_t from, int64_t to);

/* Adds a moment to the diary, unless it lies in the future. */
gh_status diary_add(struct diary *diary, struct moment moment);
gh_status diary_replay(struct diary *diary);

#endif
