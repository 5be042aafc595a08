#include "files/xls/records.h"

#include <errno.h>

#include "base/base.h"
#include "files/encoding.h"

enum {
    /* The flags before a Unicode string. */
    TWO_BYTE_UNITS = 1 << 0,
    HAS_PHONETICS = 1 << 2,
    HAS_RUNS = 1 << 3,
    RUN_SIZE = 4,

    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATE_BITS = 10,
    FIRST_PAIRED = 0x10000,
    CHUNK_SIZE = 256,
};

bool biff_next(struct reader *stream, struct biff_record *record)
{
    record->type = read_le16(stream);

    size_t size = read_le16(stream);
    record->body = reader_of(stream->bytes + stream->at, MIN(size, reader_left(stream)));
    read_skip(stream, size);
    record->following = *stream;
    return !stream->overrun;
}

bool biff_is_bof(unsigned type)
{
    return type == BIFF_BOF || type == BIFF_BOF_2 || type == BIFF_BOF_3 || type == BIFF_BOF_4;
}

bool biff_has_more(struct biff_record *record)
{
    while (!record->body.overrun && reader_left(&record->body) == 0) {
        struct reader stream = record->following;
        struct biff_record next;

        if (!biff_next(&stream, &next) || next.type != BIFF_CONTINUE)
            return false;
        record->body = next.body;
        record->following = stream;
    }
    return !record->body.overrun;
}

static void skip_across(struct biff_record *record, size_t size)
{
    while (size > 0 && biff_has_more(record)) {
        size_t here = MIN(size, reader_left(&record->body));

        read_skip(&record->body, here);
        size -= here;
    }
}

/* `high` holds the first half of a surrogate pair until the second comes, or else 0. */
static void append_unit(struct buffer *text, uint32_t unit, uint32_t *high)
{
    uint32_t kind = unit >> SURROGATE_BITS << SURROGATE_BITS;

    if (*high && kind == LOW_SURROGATE)
        unit = FIRST_PAIRED + ((*high - HIGH_SURROGATE) << SURROGATE_BITS | (unit - kind));
    else if (*high)
        encoding_append_character(text, ENCODING_REPLACEMENT);
    *high = kind == HIGH_SURROGATE ? unit : 0;
    if (!*high)
        encoding_append_character(text, unit);
}

void biff_read_unicode(struct biff_record *record, size_t count, struct buffer *text)
{
    struct reader *in = &record->body;
    uint32_t high = 0;

    if (count == 0 && reader_left(in) == 0)
        return; /* Some writers give an empty string no flags. */

    unsigned flags = read_u8(in);
    size_t trailer = flags & HAS_RUNS ? (size_t)read_le16(in) * RUN_SIZE : 0;
    trailer += flags & HAS_PHONETICS ? read_le32(in) : 0;
    while (count > 0 && !in->overrun) {
        /* Characters that go on in the next record have new flags, and may change their width. */
        if (reader_left(in) == 0 && biff_has_more(record)) {
            flags = read_u8(in);
            continue;
        }
        append_unit(text, flags & TWO_BYTE_UNITS ? read_le16(in) : read_u8(in), &high);
        count--;
    }
    if (high)
        encoding_append_character(text, ENCODING_REPLACEMENT);
    skip_across(record, trailer);
}

void biff_read_bytes(struct biff_record *record, size_t count, iconv_t code_page,
                     struct buffer *text)
{
    /* Some writers count more than they write; the record's own size is the surer. */
    size_t size = MIN(count, reader_left(&record->body));
    char *in = (char *)record->body.bytes + record->body.at;

    read_skip(&record->body, size);
    for (bool flushed = false; !flushed;) {
        char chunk[CHUNK_SIZE], *out = chunk;
        size_t room = sizeof chunk;

        /* The last call has no input, and flushes a letter that was waiting for an accent. */
        flushed = size == 0;

        bool bad = iconv(code_page, flushed ? NULL : &in, &size, &out, &room) == (size_t)-1 &&
                   errno != E2BIG && !flushed;
        for (const char *at = chunk; at < out; at++)
            buffer_append(text, *at ? at : " ", 1);
        if (bad)
            encoding_append_character(text, ENCODING_REPLACEMENT);
        if (bad && size > 0)
            in++, size--;
    }
}
