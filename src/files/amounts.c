#include "files/amounts.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "files/cell.h"

enum {
    AMOUNT_SIZE = 48,
    GROUP_DIGITS = 3,
    MOST_WHOLE_DIGITS = 12,
};

/* The size of a currency's sign, or of a space, that begins the text; or 0. */
static size_t ornament_size(const char *text)
{
    static const char *const ornaments[] = {"¥",   "￥",  "$",      "€",      "£",   "元",
                                            "/月", "RMB", "CNY",    "USD",    "EUR", "GBP",
                                            "'",   " ",   "\u00A0", "\u202F", NULL};
    for (const char *const *ornament = ornaments; *ornament; ornament++)
        if (text_starts_with(text, *ornament))
            return strlen(*ornament);
    return 0;
}

/* 3.00E+02 is 300. But 1.20E+03 has lost a digit, so it is left as it is, and refused. */
static void apply_exponent(char *text)
{
    if (!cell_is_scientific(text) || strcspn(text, ".,") != 1)
        return;
    size_t shown = strspn(text + 2, "0123456789");
    size_t exponent = strtoul(text + 2 + shown + 1, NULL, 10);
    if (exponent > shown)
        return;
    memmove(text + 1, text + 2, exponent);
    text[1 + exponent] = exponent < shown ? '.' : '\0';
    text[2 + shown] = '\0';
}

/* Leaves digits, points and commas. False if there is anything else, or no digit comes first. */
static bool strip_ornaments(const char *text, char bare[AMOUNT_SIZE])
{
    char narrow[AMOUNT_SIZE];
    size_t size = 0;
    if (!cell_narrow(text, narrow, sizeof narrow))
        return false;
    apply_exponent(narrow);
    for (const char *at = narrow; *at; at += MAX(ornament_size(at), 1))
        if (!ornament_size(at))
            bare[size++] = *at;
    bare[size] = '\0';
    return isdigit((unsigned char)*bare) && !bare[strspn(bare, "0123456789.,")];
}

/* Sets `*point` to the decimal mark, or to the end if there is none. False if that is unclear. */
static bool find_point(const char *bare, unsigned decimals, const char **point)
{
    const char *end = bare + strlen(bare), *first = strpbrk(bare, ".,"), *last = end;
    *point = end;
    if (!first)
        return true;
    while (!strchr(".,", *--last))
        continue;
    if (end - last - 1 != GROUP_DIGITS || *first != *last) {
        *point = last;
        return strchr(bare, *last) == last;
    }
    if (first != last)
        return true;
    /* One mark before three digits is ambiguous. Only its usual meaning is accepted, and only in
     * some currencies. */
    *point = *last == '.' ? last : end;
    return (*last == '.') == (decimals == GROUP_DIGITS);
}

bool amount_read(const char *text, unsigned decimals, int64_t *minor)
{
    char bare[AMOUNT_SIZE] = "";
    const char *point, *at = bare;
    if (!strip_ornaments(text, bare) || !find_point(bare, decimals, &point))
        return false;
    *minor = 0;
    for (unsigned digits = 0; at < point; at++) {
        bool is_digit = isdigit((unsigned char)*at);
        if (is_digit ? ++digits > MOST_WHOLE_DIGITS : strspn(at + 1, "0123456789") != GROUP_DIGITS)
            return false;
        *minor = is_digit ? *minor * 10 + (*at - '0') : *minor;
    }
    at += *at != '\0';
    for (unsigned place = 0; place < decimals; place++)
        *minor = *minor * 10 + (*at ? *at++ - '0' : 0);
    return !at[strspn(at, "0")];
}
