/* Translates the text of decoded frames. Its labels and protocol names combine in too many ways
 * to list as sentences. They keep their order in Chinese, so each phrase is translated alone. */
#ifndef API_LANGUAGE_GLOSSARY_H
#define API_LANGUAGE_GLOSSARY_H

#include "util/buffer.h"

/* Appends the text, with the Chinese for each phrase that the glossary has, longest first. */
void glossary_translate(const char *english, struct buffer *out);

#endif
