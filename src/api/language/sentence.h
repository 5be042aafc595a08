/*
 * Messages are made, logged and stored in English, by layers that know nothing of the reader. So
 * one is translated afterwards: it is matched against the catalogue's English formats, and what
 * stood for each argument is put into the Chinese one.
 */
#ifndef API_LANGUAGE_SENTENCE_H
#define API_LANGUAGE_SENTENCE_H

#include "api/language/catalogue.h"
#include "util/buffer.h"

/* Appends the Chinese for a message; or the message itself, if the catalogue lacks it. */
void sentence_translate(const char *english, struct buffer *out);

#endif
