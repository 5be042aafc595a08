/* Converts between UTF-8 and the GB2312 text that devices use. */
#include <gatehouse/gb2312.h>

#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

#define ICONV_FAILED ((size_t)-1)

enum {
    DELETE = 0x7F,
};

static bool open_converter(const char *to, const char *from, iconv_t *converter)
{
    *converter = iconv_open(to, from);
    return (intptr_t)*converter != -1;
}

/* Converts until either side runs out or the input is bad. Returns 0, or an errno. */
static int convert(iconv_t converter, const char **in, size_t *in_left, char **out, size_t *room)
{
    union {
        const char **readable;
        char **as_iconv_wants;
    } source = {in};
    return iconv(converter, source.as_iconv_wants, in_left, out, room) == ICONV_FAILED ? errno : 0;
}

static bool is_control(char c)
{
    return (uint8_t)c < ' ' || c == DELETE;
}

gh_status gh_gb2312_encode(const char *text, uint8_t *bytes, size_t room, size_t *size,
                           gh_error *err)
{
    size_t left = strlen(text), unused = room;
    for (size_t i = 0; i < left; i++)
        if (is_control(text[i]))
            return FAIL_FIELD(err, GH_INVALID, "text", "a display takes no control characters");
    iconv_t converter;
    if (!open_converter("GB2312", "UTF-8", &converter))
        return FAIL(err, GH_SYSTEM, "this system's C library has no table for GB2312");
    char *out = (char *)bytes;
    int cause = convert(converter, &text, &left, &out, &unused);
    iconv_close(converter);
    *size = room - unused;
    if (cause == 0)
        return GH_OK;
    if (cause == E2BIG)
        return FAIL_FIELD(err, GH_INVALID, "text",
                          "the text is too long: the display takes %zu bytes, and a Chinese "
                          "character needs two",
                          room);
    size_t character = text_character_size((const uint8_t *)text, left);
    if (character == 0)
        return FAIL_FIELD(err, GH_INVALID, "text", "the text is not UTF-8");
    return FAIL_FIELD(err, GH_INVALID, "text",
                      "the display cannot show \"%.*s\": GB2312 has no such character",
                      (int)character, text);
}

const char *gh_gb2312_decode(const uint8_t *bytes, size_t size, char *text, size_t room)
{
    iconv_t converter;
    bool converts = open_converter("UTF-8", "GB2312", &converter);
    const char *in = (const char *)bytes;
    char *out = text;
    for (room--; size > 0 && room > 0; in++, size--, room--) {
        int cause = converts ? convert(converter, &in, &size, &out, &room) : EILSEQ;
        if (cause == 0 || cause == E2BIG || room == 0)
            break;
        *out++ = '?';
    }
    *out = '\0';
    for (char *c = text; c < out; c++)
        *c = is_control(*c) ? '?' : *c;
    if (converts)
        iconv_close(converter);
    return text;
}
