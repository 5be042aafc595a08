/*
 * Removes one person from stored text and JSON, and leaves everybody else, including namesakes.
 *
 * A record that names its owner loses its personal members only if the owner is that person. Any
 * other text is searched for the person's names and phone numbers.
 */
#ifndef RULES_ERASURE_H
#define RULES_ERASURE_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#include "util/buffer.h"

/* The person to erase. Each JSON member is an object used as a set: only its keys matter. */
struct erasure {
    int64_t person_id;
    char marker[32];               /* The text that replaces the name, such as "[#7]". */
    json_t *names, *phones, *keys; /* All that the person has ever had. */
    json_t *other_names;           /* Other people's names that contain one of `names`. */
    json_t *other_cards;           /* The cards of those other people. */
    bool out_of_memory;            /* Stays set: check it once, at the end. */
    /* Replaces person_id for somebody known only as a pass's holder. */
    int64_t pass_id;
};

void erasure_init(struct erasure *erasure, int64_t person_id);
void erasure_init_for_pass(struct erasure *erasure, int64_t pass_id);
void erasure_free(struct erasure *erasure);

/* Adds text to one of the erasure's sets. NULL, empty text and the marker are ignored. */
void erasure_note(struct erasure *erasure, json_t *set, const char *text);

/*
 * A quick filter. It is true of every text in which erasure_learn or erasure_rewrite would find
 * something.
 */
bool erasure_may_concern(const struct erasure *erasure, const char *text);

/* Notes the names, phone numbers and staff IDs that a JSON record gives for the person. */
void erasure_learn(struct erasure *erasure, const char *record);

/*
 * Rewrites the value of a column, which may be JSON, and returns whether it changed. `row` is a
 * JSON record that tells whose the row is, or NULL.
 */
bool erasure_rewrite(struct erasure *erasure, const char *column, const char *text, const char *row,
                     struct buffer *out);

#endif
