#include "decode/pasted.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"

/* Letters and digits, up to the next punctuation. */
struct word {
    const char *text;
    size_t size;
};

/* Consecutive words of hex. */
struct run {
    const char *start, *end;
    size_t bytes;
};

static const struct {
    const char *word;
    enum sender from;
} senders[] = {
    {"out", SENDER_HOST},      {"tx", SENDER_HOST},         {"send", SENDER_HOST},
    {"sent", SENDER_HOST},     {"host", SENDER_HOST},       {"request", SENDER_HOST},
    {"in", SENDER_DEVICE},     {"rx", SENDER_DEVICE},       {"recv", SENDER_DEVICE},
    {"device", SENDER_DEVICE}, {"received", SENDER_DEVICE}, {"reply", SENDER_DEVICE},
};

static const struct {
    const char *mark;
    enum sender from;
} marks[] = {
    {"> ", SENDER_HOST},
    {"< ", SENDER_DEVICE},
    {"发", SENDER_HOST},
    {"收", SENDER_DEVICE},
};

static bool is_wordy(char c)
{
    return isascii((unsigned char)c) && isalnum((unsigned char)c);
}

/* The length of a date or a time of day that starts here, or 0. 'd' stands for a digit. */
static size_t stamp_size(const char *text, const char *line)
{
    static const char *const patterns[] = {"dddd-dd-ddTdd:dd:dd", "dddd-dd-dd", "dddd/dd/dd",
                                           "dd:dd:dd"};
    /* Bytes with colons between them can look like a time, in the middle of a frame. */
    if (text > line + 1 && text[-1] == ':' && hex_digit(text[-2]) >= 0)
        return 0;
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        size_t n = 0;
        for (const char *want = patterns[i]; want[n]; n++)
            if (want[n] == 'd' ? !isdigit((unsigned char)text[n]) : text[n] != want[n])
                break;
        if (patterns[i][n] == '\0' && !(text[n] == ':' && is_wordy(text[n + 1])))
            return n + (text[n] == '.' ? 1 + strspn(text + n + 1, "0123456789") : 0);
    }
    return 0;
}

static bool next_word(const char **at, const char *line, struct word *word)
{
    while (**at && !is_wordy(**at))
        (*at)++;
    *word = (struct word){*at, stamp_size(*at, line)};
    if (word->size == 0)
        while (is_wordy(word->text[word->size]))
            word->size++;
    *at += word->size;
    return word->size > 0;
}

/* The digits of a word of hex, without the 0x, \x or H around them; or none. */
static struct word digits_of(struct word word)
{
    size_t prefix = strncasecmp(word.text, "0x", 2) == 0 ? 2 : word.text[0] == 'x';
    struct word digits = {word.text + prefix, word.size - prefix};
    if (digits.size == 3 && toupper((unsigned char)digits.text[2]) == 'H')
        digits.size--;
    bool whole_bytes = digits.size % 2 == 0 || (prefix == 2 && digits.size == 1);
    if (!whole_bytes || strspn(digits.text, "0123456789abcdefABCDEFX") < digits.size)
        digits.size = 0;
    return digits;
}

/* A dump starts each line with an offset, which is wider than the groups that follow it. */
static const char *skip_offset(const char *line)
{
    const char *at = line;
    struct word first, second;
    if (next_word(&at, line, &first) && next_word(&at, line, &second) &&
        text_starts_with(first.text, "0") && first.size >= 4 && first.size <= 8 &&
        first.size > second.size && digits_of(second).size == second.size)
        return second.text;
    return line;
}

/* A dump's column of characters, or a remark, is set apart from the bytes before it. */
static bool is_set_apart(const char *from, const char *to)
{
    for (; from < to; from++)
        if (strchr("|#;(/.", *from))
            return true;
    return false;
}

static struct run longest_run(const char *line)
{
    struct run best = {0}, run = {0};
    struct word word;
    for (const char *at = skip_offset(line); next_word(&at, line, &word);) {
        size_t bytes = (digits_of(word).size + 1) / 2;
        if (run.bytes == 0 || bytes == 0 || is_set_apart(run.end, word.text))
            run = (struct run){word.text};
        run.end = at;
        run.bytes += bytes;
        if (run.bytes > best.bytes)
            best = run;
    }
    return best;
}

static enum sender sender_before(const char *line, const char *hex)
{
    struct word word;
    for (const char *at = line; next_word(&at, line, &word) && at <= hex;)
        for (size_t i = 0; i < COUNT_OF(senders); i++)
            if (strlen(senders[i].word) == word.size &&
                strncasecmp(senders[i].word, word.text, word.size) == 0)
                return senders[i].from;
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (memmem(line, (size_t)(hex - line), marks[i].mark, strlen(marks[i].mark)))
            return marks[i].from;
    return SENDER_UNKNOWN;
}

static void add_bytes(struct pasted *pasted, struct word digits)
{
    for (size_t i = 0; i < digits.size; i += 2, pasted->size++) {
        int high = digits.size == 1 ? 0 : hex_digit(digits.text[i]);
        int low = hex_digit(digits.text[digits.size == 1 ? 0 : i + 1]);
        pasted->hidden[pasted->size] = high < 0 || low < 0;
        pasted->bytes[pasted->size] = (uint8_t)(high < 0 || low < 0 ? 0 : high << 4 | low);
    }
}

gh_status pasted_read_line(const char *line, struct pasted *pasted, gh_error *err)
{
    struct run run = line[0] == '#' ? (struct run){0} : longest_run(line);
    pasted->size = 0;
    pasted->from = SENDER_UNKNOWN;
    if (run.bytes > PASTED_MAX_BYTES)
        return FAIL(err, GH_LIMIT, "more than %d bytes of hex on one line", PASTED_MAX_BYTES);
    if (run.bytes == 0)
        return GH_OK;
    pasted->from = sender_before(line, run.start);
    struct word word;
    for (const char *at = run.start; at < run.end && next_word(&at, line, &word);)
        add_bytes(pasted, digits_of(word));
    return GH_OK;
}
