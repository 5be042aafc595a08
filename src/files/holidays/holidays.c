#include "files/holidays/holidays.h"

#include <string.h>

#include "base/base.h"
#include "files/holidays/readers.h"

#define CALENDAR_START "BEGIN:VCALENDAR"

/* Joins the lines that iCalendar folds: a line break with a space or a tab after it. */
static void unfold(struct buffer *text)
{
    size_t kept = 0;
    for (size_t i = 0; i < text->size; i++) {
        size_t after = i + 1 + (text->bytes[i] == '\r' && text->bytes[i + 1] == '\n');
        bool is_break = text->bytes[i] == '\r' || text->bytes[i] == '\n';
        if (is_break && (text->bytes[after] == ' ' || text->bytes[after] == '\t'))
            i = after;
        else
            text->bytes[kept++] = text->bytes[i];
    }
    text->size = kept;
    if (text->bytes)
        text->bytes[kept] = '\0';
}

/* Leaves `text` empty if the file is no calendar. */
static gh_status decode_calendar(const uint8_t *bytes, size_t size, struct encoding *encoding,
                                 struct buffer *text, gh_error *err)
{
    /* A fold may fall inside a character, so lines are unfolded before decoding, except in
     * UTF-16. */
    struct buffer raw = {0};
    buffer_append(&raw, bytes, size);
    bool is_wide = size && memchr(bytes, 0, size);
    if (!is_wide)
        unfold(&raw);
    gh_status status = raw.failed ? FAIL_MEMORY(err)
                                  : encoding_decode((const uint8_t *)buffer_text(&raw), raw.size,
                                                    encoding, text, err);
    /* Another kind of file need not decode as text. Its own reader will say what is wrong. */
    bool is_calendar = strcasestr(buffer_text(status == GH_OK ? text : &raw), CALENDAR_START);
    buffer_free(&raw);
    if (!is_calendar)
        buffer_free(text);
    if (is_wide)
        unfold(text);
    return is_calendar ? status : GH_OK;
}

gh_status holiday_file_read(const uint8_t *bytes, size_t size,
                            const struct holiday_file_options *options, struct holiday_file *file,
                            gh_error *err)
{
    struct buffer text = {0};
    file->encoding.name = options->encoding;
    gh_status status = decode_calendar(bytes, size, &file->encoding, &text, err);
    if (status == GH_OK)
        status = text.size ? holiday_calendar_read(text.bytes, options, file, err)
                           : holiday_table_read(bytes, size, options, file, err);
    buffer_free(&text);
    return status;
}
