#include "rules/parking/plate.h"

#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"

enum {
    LONGEST_TEXT = 2 * PLATE_SIZE, /* With a colour still in front. */
    /* With fewer characters, every plate would be near to many others. */
    FEWEST_CHARACTERS = 4,
    MOST_CONFUSED = 2,
    MOST_SLIPS = 2,
    FULL_WIDTH_FIRST = 0xFF01,
    FULL_WIDTH_LAST = 0xFF5E,
};

const char *const plate_colour_names[] = {"",      "blue",  "yellow",       "white",
                                          "black", "green", "yellow_green", NULL};

static bool is_ascii(char byte)
{
    return (unsigned char)byte < 0x80;
}

/* How many bytes of one of the words begin the text. */
static size_t word_length(const char *text, const char *const *words)
{
    for (; *words; words++)
        if (text_starts_with(text, *words))
            return strlen(*words);
    return 0;
}

/* How many bytes of a colour in Chinese begin the text. */
static size_t colour_length(const char *text, enum plate_colour *colour)
{
    static const char *const endings[] = {"色", "牌", NULL};
    static const struct {
        const char *word;
        enum plate_colour colour;
    } colours[] = {
        {"黄绿双拼", PLATE_YELLOW_GREEN},
        {"黄绿", PLATE_YELLOW_GREEN},
        {"渐变绿", PLATE_GREEN},
        {"蓝", PLATE_BLUE},
        {"黄", PLATE_YELLOW},
        {"白", PLATE_WHITE},
        {"黑", PLATE_BLACK},
        {"绿", PLATE_GREEN},
    };
    for (size_t i = 0; i < COUNT_OF(colours); i++) {
        if (!text_starts_with(text, colours[i].word))
            continue;
        size_t length = strlen(colours[i].word);
        *colour = colours[i].colour;
        return length + word_length(text + length, endings);
    }
    return 0;
}

enum plate_colour plate_colour_parse(const char *text)
{
    enum plate_colour colour = PLATE_COLOUR_UNKNOWN;
    if (!text)
        return colour;
    for (size_t i = 0; plate_colour_names[i]; i++)
        if (strcasecmp(text, plate_colour_names[i]) == 0)
            return (enum plate_colour)i;
    return text[colour_length(text, &colour)] ? PLATE_COLOUR_UNKNOWN : colour;
}

/* Takes one byte off the text, or one full-width character, which it gives as ASCII. */
static char take_narrow(const char **text)
{
    const uint8_t *bytes = (const uint8_t *)*text;
    if (text_character_size(bytes, strnlen(*text, 3)) == 3) {
        unsigned code = (bytes[0] & 0x0FU) << 12 | (bytes[1] & 0x3FU) << 6 | (bytes[2] & 0x3FU);
        if (code >= FULL_WIDTH_FIRST && code <= FULL_WIDTH_LAST) {
            *text += 3;
            return (char)('!' + code - FULL_WIDTH_FIRST);
        }
    }
    return *(*text)++;
}

/* False if it is too long, or holds a control character. */
static bool spell(const char *text, char spelt[LONGEST_TEXT])
{
    static const char *const wide_separators[] = {"\u00A0", "\u00B7", "\u200B", "\u2010", "\u2013",
                                                  "\u2014", "\u2022", "\u2027", "\u3000", "\u3002",
                                                  "\u30FB", "\uFEFF", NULL};
    size_t length = 0;
    while (*text) {
        size_t skipped = word_length(text, wide_separators);
        text += skipped;
        if (skipped)
            continue;
        char byte = take_narrow(&text);
        if ((unsigned char)byte < ' ' || length == LONGEST_TEXT - 1)
            return false;
        if (!strchr(" -._", byte))
            spelt[length++] = (char)(byte >= 'a' && byte <= 'z' ? byte - 'a' + 'A' : byte);
    }
    spelt[length] = '\0';
    return true;
}

static const char *past_colour(const char *spelt, enum plate_colour *colour)
{
    enum plate_colour found = PLATE_COLOUR_UNKNOWN;
    size_t length = colour_length(spelt, &found);
    const char *rest = spelt + length;
    /* 黑 before a letter is the province of Heilongjiang. */
    bool is_province = found == PLATE_BLACK && length == strlen("黑") && is_ascii(*rest);
    if (is_province || !strpbrk(rest, "0123456789"))
        return spelt;
    *colour = *colour ? *colour : found;
    return rest;
}

static bool normalise(const char *text, char plate[PLATE_SIZE], enum plate_colour *colour)
{
    static const char *const no_plate[] = {"无",     "无牌",    "无车牌",  "无牌车",
                                           "未识别", "UNKNOWN", "NOPLATE", NULL};
    char spelt[LONGEST_TEXT];
    if (!spell(text, spelt))
        return false;
    const char *bare = past_colour(spelt, colour);
    return text_characters(bare) <= PLATE_MOST_CHARACTERS &&
           text_copy(plate, PLATE_SIZE, text_index(no_plate, bare) < 0 ? bare : "");
}

gh_status plate_parse(const char *text, char plate[PLATE_SIZE], gh_error *err)
{
    enum plate_colour colour = PLATE_COLOUR_UNKNOWN;
    if (!normalise(text, plate, &colour))
        return FAIL_FIELD(err, GH_INVALID, "plate", "a plate is one line of at most %d characters",
                          PLATE_MOST_CHARACTERS);
    return GH_OK;
}

void plate_from_camera(const char *text, char plate[PLATE_SIZE], enum plate_colour *colour)
{
    if (!normalise(text, plate, colour))
        plate[0] = '\0';
    text_mend(plate);
}

static const char *past_province(const char *plate)
{
    if (is_ascii(*plate))
        return plate;
    return plate + MAX(text_character_size((const uint8_t *)plate, strlen(plate)), 1U);
}

void plate_near_key(const char *plate, char key[PLATE_SIZE])
{
    static const char letters[] = "ODQIZASB", digits[] = "00012458";
    text_copy(key, PLATE_SIZE, past_province(plate));
    for (size_t i = 0; letters[i]; i++)
        text_replace(key, letters[i], digits[i]);
}

bool plate_is_near(const char *a, const char *b)
{
    char key_a[PLATE_SIZE], key_b[PLATE_SIZE];
    plate_near_key(a, key_a);
    plate_near_key(b, key_b);
    if (!text_equal(key_a, key_b) || text_characters(key_a) < FEWEST_CHARACTERS)
        return *a && text_equal(a, b);
    unsigned confused = 0;
    for (a = past_province(a), b = past_province(b); *a; a++, b++)
        confused += *a != *b;
    return confused <= MOST_CONFUSED;
}

/* Counts the bytes that must be added, dropped or changed to turn one into the other. */
static unsigned edit_distance(const char *a, const char *b)
{
    unsigned row[PLATE_SIZE] = {0};
    size_t length = strlen(b);
    for (size_t j = 0; j <= length; j++)
        row[j] = (unsigned)j;
    for (; *a; a++) {
        unsigned diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            unsigned changed = diagonal + (*a != b[j - 1]);
            diagonal = row[j];
            row[j] = MIN(changed, MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

unsigned plate_distance(const char *a, const char *b)
{
    char key_a[PLATE_SIZE], key_b[PLATE_SIZE];
    if (plate_is_near(a, b))
        return text_equal(a, b) ? 0 : 1;
    plate_near_key(a, key_a);
    plate_near_key(b, key_b);
    if (MIN(text_characters(key_a), text_characters(key_b)) < FEWEST_CHARACTERS)
        return PLATE_UNLIKE;
    unsigned slips = edit_distance(key_a, key_b);
    return slips <= MOST_SLIPS ? 2 + slips : PLATE_UNLIKE;
}
