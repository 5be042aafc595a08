/*
 * Shares out a board's profile numbers among rules. A rule keeps the number that begins its chain,
 * so a changed schedule or a new holiday rewrites a few profiles and no permissions.
 */
#ifndef RULES_DOOR_PROFILE_TABLE_H
#define RULES_DOOR_PROFILE_TABLE_H

#include "rules/door/profile_chain.h"

enum slot_state {
    SLOT_FREE,
    SLOT_USED,
    SLOT_RETIRED,   /* Unwanted, but the board may still point to it, so it is reused last. */
    SLOT_INHERITED, /* Cards that came with the board point to it. */
};

struct profile_slot {
    enum slot_state state;
    char *rule; /* The key of the rule whose chain includes this slot. The slot owns it. */
    unsigned position;
    struct packed want;
    bool changed;
};

struct profile_table {
    unsigned last; /* The highest number that the board has. */
    struct profile_slot slots[PROFILE_COUNT];
};

void profile_table_free(struct profile_table *table);

/* Returns the profile number at a position in a rule's chain, or PROFILE_NEVER. */
unsigned profile_table_find(const struct profile_table *table, const char *rule, size_t position);

void profile_table_retire(struct profile_table *table, unsigned number);

/*
 * Assigns numbers to the chain's profiles, and links them. Any positions past the chain's end must
 * already be retired.
 */
gh_status profile_table_place(struct profile_table *table, const char *rule,
                              const struct profile_chain *chain, gh_error *err);

#endif
