/*
 * Base64 for pictures. libsodium's decoder runs in constant time, which suits keys, but is ten
 * times slower. It also knows neither JSON's escapes nor 华夏's padding.
 */
#include <limits.h>

#include "site/drivers/camera/wire/parts.h"

enum {
    DIGIT_BITS = 6,
    GROUP_DIGITS = 4,
    GROUP_BYTES = 3,
    SKIPPED = 0x40,
    ESCAPE = 0x41,
    PADDING = 0x42,
    FOREIGN = 0x43,
};

static uint8_t digit_values[UINT8_MAX + 1];

__attribute__((constructor)) static void fill_digit_values(void)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i <= UINT8_MAX; i++)
        digit_values[i] = FOREIGN;
    for (size_t i = 0; digits[i]; i++)
        digit_values[(uint8_t)digits[i]] = (uint8_t)i;
    digit_values['-'] = digit_values['+'];
    digit_values['_'] = digit_values['/'];
    digit_values['='] = digit_values['.'] = PADDING;
    digit_values['\r'] = digit_values['\n'] = SKIPPED;
    digit_values['\\'] = ESCAPE;
}

/* Decodes whole groups for as long as they hold only digits, which is nearly all of a picture. */
static size_t decode_groups(const uint8_t *from, const uint8_t *end, uint8_t *to)
{
    size_t groups = 0;
    for (; end - from >= GROUP_DIGITS; from += GROUP_DIGITS, to += GROUP_BYTES, groups++) {
        unsigned a = digit_values[from[0]], b = digit_values[from[1]], c = digit_values[from[2]],
                 d = digit_values[from[3]];
        if ((a | b | c | d) >= SKIPPED)
            break;
        unsigned bits = ((a << DIGIT_BITS | b) << DIGIT_BITS | c) << DIGIT_BITS | d;
        to[0] = (uint8_t)(bits >> 2 * CHAR_BIT);
        to[1] = (uint8_t)(bits >> CHAR_BIT);
        to[2] = (uint8_t)bits;
    }
    return groups;
}

static unsigned escaped_value(uint8_t letter)
{
    if (letter == 'n' || letter == 'r')
        return SKIPPED;
    return letter == '/' ? digit_values['/'] : FOREIGN;
}

struct camera_bytes camera_base64_decode(struct camera_bytes text)
{
    if (text.size == 0)
        return text;
    const uint8_t *from = text.bytes, *end = text.bytes + text.size;
    uint8_t *to = text.bytes;
    unsigned bits = 0, bit_count = 0;
    for (;;) {
        size_t groups = bit_count == 0 ? decode_groups(from, end, to) : 0;
        from += groups * GROUP_DIGITS;
        to += groups * GROUP_BYTES;
        unsigned value = from < end ? digit_values[*from++] : PADDING;
        if (value == ESCAPE)
            value = from < end ? escaped_value(*from++) : FOREIGN;
        if (value == PADDING)
            return (struct camera_bytes){text.bytes, (size_t)(to - text.bytes)};
        if (value == FOREIGN)
            return (struct camera_bytes){0};
        if (value == SKIPPED)
            continue;
        bits = bits << DIGIT_BITS | value;
        bit_count += DIGIT_BITS;
        if (bit_count >= CHAR_BIT) {
            bit_count -= CHAR_BIT;
            *to++ = (uint8_t)(bits >> bit_count);
        }
    }
}
