#include <string.h>

#include "api/answers.h"
#include "api/router.h"
#include "base/text.h"
#include "support/check.h"

/* Each name's table, so that two tables cannot share one schema. */
static const struct answer *named[256];

static void check_name(const struct answer *answer)
{
    size_t place = 0;
    while (named[place] && !text_equal(named[place]->name, answer->name))
        place++;
    assert_true(place + 1 < COUNT_OF(named));
    if (named[place] && named[place] != answer)
        fail_msg("two answers are called %s", answer->name);
    named[place] = answer;
}

static void check_table(const struct answer *answer)
{
    struct answer_shape shape;
    check_name(answer);
    for (const struct answer *const *form = answer->one_of; form && *form; form++)
        check_table(*form);
    answer_shape_of(answer, &shape);
    for (size_t i = 0; i < shape.count; i++) {
        const struct answer_member *member = &shape.members[i];
        bool explains =
            member->help && (strstr(member->help, "Depends on") || strstr(member->help, "OpenAPI"));
        if (member->type == FIELD_OBJECT && !member->object && !explains)
            fail_msg("%s.%s is a bare object", answer->name, member->name);
        if ((member->type == FIELD_CHOICE) != (member->choices != NULL))
            fail_msg("%s.%s: choices are amiss", answer->name, member->name);
        if (answer_shape_find(&shape, member->name) != member)
            fail_msg("%s.%s is repeated", answer->name, member->name);
        if (member->object)
            check_table(member->object);
    }
}

static void every_route_describes_its_answer(void **state)
{
    (void)state;
    struct route_walk walk = {0};
    for (const struct route *route; (route = route_next(&walk));) {
        if (route->answer)
            check_table(route->answer);
        else if (!route->download)
            fail_msg("%s %s has no answer", route->method, route->path);
    }
}

/* clang-format off */
static const struct answer part = {"Part", MEMBERS({"id", FIELD_INT, NULL, OR_NULL})};
static const struct answer sure_part = {"SurePart", MEMBERS({"id", FIELD_INT}), &part};
static const struct answer either = {"Either", .one_of = ANSWERS(&sure_part, &empty_answer)};
static const struct answer whole = {"Whole", MEMBERS(
    {"name", FIELD_TEXT}, {"on", FIELD_BOOL, NULL, OPTIONAL},
    {"side", FIELD_CHOICE, NULL, ONE_OR_LIST | MAY_LACK, .choices = CHOICES("in", "out")},
    {"hours", FIELD_INT, NULL, FRACTIONAL | MAY_LACK},
    {"counts", FIELD_INT, NULL, MAP_OF | MAY_LACK},
    {"parts", FIELD_OBJECT, NULL, LIST_OF | NULL_ITEMS | MAY_LACK, &part},
    {"either", FIELD_OBJECT, NULL, MAY_LACK, &either})};
/* clang-format on */

static gh_status check(const struct route *route, const char *text)
{
    json_t *answer = json_loads(text, 0, NULL);
    assert_non_null(answer);
    gh_status status = answer_check(route, answer, &why);
    json_decref(answer);
    return status;
}

static void a_misfit_is_named(void **state)
{
    (void)state;
    static const struct {
        const char *answer, *fault;
    } cases[] = {
        {"{}", "'name' is missing"},
        {"{\"name\":null}", "'name' is null"},
        {"{\"name\":1}", "'name' is not text"},
        {"{\"name\":\"\",\"more\":1}", "'more' is not described"},
        {"{\"name\":\"\",\"on\":1}", "'on' is not a boolean"},
        {"{\"name\":\"\",\"side\":\"up\"}", "'side' is not one of its choices"},
        {"{\"name\":\"\",\"side\":[\"in\",null]}", "'side.1' is null"},
        {"{\"name\":\"\",\"hours\":\"1\"}", "'hours' is not a number"},
        {"{\"name\":\"\",\"counts\":{\"a\":1.5}}", "'counts.a' is not an integer"},
        {"{\"name\":\"\",\"parts\":{}}", "'parts' is not a list"},
        {"{\"name\":\"\",\"parts\":[null,{}]}", "'parts.1.id' is missing"},
        {"{\"name\":\"\",\"either\":{\"id\":null}}", "'either.id' is null"},
    };
    const struct route route = {"GET", "/whole", .answer = &whole};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_fails(check(&route, cases[i].answer), GH_SYSTEM, cases[i].fault);
    assert_ok(check(&route, "{\"name\":\"\",\"on\":null,\"side\":[\"in\"],\"hours\":1.5,"
                            "\"counts\":{\"a\":1},\"parts\":[null,{\"id\":null}],\"either\":{}}"));
}

static void next_has_the_type_of_after(void **state)
{
    (void)state;
    const struct route *lots = route_find(NULL, "GET", "/lots");
    const struct route *passes = route_find(NULL, "GET", "/passes");
    assert_ok(check(lots, "{\"items\":[],\"next\":1}"));
    assert_ok(check(passes, "{\"items\":[],\"total\":0,\"next\":\"1\"}"));
    assert_fails(check(lots, "{\"items\":[],\"next\":\"1\"}"), GH_SYSTEM, "'next' is not an int");
    assert_fails(check(passes, "{\"items\":[],\"total\":0,\"next\":1}"), GH_SYSTEM,
                 "'next' is not text");
    assert_fails(check(lots, "{\"items\":[{}]}"), GH_SYSTEM, "'items.0.name' is missing");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_route_describes_its_answer),
        cmocka_unit_test(a_misfit_is_named),
        cmocka_unit_test(next_has_the_type_of_after),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
