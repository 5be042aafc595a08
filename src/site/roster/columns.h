/* What the heading of a roster's column means. */
#ifndef SITE_ROSTER_COLUMNS_H
#define SITE_ROSTER_COLUMNS_H

#include "store/doors.h"

enum roster_field {
    ROSTER_CARD,
    ROSTER_NAME,
    ROSTER_ID,
    ROSTER_DEPARTMENT,
    ROSTER_PHONE,
    ROSTER_PIN,
    ROSTER_FROM,
    ROSTER_TO,
    ROSTER_GROUPS,
    ROSTER_BLOCKED,
    ROSTER_FIRST_NAME,
    ROSTER_LAST_NAME,
    ROSTER_FACILITY,
    ROSTER_ENABLED,
    ROSTER_DOOR,
    ROSTER_IGNORED,
};

/*
 * Why a column has its meaning, most certain first. If two columns have the same meaning, the more
 * certain one keeps it.
 */
enum roster_certainty {
    ROSTER_CHOSEN,     /* By the user, for this import. */
    ROSTER_REMEMBERED, /* By a user, for an earlier file with the same headings. */
    ROSTER_PROPER,     /* The heading is one that Gatehouse exports. */
    ROSTER_USUAL,      /* Its heading can mean nothing else. */
    /* The rest are guesses from other systems' headings. They stand only if the values fit. */
    ROSTER_LIKELY,
    ROSTER_POSSIBLE,
    ROSTER_UNKNOWN,
};

/*
 * This prefix goes before a door's name that would otherwise be taken for a field, such as "Name".
 */
#define ROSTER_DOOR_PREFIX         "Door: "
#define ROSTER_CHINESE_DOOR_PREFIX "门："

struct roster_meaning {
    enum roster_field field;
    enum roster_certainty certainty;
    int64_t door_id;
};

#define ROSTER_NO_MEANING ((struct roster_meaning){ROSTER_IGNORED, ROSTER_UNKNOWN})

static inline bool roster_is_guess(struct roster_meaning meaning)
{
    return meaning.certainty == ROSTER_LIKELY || meaning.certainty == ROSTER_POSSIBLE;
}

struct roster_meaning roster_meaning_of(const char *heading, const struct door_rows *doors);

/* Our own heading, such as "First name". */
const char *roster_field_heading(enum roster_field field);

/* In a mapping, a meaning is a word such as "first_name", "ignore" or "door:Front". */
#define ROSTER_WORD_SIZE (sizeof "door:" + DEVICE_NAME_SIZE)
const char *roster_meaning_word(struct roster_meaning meaning, const struct door_rows *doors,
                                char word[ROSTER_WORD_SIZE]);
/*
 * Also accepts one of our headings, or a door's bare name. The certainty is unknown if nothing
 * matches.
 */
struct roster_meaning roster_meaning_parse(const char *word, const struct door_rows *doors);

#endif
