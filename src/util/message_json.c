#include "util/message_json.h"

#include <stdlib.h>
#include <string.h>

#include "base/message.h"
#include "util/json.h"

/* The part at *next, with all of its arguments. Moves *next past them. */
static json_t *take_part(const char *text, const struct message_parts *parts, size_t *next)
{
    const struct message_part *part = &parts->items[(*next)++];
    if (!part->id)
        return json_stringn(text + part->start, (size_t)(part->end - part->start));
    json_t *args = json_array();
    int failed = 0;
    while (*next < parts->count && parts->items[*next].depth > part->depth)
        failed |= json_array_append_new(args, take_part(text, parts, next));
    json_t *message = failed ? NULL : json_pack("{ss sO}", "msgid", part->id, "args", args);
    json_decref(args);
    return message;
}

json_t *message_of_error(const gh_error *err)
{
    if (!err)
        return json_null();
    struct message_parts parts;
    message_load_parts(err, &parts);
    size_t next = 0;
    json_t *message = parts.count ? take_part(err->message, &parts, &next) : NULL;
    return message ? message : json_string(err->message);
}

json_t *message_vnew(const char *id, va_list args)
{
    gh_error words;
    error_vset(&words, GH_OK, NULL, id, args);
    return message_of_error(&words);
}

json_t *message_new(const char *id, ...)
{
    va_list args;
    va_start(args, id);
    json_t *message = message_vnew(id, args);
    va_end(args);
    return message;
}

bool json_is_message(const json_t *value)
{
    return json_object_size(value) == 2 && member_text(value, "msgid") &&
           json_is_array(json_object_get(value, "args"));
}

/* Appends a format's literal text, in which "%%" is one percent sign. */
static void append_words(const char *start, const char *end, struct buffer *out)
{
    for (const char *at = start; at < end; at++) {
        at += at[0] == '%' && at[1] == '%';
        buffer_append(out, at, 1);
    }
}

/*
 * An argument after a colon is a cause, such as strerror's, and may have its own translation. Any
 * other argument may be a user's text, and is never translated.
 */
static bool is_cause(const char *id, size_t argument)
{
    size_t size = 0, before = strlen(MESSAGE_BEFORE_CAUSE);
    const char *at = id;
    for (size_t i = 0; at && i <= argument; i++)
        at = message_next_conversion(at + size, &size);
    return at && (size_t)(at - id) >= before &&
           memcmp(at - before, MESSAGE_BEFORE_CAUSE, before) == 0;
}

void message_render(const json_t *message, message_lookup *lookup, struct buffer *out)
{
    if (!json_is_message(message)) {
        const char *text = json_is_string(message) ? json_string_value(message) : "";
        buffer_append_text(out, lookup ? lookup(text) : text);
        return;
    }
    const char *id = member_text(message, "msgid");
    const char *rest = lookup ? lookup(id) : id, *conversion;
    size_t size;
    for (size_t next = 0; (conversion = message_next_conversion(rest, &size)); next++) {
        append_words(rest, conversion, out);
        char *after_number;
        size_t position = strtoul(conversion + 1, &after_number, 10);
        size_t index = *after_number == '$' ? position - 1 : next; /* As in "%2$s". */
        const json_t *argument = json_array_get(json_object_get(message, "args"), index);
        message_render(argument, json_is_message(argument) || is_cause(id, index) ? lookup : NULL,
                       out);
        rest = conversion + size;
    }
    append_words(rest, rest + strlen(rest), out);
}
