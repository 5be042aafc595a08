#include "rules/parking/plate_list.h"

#include <ctype.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

enum {
    WHOLE_MOST_CHARACTERS = 12, /* Two Chinese plates have fourteen. */
    /* A province and a suffix, as in 粤Z1234港, or a Japanese district and its kana. */
    WHOLE_MOST_IDEOGRAPHS = 4,
    /* Where a plate is written with spaces, no group before the last is this long. */
    SHORTEST_UNSPACED = 6,
};

static const char *const list_marks[] = {",",  ";",  "/",  "|",  "\n", "\r",
                                         "\t", "，", "；", "、", "／", NULL};
static const char *const spaces[] = {" ", "\u3000", "\u00A0", NULL};

bool plate_is_whole(const char *plate)
{
    size_t plain = 0, characters = text_characters(plate);
    for (const char *at = plate; *at; at++) {
        if (isascii((unsigned char)*at) && !isalnum((unsigned char)*at))
            return false;
        plain += isascii((unsigned char)*at) != 0;
    }
    return plain && characters <= WHOLE_MOST_CHARACTERS &&
           characters - plain <= WHOLE_MOST_IDEOGRAPHS;
}

/* The size of whichever of them begins the text, or 0. */
static size_t size_of_any(const char *const *marks, const char *text)
{
    for (; *marks; marks++)
        if (text_starts_with(text, *marks))
            return strlen(*marks);
    return 0;
}

static size_t gap_size(const char *text)
{
    return size_of_any(list_marks, text) + size_of_any(spaces, text);
}

/* Gives the end of the word that starts here, and adds its characters to the count. */
static const char *skip_word(const char *text, size_t *characters)
{
    for (; *text && !gap_size(text); text++)
        *characters += ((unsigned char)*text & 0xC0) != 0x80;
    return text;
}

size_t plate_list_next(const char **text)
{
    while (gap_size(*text))
        *text += gap_size(*text);
    size_t characters = 0;
    const char *end = skip_word(*text, &characters);
    for (;;) {
        const char *word = end;
        while (size_of_any(spaces, word))
            word += size_of_any(spaces, word);
        size_t more = 0;
        const char *word_end = skip_word(word, &more);
        bool has_province = more > 1 && !isascii((unsigned char)*word);
        bool is_another =
            characters >= SHORTEST_UNSPACED && (has_province || more >= SHORTEST_UNSPACED);
        if (!more || is_another)
            return (size_t)(end - *text);
        characters += more;
        end = word_end;
    }
}
