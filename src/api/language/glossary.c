#include "api/language/glossary.h"

#include <ctype.h>
#include <string.h>

#include "api/language/catalogue.h"
#include "base/text.h"

static bool is_in_word(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_';
}

static bool is_chinese(char byte)
{
    return !isascii((unsigned char)byte);
}

/* Returns the longest phrase that starts here and ends at the end of a word, or NULL. */
static const struct translation *longest_phrase(const char *text)
{
    const struct catalogue *glossary = catalogue_of_frames();
    const struct translation *best = NULL;
    for (size_t i = 0; i < glossary->count; i++) {
        const char *phrase = glossary->items[i].english;
        if (*phrase != *text || !text_starts_with(text, phrase))
            continue;
        size_t size = strlen(phrase);
        bool splits_word = is_in_word(text[size - 1]) && is_in_word(text[size]);
        if (!splits_word && (!best || size > strlen(best->english)))
            best = &glossary->items[i];
    }
    return best;
}

/* Returns the size of the word that starts here, or 1 if none does. */
static size_t token_size(const char *text)
{
    size_t size = 1;
    while (is_in_word(*text) && is_in_word(text[size]))
        size++;
    return size;
}

void glossary_translate(const char *english, struct buffer *out)
{
    for (char last = '\0'; *english;) {
        const struct translation *phrase = longest_phrase(english);
        /* No space stands between Chinese words. */
        const struct translation *next =
            !phrase && *english == ' ' ? longest_phrase(english + 1) : NULL;
        if (next && is_chinese(last) && is_chinese(*next->chinese)) {
            english++;
            phrase = next;
        }
        const char *text = phrase ? phrase->chinese : english;
        size_t size = phrase ? strlen(text) : token_size(text);
        buffer_append(out, text, size);
        last = text[size - 1];
        english += phrase ? strlen(phrase->english) : size;
    }
}
