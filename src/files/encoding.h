/* From the bytes of a text file to UTF-8. */
#ifndef FILES_ENCODING_H
#define FILES_ENCODING_H

#include "util/buffer.h"

enum {
    ENCODING_REPLACEMENT = 0xFFFD /* Stands for a character that could not be read. */
};

struct encoding {
    const char *name;  /* As iconv has it. */
    bool guessed;      /* A code page, chosen by the look of the bytes. */
    const char *rival; /* If the guess looks wrong, the encoding to try next; else NULL. */
};

/*
 * Fills an empty buffer with the text, without its byte-order mark. The mark decides the encoding;
 * then a name already in *encoding; then a guess. GH_UNSUPPORTED if the bytes are not text.
 */
gh_status encoding_decode(const uint8_t *bytes, size_t size, struct encoding *encoding,
                          struct buffer *text, gh_error *err);

/* Chooses among UTF-8 and the usual code pages. Refuses bytes that look like none of them. */
gh_status encoding_guess(const uint8_t *bytes, size_t size, struct encoding *encoding,
                         gh_error *err);

/* Appends a character as UTF-8. Zero becomes a space, and an invalid one ENCODING_REPLACEMENT. */
void encoding_append_character(struct buffer *text, uint32_t code);

#endif
