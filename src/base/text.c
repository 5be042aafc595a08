#include "base/text.h"

#include <stdio.h>
#include <string.h>

#include "base/base.h"

/* Removes the last character if the cut left it without all of its bytes. */
static void drop_partial_character(char *text, size_t length)
{
    size_t start = length;
    while (start > 0 && ((uint8_t)text[start - 1] & 0xC0) == 0x80)
        start--;
    if (start == 0)
        return;
    uint8_t lead = (uint8_t)text[start - 1];
    size_t whole = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 1;
    if (length - (start - 1) < whole)
        text[start - 1] = '\0';
}

bool text_vformat(char *buffer, size_t size, const char *format, va_list args)
{
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): the caller started the list */
    int length = vsnprintf(buffer, size, format, args);
    if (length >= 0 && (size_t)length < size)
        return true;
    if (length < 0)
        buffer[0] = '\0';
    drop_partial_character(buffer, strlen(buffer));
    return false;
}

bool text_format(char *buffer, size_t size, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    bool fitted = text_vformat(buffer, size, format, args);
    va_end(args);
    return fitted;
}

bool text_append(char *buffer, size_t size, const char *format, ...)
{
    size_t used = strlen(buffer);
    va_list args;
    va_start(args, format);
    bool fitted = text_vformat(buffer + used, size - used, format, args);
    va_end(args);
    return fitted;
}

bool text_copy(char *buffer, size_t size, const char *text)
{
    size_t length = strnlen(text, size - 1);
    memmove(buffer, text, length);
    bool fitted = text[length] == '\0';
    buffer[length] = '\0';
    if (!fitted)
        drop_partial_character(buffer, length);
    return fitted;
}

bool text_equal(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

size_t text_character_size(const uint8_t *bytes, size_t left)
{
    /* Unicode's table of well-formed sequences: no long forms, surrogates or values past 10FFFF. */
    uint8_t lead = bytes[0];
    uint8_t least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    uint8_t most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    size_t size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (lead < 0x80)
        return 1;
    if (lead < 0xC2 || lead > 0xF4 || size > left || bytes[1] < least || bytes[1] > most)
        return 0;
    for (size_t i = 2; i < size; i++)
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
    return size;
}

void text_mend(char *text)
{
    for (const char *end = text + strlen(text); text < end;) {
        size_t size = text_character_size((const uint8_t *)text, (size_t)(end - text));
        if (size == 0)
            *text = '?';
        text += MAX(size, 1);
    }
}

void text_make_safe(char *text)
{
    for (uint8_t *at = (uint8_t *)text; *at; at++) {
        /* U+0080 to U+009F are controls too, and some terminals obey them. */
        if (at[0] == 0xC2 && at[1] >= 0x80 && at[1] <= 0x9F)
            at[0] = at[1] = ' ';
        else if (*at < ' ' || *at == 0x7F)
            *at = ' ';
    }
}

void text_replace(char *text, char from, char to)
{
    while ((text = strchr(text, from)))
        *text++ = to;
}

int text_index(const char *const *words, const char *word)
{
    for (int i = 0; words[i]; i++)
        if (text_equal(words[i], word))
            return i;
    return -1;
}

size_t text_characters(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += ((uint8_t)*text & 0xC0) != 0x80;
    return count;
}

bool text_starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

int hex_digit(char c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    if (c >= 'a' && c <= 'f')
        return c - 'a' + 10;
    return c >= 'A' && c <= 'F' ? c - 'A' + 10 : -1;
}

static bool has_hex_prefix(const char *text)
{
    return text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
}

bool text_to_int(const char *text, int64_t *value)
{
    bool negative = *text == '-';
    text += negative;
    int base = has_hex_prefix(text) ? 16 : 10;
    text += base == 16 ? 2 : 0;
    if (*text == '\0')
        return false;

    int64_t sum = 0;
    for (; *text; text++) {
        int digit = hex_digit(*text);
        if (digit < 0 || digit >= base || sum > (INT64_MAX - digit) / base)
            return false;
        sum = sum * base + digit;
    }
    *value = negative ? -sum : sum;
    return true;
}

const char *hex_format(const uint8_t *bytes, size_t count, char *text, size_t size)
{
    static const char digits[] = "0123456789ABCDEF";
    size_t fitting = MIN(count, (size - 1) / 2);
    for (size_t i = 0; i < fitting; i++) {
        text[2 * i] = digits[bytes[i] >> 4];
        text[2 * i + 1] = digits[bytes[i] & 0x0F];
    }
    text[2 * fitting] = '\0';
    return text;
}

gh_status hex_parse(const char *text, uint8_t *bytes, size_t size, size_t *count, gh_error *err)
{
    static const char separators[] = " \t\r\n,:-";
    *count = 0;
    for (const char *at = text; *(at += strspn(at, separators));) {
        /*
         * A single digit counts as a whole byte only after a prefix, as in a C array: 0x7e, 0x0,
         * 0xd.
         */
        bool prefixed = has_hex_prefix(at);
        at += prefixed ? 2 : 0;
        int high = hex_digit(at[0]);
        if (high < 0)
            return FAIL(err, GH_INVALID, "character %td is not a hex digit", at - text + 1);
        int low = hex_digit(at[1]);
        if (low < 0 && !strchr(separators, at[1]))
            return FAIL(err, GH_INVALID, "character %td is not a hex digit", at - text + 2);
        if (low < 0 && !prefixed)
            return FAIL(err, GH_INVALID, "the hex digit at character %td is half a byte",
                        at - text + 1);
        if (*count == size)
            return FAIL(err, GH_LIMIT, "more than %zu bytes of hex", size);
        bytes[(*count)++] = (uint8_t)(low < 0 ? high : high << 4 | low);
        at += low < 0 ? 1 : 2;
    }
    return GH_OK;
}
