#include "api/server/openapi.h"

#include <ctype.h>

#include "api/answers.h"
#include "api/auth/cookie.h"
#include "api/auth/gate.h"
#include "api/fields.h"
#include "api/router.h"
#include "base/base.h"
#include "base/text.h"
#include "files/table_writer.h"
#include "site/operators/operator_ops.h"

#define JSON_TYPE "application/json"

static const char components[] =
    "{\"securitySchemes\": {"
    "  \"token\": {\"type\": \"http\", \"scheme\": \"bearer\"},"
    "  \"session\": {\"type\": \"apiKey\", \"in\": \"cookie\", \"name\": \"" SESSION_COOKIE "\","
    "   \"description\": \"From POST /login. A change also needs the header " CSRF_HEADER ".\"}},"
    " \"responses\": {\"Error\": {\"description\": \"It was refused, or it failed.\","
    "  \"content\": {\"" JSON_TYPE "\": {\"schema\": {"
    "   \"type\": \"object\", \"required\": [\"error\"], \"properties\": {\"error\": {"
    "    \"type\": \"object\", \"required\": [\"code\", \"message\"], \"properties\": {"
    "     \"code\": {\"type\": \"string\"}, \"message\": {\"type\": \"string\"},"
    "     \"captions\": {\"type\": \"array\", \"items\": {\"type\": \"string\"}},"
    "     \"field\": {\"type\": \"string\"}}}}}}}}}}";

/* The builders carry on when memory runs out, with NULL for whatever could not be made. */
static json_t *with(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) == 0)
        return object;
    json_decref(object);
    return NULL;
}

static json_t *plus(json_t *array, json_t *value)
{
    if (json_array_append_new(array, value) == 0)
        return array;
    json_decref(array);
    return NULL;
}

/* OpenAPI forbids an empty list here. */
static json_t *with_required(json_t *schema, json_t *required)
{
    if (json_array_size(required) > 0 || !required)
        return with(schema, "required", required);
    json_decref(required);
    return schema;
}

static json_t *schema_of(const struct field *field);

/* Makes the schema of all the fields or, given a route, of those in its body. */
static json_t *object_schema(const struct field *fields, const struct route *route)
{
    json_t *properties = json_object(), *required = json_array();
    for (size_t i = 0; route || fields; i++) {
        const struct field *field = route ? route_field_at(route, i) : &fields[i];
        if (!field || !field->name)
            break;
        if (route && route_field_place(route, field) != IN_BODY)
            continue;
        properties = with(properties, field->name, schema_of(field));
        if (field->alias)
            properties = with(properties, field->alias, schema_of(field));
        if (field->required)
            required = plus(required, json_string(field->name));
    }
    if (route && route_takes_seen(route))
        properties = with(properties, route_seen_field.name, schema_of(&route_seen_field));
    json_t *schema = json_pack("{sssosb}", "type", "object", "properties", properties,
                               "additionalProperties", !fields);
    return with_required(schema, required);
}

static json_t *bounded(const char *type, const char *low, int64_t min, const char *high,
                       int64_t max)
{
    json_t *schema = json_pack("{sssI}", "type", type, low, (json_int_t)min);
    return max == INT64_MAX ? schema : with(schema, high, json_integer(max));
}

static json_t *choice_schema(const struct field *field)
{
    json_t *choices = json_array();
    for (const char *const *choice = field->choices; *choice; choice++)
        choices = plus(choices, json_string(*choice));
    return json_pack("{ssso}", "type", "string", "enum",
                     field->nullable ? plus(choices, json_null()) : choices);
}

/* A type with no bounds, choices or members. */
static json_t *type_schema(enum field_type type)
{
    static const struct {
        const char *type, *format;
    } forms[] = {
        [FIELD_TEXT] = {"string"},
        [FIELD_NAME] = {"string"},
        [FIELD_INT] = {"integer"},
        [FIELD_BOOL] = {"boolean"},
        [FIELD_CHOICE] = {"string"},
        [FIELD_DATE] = {"string", "date"},
        [FIELD_TIME] = {"string", "date-time"},
        [FIELD_CARD] = {"string", "card"},
        [FIELD_LIST] = {"array"},
        [FIELD_OBJECT] = {"object"},
    };
    return json_pack("{ssss*}", "type", forms[type].type, "format", forms[type].format);
}

static json_t *bare_schema(const struct field *field)
{
    switch (field->type) {
    case FIELD_TEXT:
        return bounded("string", "minLength", field->min, "maxLength",
                       field->max ? field->max : USUAL_LONGEST_TEXT);
    case FIELD_NAME:
        return bounded("string", "minLength", 1, "maxLength", LONGEST_NAME);
    case FIELD_INT:
        if (field->min == 0 && field->max == 0)
            return type_schema(FIELD_INT);
        return bounded("integer", "minimum", field->min, "maximum", field->max);
    case FIELD_CHOICE:
        return choice_schema(field);
    case FIELD_LIST:
        return with(bounded("array", "minItems", field->min, "maxItems",
                            field->max ? field->max : USUAL_LONGEST_LIST),
                    "items", schema_of(field->item));
    case FIELD_OBJECT:
        return object_schema(field->members, NULL);
    default:
        return type_schema(field->type);
    }
}

static json_t *schema_of(const struct field *field)
{
    json_t *schema = bare_schema(field);
    if (field->help)
        schema = with(schema, "description", json_string(field->help));
    if (field->nullable)
        schema = with(schema, "nullable", json_true());
    return field->secret ? with(schema, "writeOnly", json_true()) : schema;
}

static json_t *parameter(const struct field *field, bool in_path)
{
    return json_pack("{sssssbss*so}", "name", field->name, "in", in_path ? "path" : "query",
                     "required", in_path || field->required, "description", field->help, "schema",
                     schema_of(field));
}

static json_t *given_parameter(const struct route *route)
{
    return json_pack(
        "{sssssos{ss}}", "name", API_GIVEN_HEADER, "in", "header", "description",
        json_sprintf("When the person gave this, by the clock in the answers' header "
                     "%s. It is refused unless it can begin within %d seconds of that.",
                     API_CLOCK_HEADER, route_patience_ms(route) / 1000),
        "schema", "type", "integer");
}

static json_t *parameters_of(const struct route *route)
{
    const struct field format = {"format", FIELD_CHOICE, "The whole list as a spreadsheet.",
                                 .choices = CHOICES("json", "csv", "xlsx")};
    json_t *list = json_array();
    const struct field *field;
    for (size_t i = 0; (field = route_field_at(route, i)); i++)
        if (route_field_place(route, field) != IN_BODY)
            list = plus(list, parameter(field, route_field_place(route, field) == IN_PATH));
    if (route->columns && !field_named(route->fields, format.name))
        list = plus(list, parameter(&format, false));
    if (route_patience_ms(route))
        list = plus(list, given_parameter(route));
    return list;
}

static json_t *file_content(void)
{
    return json_pack("{s{ssss}}", "schema", "type", "string", "format", "binary");
}

static json_t *with_body(json_t *entry, const struct route *route)
{
    bool has_body = false, required = false;
    const struct field *field;
    for (size_t i = 0; (field = route_field_at(route, i)); i++) {
        bool in_body = route_field_place(route, field) == IN_BODY;
        has_body |= in_body;
        required |= in_body && field->required;
    }
    if (route->upload_limit)
        return with(entry, "requestBody",
                    json_pack("{sbsIs{so}}", "required", true, "x-max-bytes",
                              (json_int_t)route->upload_limit, "content", "*/*", file_content()));
    if (!has_body)
        return entry;
    return with(entry, "requestBody",
                json_pack("{sbs{s{so}}}", "required", required, "content", JSON_TYPE, "schema",
                          object_schema(route->fields, route)));
}

/* Answers. `schemas` gathers those that are referred to, by name. */

static json_t *reference(const struct answer *answer, json_t *schemas);

static json_t *nullable(json_t *schema)
{
    if (json_object_get(schema, "enum"))
        schema =
            with(schema, "enum", plus(json_copy(json_object_get(schema, "enum")), json_null()));
    return with(schema, "nullable", json_true());
}

/* OpenAPI 3.0 ignores whatever stands beside a reference, so one that needs more is wrapped. */
static json_t *extensible(json_t *schema)
{
    return json_object_get(schema, "$ref")
               ? json_pack("{sss[o]}", "type", "object", "allOf", schema)
               : schema;
}

static json_t *value_schema(const struct answer_member *member, json_t *schemas)
{
    if (member->object)
        return reference(member->object, schemas);
    if (member->flags & FRACTIONAL)
        return json_pack("{ss}", "type", "number");
    return member->choices ? choice_schema(&(struct field){.choices = member->choices})
                           : type_schema(member->type);
}

static json_t *list_schema(const struct answer_member *member, json_t *schemas)
{
    json_t *item = value_schema(member, schemas);
    return json_pack("{ssso}", "type", "array", "items",
                     member->flags & NULL_ITEMS ? nullable(extensible(item)) : item);
}

static json_t *member_schema(const struct answer_member *member, json_t *schemas)
{
    json_t *schema =
        member->flags & LIST_OF ? list_schema(member, schemas) : value_schema(member, schemas);
    if (member->flags & MAP_OF)
        schema = json_pack("{ssso}", "type", "object", "additionalProperties", schema);
    if (member->flags & OR_NULL)
        schema = nullable(extensible(schema));
    if (member->flags & ONE_OR_LIST)
        schema = json_pack("{s[oo]}", "anyOf", schema, list_schema(member, schemas));
    return member->help ? with(extensible(schema), "description", json_string(member->help))
                        : schema;
}

static json_t *shape_schema(const struct answer_shape *shape, json_t *schemas)
{
    json_t *properties = json_object(), *required = json_array();
    for (size_t i = 0; i < shape->count; i++) {
        const struct answer_member *member = &shape->members[i];
        properties = with(properties, member->name, member_schema(member, schemas));
        if (!(member->flags & MAY_LACK))
            required = plus(required, json_string(member->name));
    }
    return with_required(json_pack("{ssso}", "type", "object", "properties", properties), required);
}

static json_t *answer_schema(const struct answer *answer, json_t *schemas)
{
    struct answer_shape shape;
    if (answer == &empty_answer)
        return json_pack("{sssb}", "type", "object", "additionalProperties", false);
    if (answer->one_of) {
        /* Not "oneOf": a schema allows further members, so a fuller form fits a lesser one too. */
        json_t *forms = json_array();
        for (const struct answer *const *form = answer->one_of; *form; form++)
            forms = plus(forms, reference(*form, schemas));
        return json_pack("{so}", "anyOf", forms);
    }
    answer_shape_of(answer, &shape);
    return shape_schema(&shape, schemas);
}

static json_t *reference(const struct answer *answer, json_t *schemas)
{
    if (!json_object_get(schemas, answer->name) &&
        json_object_set_new(schemas, answer->name, answer_schema(answer, schemas)) != 0)
        return NULL;
    return json_pack("{ss+}", "$ref", "#/components/schemas/", answer->name);
}

static json_t *list_content(const struct route *route, json_t *schemas)
{
    struct answer_shape shape;
    answer_shape_of_list(route, &shape);
    return json_pack("{s{so}soso}", JSON_TYPE, "schema", shape_schema(&shape, schemas),
                     table_media_type(TABLE_CSV), file_content(), table_media_type(TABLE_XLSX),
                     file_content());
}

static json_t *content_of(const struct route *route, json_t *schemas)
{
    if (route->download)
        return json_pack("{so}", route->download, file_content());
    if (route->columns)
        return list_content(route, schemas);
    return json_pack("{s{so}}", JSON_TYPE, "schema",
                     route->answer ? reference(route->answer, schemas) : type_schema(FIELD_OBJECT));
}

static json_t *responses_of(const struct route *route, json_t *schemas)
{
    return json_pack("{s{ssso}s{ss}}", "200", "description", "Done.", "content",
                     content_of(route, schemas), "default", "$ref", "#/components/responses/Error");
}

/* Such as "post_doors_name_open". */
static json_t *operation_id(const struct route *route)
{
    char whole[160], id[sizeof whole] = "";
    text_format(whole, sizeof whole, "%s%s", route->method, route->path);
    for (const char *at = whole; *at; at++)
        if (*at != '{' && *at != '}')
            text_append(id, sizeof id, "%c", isalnum((uint8_t)*at) ? tolower((uint8_t)*at) : '_');
    return json_string(id);
}

static json_t *entry_of(const struct route *route, const char *tag, json_t *schemas)
{
    json_t *roles = json_array();
    for (size_t i = 0; role_names[i]; i++)
        if (route_allows(route, role_named(role_names[i])))
            roles = plus(roles, json_string(role_names[i]));
    json_t *entry =
        json_pack("{sosss[s]soss*soso}", "operationId", operation_id(route), "summary",
                  route->summary, "tags", tag, "x-roles", roles, "x-command", route->command,
                  "parameters", parameters_of(route), "responses", responses_of(route, schemas));
    if (route->roles == FOR_ANYBODY)
        entry = with(entry, "security", json_array());
    return with_body(entry, route);
}

static json_t *paths_of(const struct route_group *const *extra, json_t *schemas)
{
    json_t *paths = json_object();
    struct route_walk walk = {extra};
    for (const struct route *route; (route = route_next(&walk));) {
        char method[8] = "";
        for (const char *at = route->method; *at; at++)
            text_append(method, sizeof method, "%c", tolower((uint8_t)*at));
        json_t *item = json_incref(json_object_get(paths, route->path));
        item =
            with(item ? item : json_object(), method, entry_of(route, walk.group->name, schemas));
        paths = with(paths, route->path, item);
    }
    return paths;
}

gh_status openapi_serve(struct request *request)
{
    json_t *schemas = json_object(), *paths = paths_of(request->endpoint->config->extra, schemas);
    return op_reply(&request->op,
                    json_pack("{sss{ssss}s[{ss+}]s[{s[]}{s[]}]soso}", "openapi", "3.0.3", "info",
                              "title", "Gatehouse", "version", gh_version(), "servers", "url",
                              request->endpoint->proxy->base_path, API_PREFIX, "security", "token",
                              "session", "paths", paths, "components",
                              with(json_loads(components, 0, NULL), "schemas", schemas)));
}
