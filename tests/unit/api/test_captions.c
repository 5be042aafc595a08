/* A route's new field needs a row in src/util/caption_table.c. */
#include <string.h>

#include "api/answers.h"
#include "api/router.h"
#include "base/text.h"
#include "store/audit_names.h"
#include "support/check.h"
#include "util/captions.h"

static unsigned faults, checked;

static void expect(bool holds, const struct route *route, const char *name, const char *lack)
{
    checked++;
    faults += !holds;
    if (!holds)
        print_error("%s %s: '%s' %s\n", route->method, route->path, name, lack);
}

static void check_member(const struct route *route, const char *name, enum field_type type,
                         const char *help)
{
    const struct caption *caption = caption_of_field(route->command, name);
    expect(caption != NULL, route, name, "has no caption");
    if (caption && type == FIELD_INT && help && strstr(help, "minor units") &&
        !text_equal(name, "decimals"))
        expect(caption->shown == SHOWN_AS_MONEY, route, name, "is not shown as money");
}

/* An id is a number in the path, or one that its help calls so. An output's number is its name. */
static bool is_id(const struct route *route, const struct field *field)
{
    const struct field *value = field->item ? field->item : field;
    bool is_called_id =
        field->help && (strstr(field->help, "'s id") || strstr(field->help, " ids"));
    return value->type == FIELD_INT && !text_equal(field->name, "number") &&
           (is_called_id || route_field_place(route, field) == IN_PATH);
}

/* NOLINTNEXTLINE(misc-no-recursion): the tables are finite */
static void check_fields(const struct route *route, const struct field *fields)
{
    for (const struct field *field = fields; field && field->name; field++) {
        check_member(route, field->name, field->type, field->help);
        if (is_id(route, field))
            expect(store_audit_is_named(route->command, field->name), route, field->name,
                   "is an id that src/store/audit_names.c cannot name");
        check_fields(route, field->item ? field->item->members : field->members);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): the tables are finite */
static void check_answer(const struct route *route, const struct answer *answer, bool deep)
{
    struct answer_shape shape;
    for (const struct answer *const *form = answer->one_of; form && *form; form++)
        check_answer(route, *form, deep);
    answer_shape_of(answer, &shape);
    for (const struct answer_member *member = shape.members; member < shape.members + shape.count;
         member++) {
        const struct caption *caption = caption_of_field(route->command, member->name);
        check_member(route, member->name, member->type, member->help);
        if (deep && member->object && caption && caption->shown != NOT_SHOWN)
            check_answer(route, member->object, deep);
    }
}

static void whatever_is_audited_or_exported_has_captions(void **state)
{
    (void)state;
    struct route_walk walk = {0};
    for (const struct route *route; (route = route_next(&walk));) {
        bool is_audited = route_mode(route) != OP_READ && !text_equal(route->method, "GET");
        if (is_audited)
            check_fields(route, route->fields);
        /* Logging in records no answer, and the trail's own words are not exported. */
        if (route->answer && !route->serve && (is_audited || route->columns))
            check_answer(route, route->answer, is_audited);
    }
    assert_true(checked > 1000);
    assert_int_equal(faults, 0);
}

static void a_caption_suits_its_command(void **state)
{
    (void)state;
    assert_string_equal(caption_of_field("people add", "key")->words, "Staff ID");
    assert_int_equal(caption_of_field("stays pay", "key")->shown, NOT_SHOWN);
    assert_int_equal(caption_of_field("parking revenue", "card")->shown, SHOWN_AS_MONEY);
    assert_int_equal(caption_of_field("parking inside", "card")->shown, SHOWN_AS_IT_IS);
    assert_string_equal(caption_of_field(NULL, "to")->words, "To");
    assert_null(caption_of_field("people add", "no_such_field"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(whatever_is_audited_or_exported_has_captions),
        cmocka_unit_test(a_caption_suits_its_command),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
