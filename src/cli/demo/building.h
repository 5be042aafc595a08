/* What the files of the demo's building share. */
#ifndef CLI_DEMO_BUILDING_H
#define CLI_DEMO_BUILDING_H

#include "cli/demo/diary.h"

/* The cards of examples/roster.csv. Its people are in the four departments by turns. */
enum {
    ROSTER_SIZE = 24,
    EXPIRED_CARD = DEMO_FIRST_CARD + 20,
    FUTURE_CARD = DEMO_FIRST_CARD + 21,
    UNKNOWN_CARD = 0xCAD431, /* 20254321 */
};

enum department {
    OFFICE,
    RESEARCH,
    IT,
    FACILITIES,
    DEPARTMENT_COUNT,
};

struct building {
    bool inside[ROSTER_SIZE];
};

static inline bool is_on_the_staff(uint32_t card)
{
    return card != EXPIRED_CARD && card != FUTURE_CARD;
}

/* On a board of one door or two, as all of the demo's are. */
static inline unsigned reader_at(unsigned door, bool leaving)
{
    return 2 * door - 1 + leaving;
}

/* Operators, schedules, groups, holidays and work shifts. The roster comes first. */
gh_status building_set_rules(struct demo *demo);
gh_status building_recall(struct diary *diary, void *state);

#endif
