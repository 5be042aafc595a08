/*
 * A message inside an answer, an event or the database is {"msgid": ID, "args": [...]}, where an
 * argument is text or another message. It becomes text, in the reader's language, only as it
 * leaves the server. A message whose parts are not known is plain English text.
 */
#ifndef UTIL_MESSAGE_JSON_H
#define UTIL_MESSAGE_JSON_H

#include <jansson.h>

#include "util/buffer.h"

/* Each is the caller's, and NULL when out of memory. */
json_t *message_of_error(const gh_error *err);            /* Null for NULL. */
GH_PRINTF(1, 2) json_t *message_new(const char *id, ...); /* Give the id in TEXT(). */
GH_PRINTF(1, 0) json_t *message_vnew(const char *id, va_list args);

bool json_is_message(const json_t *value);

/* The format that stands for an id in some language; or the id, if there is none. */
typedef const char *message_lookup(const char *id);

/* Appends a message, or plain text. A NULL `lookup` gives English. */
void message_render(const json_t *message, message_lookup *lookup, struct buffer *out);

#endif
