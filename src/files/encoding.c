#include "files/encoding.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

enum {
    SAMPLE_SIZE = 4096,
    FIRST_HIGH_BYTE = 0x80,
    FIRST_LATIN_LETTER = 0xC0,
    /* GB2312, the everyday part of GB18030: rows of signs, then of common and rarer characters. */
    GB_FIRST_BYTE = 0xA1,
    GB_LAST_SIGN_ROW = 0xA3,
    GB_FIRST_COMMON_ROW = 0xB0,
    GB_LAST_COMMON_ROW = 0xD7,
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

/* What the runs of high bytes look like. */
struct evidence {
    size_t utf8, not_utf8; /* Runs. */
    size_t latin, chinese; /* Runs. */
    size_t pairs, everyday_pairs;
};

static bool run_is_utf8(const uint8_t *run, size_t size)
{
    for (size_t length; size > 0; run += length, size -= length)
        if ((length = text_character_size(run, size)) == 0)
            return false;
    return true;
}

/* Western words have an accent or two among plain letters; Chinese is pairs of high bytes. */
static void weigh_run(const uint8_t *run, size_t size, int before, int after, struct evidence *seen)
{
    bool in_word = islower(before) || isalpha(after);
    bool letters = run[0] >= FIRST_LATIN_LETTER && run[size - 1] >= FIRST_LATIN_LETTER;
    bool latin = size == 1 || (size <= 3 && in_word && letters);

    *(run_is_utf8(run, size) ? &seen->utf8 : &seen->not_utf8) += 1;
    *(latin ? &seen->latin : &seen->chinese) += 1;
    for (size_t i = 0; i < size; i += 2) {
        bool everyday_row = (run[i] >= GB_FIRST_BYTE && run[i] <= GB_LAST_SIGN_ROW) ||
                            (run[i] >= GB_FIRST_COMMON_ROW && run[i] <= GB_LAST_COMMON_ROW);
        seen->pairs++;
        seen->everyday_pairs += everyday_row && i + 1 < size && run[i + 1] >= GB_FIRST_BYTE;
    }
}

static struct evidence weigh(const uint8_t *bytes, size_t size)
{
    struct evidence seen = {0};

    for (size_t start = 0; start < size; start++) {
        size_t end = start;
        while (end < size && bytes[end] >= FIRST_HIGH_BYTE)
            end++;
        if (end > start)
            weigh_run(bytes + start, end - start, start ? bytes[start - 1] : 0,
                      end < size ? bytes[end] : 0, &seen);
        start = end;
    }
    return seen;
}

static bool is_valid_as(const uint8_t *bytes, size_t size, const char *encoding)
{
    struct buffer text = {0};
    bool valid = convert(bytes, size, encoding, &text, NULL) == GH_OK;

    buffer_free(&text);
    return valid;
}

static gh_status detect(const uint8_t *bytes, size_t size, const char **encoding, gh_error *err)
{
    struct evidence seen = weigh(bytes, size);

    /* Mostly UTF-8 is damaged UTF-8, and converting it says where. */
    if (seen.utf8 >= seen.not_utf8)
        *encoding = "utf-8";
    else if (seen.chinese > 0 && 3 * seen.everyday_pairs >= seen.pairs &&
             is_valid_as(bytes, size, "gb18030"))
        *encoding = "gb18030";
    else if (seen.latin > 4 * seen.chinese && seen.utf8 * 20 < seen.not_utf8)
        *encoding = "windows-1252";
    else
        return FAIL_FIELD(err, GH_INVALID, "encoding",
                          "cannot tell the file's encoding; save it as UTF-8, or give one such as "
                          "encoding=gb18030 or encoding=windows-1252");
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
    return FAIL(err, GH_INVALID, "the file is not a table; save it as CSV, xlsx or xls");
}

gh_status encoding_decode(const uint8_t *bytes, size_t size, const char **encoding,
                          struct buffer *text, gh_error *err)
{
    const struct mark *mark = find_mark(bytes, size);
    size_t skip = mark ? mark->size : 0;

    if (mark)
        *encoding = mark->encoding;
    if (!*encoding)
        *encoding = unmarked_utf16(bytes, size);
    if (!*encoding && memchr(bytes, 0, size))
        return not_text(err);
    if (!*encoding)
        TRY(detect(bytes, size, encoding, err));
    TRY(convert(bytes + skip, size - skip, *encoding, text, err));
    if (strlen(buffer_text(text)) != text->size)
        return not_text(err);
    /* iconv lets through UTF-8 for numbers that are past the end of Unicode. */
    return weigh((const uint8_t *)text->bytes, text->size).not_utf8 ? not_text(err) : GH_OK;
}
