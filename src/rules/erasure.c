#include "rules/erasure.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "rules/erasure_text.h"
#include "util/json.h"

enum owner {
    OWNER_UNKNOWN,
    OWNER_ERASED,
    OWNER_OTHER,
};

static const char *const name_members[] = {"name", "person", "holder", NULL};
/* A roster calls the staff ID "id". */
static const char *const key_members[] = {"key", "keys", "id", NULL};
static const char *const note_members[] = {"note", "reason", NULL};
/*
 * These members name parts of the site, or hold a message's format. They are skipped, because a
 * person may share a name with a door.
 */
static const char *const impersonal_members[] = {
    "by",  "card",  "cards",    "department", "device", "door",     "doors", "groups", "lane",
    "lot", "msgid", "operator", "plate",      "plates", "schedule", "shift", "tariff", NULL,
};

static bool is_among(const char *const *members, const char *member)
{
    return text_index(members, member) >= 0;
}

static bool set_has(const json_t *set, const char *text)
{
    return text && json_object_get(set, text);
}

void erasure_init(struct erasure *erasure, int64_t person_id)
{
    *erasure = (struct erasure){person_id,
                                .names = json_object(),
                                .phones = json_object(),
                                .keys = json_object(),
                                .other_names = json_object(),
                                .other_cards = json_object()};
    text_format(erasure->marker, sizeof erasure->marker, "[#%" PRId64 "]", person_id);
}

void erasure_init_for_pass(struct erasure *erasure, int64_t pass_id)
{
    erasure_init(erasure, 0);
    erasure->pass_id = pass_id;
    text_format(erasure->marker, sizeof erasure->marker, "[#P%" PRId64 "]", pass_id);
}

void erasure_free(struct erasure *erasure)
{
    json_decref(erasure->names);
    json_decref(erasure->phones);
    json_decref(erasure->keys);
    json_decref(erasure->other_names);
    json_decref(erasure->other_cards);
}

void erasure_note(struct erasure *erasure, json_t *set, const char *text)
{
    if (text && *text && !text_equal(text, erasure->marker))
        erasure->out_of_memory |= json_object_set_new_nocheck(set, text, json_null()) != 0;
}

static bool has_number(const char *json, int64_t number)
{
    char member[24];
    text_format(member, sizeof member, ":%" PRId64, number);
    for (const char *at = json; (at = strstr(at, member)); at++)
        if (at[strlen(member)] == ',' || at[strlen(member)] == '}')
            return true;
    return false;
}

bool erasure_may_concern(const struct erasure *erasure, const char *text)
{
    json_t *keys = erasure->keys;
    for (void *item = json_object_iter(keys); item; item = json_object_iter_next(keys, item))
        if (strstr(text, json_object_iter_key(item)))
            return true;
    /* JSON's escapes could hide a name. */
    return strchr(text, '\\') ||
           has_number(text, erasure->pass_id ? erasure->pass_id : erasure->person_id) ||
           erasure_occurs_in_text(erasure, text);
}

static json_int_t person_id_in(const json_t *record)
{
    json_int_t id = json_integer_value(json_object_get(record, "person_id"));
    if (!id)
        id = json_integer_value(json_object_get(record, "person"));
    if (!id && json_object_get(record, "card_details"))
        id = json_integer_value(json_object_get(record, "id"));
    if (!id)
        id = json_integer_value(json_object_get(json_object_get(record, "holder"), "person"));
    return id;
}

/* Returns the owner that a record names, or else `outer`, the owner of the enclosing record. */
static enum owner owner_of(const struct erasure *erasure, const json_t *record, enum owner outer)
{
    /* Only a pass has both of these members. */
    json_int_t pass_id = json_integer_value(json_object_get(record, "id"));
    if (erasure->pass_id && pass_id && json_object_get(record, "plates"))
        return pass_id == erasure->pass_id ? OWNER_ERASED : OWNER_OTHER;
    json_int_t id = person_id_in(record);
    if (id)
        return id == erasure->person_id ? OWNER_ERASED : OWNER_OTHER;
    /* An import's change has only a card and its holder's name. */
    const char *card = member_text(record, "card"), *name = member_text(record, "name");
    if (outer != OWNER_UNKNOWN || !card || !name)
        return outer;
    if (set_has(erasure->other_cards, card))
        return OWNER_OTHER;
    return set_has(erasure->names, name) ? OWNER_ERASED : OWNER_UNKNOWN;
}

static json_t *parse(struct erasure *erasure, const char *text)
{
    json_error_t fault;
    if (!text || (*text != '{' && *text != '['))
        return NULL;
    json_t *record = json_loads(text, 0, &fault);
    erasure->out_of_memory |= !record && json_error_code(&fault) == json_error_out_of_memory;
    return record;
}

/* NOLINTNEXTLINE(misc-no-recursion): the parser bounds the depth */
static void learn(struct erasure *erasure, json_t *value, enum owner owner)
{
    const char *member;
    json_t *inner;
    size_t index;
    owner = owner_of(erasure, value, owner);
    if (owner == OWNER_ERASED) {
        /* A pass that once had a card also names that card's holder, who is a different person. */
        erasure_note(erasure, erasure->names, member_text(value, "name"));
        erasure_note(erasure, erasure->names,
                     member_text(value, erasure->pass_id ? "holder" : "person"));
        erasure_note(erasure, erasure->phones, member_text(value, "phone"));
        erasure_note(erasure, erasure->keys, member_text(value, "key"));
    }
    json_object_foreach (value, member, inner) {
        /* Other things inside the person's record, such as a shift, have names of their own. */
        bool is_same = text_equal(member, "before") || text_equal(member, "after");
        learn(erasure, inner, is_same ? owner : OWNER_UNKNOWN);
    }
    json_array_foreach (value, index, inner)
        learn(erasure, inner, OWNER_UNKNOWN);
}

void erasure_learn(struct erasure *erasure, const char *record)
{
    json_t *value = parse(erasure, record);
    learn(erasure, value, OWNER_UNKNOWN);
    json_decref(value);
}

/* Whether the text is a code, such as "sun", "cash" or "no_permission". */
static bool is_code(const char *member, const char *text)
{
    return !is_among(name_members, member) && !text_equal(member, "note") &&
           text[strspn(text, "abcdefghijklmnopqrstuvwxyz_")] == '\0';
}

static bool rewrite_text(const struct erasure *erasure, const char *member, const char *text,
                         enum owner owner, struct buffer *out)
{
    bool is_key = is_among(key_members, member);
    bool tells_who = is_key || is_among(name_members, member) || text_equal(member, "phone");
    if (!*text || text_equal(text, erasure->marker) || is_among(impersonal_members, member) ||
        (tells_who && owner == OWNER_OTHER))
        return false;
    bool is_theirs = owner == OWNER_ERASED && (tells_who || is_among(note_members, member));
    if (is_theirs || (is_key && set_has(erasure->keys, text)) ||
        (is_among(name_members, member) && set_has(erasure->names, text))) {
        buffer_append_text(out, erasure->marker);
        return true;
    }
    if (is_code(member, text) && !set_has(erasure->names, text))
        return false;
    return erasure_replace_in_text(erasure, text, out);
}

/* NOLINTNEXTLINE(misc-no-recursion): the parser bounds the depth */
static bool rewrite_value(struct erasure *erasure, const char *member, json_t *value,
                          enum owner owner)
{
    bool changed = false;
    const char *name;
    json_t *inner;
    size_t index;
    if (json_is_string(value)) {
        struct buffer text = {0};
        changed = rewrite_text(erasure, member, json_string_value(value), owner, &text);
        erasure->out_of_memory |=
            text.failed || (changed && json_string_set(value, buffer_text(&text)) != 0);
        buffer_free(&text);
    }
    owner = owner_of(erasure, value, owner);
    json_object_foreach (value, name, inner)
        changed |= rewrite_value(erasure, name, inner, owner);
    json_array_foreach (value, index, inner)
        changed |= rewrite_value(erasure, member, inner, owner);
    return changed;
}

bool erasure_rewrite(struct erasure *erasure, const char *column, const char *text, const char *row,
                     struct buffer *out)
{
    json_t *context = parse(erasure, row), *value = parse(erasure, text);
    enum owner owner = owner_of(erasure, context, OWNER_UNKNOWN);
    bool changed = value ? rewrite_value(erasure, column, value, owner)
                         : rewrite_text(erasure, column, text, owner, out);
    if (value && changed) {
        char *dumped = json_dumps(value, JSON_COMPACT);
        erasure->out_of_memory |= !dumped;
        buffer_append_text(out, dumped ? dumped : "");
        free(dumped);
    }
    erasure->out_of_memory |= out->failed;
    json_decref(context);
    json_decref(value);
    return changed;
}
