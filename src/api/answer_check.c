/* Checks an answer against its route's table of members. */
#include "api/answers.h"
#include "base/base.h"
#include "base/text.h"
#include "util/message_json.h"

/* The path is put together on the way back up, so an answer that fits costs no formatting. */
struct mismatch {
    char path[128];
    const char *fault;
};

static bool object_fits(const struct answer *answer, json_t *object, struct mismatch *mismatch);

static bool blame(struct mismatch *mismatch, const char *fault)
{
    *mismatch = (struct mismatch){.fault = fault};
    return false;
}

static bool within(struct mismatch *mismatch, const char *name)
{
    char rest[sizeof mismatch->path];
    text_copy(rest, sizeof rest, mismatch->path);
    text_format(mismatch->path, sizeof mismatch->path, "%s%s%s", name, *rest ? "." : "", rest);
    return false;
}

static bool value_fits(const struct answer_member *member, json_t *value, struct mismatch *mismatch)
{
    if (json_is_null(value))
        return blame(mismatch, "is null");
    switch (member->type) {
    case FIELD_INT:
        if (member->flags & FRACTIONAL)
            return json_is_number(value) || blame(mismatch, "is not a number");
        return json_is_integer(value) || blame(mismatch, "is not an integer");
    case FIELD_BOOL:
        return json_is_boolean(value) || blame(mismatch, "is not a boolean");
    case FIELD_OBJECT:
        if (!json_is_object(value))
            return blame(mismatch, "is not an object");
        return !member->object || object_fits(member->object, value, mismatch);
    case FIELD_CHOICE:
        return text_index(member->choices, json_string_value(value)) >= 0 ||
               blame(mismatch, "is not one of its choices");
    default:
        return json_is_string(value) || json_is_message(value) || blame(mismatch, "is not text");
    }
}

static bool list_fits(const struct answer_member *member, json_t *list, struct mismatch *mismatch)
{
    size_t index;
    json_t *item;
    if (!json_is_array(list))
        return blame(mismatch, "is not a list");
    json_array_foreach (list, index, item) {
        if ((member->flags & NULL_ITEMS && json_is_null(item)) ||
            value_fits(member, item, mismatch))
            continue;
        char place[24];
        text_format(place, sizeof place, "%zu", index);
        return within(mismatch, place);
    }
    return true;
}

static bool map_fits(const struct answer_member *member, json_t *map, struct mismatch *mismatch)
{
    const char *name;
    json_t *value;
    if (!json_is_object(map))
        return blame(mismatch, "is not an object");
    json_object_foreach (map, name, value)
        if (!value_fits(member, value, mismatch))
            return within(mismatch, name);
    return true;
}

static bool member_fits(const struct answer_member *member, json_t *value,
                        struct mismatch *mismatch)
{
    if (!value)
        return member->flags & MAY_LACK || blame(mismatch, "is missing");
    if (json_is_null(value) && member->flags & OR_NULL)
        return true;
    if (member->flags & LIST_OF || (member->flags & ONE_OR_LIST && json_is_array(value)))
        return list_fits(member, value, mismatch);
    if (member->flags & MAP_OF)
        return map_fits(member, value, mismatch);
    return value_fits(member, value, mismatch);
}

static bool shape_fits(const struct answer_shape *shape, json_t *object, struct mismatch *mismatch)
{
    size_t described = 0;
    const char *name;
    json_t *value;
    for (size_t i = 0; i < shape->count; i++) {
        value = json_object_get(object, shape->members[i].name);
        described += value != NULL;
        if (!member_fits(&shape->members[i], value, mismatch))
            return within(mismatch, shape->members[i].name);
    }
    if (described == json_object_size(object))
        return true;
    json_object_foreach (object, name, value)
        if (!answer_shape_find(shape, name))
            break;
    blame(mismatch, "is not described");
    return within(mismatch, name);
}

/* If no form fits, the fault reported is that of the first form, which is the usual one. */
static bool one_fits(const struct answer *const *forms, json_t *object, struct mismatch *mismatch)
{
    struct mismatch other;
    for (const struct answer *const *form = forms; *form; form++)
        if (object_fits(*form, object, form == forms ? mismatch : &other))
            return true;
    return false;
}

static bool object_fits(const struct answer *answer, json_t *object, struct mismatch *mismatch)
{
    struct answer_shape shape;
    if (answer->one_of)
        return one_fits(answer->one_of, object, mismatch);
    answer_shape_of(answer, &shape);
    return shape_fits(&shape, object, mismatch);
}

static bool route_fits(const struct route *route, json_t *answer, struct mismatch *mismatch)
{
    struct answer_shape shape;
    if (!route->columns)
        return !route->answer || object_fits(route->answer, answer, mismatch);
    answer_shape_of_list(route, &shape);
    return shape_fits(&shape, answer, mismatch);
}

gh_status answer_check(const struct route *route, json_t *answer, gh_error *err)
{
    struct mismatch mismatch = {0};
    if (route_fits(route, answer, &mismatch))
        return GH_OK;
    return FAIL(err, GH_SYSTEM, "the answer to %s %s does not fit its schema: '%s' %s",
                route->method, route->path, mismatch.path, mismatch.fault);
}
