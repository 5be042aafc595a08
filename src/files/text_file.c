#include "files/text_file.h"

#include <ctype.h>

#include "base/base.h"

static gh_status decode(const struct buffer *file, struct encoding *encoding, struct buffer *text,
                        gh_error *err)
{
    *encoding = (struct encoding){0};
    return encoding_decode((const uint8_t *)buffer_text(file), file->size, encoding, text, err);
}

gh_status text_file_read(const char *path, size_t limit, struct buffer *text,
                         struct encoding *encoding, gh_error *err)
{
    struct buffer file = {0};
    gh_status status = buffer_read_file(&file, path, limit, err);

    if (status == GH_OK) {
        status = decode(&file, encoding, text, err);
        if (status == GH_INVALID && encoding->name)
            gh_error_prefix(err, "%s", path); /* The message names the line. */
        else if (status != GH_OK && status != GH_NO_MEMORY)
            status = FAIL(err, GH_INVALID,
                          "%s is not text in an encoding that can be told; save it as UTF-8", path);
    }
    buffer_free(&file);
    return status;
}

/* Keys and UIDs can happen to be valid UTF-16, but then next to none of it is ASCII. */
static bool is_mostly_ascii(const struct buffer *text)
{
    size_t plain = 0;

    for (size_t i = 0; i < text->size; i++)
        plain += isprint((unsigned char)text->bytes[i]) != 0;
    return 5 * plain > text->size;
}

gh_status text_file_read_or_binary(const char *path, size_t limit, struct buffer *content,
                                   gh_error *err)
{
    struct buffer text = {0};
    struct encoding encoding;

    TRY(buffer_read_file(content, path, limit, err));
    /* A code page is never applied here: any bytes can pass for one, and its ASCII needs no
     * decoding. */
    if (decode(content, &encoding, &text, NULL) == GH_OK && !encoding.guessed &&
        is_mostly_ascii(&text)) {
        buffer_free(content);
        *content = text;
    } else {
        buffer_free(&text);
    }
    return GH_OK;
}
