/* Finds a person's names and phone numbers in ordinary text. */
#ifndef RULES_ERASURE_TEXT_H
#define RULES_ERASURE_TEXT_H

#include "rules/erasure.h"

/*
 * Appends the text with each name and number replaced by the marker. Returns whether any was found.
 */
bool erasure_replace_in_text(const struct erasure *erasure, const char *text, struct buffer *out);

/* Whether any name or number occurs in the text, even inside a longer word. */
bool erasure_occurs_in_text(const struct erasure *erasure, const char *text);

#endif
