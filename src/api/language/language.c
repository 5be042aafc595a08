#include "api/language/language.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "api/language/catalogue.h"
#include "api/language/glossary.h"
#include "base/text.h"
#include "util/json.h"
#include "util/message_json.h"

/*
 * The members that may hold a message's bare id, which has no arguments. No route takes a user's
 * text under these names.
 */
static const char *const prose_keys[] = {"message", "warnings", "problem", "failure",
                                         "why",     "caption",  "hint",    NULL};
/* The audit trail's copies of what was sent and stored stay in English. */
static const char *const verbatim_keys[] = {"request", "before", "after", NULL};

/* The field of a frame whose value is somebody's own text. */
#define VERBATIM_FIELD "text"

typedef void translator(const char *english, struct buffer *out);

static bool names(const char *range, const char *tag)
{
    return strncasecmp(range, tag, strlen(tag)) == 0 && !isalpha((unsigned char)range[strlen(tag)]);
}

enum language language_preferred(const char *header)
{
    enum language preferred = LANGUAGE_ENGLISH;
    double best = 0;
    for (const char *range = header; range && *range; range += strcspn(range, ",")) {
        range += strspn(range, ", \t");
        const char *quality = memchr(range, '=', strcspn(range, ","));
        double weight = quality ? strtod(quality + 1, NULL) : 1;
        if (weight > best && (names(range, "zh") || names(range, "en") || *range == '*')) {
            preferred = names(range, "zh") ? LANGUAGE_CHINESE : LANGUAGE_ENGLISH;
            best = weight;
        }
    }
    return preferred;
}

static void translate_id(const char *english, struct buffer *out)
{
    buffer_append_text(out, catalogue_lookup(english));
}

/* Returns NULL for a member that holds no text written by the server. */
static translator *translator_for(const json_t *object, const char *key)
{
    if (text_index(prose_keys, key) >= 0)
        return translate_id;
    if (!json_object_get(object, "hex"))
        return NULL;
    if (json_object_get(object, "fields"))
        return text_equal(key, "summary") ? glossary_translate : NULL;
    const char *field = member_text(object, "name");
    if (!field || !json_object_get(object, "offset"))
        return NULL;
    bool is_meaning = text_equal(key, "value") && !text_equal(field, VERBATIM_FIELD);
    return is_meaning || text_equal(key, "name") ? glossary_translate : NULL;
}

static bool holds_message(json_t *value)
{
    if (json_is_message(value))
        return true;
    const char *key;
    size_t index;
    json_t *member;
    json_array_foreach (value, index, member)
        if (holds_message(member))
            return true;
    json_object_foreach (value, key, member)
        if (holds_message(member))
            return true;
    return false;
}

static json_t *finish_text(struct buffer *text)
{
    json_t *string = text->failed ? NULL : json_string(buffer_text(text));
    buffer_free(text);
    return string;
}

/* `how` translates the plain text in this value into Chinese. NULL leaves that text alone. */
static json_t *translate(enum language language, json_t *value, translator *how)
{
    bool is_chinese = language == LANGUAGE_CHINESE;
    struct buffer text = {0};
    if (json_is_message(value)) {
        message_render(value, is_chinese ? catalogue_lookup : NULL, &text);
        return finish_text(&text);
    }
    if (how && json_is_string(value)) {
        how(json_string_value(value), &text);
        return finish_text(&text);
    }
    if (is_chinese ? !json_is_array(value) && !json_is_object(value) : !holds_message(value))
        return json_incref(value);

    json_t *copy = json_copy(value), *member;
    const char *key;
    size_t index;
    int failed = 0;
    json_array_foreach (value, index, member)
        failed |= json_array_set_new(copy, index, translate(language, member, how));
    json_object_foreach (value, key, member) {
        json_t *said = is_chinese && text_index(verbatim_keys, key) < 0
                           ? translate(language, member, translator_for(value, key))
                           : translate(LANGUAGE_ENGLISH, member, NULL);
        failed |= json_object_set_new(copy, key, said);
    }
    if (!failed)
        return copy;
    json_decref(copy);
    return NULL;
}

json_t *language_translate(enum language language, json_t *answer)
{
    return translate(language, answer, NULL);
}

char *language_dump(enum language language, const json_t *answer)
{
    json_t *said = language_translate(language, (json_t *)answer);
    char *text = said ? json_dumps(said, JSON_COMPACT | JSON_REAL_PRECISION(10)) : NULL;
    json_decref(said);
    return text;
}
