/* Compiles schedules and holidays to the linked time profiles that a board understands. */
#ifndef RULES_DOOR_PROFILE_CHAIN_H
#define RULES_DOOR_PROFILE_CHAIN_H

#include "rules/door/board_entry.h"
#include "rules/schedule.h"

/* When a card opens a door: whenever one of these schedules is open, from a start to an end. */
struct access_rule {
    const int64_t *schedules;
    size_t count;
    int32_t last_day, end_minute;
    int32_t first_day, start_minute; /* Zeros for no start. */
};

struct profile_chain {
    ARRAY_OF(struct profile);
};

/*
 * Appends profiles, not yet linked, that together admit exactly when the rule does, from `from_day`
 * on. A later `from_day` only leaves some of them out. It stops early once they are
 * more than PROFILE_COUNT, which no board could hold.
 */
gh_status profile_chain_compile(const struct calendar *calendar, const struct access_rule *rule,
                                int32_t from_day, struct profile_chain *chain, gh_error *err);

/* Fails with GH_LIMIT, saying what takes up profiles. */
gh_status profiles_exhausted(unsigned last_profile, gh_error *err);

/*
 * Appends the periods in which one profile admits, which reverses the compilation. Returns false
 * when out of memory.
 */
bool profile_to_periods(const struct profile *profile, const struct board_limits *limits,
                        struct period_list *periods);

#endif
