/* Text in fixed buffers, and the numbers that users type. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdarg.h>

#include <gatehouse/error.h>

/*
 * These functions always terminate the text, cut it only between UTF-8 characters, and return
 * whether all of it fitted.
 */
bool text_copy(char *buffer, size_t size, const char *text);
GH_PRINTF(3, 4) bool text_format(char *buffer, size_t size, const char *format, ...);
GH_PRINTF(3, 4) bool text_append(char *buffer, size_t size, const char *format, ...);
GH_PRINTF(3, 0) bool text_vformat(char *buffer, size_t size, const char *format, va_list args);

bool text_equal(const char *a, const char *b); /* NULL equals only NULL. */
bool text_starts_with(const char *text, const char *prefix);
size_t text_characters(const char *text); /* Counts UTF-8 characters. */
/*
 * Returns the size of the UTF-8 character at the start of `left` bytes (at least 1), or 0 if the
 * character is malformed.
 */
size_t text_character_size(const uint8_t *bytes, size_t left);
/* Replaces each byte that is not valid UTF-8 with a question mark, in place. */
void text_mend(char *text);
/* Turns control characters into spaces, so that text cannot break a line or drive a terminal. */
void text_make_safe(char *text);
void text_replace(char *text, char from, char to);
/* Returns the index of the text in a list that ends with NULL, or -1. */
int text_index(const char *const *words, const char *word);

/* Reads all of `text` as decimal, or as hex after 0x. A leading zero does not mean octal. */
bool text_to_int(const char *text, int64_t *value);

/* The value of a hex digit, or -1. */
int hex_digit(char c);

/* Writes upper-case hex with no spaces, as far as it fits, and returns `text`. */
const char *hex_format(const uint8_t *bytes, size_t count, char *text, size_t size);

/* Reads hex as people paste it: any case, with or without spaces, commas, colons, dashes or 0x. */
gh_status hex_parse(const char *text, uint8_t *bytes, size_t size, size_t *count, gh_error *err);

#endif
