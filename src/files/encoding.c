#include "files/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "files/code_page.h"

enum {
    SAMPLE_SIZE = 4096,
    FIRST_SURROGATE = 0xD800,
    LAST_SURROGATE = 0xDFFF,
    LAST_CHARACTER = 0x10FFFF,
};

static const struct mark {
    const char *bytes;
    size_t size;
    const char *encoding;
} marks[] = {
    {"\xEF\xBB\xBF", 3, "utf-8"},    {"\xFF\xFE\0\0", 4, "utf-32le"},
    {"\0\0\xFE\xFF", 4, "utf-32be"}, {"\xFF\xFE", 2, "utf-16le"},
    {"\xFE\xFF", 2, "utf-16be"},     {"\x84\x31\x95\x33", 4, "gb18030"},
};

static size_t last_line_number(const struct buffer *text)
{
    size_t line = 1;

    for (size_t i = 0; i < text->size; i++)
        line += text->bytes[i] == '\n' || (text->bytes[i] == '\r' && text->bytes[i + 1] != '\n');
    return line;
}

/* After a failure, `text` holds what came before the bad byte. */
static gh_status convert(const uint8_t *bytes, size_t size, const char *encoding,
                         struct buffer *text, gh_error *err)
{
    iconv_t converter = iconv_open("utf-8", encoding);
    char *in = (char *)bytes, chunk[SAMPLE_SIZE];
    bool valid = true;

    if ((intptr_t)converter == -1)
        return FAIL_FIELD(err, GH_INVALID, "encoding", "this system cannot read the encoding '%s'",
                          encoding);
    while (size > 0 && valid) {
        char *out = chunk;
        size_t room = sizeof chunk;
        valid = iconv(converter, &in, &size, &out, &room) != (size_t)-1 || errno == E2BIG;
        buffer_append(text, chunk, sizeof chunk - room);
    }
    iconv_close(converter);
    if (text->failed)
        return FAIL_MEMORY(err);
    if (!valid)
        return FAIL_FIELD(err, GH_INVALID, "encoding",
                          "line %zu is not %s text; save the file as UTF-8, or name its encoding",
                          last_line_number(text), encoding);
    return GH_OK;
}

/* Digits and separators put a zero in every other byte of UTF-16. */
static const char *unmarked_utf16(const uint8_t *bytes, size_t size)
{
    size_t zeros[2] = {0}, sample = MIN(size, SAMPLE_SIZE);

    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += bytes[i] == 0;
    if (zeros[1] > sample / 8 && zeros[1] > 4 * zeros[0])
        return "utf-16le";
    return zeros[0] > sample / 8 && zeros[0] > 4 * zeros[1] ? "utf-16be" : NULL;
}

static bool is_valid_as(const uint8_t *bytes, size_t size, const char *encoding)
{
    struct buffer text = {0};
    bool valid = convert(bytes, size, encoding, &text, NULL) == GH_OK;

    buffer_free(&text);
    return valid;
}

gh_status encoding_guess(const uint8_t *bytes, size_t size, struct encoding *encoding,
                         gh_error *err)
{
    struct code_page_looks looks = code_page_examine(bytes, size);

    /* Text that is mostly UTF-8 is taken as damaged UTF-8. Converting it then reports where. */
    if (looks.utf8)
        *encoding = (struct encoding){"utf-8"};
    else if (looks.cyrillic)
        *encoding =
            (struct encoding){"windows-1251", true, looks.chinese ? "gb18030" : "windows-1253"};
    else if (looks.chinese && is_valid_as(bytes, size, "gb18030"))
        *encoding = (struct encoding){"gb18030", true, looks.rival_of_chinese};
    else if (looks.western)
        *encoding = (struct encoding){"windows-1252", true, looks.rival_of_western};
    else
        return FAIL_FIELD(err, GH_INVALID, "encoding",
                          "cannot tell the file's encoding; save it as UTF-8, or give one such as "
                          "encoding=%s or encoding=windows-1252",
                          looks.rival_of_chinese ? looks.rival_of_chinese : "gb18030");
    return GH_OK;
}

static const struct mark *find_mark(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (size >= marks[i].size && memcmp(bytes, marks[i].bytes, marks[i].size) == 0)
            return &marks[i];
    return NULL;
}

static gh_status not_text(gh_error *err)
{
    return FAIL(err, GH_UNSUPPORTED, "the file is not text");
}

/* One zero byte means a damaged text file. Several mean that the file is not text. */
static gh_status refuse_zeros(const uint8_t *bytes, size_t size, gh_error *err)
{
    const uint8_t *first = memchr(bytes, 0, size);
    struct buffer before = {(char *)bytes, (size_t)(first - bytes)};

    if (memrchr(bytes, 0, size) != first)
        return not_text(err);
    return FAIL(err, GH_INVALID, "line %zu has a zero byte in it, so the file is damaged",
                last_line_number(&before));
}

static bool is_utf8(const struct buffer *text)
{
    const uint8_t *bytes = (const uint8_t *)text->bytes;

    for (size_t at = 0, size; at < text->size; at += size)
        if (!bytes[at] || (size = text_character_size(bytes + at, text->size - at)) == 0)
            return false;
    return true;
}

gh_status encoding_decode(const uint8_t *bytes, size_t size, struct encoding *encoding,
                          struct buffer *text, gh_error *err)
{
    const struct mark *mark = find_mark(bytes, size);
    size_t skip = mark ? mark->size : 0;

    if (mark)
        encoding->name = mark->encoding;
    if (!encoding->name)
        encoding->name = unmarked_utf16(bytes, size);
    if (!encoding->name && memchr(bytes, 0, size))
        return refuse_zeros(bytes, size, err);
    if (!encoding->name)
        TRY(encoding_guess(bytes, size, encoding, err));
    TRY(convert(bytes + skip, size - skip, encoding->name, text, err));
    /* iconv lets through zeros, and numbers that are past the end of Unicode. */
    return is_utf8(text) ? GH_OK : not_text(err);
}

void encoding_append_character(struct buffer *text, uint32_t code)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    uint8_t bytes[4];

    if (code == 0)
        code = ' ';
    if (code > LAST_CHARACTER || (code >= FIRST_SURROGATE && code <= LAST_SURROGATE))
        code = ENCODING_REPLACEMENT;

    size_t more = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = more; i > 0; i--, code >>= 6)
        bytes[i] = 0x80 | (code & 0x3F);
    bytes[0] = (uint8_t)(leads[more] | code);
    buffer_append(text, bytes, more + 1);
}
