#include "api/answers.h"

#include <assert.h>

#include "api/router.h"
#include "base/text.h"

const struct answer empty_answer = {"Empty"};

const struct answer_member *answer_shape_find(const struct answer_shape *shape, const char *name)
{
    for (size_t i = 0; i < shape->count; i++)
        if (text_equal(shape->members[i].name, name))
            return &shape->members[i];
    return NULL;
}

static void append(struct answer_shape *shape, struct answer_member member)
{
    assert(shape->count < ANSWER_MOST_MEMBERS);
    shape->members[shape->count++] = member;
}

static struct answer_member member_of_setting(const struct field *field)
{
    const struct field *value = field->item ? field->item : field;
    unsigned flags = field->nullable ? OPTIONAL : MAY_LACK;
    if (field->item)
        flags |= field->item->nullable ? LIST_OF | NULL_ITEMS : LIST_OF;
    return (struct answer_member){field->name, value->type, field->help, flags,
                                  .choices = value->choices};
}

void answer_shape_of(const struct answer *answer, struct answer_shape *shape)
{
    shape->count = 0;
    if (answer->base)
        answer_shape_of(answer->base, shape);
    for (const struct answer_member *member = answer->members; member && member->name; member++) {
        const struct answer_member *inherited =
            answer->base ? answer_shape_find(shape, member->name) : NULL;
        if (inherited)
            shape->members[inherited - shape->members] = *member;
        else
            append(shape, *member);
    }
    for (const struct field *field = answer->settings; field && field->name; field++)
        append(shape, member_of_setting(field));
}

void answer_shape_of_list(const struct route *route, struct answer_shape *shape)
{
    const struct answer_member *beside = route->answer ? route->answer->beside_items : NULL;
    const struct field *field;
    shape->count = 0;
    append(shape, (struct answer_member){"items", FIELD_OBJECT, NULL, LIST_OF, route->answer});
    /* A client sends "next" back as "after", so the two have the same type. */
    for (size_t i = 0; (field = route_field_at(route, i)); i++)
        if (text_equal(field->name, "after"))
            append(shape,
                   (struct answer_member){"next", field->type,
                                          "If there is more: the next \"after\".", MAY_LACK});
    for (; beside && beside->name; beside++)
        append(shape, *beside);
}
