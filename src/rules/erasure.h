/*
 * Takes one person out of stored text and JSON, and leaves everybody else in, namesakes too.
 *
 * A record that says whose it is goes by that: theirs loses its personal members, and somebody
 * else's keeps its own. Any other text is searched for their names and phone numbers.
 */
#ifndef RULES_ERASURE_H
#define RULES_ERASURE_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#include "util/buffer.h"

/* Each JSON member is a set: an object of which only the names count. */
struct erasure {
    int64_t person_id;
    char marker[32];               /* What takes the place of their name: "[#7]". */
    json_t *names, *phones, *keys; /* All that they have had. */
    json_t *other_names;           /* Other people's, that have one of those names in them. */
    json_t *other_cards;           /* Those people's. */
    bool out_of_memory;            /* Stays set: check it once, at the end. */
    int64_t pass_id;               /* In place of person_id: somebody known only as its holder. */
};

void erasure_init(struct erasure *erasure, int64_t person_id);
void erasure_init_for_pass(struct erasure *erasure, int64_t pass_id);
void erasure_free(struct erasure *erasure);

/* Adds to one of its sets. NULL, empty text and the marker are passed over. */
void erasure_note(struct erasure *erasure, json_t *set, const char *text);

/* A quick test that passes every text from which the two below would learn or erase something. */
bool erasure_may_concern(const struct erasure *erasure, const char *text);

/* Notes the names, phone numbers and staff IDs that a JSON record gives as theirs. */
void erasure_learn(struct erasure *erasure, const char *record);

/*
 * Rewrites the value of a column, which may be JSON, and returns whether it changed. `row` is a
 * JSON record that tells whose the row is, or NULL.
 */
bool erasure_rewrite(struct erasure *erasure, const char *column, const char *text, const char *row,
                     struct buffer *out);

#endif
