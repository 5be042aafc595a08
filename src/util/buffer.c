#include "util/buffer.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "util/array.h"

void buffer_append(struct buffer *buffer, const void *bytes, size_t size)
{
    if (!buffer->failed)
        buffer->failed =
            !array_reserve(&buffer->bytes, &buffer->capacity, buffer->size + size + 1, 1);
    if (buffer->failed)
        return;
    if (size > 0)
        memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
    buffer->bytes[buffer->size] = '\0';
}

void buffer_append_text(struct buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

void buffer_append_url_part(struct buffer *buffer, const char *text)
{
    for (; *text; text++) {
        bool plain = isalnum((uint8_t)*text) || strchr("-_.~", *text);
        buffer_printf(buffer, plain ? "%c" : "%%%02X", (uint8_t)*text);
    }
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    char *text;
    va_list args;
    va_start(args, format);
    int size = vasprintf(&text, format, args);
    va_end(args);
    if (size < 0) {
        buffer->failed = true;
        return;
    }
    buffer_append(buffer, text, (size_t)size);
    free(text);
}

static gh_status read_stream(struct buffer *buffer, FILE *file, const char *path, size_t limit,
                             gh_error *err)
{
    char chunk[16384];
    size_t total = 0;
    for (size_t size; (size = fread(chunk, 1, sizeof chunk, file)) > 0;) {
        if ((total += size) > limit)
            return FAIL(err, GH_LIMIT, "%s is larger than the limit of %zu bytes", path, limit);
        buffer_append(buffer, chunk, size);
    }
    if (ferror(file))
        return FAIL(err, GH_STORAGE, "cannot read %s: %s", path, strerror(errno));
    return buffer->failed ? FAIL_MEMORY(err) : GH_OK;
}

gh_status buffer_read_file(struct buffer *buffer, const char *path, size_t limit, gh_error *err)
{
    if (strcmp(path, "-") == 0)
        return read_stream(buffer, stdin, "standard input", limit, err);
    FILE *file = fopen(path, "rbe");
    if (!file)
        return FAIL(err, GH_STORAGE, "cannot read %s: %s", path, strerror(errno));
    gh_status status = read_stream(buffer, file, path, limit, err);
    fclose(file);
    return status;
}

const char *buffer_text(const struct buffer *buffer)
{
    return buffer->bytes ? buffer->bytes : "";
}

void buffer_drop(struct buffer *buffer, size_t size)
{
    size = MIN(size, buffer->size);
    if (size == 0)
        return;
    buffer->size -= size;
    memmove(buffer->bytes, buffer->bytes + size, buffer->size + 1);
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (struct buffer){0};
}
