/* Answers in the client's language. Codes, field names and users' own text never change. */
#ifndef API_LANGUAGE_LANGUAGE_H
#define API_LANGUAGE_LANGUAGE_H

#include <jansson.h>

enum language {
    LANGUAGE_ENGLISH,
    LANGUAGE_CHINESE,
};

/* The one that an Accept-Language header, which may be NULL, prefers. */
enum language language_preferred(const char *header);

/*
 * A new reference to an answer with its prose in that language. The answer itself, of which other
 * threads may hold parts, stays as it is. NULL for NULL, and when out of memory.
 */
json_t *language_translate(enum language language, json_t *answer);

#endif
