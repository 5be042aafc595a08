/*
 * A decoded frame is told in labels and protocol names, strung together in too many ways to list as
 * sentences. They keep their order in Chinese, so they are translated phrase by phrase.
 */
#ifndef API_LANGUAGE_GLOSSARY_H
#define API_LANGUAGE_GLOSSARY_H

#include "util/buffer.h"

/* Appends the text, with the Chinese for each phrase that the glossary has, longest first. */
void glossary_translate(const char *english, struct buffer *out);

#endif
