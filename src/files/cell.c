#include "files/cell.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"

static const char digits[] = "0123456789";

/* No-break, ideographic, thin and zero-width spaces, direction marks, and a stray BOM. */
static const char *const wide_spaces[] = {"\u00A0", "\u3000", "\u2009", "\u202F",
                                          "\u200B", "\u200E", "\u200F", "\uFEFF"};

static size_t space_at(const char *text)
{
    unsigned char first = (unsigned char)*text;

    if (first < 0x80)
        return first == ' ' || (first >= '\t' && first <= '\r');
    for (size_t i = 0; i < COUNT_OF(wide_spaces); i++)
        if (*text == *wide_spaces[i] && text_starts_with(text, wide_spaces[i]))
            return strlen(wide_spaces[i]);
    return 0;
}

static char *trim(char *text)
{
    for (size_t size; (size = space_at(text)) > 0;)
        text += size;
    char *end = text;
    for (char *at = text; *at;) {
        size_t size = space_at(at);
        at += size ? size : 1;
        if (!size)
            end = at;
    }
    *end = '\0';
    return text;
}

/* Takes one character of U+FF01 to U+FF5E as '!' to '~', and any space as ' '; else one byte. */
static char take_narrow(const char **text)
{
    const unsigned char *at = (const unsigned char *)*text;
    size_t space = space_at(*text);

    if (space) {
        *text += space;
        return ' ';
    }
    if (at[0] == 0xEF &&
        ((at[1] == 0xBC && at[2] >= 0x81) || (at[1] == 0xBD && at[2] >= 0x80 && at[2] <= 0x9E))) {
        *text += 3;
        return (char)(' ' + ((at[1] & 1) << 6 | (at[2] & 0x3F)));
    }
    return *(*text)++;
}

bool cell_looks_like_formula(const char *text)
{
    char first = ' ';

    if (*text == '\t' || *text == '\r')
        return true;
    while (first == ' ')
        first = take_narrow(&text);
    return first != '\0' && strchr("=+-@", first);
}

static bool has_apostrophe(const char *text)
{
    if (*text++ != '\'')
        return false;
    /* An apostrophe is a guard only before text that needs one. A name may begin with its own. */
    return cell_looks_like_formula(text) || *text == '\'' ||
           isdigit((unsigned char)take_narrow(&text));
}

static bool is_text_formula(const char *text)
{
    const char *quote = text_starts_with(text, "=\"") ? strchr(text + 2, '"') : NULL;

    return quote && quote[1] == '\0';
}

bool cell_is_wrapped(const char *text)
{
    return has_apostrophe(text) || is_text_formula(text);
}

char *cell_clean(char *text)
{
    text = trim(text);
    if (has_apostrophe(text))
        return trim(text + 1);
    if (!is_text_formula(text))
        return text;
    text[strlen(text) - 1] = '\0';
    return trim(text + 2);
}

static bool copy_narrow(const char *text, char *out, size_t size, bool fold)
{
    size_t used = 0;

    while (*text && used + 1 < size) {
        unsigned char c = (unsigned char)take_narrow(&text);
        if (!fold || c >= 0x80)
            out[used++] = (char)c;
        else if (isalnum(c))
            out[used++] = (char)tolower(c);
    }
    out[*text ? 0 : used] = '\0';
    return *text == '\0';
}

bool cell_narrow(const char *text, char *narrow, size_t size)
{
    return copy_narrow(text, narrow, size, false);
}

bool cell_fold(const char *text, char *folded, size_t size)
{
    return copy_narrow(text, folded, size, true);
}

/* A number with a single comma is left alone, since 254,123 is a card's area and ID. */
static void drop_thousands_marks(char *text)
{
    char *first = text + strspn(text, digits), *at = first;
    char mark = *first;

    if (first == text || first > text + 3 || !mark || !strchr(",. '", mark))
        return;
    while (*at == mark && strspn(at + 1, digits) == 3)
        at += 4;
    if (at - first < (mark == ',' || mark == '.' ? 8 : 4) || *at == mark)
        return;
    for (at = first; *at; at++)
        if (*at != mark)
            *first++ = *at;
    *first = '\0';
}

void cell_join_lines(char *text)
{
    char *out = text;
    bool after_control = false;

    for (; *text; text++) {
        bool no_break = *text == *wide_spaces[0] && text[1] == wide_spaces[0][1];
        bool control = (unsigned char)*text < ' ' || *text == '\x7F' || no_break;
        text += no_break;
        if (!control || !after_control)
            *out++ = control ? ' ' : *text;
        after_control = control;
    }
    *out = '\0';
}

static void drop_exact_exponent(char *text)
{
    if (!cell_is_scientific(text) || strspn(text, digits) != 1 || strcspn(text, ".,") != 1)
        return;

    size_t decimals = strspn(text + 2, digits);
    if (strtoul(text + 2 + decimals + 1, NULL, 10) != decimals)
        return;
    memmove(text + 1, text + 2, decimals);
    text[1 + decimals] = '\0';
}

void cell_tidy_whole_number(char *text)
{
    drop_exact_exponent(text);
    drop_thousands_marks(text);

    char *mark = text + strspn(text, digits);
    /* Three zeros after the mark would be thousands, and five would be the ID of a printed card
     * number, so neither is dropped. */
    if (mark > text && (*mark == '.' || *mark == ',') &&
        (text_equal(mark + 1, "0") || text_equal(mark + 1, "00")))
        *mark = '\0';
}

bool cell_is_scientific(const char *text)
{
    const char *at = text + strspn(text, digits);
    bool has_fraction = *at == '.' || *at == ',';

    if (at == text)
        return false;
    if (has_fraction)
        at += 1 + strspn(at + 1, digits);
    /* Without a point or a sign, 12E45 is as likely to be hex, or somebody's ID. */
    if (toupper((unsigned char)*at++) != 'E' || (!has_fraction && *at != '+'))
        return false;
    at += *at == '+';
    return *at && at[strspn(at, digits)] == '\0';
}

static bool is_among(const char *text, const char *const *words)
{
    for (; *words; words++)
        if (strcasecmp(text, *words) == 0)
            return true;
    return false;
}

bool cell_is_error(const char *text)
{
    static const char *const errors[] = {"#N/A",  "#REF!",  "#VALUE!", "#NAME?", "#DIV/0!",
                                         "#NUM!", "#NULL!", "#SPILL!", "#ERROR", NULL};

    return *text == '#' && (is_among(text, errors) || (text[1] && !text[strspn(text, "#")]));
}

enum cell_answer cell_yes_or_no(const char *text)
{
    /* A bare X is in neither list: it is a tick to some people and a cross to others. */
    static const char *const yes[] = {"y",    "yes",  "true", "t", "1", "是", "有",
                                      "允许", "允許", "真",   "√", "✓", "✔",  NULL};
    static const char *const no[] = {"",   "n",    "no",     "false", "f", "0", "-", "否", "无",
                                     "無", "禁止", "不允许", "假",    "×", "✗", "✘", NULL};
    char word[16];

    if (!cell_narrow(text, word, sizeof word))
        return CELL_NEITHER;
    cell_tidy_whole_number(word);
    if (is_among(word, yes))
        return CELL_YES;
    return is_among(word, no) ? CELL_NO : CELL_NEITHER;
}

enum cell_answer cell_on_or_off(const char *text)
{
    static const char *const on[] = {"on",      "active",   "enable", "enabled", "normal", "valid",
                                     "current", "employed", "inuse",  "checked", "正常",   "启用",
                                     "已启用",  "啟用",     "有效",   "在职",    "在職",   "在用",
                                     "激活",    "已激活",   "开",     "开通",    "试用",   NULL};
    static const char *const off[] = {
        "off",       "inactive",  "disable", "disabled",   "deactive", "deactivated", "notactive",
        "invalid",   "expired",   "lost",    "stolen",     "blocked",  "suspended",   "revoked",
        "cancelled", "canceled",  "deleted", "terminated", "resigned", "retired",     "left",
        "leaver",    "unchecked", "停用",    "已停用",     "禁用",     "已禁用",      "未启用",
        "无效",      "失效",      "过期",    "已过期",     "挂失",     "已挂失",      "掛失",
        "注销",      "已注销",    "离职",    "已离职",     "離職",     "退休",        "冻结",
        "退卡",      "关",        NULL};
    char word[32];

    if (text_equal(text, "-1")) /* True, as Access stores it. */
        return CELL_YES;
    if (cell_fold(text, word, sizeof word) && (is_among(word, on) || is_among(word, off)))
        return is_among(word, on) ? CELL_YES : CELL_NO;
    return cell_yes_or_no(text);
}

bool cell_is_code(const char *text)
{
    return strlen(text) <= 1 || !text[strspn(text, "-.0123456789")];
}

bool cell_is_placeholder(const char *text)
{
    static const char *const words[] = {"-",
                                        "--",
                                        "---",
                                        "–",
                                        "—",
                                        "——",
                                        "/",
                                        "n/a",
                                        "na",
                                        "n.a.",
                                        "none",
                                        "null",
                                        "(null)",
                                        "nil",
                                        "无",
                                        "無",
                                        "不限",
                                        "0000-00-00",
                                        "0000-00-00 00:00:00",
                                        NULL};
    char word[24];

    return cell_narrow(text, word, sizeof word) && is_among(word, words);
}
