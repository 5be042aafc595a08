/*
 * Everything here is built as messages, which become text in the reader's language as they leave.
 * A function that makes one gives NULL when out of memory, and passes on a NULL that it is given.
 */
#include "site/overview/audit_word_ops.h"

#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "rules/currency.h"
#include "site/overview/history_ops.h"
#include "store/audit_names.h"
#include "util/captions.h"
#include "util/json.h"
#include "util/message_json.h"

#define TIME_SHAPE "0000-00-00T00:00:00"

struct wording {
    const char *action;
    const json_t *names;
    struct currency currency;
};

static json_t *value_words(const struct wording *wording, const char *member, json_t *value);

/* Wraps a user's own text, so that it is never translated. */
static json_t *verbatim(const char *text)
{
    return caption_message(NULL, text);
}

/* These two functions take ownership of their parts. */
static json_t *append(json_t *parts, json_t *part)
{
    if (json_array_append_new(parts, part) == 0)
        return parts;
    json_decref(parts);
    return NULL;
}

static json_t *join(json_t *parts, const char *separator)
{
    struct buffer format = {0};
    for (size_t i = 0; i < json_array_size(parts); i++) {
        buffer_append_text(&format, i ? separator : "");
        buffer_append_text(&format, "%s");
    }
    json_t *joined =
        json_pack("{ss so}", "msgid", format.size ? buffer_text(&format) : "%s", "args", parts);
    if (format.failed) {
        json_decref(joined);
        joined = NULL;
    }
    buffer_free(&format);
    return joined;
}

static bool is_time(const char *text)
{
    for (const char *shape = TIME_SHAPE; *shape; shape++, text++)
        if (*shape == '0' ? *text < '0' || *text > '9' : *text != *shape)
            return false;
    return strlen(text) == strlen("+08:00") || text_equal(text, "Z");
}

static json_t *text_words(const char *text, enum shown_as shown)
{
    if (!is_time(text))
        return caption_message(caption_of_value(shown, text), text);
    char time[sizeof TIME_SHAPE];
    text_copy(time, sizeof time, text);
    time[strcspn(TIME_SHAPE, "T")] = ' ';
    return verbatim(time);
}

static json_t *number_words(const struct wording *wording, const char *member, json_int_t number,
                            enum shown_as shown)
{
    char text[CURRENCY_TEXT_SIZE + CURRENCY_CODE_SIZE + 1];
    const char *name = store_audit_name(wording->names, member, number);
    if (name)
        return text_words(name, SHOWN_AS_IT_IS);
    if (shown == SHOWN_AS_MONEY && text_equal(wording->currency.code, "CNY"))
        text_format(text, sizeof text, "%s¥%s", number < 0 ? "-" : "",
                    MONEY_TEXT(llabs(number), wording->currency));
    else if (shown == SHOWN_AS_MONEY)
        text_format(text, sizeof text, "%s %s", MONEY_TEXT(number, wording->currency),
                    wording->currency.code);
    else
        text_format(text, sizeof text, "%s%" JSON_INTEGER_FORMAT,
                    store_audit_is_named(wording->action, member) ? "#" : "", number);
    return verbatim(text);
}

/* NOLINTNEXTLINE(misc-no-recursion): the parser bounds the depth */
static json_t *list_words(const struct wording *wording, const char *member, const json_t *list)
{
    json_t *parts = json_array();
    size_t count = json_array_size(list);
    for (size_t i = 0; i < MIN(count, AUDIT_MOST_LISTED); i++)
        parts = append(parts, value_words(wording, member, json_array_get(list, i)));
    if (count > AUDIT_MOST_LISTED)
        parts = append(parts, message_new(TEXT("and %zu more"), count - AUDIT_MOST_LISTED));
    return join(parts, json_is_object(json_array_get(list, 0)) ? "; " : ", ");
}

static bool is_empty(const json_t *value)
{
    return !value || json_is_null(value) || (json_is_array(value) && !json_array_size(value)) ||
           (json_is_string(value) && !json_string_length(value));
}

static bool is_shown(const struct wording *wording, const char *member)
{
    const struct caption *caption = caption_of_field(wording->action, member);
    return !caption || caption->shown != NOT_SHOWN;
}

static json_t *caption_words(const struct wording *wording, const char *member)
{
    return caption_message(caption_of_field(wording->action, member), member);
}

/* A record may be in a currency of its own, as a tariff's rules are. */
static struct wording within(const struct wording *outer, const json_t *record)
{
    struct wording inner = *outer;
    struct currency own;
    const char *code = member_text(record, "currency");
    const json_t *decimals = json_object_get(record, "decimals");
    if (code && !text_equal(code, outer->currency.code) && currency_from_code(code, &own))
        inner.currency = own;
    if (json_is_integer(decimals) &&
        (uint64_t)json_integer_value(decimals) <= CURRENCY_MOST_DECIMALS)
        inner.currency.decimals = (unsigned)json_integer_value(decimals);
    return inner;
}

/* NOLINTNEXTLINE(misc-no-recursion): the parser bounds the depth */
static json_t *record_words(const struct wording *outer, json_t *record, const char *separator)
{
    struct wording wording = within(outer, record);
    json_t *parts = json_array(), *value;
    const char *member;
    json_object_foreach (record, member, value)
        if (!is_empty(value) && is_shown(&wording, member))
            parts = append(parts, json_pack("{ss s[oo]}", "msgid", "%s: %s", "args",
                                            caption_words(&wording, member),
                                            value_words(&wording, member, value)));
    return join(parts, separator);
}

/* NOLINTNEXTLINE(misc-no-recursion): the parser bounds the depth */
static json_t *value_words(const struct wording *wording, const char *member, json_t *value)
{
    const struct caption *caption = caption_of_field(wording->action, member);
    /* A member with no caption is a key of a map, such as a door's name in a map of schedules. */
    enum shown_as shown = caption ? caption->shown : SHOWN_AS_NAME;
    if (is_empty(value))
        return verbatim("");
    if (json_is_message(value))
        return json_incref(value);
    if (json_is_object(value))
        return record_words(wording, value, ", ");
    if (json_is_array(value))
        return list_words(wording, member, value);
    if (json_is_string(value))
        return text_words(json_string_value(value), shown);
    if (json_is_integer(value))
        return number_words(wording, member, json_integer_value(value), shown);
    if (json_is_real(value))
        return message_new("%g", json_real_value(value));
    return json_is_true(value) ? message_new(TEXT("yes")) : message_new(TEXT("no"));
}

static json_t *list_fields(const struct wording *wording, json_t *request)
{
    json_t *fields = json_array(), *value;
    const char *member;
    json_object_foreach (request, member, value)
        if (is_shown(wording, member))
            fields = append(fields, json_pack("{ss so so}", "field", member, "caption",
                                              caption_words(wording, member), "value",
                                              value_words(wording, member, value)));
    return fields;
}

/* An object of the list's items, in order, each under its own JSON text. */
static json_t *index_items(const json_t *list)
{
    json_t *index = json_object();
    for (size_t i = 0; index && i < json_array_size(list); i++) {
        json_t *item = json_array_get(list, i);
        char *text = json_dumps(item, JSON_ENCODE_ANY | JSON_SORT_KEYS | JSON_COMPACT);
        if (!text || json_object_set(index, text, item) != 0) {
            json_decref(index);
            index = NULL;
        }
        free(text);
    }
    return index;
}

static json_t *difference_words(const struct wording *wording, const char *member, json_t *own,
                                const json_t *other)
{
    json_t *different = json_array(), *item;
    const char *text;
    json_object_foreach (own, text, item)
        if (!json_object_get(other, text))
            different = append(different, json_incref(item));
    if (!different)
        return NULL;
    size_t unchanged = json_object_size(own) - json_array_size(different);
    json_t *words = json_array_size(different)
                        ? list_words(wording, member, different)
                        : message_new(TEXT("only the %zu that are unchanged"), unchanged);
    if (unchanged && json_array_size(different))
        words = join(append(append(json_array(), words),
                            message_new(TEXT("(%zu more are unchanged)"), unchanged)),
                     " ");
    json_decref(different);
    return words;
}

/* One side of a change. Two long lists that are cut short may read alike, so they show what
 * differs. */
static json_t *side_words(const struct wording *wording, const char *member, json_t *value,
                          const json_t *other)
{
    size_t count = json_array_size(value), other_count = json_array_size(other);
    if (count == 0 || MAX(count, other_count) <= AUDIT_MOST_LISTED)
        return value_words(wording, member, value);
    json_t *own = index_items(value), *others = index_items(other), *words = NULL;
    /* Where items repeat, as a rota's shifts do, their places matter. */
    bool repeats = json_object_size(own) < count || json_object_size(others) < other_count;
    if (own && others)
        words = repeats ? value_words(wording, member, value)
                        : difference_words(wording, member, own, others);
    json_decref(own);
    json_decref(others);
    return words;
}

static json_t *add_change(json_t *changes, const struct wording *wording, const char *member,
                          const json_t *before, const json_t *after)
{
    json_t *was = json_object_get(before, member), *now = json_object_get(after, member);
    if (json_equal(was, now) || (is_empty(was) && is_empty(now)) || !is_shown(wording, member))
        return changes;
    struct wording old = within(wording, before), fresh = within(wording, after);
    return append(changes, json_pack("{ss so so so}", "field", member, "caption",
                                     caption_words(wording, member), "was",
                                     side_words(&old, member, was, now), "now",
                                     side_words(&fresh, member, now, was)));
}

static json_t *list_changes(const struct wording *wording, json_t *before, json_t *after)
{
    json_t *changes = json_array(), *unused;
    const char *member;
    json_object_foreach (before, member, unused)
        changes = add_change(changes, wording, member, before, after);
    json_object_foreach (after, member, unused)
        if (!json_object_get(before, member))
            changes = add_change(changes, wording, member, before, after);
    return changes;
}

static bool add_words(json_t *entry)
{
    const struct wording bare = {member_text(entry, "action"), json_object_get(entry, "names")};
    struct wording wording = within(&bare, bare.names);
    json_t *request = json_object_get(entry, "request");
    json_t *words = json_pack(
        "{so so so}", "summary", record_words(&wording, request, " · "), "fields",
        list_fields(&wording, request), "changes",
        list_changes(&wording, json_object_get(entry, "before"), json_object_get(entry, "after")));
    json_object_del(entry, "names");
    return json_object_update_new(entry, words) == 0;
}

gh_status audit_words_list(struct op *op)
{
    size_t index;
    json_t *entry;
    TRY(audit_list_with_names(op));
    json_array_foreach (json_object_get(op->out, "items"), index, entry)
        if (!add_words(entry))
            return FAIL_MEMORY(op->err);
    return GH_OK;
}
