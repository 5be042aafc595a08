#include "files/code_page.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"

enum {
    FIRST_HIGH_BYTE = 0x80,
    FIRST_CAPITAL = 0xC0, /* In Windows-1251 and Windows-1252 alike. */
    FIRST_SMALL_LETTER = 0xE0,
    CYRILLIC_SMALL_YO = 0xB8,
    /* GB2312, the everyday part of GB18030: rows of signs, then of common and rarer characters. */
    GB_FIRST_BYTE = 0xA1,
    GB_LAST_SIGN_ROW = 0xA3,
    GB_FIRST_COMMON_ROW = 0xB0,
    GB_LAST_COMMON_ROW = 0xD7,
    /* Hangul fills only the lower rows. Chinese of this length nearly always reaches past them. */
    LAST_HANGUL_ROW = 0xC8,
    TELLING_PAIRS = 5,
};

struct evidence {
    size_t utf8, not_utf8, latin, chinese, cyrillic; /* Runs. */
    size_t pairs, everyday_pairs, pairs_past_hangul;
    /* Pairs whose first byte is below any row of GB2312 or Big5. */
    size_t shift_jis_pairs;
    size_t central_signs, dos_signs; /* Inside words. */
    size_t turkish_letters;
};

static bool run_is_utf8(const uint8_t *run, size_t size)
{
    for (size_t length; size > 0; run += length, size -= length)
        if ((length = text_character_size(run, size)) == 0)
            return false;
    return true;
}

/* A Cyrillic word is a letter followed by small letters. Read as Chinese, all but its first
 * character would be rare ones. */
static bool run_is_cyrillic_word(const uint8_t *run, size_t size)
{
    for (size_t i = 1; i < size; i++)
        if (run[i] < FIRST_SMALL_LETTER && run[i] != CYRILLIC_SMALL_YO)
            return false;
    return size >= 3 && run[0] >= FIRST_CAPITAL;
}

static void weigh_pairs(const uint8_t *run, size_t size, struct evidence *seen)
{
    for (size_t i = 0; i < size; i += 2) {
        bool everyday_row = (run[i] >= GB_FIRST_BYTE && run[i] <= GB_LAST_SIGN_ROW) ||
                            (run[i] >= GB_FIRST_COMMON_ROW && run[i] <= GB_LAST_COMMON_ROW);
        seen->pairs++;
        seen->everyday_pairs += everyday_row && i + 1 < size && run[i + 1] >= GB_FIRST_BYTE;
        seen->pairs_past_hangul += run[i] > LAST_HANGUL_ROW;
        seen->shift_jis_pairs += run[i] < GB_FIRST_BYTE;
    }
}

/* What are letters in other code pages show in Windows-1252 as ³, ¹ or „ inside a word. */
static void weigh_letters(const uint8_t *run, size_t size, struct evidence *seen)
{
    for (size_t i = 0; i < size; i++) {
        seen->central_signs +=
            strchr("\x8F\x9D\x9F\xA3\xA5\xAF\xB3\xB9\xBC\xBE\xBF", run[i]) != NULL;
        seen->dos_signs += strchr("\x81\x82\x83\x84\x87\x88\x89\x8B\xA1\xA2\xA4", run[i]) != NULL;
        seen->turkish_letters += strchr("\xDD\xDE\xF0\xFD\xFE", run[i]) != NULL;
    }
}

/* Western words have an accent or two among plain letters; Chinese is pairs of high bytes. */
static void weigh_run(const uint8_t *run, size_t size, int before, int after, struct evidence *seen)
{
    bool in_word = islower(before) || isalpha(after);
    bool letters = run[0] >= FIRST_CAPITAL && run[size - 1] >= FIRST_CAPITAL;
    bool latin = size == 1 || (size <= 3 && in_word && letters);

    *(run_is_utf8(run, size) ? &seen->utf8 : &seen->not_utf8) += 1;
    *(latin ? &seen->latin : &seen->chinese) += 1;
    seen->cyrillic += !latin && run_is_cyrillic_word(run, size);
    weigh_pairs(run, size, seen);
    if (in_word)
        weigh_letters(run, size, seen);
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

static const char *rival_of_chinese(const struct evidence *seen)
{
    if (4 * seen->everyday_pairs < 3 * seen->pairs)
        return 4 * seen->shift_jis_pairs > seen->pairs ? "shift_jis" : "big5";
    return seen->pairs >= TELLING_PAIRS && seen->pairs_past_hangul == 0 ? "euc-kr" : NULL;
}

static const char *rival_of_western(const struct evidence *seen)
{
    if (seen->dos_signs > seen->central_signs)
        return "ibm850";
    if (seen->central_signs > 0)
        return "windows-1250";
    return seen->turkish_letters > 0 ? "windows-1254" : NULL;
}

struct code_page_looks code_page_examine(const uint8_t *bytes, size_t size)
{
    struct evidence seen = weigh(bytes, size);

    return (struct code_page_looks){
        .utf8 = seen.utf8 >= seen.not_utf8,
        /* Two characters, a common one and a rare one, also make a Chinese name. */
        .cyrillic = seen.cyrillic >= 2 && 3 * seen.cyrillic > 2 * seen.chinese,
        .chinese = seen.chinese > 0 && 3 * seen.everyday_pairs >= seen.pairs,
        .western = seen.latin > 4 * seen.chinese && seen.utf8 * 20 < seen.not_utf8,
        .rival_of_chinese =
            2 * seen.cyrillic > seen.chinese ? "windows-1251" : rival_of_chinese(&seen),
        .rival_of_western = rival_of_western(&seen),
    };
}
