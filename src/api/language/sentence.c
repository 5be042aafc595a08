#include "api/language/sentence.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

enum {
    MOST_ARGUMENTS = 8,
    MOST_NESTING = 6,
    LONGEST_MESSAGE = sizeof((gh_error){0}).message,
};

/* A cause, or a message within a message, follows this. Users' text never does. */
#define BEFORE_CAUSE ": "
#define WITH_CONTEXT "%s" BEFORE_CAUSE "%s" /* As gh_error_prefix joins them. */

struct slice {
    const char *start, *end;
};

struct conversion {
    size_t size;     /* In the format. */
    size_t position; /* From "%2$s"; or 0. */
    char type;       /* 's', 'c', 'X', or 'd' for any decimal. */
};

struct match {
    const struct message *message;
    size_t literal_bytes; /* The more, the surer. */
    struct slice arguments[MOST_ARGUMENTS];
    bool is_cause[MOST_ARGUMENTS];
};

static size_t size_of(struct slice text)
{
    return (size_t)(text.end - text.start);
}

static bool is_conversion(const char *format)
{
    return format[0] == '%' && format[1] != '%';
}

/* xgettext writes "%" PRId64 as %<PRId64>. */
static struct conversion conversion_at(const char *format)
{
    char *at;
    size_t position = strtoul(format + 1, &at, 10);
    size_t size = *at == '$' ? (size_t)(at + 1 - format) : 1;
    size += strspn(format + size, "-0123456789.*hljzt");
    struct conversion conversion = {size + 1, *at == '$' ? position : 0, format[size]};
    if (conversion.type == '<')
        conversion.size = size + strcspn(format + size, ">") + 1;
    if (!strchr("scX", conversion.type))
        conversion.type = 'd';
    return conversion;
}

/* How much of the text a conversion could have made, at most. */
static size_t longest_argument(char type, struct slice text)
{
    size_t size = 0;
    if (type == 's' || type == 'c')
        return type == 's' ? size_of(text) : MIN(size_of(text), 1);
    while (size < size_of(text) &&
           (type == 'X' ? isxdigit((uint8_t)text.start[size])
                        : isdigit((uint8_t)text.start[size]) || (size == 0 && *text.start == '-')))
        size++;
    return size;
}

static size_t size_before_cause(struct slice text)
{
    size_t size = 0;
    while (size < size_of(text) && !text_starts_with(text.start + size, BEFORE_CAUSE))
        size++;
    return size;
}

static bool follows_colon(const char *at, const char *format)
{
    size_t size = strlen(BEFORE_CAUSE);
    return (size_t)(at - format) >= size && text_starts_with(at - size, BEFORE_CAUSE);
}

/* Matches the rest of a format, from its Nth argument on. Each takes as little as it can. */
static bool matches(const char *format, struct slice text, size_t n, struct match *match)
{
    for (; *format && !is_conversion(format); format++, text.start++) {
        format += *format == '%';
        if (text.start == text.end || *text.start != *format)
            return false;
    }
    if (!*format || n == MOST_ARGUMENTS)
        return !*format && text.start == text.end;

    struct conversion conversion = conversion_at(format);
    size_t longest = longest_argument(conversion.type, text);
    /* A message that starts with a name must not swallow the context that stands before it. */
    if (format == match->message->english)
        longest = MIN(longest, size_before_cause(text));
    for (size_t size = conversion.type != 's'; size <= longest; size++) {
        if (matches(format + conversion.size, (struct slice){text.start + size, text.end}, n + 1,
                    match)) {
            match->arguments[n] = (struct slice){text.start, text.start + size};
            match->is_cause[n] = follows_colon(format, match->message->english);
            match->literal_bytes -= size;
            return true;
        }
    }
    return false;
}

static struct match best_match(struct slice text)
{
    const struct catalogue *catalogue = catalogue_get();
    struct match best = {0};
    for (size_t i = 0; i < catalogue->count; i++) {
        struct match match = {&catalogue->items[i], size_of(text)};
        if (matches(match.message->english, text, 0, &match) &&
            match.literal_bytes > best.literal_bytes)
            best = match;
    }
    return best;
}

static void translate(struct slice text, unsigned depth, struct buffer *out)
{
    struct match match = depth < MOST_NESTING ? best_match(text) : (struct match){0};
    if (!match.message) {
        buffer_append(out, text.start, size_of(text));
        return;
    }
    match.is_cause[0] |= text_equal(match.message->english, WITH_CONTEXT);
    size_t next = 0;
    for (const char *at = match.message->chinese; *at;) {
        if (!is_conversion(at)) {
            at += *at == '%';
            buffer_append(out, at++, 1);
            continue;
        }
        struct conversion conversion = conversion_at(at);
        size_t n = MIN(conversion.position ? conversion.position - 1 : next, MOST_ARGUMENTS - 1);
        if (match.is_cause[n])
            translate(match.arguments[n], depth + 1, out);
        else
            buffer_append(out, match.arguments[n].start, size_of(match.arguments[n]));
        at += conversion.size;
        next++;
    }
}

void sentence_translate(const char *english, struct buffer *out)
{
    size_t size = strlen(english);
    if (size < LONGEST_MESSAGE)
        translate((struct slice){english, english + size}, 0, out);
    else
        buffer_append(out, english, size);
}
