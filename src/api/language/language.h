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
 * A new reference to an answer with each of its messages as text in that language. Whatever leaves
 * the server goes through here, in English too. The answer itself, of which other threads may hold
 * parts, stays as it is. NULL for NULL, and when out of memory.
 */
json_t *language_translate(enum language language, json_t *answer);
/* Likewise, as JSON text for the caller to free. */
char *language_dump(enum language language, const json_t *answer);

#endif
