#include "rules/erasure_text.h"

#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"

#define DIGITS        "0123456789"
#define PHONE_SPACERS " -.()"

enum {
    FEWEST_PHONE_DIGITS = 7, /* A shorter number could as well be an amount or a room. */
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/*
 * Whether the character belongs to a script that puts spaces between words. Nearly all such
 * characters take one or two bytes in UTF-8.
 */
static bool is_word_character(const char *at)
{
    uint8_t first = (uint8_t)*at, lower = first | 0x20;
    return is_digit(*at) || (lower >= 'a' && lower <= 'z') || (first >= 0xC3 && first <= 0xDF);
}

static bool is_inside_word(const char *text, const char *at)
{
    if (at == text || !is_word_character(at))
        return false;
    do
        at--;
    while (at > text && ((uint8_t)*at & 0xC0) == 0x80);
    return is_word_character(at);
}

/* A single character or a bare number would match too much text that is not a name. */
static bool is_searchable(const char *name)
{
    return text_characters(name) > 1 && name[strspn(name, DIGITS PHONE_SPACERS)] != '\0';
}

/* A one-word name must match in letter case, so that erasing Bill does not erase every "bill". */
static bool stands_at(const char *text, const char *at, const char *name)
{
    size_t size = strlen(name);
    int order = strchr(name, ' ') ? strncasecmp(at, name, size) : strncmp(at, name, size);
    return order == 0 && !is_inside_word(text, at) && !is_inside_word(text, at + size);
}

/* Returns the size of the longest of the names that starts at this position, or 0. */
static size_t name_at(json_t *names, const char *text, const char *at)
{
    size_t longest = 0;
    for (void *item = json_object_iter(names); item; item = json_object_iter_next(names, item)) {
        const char *name = json_object_iter_key(item);
        if (stands_at(text, at, name) && is_searchable(name))
            longest = MAX(longest, strlen(name));
    }
    return longest;
}

/*
 * Returns the size of the text at this position that has the number's digits, however it is spaced;
 * or 0.
 */
static size_t number_at(const char *number, const char *start)
{
    const char *at = start;
    unsigned digits = 0;
    for (; *number && strchr(DIGITS PHONE_SPACERS, *number); number++) {
        if (!is_digit(*number))
            continue;
        at += digits > 0 ? strspn(at, PHONE_SPACERS) : 0;
        if (*at++ != *number)
            return 0;
        digits++;
    }
    return digits >= FEWEST_PHONE_DIGITS && !is_digit(*at) ? (size_t)(at - start) : 0;
}

/* A phone field may hold several numbers, and each may be written with or without its prefix. */
static size_t phone_at(const char *phone, const char *at)
{
    size_t longest = 0;
    for (const char *number = phone; *(number += strcspn(number, DIGITS));) {
        longest = MAX(longest, number_at(number, at));
        longest = MAX(longest, number_at(number + strspn(number, DIGITS), at));
        number += strspn(number, DIGITS PHONE_SPACERS);
    }
    return longest;
}

static size_t any_phone_at(json_t *phones, const char *at)
{
    size_t longest = 0;
    if (!is_digit(*at))
        return 0;
    for (void *item = json_object_iter(phones); item; item = json_object_iter_next(phones, item))
        longest = MAX(longest, phone_at(json_object_iter_key(item), at));
    return longest;
}

bool erasure_replace_in_text(const struct erasure *erasure, const char *text, struct buffer *out)
{
    bool found = false;
    for (const char *at = text; *at;) {
        size_t theirs = MAX(name_at(erasure->names, text, at), any_phone_at(erasure->phones, at));
        size_t others = name_at(erasure->other_names, text, at);
        /* A longer name wins, so 王伟民 survives the erasure of 王伟. An identical name is erased.
         */
        if (theirs > 0 && theirs >= others) {
            buffer_append_text(out, erasure->marker);
            at += theirs;
            found = true;
        } else {
            buffer_append(out, at, MAX(others, 1));
            at += MAX(others, 1);
        }
    }
    return found;
}

bool erasure_occurs_in_text(const struct erasure *erasure, const char *text)
{
    json_t *names = erasure->names;
    for (void *item = json_object_iter(names); item; item = json_object_iter_next(names, item))
        if (strcasestr(text, json_object_iter_key(item)))
            return true;
    for (const char *at = text; json_object_size(erasure->phones) > 0 && *at; at++)
        if (any_phone_at(erasure->phones, at))
            return true;
    return false;
}
