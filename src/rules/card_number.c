#include "rules/card_number.h"

#include <inttypes.h>
#include <string.h>

#include "base/base.h"
#include "base/cursor.h"
#include "base/text.h"

enum {
    AREA_FACTOR = 100000,
    AREA_MAX = 0xFF,
    AREA_SHIFT = 16,
    ID_MAX = 0xFFFF,
    LOW24_MASK = 0xFFFFFF,
    BOARD_DIGITS = 8,
    DECIMAL_DIGITS = 10,
    SPELLING_SIZE = 24,
    UID_SIZE = 4,
};

gh_status card_format_parse(const char *name, enum card_format *format, gh_error *err)
{
    if (!name || text_equal(name, "auto"))
        *format = CARD_FORMAT_AUTO;
    else if (text_equal(name, "decimal"))
        *format = CARD_FORMAT_DECIMAL;
    else if (text_equal(name, "hex"))
        *format = CARD_FORMAT_HEX;
    else if (text_equal(name, "uid-little"))
        *format = CARD_FORMAT_UID_LITTLE;
    else if (text_equal(name, "uid-big"))
        *format = CARD_FORMAT_UID_BIG;
    else
        return FAIL_FIELD(err, GH_INVALID, "card_format",
                          "'%s' is not a card format; use auto, decimal or hex", name);
    return GH_OK;
}

/*
 * Takes one character, converting a full-width form to ASCII. Chinese input methods type such
 * forms.
 */
static char take_narrow(const char **text)
{
    const unsigned char *at = (const unsigned char *)*text;

    if (text_starts_with(*text, "\u3000")) {
        *text += 3;
        return ' ';
    }
    if (text_starts_with(*text, "\u00A0")) {
        *text += 2;
        return ' ';
    }
    /* U+FF01 to U+FF5E are '!' to '~'. */
    if (at[0] == 0xEF && (at[1] == 0xBC || at[1] == 0xBD) && (at[2] & 0xC0) == 0x80) {
        *text += 3;
        return (char)(' ' + ((at[1] & 1) << 6 | (at[2] & 0x3F)));
    }
    *text += 1;
    return (char)(at[0] == '\t' ? ' ' : at[0]);
}

/* Drops spaces at the ends and beside a comma. False when the text is too long for a card. */
static bool tidy(const char *text, char plain[SPELLING_SIZE])
{
    size_t size = 0;
    bool gap = false;

    while (*text) {
        char c = take_narrow(&text);
        if (c == ' ') {
            gap = size > 0 && plain[size - 1] != ',';
            continue;
        }
        if ((gap && c != ',') || size == SPELLING_SIZE - 1)
            return false;
        plain[size++] = c;
        gap = false;
    }
    plain[size] = '\0';
    return true;
}

/* A value that exceeds 32 bits never wraps round, however many digits follow. */
static bool read_digits(const char *digits, size_t count, int base, uint64_t *value)
{
    *value = 0;
    for (size_t i = 0; i < count; i++) {
        int digit = hex_digit(digits[i]);
        if (digit < 0 || digit >= base)
            return false;
        if (*value <= UINT32_MAX)
            *value = *value * (unsigned)base + (unsigned)digit;
    }
    return count > 0;
}

static gh_status not_a_number(const char *text, gh_error *err)
{
    return FAIL_FIELD(err, GH_INVALID, "card",
                      "'%.40s' is not a card number; write it as 25409969, 254,09969, 0016656113 "
                      "or 0xFE26F1",
                      text);
}

static gh_status parse_printed(const char *text, const char *comma, uint64_t *value, gh_error *err)
{
    uint64_t area, id;

    if (!read_digits(text, (size_t)(comma - text), 10, &area) ||
        !read_digits(comma + 1, strlen(comma + 1), 10, &id))
        return not_a_number(text, err);
    if (area > AREA_MAX || id > ID_MAX)
        return FAIL_FIELD(err, GH_INVALID, "card",
                          "card %s is out of range: the area goes up to 255 and the ID up to 65535",
                          text);
    *value = area << AREA_SHIFT | id;
    return GH_OK;
}

static gh_status parse_decimal(const char *text, enum card_format format, uint64_t *value,
                               gh_error *err)
{
    size_t count = strlen(text);

    if (!read_digits(text, count, 10, value))
        return not_a_number(text, err);
    if (count > DECIMAL_DIGITS)
        return FAIL_FIELD(err, GH_INVALID, "card", "card %s has more than ten digits", text);
    if (count > BOARD_DIGITS || format == CARD_FORMAT_DECIMAL)
        return GH_OK;

    uint64_t area = *value / AREA_FACTOR, id = *value % AREA_FACTOR;
    if (area > AREA_MAX || id > ID_MAX)
        return FAIL_FIELD(err, GH_INVALID, "card",
                          "card %s is not an area and an ID, so a spreadsheet probably dropped its "
                          "leading zeros; write %010" PRIu64,
                          text, *value);
    *value = area << AREA_SHIFT | id;
    return GH_OK;
}

static gh_status parse_spelling(const char *text, enum card_format format, uint64_t *value,
                                gh_error *err)
{
    const char *comma = strchr(text, ',');
    bool prefixed = text_starts_with(text, "0x") || text_starts_with(text, "0X");
    const char *digits = prefixed ? text + 2 : text;

    if (comma)
        return parse_printed(text, comma, value, err);
    if (!prefixed && format != CARD_FORMAT_HEX)
        return parse_decimal(text, format, value, err);
    return read_digits(digits, strlen(digits), 16, value) ? GH_OK : not_a_number(text, err);
}

static gh_status parse_uid(const char *text, enum card_format format, uint32_t *number,
                           gh_error *err)
{
    uint8_t uid[UID_SIZE];
    size_t count = 0;

    if (hex_parse(text, uid, sizeof uid, &count, NULL) != GH_OK || count != UID_SIZE)
        return FAIL_FIELD(err, GH_INVALID, "card",
                          "'%.40s' is not a UID of four bytes, such as 01:A0:62:BD", text);

    uint32_t value = card_number_from_uid(uid, format == CARD_FORMAT_UID_BIG ? UID_BIG_ENDIAN
                                                                             : UID_LITTLE_ENDIAN);
    TRY(card_number_check(value, err));
    *number = value;
    return GH_OK;
}

gh_status card_number_parse(const char *text, enum card_format format, uint32_t *number,
                            gh_error *err)
{
    char plain[SPELLING_SIZE] = "";
    uint64_t value = 0;

    if (format >= CARD_FORMAT_UID_LITTLE && !strpbrk(text, ",xX"))
        return parse_uid(text, format, number, err);
    if (!tidy(text, plain))
        return not_a_number(text, err);
    if (!plain[0])
        return FAIL_FIELD(err, GH_INVALID, "card", "the card number is empty");
    TRY(parse_spelling(plain, format, &value, err));
    if (value > UINT32_MAX)
        return FAIL_FIELD(err, GH_INVALID, "card",
                          "card %s is too large: no device reads more than 32 bits (4294967295)",
                          plain);
    TRY(card_number_check((uint32_t)value, err));
    *number = (uint32_t)value;
    return GH_OK;
}

gh_status card_number_check(uint32_t number, gh_error *err)
{
    if (number <= CARD_LAST_RESERVED)
        return FAIL_FIELD(err, GH_INVALID, "card",
                          "%u is not a card: boards use the numbers up to 100 for buttons and "
                          "alarms",
                          number);
    if (number == UINT32_MAX)
        return FAIL_FIELD(err, GH_INVALID, "card",
                          "0xFFFFFFFF is not a card: to a board it is an empty place");
    return GH_OK;
}

uint32_t card_number_low24(uint32_t number)
{
    return number & LOW24_MASK;
}

uint32_t card_number_view(uint32_t number, unsigned bits)
{
    return bits == CARD_BITS_WIEGAND34 ? number : card_number_low24(number);
}

const char *card_number_format(uint32_t number, char text[CARD_TEXT_SIZE])
{
    if (number == card_number_low24(number))
        text_format(text, CARD_TEXT_SIZE, "%" PRIu32,
                    (number >> 16) * AREA_FACTOR + (number & UINT16_MAX));
    else
        text_format(text, CARD_TEXT_SIZE, "%010" PRIu32, number);
    return text;
}

struct card_spellings card_number_spellings(uint32_t number)
{
    struct card_spellings all;
    uint32_t low = card_number_low24(number);

    card_number_format(low, all.board);
    text_format(all.printed, sizeof all.printed, "%03u,%05u", low >> AREA_SHIFT, low & ID_MAX);
    text_format(all.decimal, sizeof all.decimal, "%010u", number);
    text_format(all.hex, sizeof all.hex, "0x%0*X", number > LOW24_MASK ? 8 : 6, number);
    return all;
}

gh_status uid_order_parse(const char *name, enum uid_order *order, gh_error *err)
{
    if (!name || text_equal(name, "little"))
        *order = UID_LITTLE_ENDIAN;
    else if (text_equal(name, "big"))
        *order = UID_BIG_ENDIAN;
    else
        return FAIL_FIELD(err, GH_INVALID, "uid_order",
                          "'%s' is not a byte order; use little or big", name);
    return GH_OK;
}

uint32_t card_number_from_uid(const uint8_t uid[4], enum uid_order order)
{
    struct reader in = reader_of(uid, UID_SIZE);

    return order == UID_BIG_ENDIAN ? read_be32(&in) : read_le32(&in);
}

void card_number_to_uid(uint32_t number, enum uid_order order, uint8_t uid[4])
{
    struct writer out = writer_of(uid, UID_SIZE);

    if (order == UID_BIG_ENDIAN)
        write_be32(&out, number);
    else
        write_le32(&out, number);
}
