/* The demo's sample names and notes. Scenes are written in English, and may be played in Chinese.
 */
#ifndef CLI_DEMO_WORDS_H
#define CLI_DEMO_WORDS_H

#include <jansson.h>

#include "util/buffer.h"

/* "en" or "zh"; or NULL, to follow the locale. Call it once, before any scene. */
void demo_choose_language(const char *language);

/* What the site calls a sample name. Any other text, and NULL, is given back. */
const char *demo_word(const char *english);

/* Does that to every string in the value. False when out of memory. */
bool demo_translate(json_t *value);

/* Likewise to each cell of a CSV file that has no quotes. */
void demo_translate_table(const char *bytes, size_t size, struct buffer *out);

#endif
