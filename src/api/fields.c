#include "api/fields.h"

#include <inttypes.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

#define IDEOGRAPHIC_SPACE "\u3000"

/* One value under examination. */
struct check {
    const struct field *field;
    const char *name; /* Its whole path. */
    const struct zone *zone;
    gh_error *err;
};

#define REFUSE(check, ...) FAIL_FIELD((check)->err, GH_INVALID, (check)->name, __VA_ARGS__)

static gh_status check_value(const struct check *check, json_t *given, json_t **checked);

const struct field *field_named(const struct field *fields, const char *name)
{
    for (const struct field *field = fields; field && field->name; field++)
        if (text_equal(field->name, name))
            return field;
    return NULL;
}

const struct field *field_with_alias(const struct field *fields, const char *alias)
{
    for (const struct field *field = fields; field && field->name; field++)
        if (field->alias && text_equal(field->alias, alias))
            return field;
    return NULL;
}

static json_t *bool_from_text(const char *text)
{
    if (text_equal(text, "1") || text_equal(text, "true") || !*text)
        return json_true();
    return text_equal(text, "0") || text_equal(text, "false") ? json_false() : NULL;
}

json_t *field_from_text(const struct field *field, const char *text)
{
    json_t *value = NULL;
    int64_t number;
    if (!*text && field->nullable)
        value = json_null();
    else if (field->type == FIELD_INT && text_to_int(text, &number))
        value = json_integer(number);
    else if (field->type == FIELD_BOOL)
        value = bool_from_text(text);
    else if (field->type == FIELD_OBJECT || field->type == FIELD_LIST)
        value = json_loads(text, JSON_REJECT_DUPLICATES, NULL);
    return value ? value : json_string(text);
}

static gh_status give(const struct check *check, json_t *value, json_t **checked)
{
    *checked = value;
    return value ? GH_OK : FAIL_MEMORY(check->err);
}

static gh_status check_length(const struct check *check, size_t characters, int64_t min,
                              int64_t max)
{
    int64_t length = (int64_t)characters;
    if (length == 0 && min > 0)
        return REFUSE(check, "%s cannot be empty", check->name);
    if (length < min)
        return REFUSE(check, "%s must have at least %" PRId64 " characters", check->name, min);
    if (length > max)
        return REFUSE(check, "%s can have at most %" PRId64 " characters", check->name, max);
    return GH_OK;
}

/* Returns the size in bytes of the Western or Chinese space that begins the text, or 0. */
static size_t space_size(const char *text)
{
    if (text_starts_with(text, IDEOGRAPHIC_SPACE))
        return strlen(IDEOGRAPHIC_SPACE);
    return *text == ' ' || *text == '\t';
}

static gh_status check_name(const struct check *check, const char *text, json_t **checked)
{
    while (space_size(text))
        text += space_size(text);
    size_t size = 0;
    for (size_t at = 0; text[at]; at += MAX(space_size(text + at), 1))
        if (!space_size(text + at))
            size = at + 1;
    for (size_t i = 0; i < size; i++) {
        bool high_control = (uint8_t)text[i] == 0xC2 && (uint8_t)text[i + 1] < 0xA0;
        if ((uint8_t)text[i] < ' ' || text[i] == '\x7F' || high_control)
            return REFUSE(check, "%s cannot hold control characters", check->name);
    }
    TRY(check_length(check, text_characters(text) - text_characters(text + size), 1, LONGEST_NAME));
    return give(check, json_stringn(text, size), checked);
}

static gh_status check_choice(const struct check *check, const char *text)
{
    char list[400] = "";
    for (const char *const *choice = check->field->choices; *choice; choice++) {
        if (text_equal(*choice, text))
            return GH_OK;
        text_append(list, sizeof list, "%s%s", *list ? ", " : "", *choice);
    }
    return REFUSE(check, "%s must be one of: %s", check->name, list);
}

/* Puts the field's name on a parser's error. */
static gh_status blame(const struct check *check, gh_status status)
{
    if (status == GH_OK)
        return GH_OK;
    gh_error_prefix(check->err, "%s", check->name);
    text_copy(check->err->field, sizeof check->err->field, check->name);
    return check->err->status = GH_INVALID;
}

static gh_status check_text(const struct check *check, json_t *given, json_t **checked)
{
    const struct field *field = check->field;
    const char *text = json_string_value(given);
    gh_date date;
    int64_t instant;
    if (!text)
        return REFUSE(check, "%s must be text", check->name);
    switch (field->type) {
    case FIELD_NAME:
        return check_name(check, text, checked);
    case FIELD_TIME:
        TRY(blame(check, zone_parse(check->zone, text, &instant, check->err)));
        return give(check, json_integer(instant), checked);
    case FIELD_DATE:
        TRY(blame(check, gh_date_parse(text, &date, check->err)));
        break;
    case FIELD_CHOICE:
        TRY(check_choice(check, text));
        break;
    default:
        TRY(check_length(check, text_characters(text), field->min,
                         field->max ? field->max : USUAL_LONGEST_TEXT));
    }
    return give(check, json_incref(given), checked);
}

static gh_status check_int(const struct check *check, const json_t *given)
{
    const struct field *field = check->field;
    if (!json_is_integer(given))
        return REFUSE(check, "%s must be a whole number", check->name);
    int64_t value = json_integer_value(given);
    if ((field->min == 0 && field->max == 0) || (value >= field->min && value <= field->max))
        return GH_OK;
    if (field->max == INT64_MAX)
        return REFUSE(check, "%s must be at least %" PRId64, check->name, field->min);
    return REFUSE(check, "%s must be from %" PRId64 " to %" PRId64, check->name, field->min,
                  field->max);
}

static gh_status check_items(const struct check *check, json_t *given, json_t *list)
{
    const struct field *field = check->field;
    int64_t count = (int64_t)json_array_size(given);
    int64_t most = field->max ? field->max : USUAL_LONGEST_LIST;
    if (!json_is_array(given))
        return REFUSE(check, "%s must be a list", check->name);
    if (count < field->min || count > most)
        return REFUSE(check, "%s must have from %" PRId64 " to %" PRId64 " items", check->name,
                      field->min, most);
    size_t index;
    json_t *item;
    json_array_foreach (given, index, item) {
        char name[sizeof check->err->field];
        text_format(name, sizeof name, "%s[%zu]", check->name, index);
        TRY(check_value(&(struct check){field->item, name, check->zone, check->err}, item, &item));
        if (json_array_append_new(list, item) != 0)
            return FAIL_MEMORY(check->err);
    }
    return GH_OK;
}

static gh_status check_members(const struct check *check, json_t *given, json_t *object)
{
    char name[sizeof check->err->field];
    struct check member = {NULL, name, check->zone, check->err};
    const char *key, *dot = *check->name ? "." : "";
    json_t *value;
    json_object_foreach (given, key, value) {
        text_format(name, sizeof name, "%s%s%s", check->name, dot, key);
        member.field = field_named(check->field->members, key);
        if (!member.field)
            return REFUSE(&member, "there is no field '%s' here", name);
        /* A null is treated as a field left out, since many clients send null for what they
         * lack. */
        if (json_is_null(value) && !member.field->nullable)
            continue;
        TRY(check_value(&member, value, &value));
        if (json_object_set_new(object, key, value) != 0)
            return FAIL_MEMORY(check->err);
    }
    for (const struct field *field = check->field->members; field && field->name; field++) {
        text_format(name, sizeof name, "%s%s%s", check->name, dot, field->name);
        if (field->required && !json_object_get(object, field->name))
            return REFUSE(&member, "%s is required", name);
    }
    return GH_OK;
}

static gh_status check_container(const struct check *check, json_t *given, json_t **checked)
{
    bool is_list = check->field->type == FIELD_LIST;
    json_t *made;
    TRY(give(check, is_list ? json_array() : json_object(), &made));
    gh_status status = (is_list ? check_items : check_members)(check, given, made);
    if (status == GH_OK)
        *checked = made;
    else
        json_decref(made);
    return status;
}

static gh_status check_value(const struct check *check, json_t *given, json_t **checked)
{
    if (json_is_null(given) && check->field->nullable)
        return give(check, json_null(), checked);
    switch (check->field->type) {
    case FIELD_INT:
        TRY(check_int(check, given));
        return give(check, json_incref(given), checked);
    case FIELD_BOOL:
        if (!json_is_boolean(given))
            return REFUSE(check, "%s must be true or false", check->name);
        return give(check, json_incref(given), checked);
    case FIELD_LIST:
        return check_container(check, given, checked);
    case FIELD_OBJECT:
        if (!json_is_object(given))
            return REFUSE(check, "%s must be a JSON object", check->name);
        return check->field->members ? check_container(check, given, checked)
                                     : give(check, json_incref(given), checked);
    default:
        if (check->field->type != FIELD_CARD || !json_is_integer(given))
            return check_text(check, given, checked);
        return give(check, json_sprintf("%" JSON_INTEGER_FORMAT, json_integer_value(given)),
                    checked);
    }
}

gh_status fields_check(const struct field *fields, json_t *given, const struct zone *zone,
                       json_t **checked, gh_error *err)
{
    const struct field whole = {"", FIELD_OBJECT, .members = fields};
    return check_container(&(struct check){&whole, "", zone, err}, given, checked);
}

static json_t *value_for_audit(const struct field *field, json_t *value, const struct zone *zone)
{
    char time[INSTANT_TEXT_SIZE];
    if (json_is_null(value))
        return value;
    if (field->secret)
        return json_string("***");
    if (field->type == FIELD_TIME)
        return json_string(zone_format(zone, json_integer_value(value), time));
    if (field->type == FIELD_OBJECT && field->members)
        return fields_for_audit(field->members, value, zone);
    if (field->type != FIELD_LIST)
        return json_incref(value);
    json_t *list = json_array(), *item;
    size_t index;
    json_array_foreach (value, index, item)
        json_array_append_new(list, value_for_audit(field->item, item, zone));
    return list;
}

json_t *fields_for_audit(const struct field *fields, json_t *checked, const struct zone *zone)
{
    json_t *copy = json_object();
    for (const struct field *field = fields; field && field->name; field++) {
        json_t *value = json_object_get(checked, field->name);
        if (value)
            json_object_set_new(copy, field->name, value_for_audit(field, value, zone));
    }
    return copy;
}
