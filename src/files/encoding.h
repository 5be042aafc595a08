/* From the bytes of a text file to UTF-8. */
#ifndef FILES_ENCODING_H
#define FILES_ENCODING_H

#include "util/buffer.h"

/*
 * Appends the text, without its byte-order mark. The mark decides the encoding; then *encoding, if
 * it is not NULL; then the look of the bytes, which is refused when it leaves a doubt. Sets
 * *encoding to the one that was used.
 */
gh_status encoding_decode(const uint8_t *bytes, size_t size, const char **encoding,
                          struct buffer *text, gh_error *err);

#endif
