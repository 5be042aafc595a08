/* A card and its terms. A day is a count of days since 1970-01-01, as from gh_date_to_days. */
#ifndef RULES_CARD_H
#define RULES_CARD_H

#include <gatehouse/datetime.h>

#include "base/base.h"

enum {
    NO_FIRST_DAY = -1000000,
    NO_LAST_DAY = 10000000,
    NO_PIN = 0, /* Boards also treat PIN 0 as no PIN. */
    PIN_MAX = 999999,
    MULTI_GROUP_MAX = 8,
};

struct card_terms {
    uint32_t pin;
    int32_t first_day, last_day; /* Both included. */
    /* When the card stops on its last day: MINUTES_PER_DAY is midnight. */
    int32_t end_minute;
    int32_t start_minute; /* When the card starts on its first day. */
};

#define OPEN_TERMS ((struct card_terms){NO_PIN, NO_FIRST_DAY, NO_LAST_DAY, MINUTES_PER_DAY})

/* Why a card was stopped. The numbers are stored. */
enum block_reason {
    BLOCK_UNSTATED = 0,
    BLOCK_LOST = 1,
    BLOCK_STOLEN = 2,
    BLOCK_DAMAGED = 3,
    BLOCK_SUSPENDED = 4,
    BLOCK_RETURNED = 5,
    BLOCK_OTHER = 6,
};

/* From BLOCK_LOST on. Ends with NULL. */
extern const char *const card_block_reasons[];

struct card {
    uint32_t number;
    int64_t person_id;
    bool blocked;
    uint32_t replaced_by; /* Or 0. */
    struct card_terms terms;
    bool first_card;     /* Its swipe ends a door's wait for a first card. */
    uint8_t multi_group; /* Its group in a multi-card opening, or 0. */
    enum block_reason block_reason;
    /* These two members describe the holder. Saving the card does not write them. */
    bool holder_leaves;
    int32_t holder_last_day;
};

enum card_standing {
    CARD_VALID,
    CARD_BLOCKED,
    CARD_NOT_YET_VALID,
    CARD_EXPIRED,
};

/*
 * Returns the card's terms, cut short at its holder's last day. They may then end before they
 * start.
 */
struct card_terms card_terms_in_force(const struct card *card);

static inline bool card_holder_has_left(const struct card *card, int32_t day)
{
    return card->holder_leaves && day > card->holder_last_day;
}

/*
 * Returns the card's standing at a wall-clock time of the site. A card whose holder has left counts
 * as expired.
 */
enum card_standing card_standing(const struct card *card, gh_datetime now);
const char *card_standing_name(enum card_standing standing); /* "not_yet_valid" */

/* Boards keep time to the minute, so the seconds are dropped. Midnight ends the day before. */
void card_terms_start_at(struct card_terms *terms, gh_datetime start);
void card_terms_end_at(struct card_terms *terms, gh_datetime end);

gh_status card_terms_check(const struct card_terms *terms, gh_error *err);
bool card_terms_equal(const struct card_terms *a, const struct card_terms *b);

/* Reads up to six digits; empty text is NO_PIN. The message never repeats the text. */
gh_status card_pin_parse(const char *text, uint32_t *pin, gh_error *err);
/*
 * Whether the text is meant as a PIN, such as 0000, but would be stored as no PIN. A lone 0 is
 * meant as no PIN.
 */
bool card_pin_is_void(const char *text);

#endif
