/* Answers in the client's language. Codes, field names and users' own text never change. */
#ifndef API_LANGUAGE_LANGUAGE_H
#define API_LANGUAGE_LANGUAGE_H

#include <jansson.h>

enum language {
    LANGUAGE_ENGLISH,
    LANGUAGE_CHINESE,
};

/* Returns the language that an Accept-Language header prefers. The header may be NULL. */
enum language language_preferred(const char *header);

/* Returns a new reference to the answer, with each message as text in the given language.
 * Everything that leaves the server goes through here, even in English. The original is not
 * changed, since other threads may hold parts of it. Returns NULL for NULL, or if out of memory. */
json_t *language_translate(enum language language, json_t *answer);
/* As language_translate, but returns JSON text, which the caller frees. */
char *language_dump(enum language language, const json_t *answer);

#endif
