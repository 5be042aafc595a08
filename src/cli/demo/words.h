/* The demo's sample names and notes. Scenes are written in English, and may be played in Chinese.
 */
#ifndef CLI_DEMO_WORDS_H
#define CLI_DEMO_WORDS_H

#include <jansson.h>

#include "util/buffer.h"

/* "en" or "zh"; or NULL, to follow the locale. Call it once, before any scene. */
void demo_choose_language(const char *language);

/* Returns a sample name in the chosen language. Any other text, or NULL, is returned unchanged. */
const char *demo_word(const char *english);

/* Applies demo_word to every string in the value. Returns false when out of memory. */
bool demo_translate(json_t *value);

/* Applies demo_word to each cell of a CSV file that has no quotes. */
void demo_translate_table(const char *bytes, size_t size, struct buffer *out);

#endif
