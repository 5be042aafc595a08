/* Number plates: their one spelling, their colours, and how near one is to another. */
#ifndef RULES_PARKING_PLATE_H
#define RULES_PARKING_PLATE_H

#include <gatehouse/error.h>

enum {
    PLATE_MOST_CHARACTERS = 16,
    PLATE_SIZE = 4 * PLATE_MOST_CHARACTERS + 1,
};

/* The colour of a plate gives the class of its vehicle. */
enum plate_colour {
    PLATE_COLOUR_UNKNOWN,
    PLATE_BLUE,
    PLATE_YELLOW,
    PLATE_WHITE,
    PLATE_BLACK,
    PLATE_GREEN,
    PLATE_YELLOW_GREEN,
};

/* Ends with NULL. The first is empty, so `plate_colour_names + 1` lists what a user may choose. */
extern const char *const plate_colour_names[];

/* From one of those names in any case, or from Chinese such as 蓝, 蓝色 or 蓝牌. NULL is unknown.
 */
enum plate_colour plate_colour_parse(const char *text);

/*
 * The normal form of a plate in UTF-8: half-width upper case, with no separators and no colour in
 * front. The words that cameras have for "no plate" give an empty one.
 */
gh_status plate_parse(const char *text, char plate[PLATE_SIZE], gh_error *err);

/* As plate_parse, for a camera's text: anything that is not a plate gives an empty one. A colour
 * in front is stored in `*colour`, unless that is already known. */
void plate_from_camera(const char *text, char plate[PLATE_SIZE], enum plate_colour *colour);

/* The functions below take plates in the normal form. An empty plate matches nothing. */

/* What a plate shares with all that are near it, so that an index can find them. */
void plate_near_key(const char *plate, char key[PLATE_SIZE]);
/* Whether they differ at most in the province, and in two characters that cameras confuse. */
bool plate_is_near(const char *a, const char *b);

enum {
    PLATE_UNLIKE = 100
};

/* For ranking: 0 if equal, 1 if near, more for up to two other slips, and else PLATE_UNLIKE. */
unsigned plate_distance(const char *a, const char *b);

#endif
