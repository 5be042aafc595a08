/* The route table against what is made from it, and the parts of the server that need no site. */
#include <ctype.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wordexp.h>

#include <curl/curl.h>

#include "api/answers.h"
#include "api/fields.h"
#include "api/http/throttle.h"
#include "api/router.h"
#include "api/server/server.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/site/client.h"
#include "rules/totp.h"
#include "site/operators/operator_ops.h"
#include "support/check.h"
#include "util/embedded.h"

extern const struct route_group account_routes;

static gh_status echo(struct op *op)
{
    op->unaudited = true;
    return op_reply(op, json_incref(op->in));
}

static const struct field echo_fields[] = {
    {"who", FIELD_NAME, "A name."},
    {"count", FIELD_INT, "A number.", .min = 1, .max = 5},
    {"when", FIELD_TIME, "A time."},
    {"card", FIELD_CARD, "A card."},
    {"note", FIELD_TEXT, "Text.", .nullable = true, .max = 3},
    {"keys", FIELD_LIST, "Objects.", .max = 2,
     .item = ITEM(FIELD_OBJECT, .members = FIELDS({"day", FIELD_DATE, "A day.", .required = true},
                                                  {"pin", FIELD_INT, "A PIN.", .secret = true}))},
    {0},
};
static const struct route echo_routes[] = {
    {"POST", "/echo/{who}", FOR_GUARDS, echo, "Give the input back.", echo_fields},
    {"POST", "/misfit/{who}", FOR_GUARDS, echo, "Give more than is described.", echo_fields,
     .answer = &empty_answer},
    {0},
};
static const struct route_group echo_group = {"test", NULL, echo_routes};
static const struct route_group *const extra[] = {&echo_group, NULL};

/* The linker takes these in place of the console, which a build without Node lacks. */
const struct embedded_file console_files[] = {
    {"app.js.gz", 6, (const unsigned char *)"packed"},
    {"index.html", 4, (const unsigned char *)"page"},
    {0},
};

static char folder[] = "/tmp/gatehouse-XXXXXX";
static struct site *site;
static struct server *server;

static int start(void **state)
{
    (void)state;
    assert_int_equal(setenv("GATEHOUSE_CHECK_ANSWERS", "1", 1), 0);
    assert_non_null(mkdtemp(folder));
    assert_ok(site_open(folder, "Asia/Shanghai", &site, &why));
    assert_ok(
        server_start(site, &(struct server_config){"127.0.0.1:0", .extra = extra}, &server, &why));
    return 0;
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place)
{
    (void)facts, (void)kind, (void)place;
    return remove(path);
}

static int stop(void **state)
{
    (void)state;
    server_stop(server);
    site_close(site);
    return nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

static void expect(bool holds, const struct route *route, const char *what)
{
    if (!holds)
        fail_msg("%s %s: %s", route->method, route->path, what);
}

static void check_field(const struct route *route, const struct field *field)
{
    expect((field->type == FIELD_LIST) == (field->item != NULL), route, "a list needs an item");
    expect((field->type == FIELD_CHOICE) == (field->choices != NULL), route, "choices are amiss");
    if (field->item)
        check_field(route, field->item);
    for (const struct field *member = field->members; member && member->name; member++)
        check_field(route, member);
}

static void every_row_is_whole(void **state)
{
    (void)state;
    struct route_walk walk = {0};
    for (const struct route *route; (route = route_next(&walk));) {
        int unnamed = 0;
        for (const char *at = route->path; *at; at++)
            unnamed += *at == '{';
        for (const struct field *field = route->fields; field && field->name; field++) {
            check_field(route, field);
            expect(field->help != NULL, route, "a field has no help");
            expect(field_named(route->fields, field->name) == field, route, "a field is repeated");
            unnamed -= route_field_place(route, field) == IN_PATH;
        }
        expect(unnamed == 0, route, "its path names a field that it lacks");
        expect(route->roles && route->summary && (route->run || route->serve), route, "unfinished");
        expect(route_find(NULL, route->method, route->path) == route, route, "another hides it");
        bool is_public = text_equal(route->path, "/login") || text_equal(route->path, "/healthz");
        expect((route->roles == FOR_ANYBODY) == is_public, route,
               "only logging in and the health check need no login");
        bool is_own = walk.group == &account_routes;
        expect(is_own || route_mode(route) == OP_READ || text_equal(route->method, "GET") ||
                   !route_allows(route, ROLE_VIEWER),
               route, "a viewer may change nothing but their own account");
    }
}

/* A secret is never shown, so no form can hold a stale one. */
static void every_editing_route_refuses_a_stale_edit(void **state)
{
    (void)state;
    struct route_walk walk = {0};
    for (const struct route *route; (route = route_next(&walk));) {
        bool edits = text_equal(route->method, "PATCH") || text_equal(route->method, "PUT");
        for (const struct field *field = route->fields; edits && field && field->name; field++)
            expect(field->secret || route_takes_seen(route), route, "an edit needs a snapshot");
        expect(!field_named(route->fields, route_seen_field.name), route, "'seen' is taken");
    }
}

static void every_list_takes_limit_and_every_rename_takes_name(void **state)
{
    (void)state;
    struct route_walk walk = {0};
    for (const struct route *route; (route = route_next(&walk));) {
        const struct field *field;
        int limits = 0, afters = 0;
        for (size_t i = 0; (field = route_field_at(route, i)); i++) {
            limits += text_equal(field->name, "limit");
            afters += text_equal(field->name, "after");
            bool renames = strstr(field->name, "_name") || strstr(field->name, "rename");
            expect(!renames || text_equal(field->alias, "name"), route, "a rename takes 'name'");
        }
        expect(!route->columns || (limits == 1 && afters == 1), route,
               "a list takes limit and after");
    }
}

static void check_example(const struct command_table *table, const struct route *route)
{
    const struct command *command = &command_table_find(table, route->command)->command;
    expect(command->data == route, route, "another command has its words");
    const struct cli_option *option, *other;
    for (size_t i = 0; (option = command_option(command, i)); i++)
        for (size_t j = i + 1; (other = command_option(command, j)); j++)
            expect(!text_equal(option->name, other->name), route, "two options share a name");

    wordexp_t words;
    expect(route->example != NULL, route, "it has no example");
    assert_int_equal(wordexp(route->example, &words, WRDE_NOCMD), 0);
    struct cli cli = {table, command, .err = &why};
    gh_status status = cli_parse(&cli, (int)words.we_wordc, words.we_wordv);
    ARRAY_FREE(&cli);
    wordfree(&words);
    expect(status == GH_OK, route, why.message);
}

static void every_command_takes_its_own_example(void **state)
{
    (void)state;
    struct command_table table = {0};
    struct route_walk walk = {0};
    assert_ok(command_table_load(&table, &why));
    for (const struct route *route; (route = route_next(&walk));)
        if (route->command)
            check_example(&table, route);
    command_table_free(&table);
}

static bool lists(json_t *array, const char *key, const char *text)
{
    size_t index;
    json_t *item;
    json_array_foreach (array, index, item)
        if (text_equal(json_string_value(key ? json_object_get(item, key) : item), text))
            return true;
    return false;
}

static void check_entry(const struct route *route, json_t *entry)
{
    json_t *body = NULL;
    expect(entry != NULL, route, "it is not in the document");
    json_unpack(entry, "{s{s{s{s{so}}}}}", "requestBody", "content", "application/json", "schema",
                "properties", &body);
    for (const struct field *field = route->fields; field && field->name; field++)
        expect(route_field_place(route, field) == IN_BODY
                   ? json_object_get(body, field->name) != NULL
                   : lists(json_object_get(entry, "parameters"), "name", field->name),
               route, field->name);
    for (unsigned i = 0; role_names[i]; i++)
        expect(lists(json_object_get(entry, "x-roles"), NULL, role_names[i]) ==
                   ((route->roles & 1U << i) != 0),
               route, role_names[i]);
}

static void the_openapi_document_is_the_table(void **state)
{
    (void)state;
    json_t *document, *item;
    const char *path;
    size_t unmatched = 0;
    assert_ok(
        site_client_call(folder, &(struct site_call){"GET", "/openapi.json"}, &document, &why));
    json_t *paths = json_object_get(document, "paths");
    json_object_foreach (paths, path, item)
        unmatched += json_object_size(item);
    struct route_walk walk = {extra};
    for (const struct route *route; (route = route_next(&walk));) {
        char method[8] = "";
        for (size_t i = 0; route->method[i]; i++)
            method[i] = (char)tolower(route->method[i]);
        check_entry(route, json_object_get(json_object_get(paths, route->path), method));
        unmatched--;
    }
    assert_int_equal(unmatched, 0);
    json_decref(document);
}

static gh_status send_echo(const char *path, const char *body, json_t **answer)
{
    return site_client_call(folder, &(struct site_call){"POST", path, NULL, body, strlen(body)},
                            answer, &why);
}

static void assert_json(json_t *json, const char *wanted)
{
    char *text = json_dumps(json, JSON_COMPACT | JSON_SORT_KEYS);
    assert_string_equal(text, wanted);
    free(text);
    json_decref(json);
}

static void input_takes_the_shape_that_operations_expect(void **state)
{
    (void)state;
    json_t *in;
    assert_ok(send_echo("/echo/%20a%2Fb+c%E3%80%80?when=1970-01-01T08:01:00+08:00",
                        "{\"card\":7,\"count\":null,\"note\":\"一二三\","
                        "\"keys\":[{\"day\":\"2028-02-29\",\"pin\":1234}]}",
                        &in));
    assert_json(fields_for_audit(echo_fields, in, site_zone(site)),
                "{\"card\":\"7\",\"keys\":[{\"day\":\"2028-02-29\",\"pin\":\"***\"}],"
                "\"note\":\"一二三\",\"when\":\"1970-01-01T08:01:00+08:00\",\"who\":\"a/b+c\"}");
    assert_int_equal(json_integer_value(json_object_get(in, "when")), 60);
    json_decref(in);
}

static void bad_input_names_its_field(void **state)
{
    (void)state;
    static const struct {
        const char *path, *body, *field, *cause;
    } cases[] = {
        {"/echo/a", "{\"count\":6}", "count", "from 1 to 5"},
        {"/echo/a", "{\"count\":1.5}", "count", "whole number"},
        {"/echo/a?count=1&count=2", "", "count", "twice"},
        {"/echo/a", "{\"who\":\"b\"}", "who", "twice"},
        {"/echo/%20", "", "who", "empty"},
        {"/echo/a%0Ab", "", "who", "control"},
        {"/echo/a%00b", "", "who", "UTF-8"},
        {"/echo/%FF", "", "who", "UTF-8"},
        {"/echo/a", "{\"note\":\"four\"}", "note", "at most 3"},
        {"/echo/a", "{\"when\":5}", "when", "text"},
        {"/echo/a", "{\"keys\":[{},{},{}]}", "keys", "0 to 2 items"},
        {"/echo/a", "{\"keys\":[{}]}", "keys[0].day", "required"},
        {"/echo/a", "{\"keys\":[{\"day\":\"2027-02-29\"}]}", "keys[0].day", "2027-02-29"},
        {"/echo/a", "{\"colour\":1}", "colour", "no field"},
        {"/echo/a", "[]", "", "object"},
        {"/echo/a", "{\"note\":\"\\u0000\"}", "", "not valid JSON"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_fails(send_echo(cases[i].path, cases[i].body, NULL), GH_INVALID, cases[i].cause);
        assert_string_equal(why.field, cases[i].field);
    }
}

static void the_server_refuses_to_send_a_misfit(void **state)
{
    (void)state;
    assert_fails(send_echo("/misfit/a", "", NULL), GH_SYSTEM, "'who' is not described");
}

static size_t collect(char *bytes, size_t one, size_t size, void *buffer)
{
    buffer_append(buffer, bytes, one * size);
    return size;
}

static void assert_page_has(const char *path, const char *one, const char *another)
{
    char url[200];
    struct buffer page = {0};
    CURL *curl = curl_easy_init();
    text_format(url, sizeof url, "%s%s", server_url(server), path);
    curl_easy_setopt(curl, CURLOPT_URL, url);
    curl_easy_setopt(curl, CURLOPT_PROXY, "");
    curl_easy_setopt(curl, CURLOPT_HEADER, 1L);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, collect);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, &page);
    assert_int_equal(curl_easy_perform(curl), CURLE_OK);
    curl_easy_cleanup(curl);
    assert_non_null(strstr(buffer_text(&page), one));
    assert_non_null(strstr(buffer_text(&page), another));
    buffer_free(&page);
}

static void embedded_files_need_no_login(void **state)
{
    (void)state;
    assert_page_has("/", "script-src 'self';", "\r\n\r\npage");
    assert_page_has("/people/a.b", "text/html", "\r\n\r\npage");
    assert_page_has("/app.js", "Content-Encoding: gzip", "text/javascript");
    assert_page_has("/other.js", " 404 ", "not_found");
}

/* RFC 6238, appendix B, cut to six digits. */
static void codes_are_the_standards_and_serve_once(void **state)
{
    (void)state;
    const uint8_t *key = (const uint8_t *)"12345678901234567890";
    char text[TOTP_KEY_TEXT_SIZE];
    assert_string_equal(totp_key_text(key, text), "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ");
    assert_int_equal(totp_match(key, "287082", 59, 0), 1);
    assert_int_equal(totp_match(key, "353130", 20000000000, 0), 666666666);
    assert_int_equal(totp_match(key, "005 924", 1234567890 + 30, 0), 41152263);
    assert_int_equal(totp_match(key, "005924", 1234567890 + 60, 0), 0);
    assert_int_equal(totp_match(key, "005924", 1234567890, 41152263), 0);
    assert_int_equal(totp_match(key, "5924", 1234567890, 0), 0);
}

static void guesses_are_slowed_by_name_and_by_address(void **state)
{
    (void)state;
    static struct throttle throttle;
    const struct guess alice = {"alice", "a", 1000};
    for (int i = 0; i < 6; i++)
        throttle_failed(&throttle, &alice);
    assert_int_equal(throttle_wait(&throttle, &(struct guess){"ALICE", "a", 1010}), 50);
    assert_int_equal(throttle_wait(&throttle, &(struct guess){"alice", "b", 1010}), 0);
    assert_int_equal(throttle_wait(&throttle, &(struct guess){"bob", "a", 1010}), 0);

    for (int i = 0; i < THROTTLE_TALLIES; i++) {
        char other[16];
        text_format(other, sizeof other, "%d", i);
        throttle_failed(&throttle, &(struct guess){other, "c", 1010});
        throttle_failed(&throttle, &(struct guess){"carol", other, 1010});
    }
    assert_int_equal(throttle_wait(&throttle, &(struct guess){"bob", "c", 1010}), 900);
    assert_int_equal(throttle_wait(&throttle, &(struct guess){"carol", "d", 1010}), 900);
    assert_int_equal(throttle_wait(&throttle, &alice), 60);
}

static void one_address_never_locks_a_name_for_the_others(void **state)
{
    (void)state;
    static struct throttle throttle;
    struct guess stranger = {"alice", "a", 1000};
    for (int i = 0; i < 100; i++) {
        stranger.now += throttle_wait(&throttle, &stranger);
        throttle_failed(&throttle, &stranger);
        assert_int_equal(throttle_wait(&throttle, &(struct guess){"alice", "b", stranger.now}), 0);
    }
    assert_int_equal(throttle_wait(&throttle, &stranger), 900);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_row_is_whole),
        cmocka_unit_test(every_editing_route_refuses_a_stale_edit),
        cmocka_unit_test(every_list_takes_limit_and_every_rename_takes_name),
        cmocka_unit_test(every_command_takes_its_own_example),
        cmocka_unit_test(the_openapi_document_is_the_table),
        cmocka_unit_test(input_takes_the_shape_that_operations_expect),
        cmocka_unit_test(bad_input_names_its_field),
        cmocka_unit_test(the_server_refuses_to_send_a_misfit),
        cmocka_unit_test(embedded_files_need_no_login),
        cmocka_unit_test(codes_are_the_standards_and_serve_once),
        cmocka_unit_test(guesses_are_slowed_by_name_and_by_address),
        cmocka_unit_test(one_address_never_locks_a_name_for_the_others),
    };
    return cmocka_run_group_tests(tests, start, stop);
}
