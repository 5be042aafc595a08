/* Growable text or bytes. A zeroed buffer is empty. */
#ifndef UTIL_BUFFER_H
#define UTIL_BUFFER_H

#include <gatehouse/error.h>

/* Once an append has run out of memory, `failed` stays set: check it once, at the end. */
struct buffer {
    char *bytes; /* Followed by a zero byte; NULL until something is appended. */
    size_t size, capacity;
    bool failed;
};

void buffer_append(struct buffer *buffer, const void *bytes, size_t size);
void buffer_append_text(struct buffer *buffer, const char *text);
/* Percent-encoded, as one segment of a path or one value in a query. */
void buffer_append_url_part(struct buffer *buffer, const char *text);
GH_PRINTF(2, 3) void buffer_printf(struct buffer *buffer, const char *format, ...);

/* Appends a whole file, or standard input for "-". GH_LIMIT past `limit` bytes. */
gh_status buffer_read_file(struct buffer *buffer, const char *path, size_t limit, gh_error *err);

const char *buffer_text(const struct buffer *buffer); /* Never NULL. */
void buffer_drop(struct buffer *buffer, size_t size); /* Removes that much from the front. */
void buffer_free(struct buffer *buffer);

#endif
