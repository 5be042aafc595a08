/* Gathers a request's path, query and body into one object, and has it checked. */
#include <stdlib.h>
#include <string.h>

#include "api/fields.h"
#include "api/http/request.h"
#include "api/router.h"
#include "base/base.h"
#include "base/text.h"

struct gathering {
    struct request *request;
    json_t *given;
    gh_status status;
};

const char *request_header(const struct request *request, const char *name)
{
    return MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, name);
}

static gh_status add_value(struct gathering *into, const struct field *field, json_t *value)
{
    gh_error *err = &into->request->err;
    json_t *earlier = json_object_get(into->given, field->name);
    if (earlier && !json_is_array(earlier)) {
        json_decref(value);
        return FAIL_FIELD(err, GH_INVALID, field->name, "%s is given twice", field->name);
    }
    if (!earlier && field->type == FIELD_LIST)
        value = json_pack("[o]", value);
    int fault = earlier ? json_array_append_new(earlier, value)
                        : json_object_set_new(into->given, field->name, value);
    return fault ? FAIL_MEMORY(err) : GH_OK;
}

/* Decoding a query turns '+' into a space. This restores it in "…T09:00:00+08:00". */
static void restore_offset_sign(char *time)
{
    size_t length = strlen(time);
    if (length >= strlen("2000-01-01T00:00+00:00") && time[length - strlen("+00:00")] == ' ')
        time[length - strlen("+00:00")] = '+';
}

static gh_status add_encoded(struct gathering *into, const struct field *field, const char *encoded,
                             size_t length)
{
    gh_error *err = &into->request->err;
    char *text = strndup(encoded, length);
    if (!text)
        return FAIL_MEMORY(err);
    size_t size = MHD_http_unescape(text);
    if (field->type == FIELD_TIME)
        restore_offset_sign(text);
    json_t *value = size == strlen(text)
                        ? field_from_text(field->type == FIELD_LIST ? field->item : field, text)
                        : NULL;
    free(text);
    if (!value)
        return FAIL_FIELD(err, GH_INVALID, field->name, "%s is not UTF-8 text", field->name);
    return add_value(into, field, value);
}

static gh_status gather_path(struct gathering *into)
{
    const struct route *route = into->request->route;
    const char *pattern = route->path, *path = into->request->path + strlen(API_PREFIX);
    while (*pattern) {
        size_t wanted = strcspn(++pattern, "/"), given = strcspn(++path, "/");
        char name[64];
        if (*pattern == '{') {
            text_format(name, sizeof name, "%.*s", (int)wanted - 2, pattern + 1);
            TRY(add_encoded(into, field_named(route->fields, name), path, given));
        }
        pattern += wanted;
        path += given;
    }
    return GH_OK;
}

static gh_status gather_argument(struct gathering *into, const char *name, const char *value)
{
    struct request *request = into->request;
    const struct field *field = field_named(request->route->fields, name);
    if (!field)
        field = field_named(route_cutting_fields(request->route), name);
    if (field && field->secret && route_field_place(request->route, field) == IN_BODY)
        return FAIL_FIELD(&request->err, GH_INVALID, name,
                          "%s is secret: send it in the body, not in the address", name);
    if (field)
        return add_encoded(into, field, value, strlen(value));
    if (!request->route->columns || !text_equal(name, "format"))
        return FAIL_FIELD(&request->err, GH_INVALID, name, "there is no field '%s' here", name);
    request->format = text_equal(value, "json") ? NULL : value;
    return GH_OK;
}

static enum MHD_Result on_argument(void *context, enum MHD_ValueKind kind, const char *name,
                                   const char *value)
{
    (void)kind;
    struct gathering *into = context;
    if (*name)
        into->status = gather_argument(into, name, value ? value : "");
    return into->status == GH_OK ? MHD_YES : MHD_NO;
}

/* The parser's own message is not passed on, because it quotes the body. */
static gh_status parse_body(struct request *request, json_t **body)
{
    json_error_t fault;
    *body = json_loadb(request->body.bytes, request->body.size, JSON_REJECT_DUPLICATES, &fault);
    if (!*body)
        return FAIL(&request->err, GH_INVALID,
                    "the body is not valid JSON in UTF-8: see line %d, column %d", fault.line,
                    fault.column);
    if (!json_is_object(*body))
        return FAIL(&request->err, GH_INVALID, "the body must be a JSON object");
    return GH_OK;
}

static gh_status merge_body(struct gathering *into, json_t *body)
{
    gh_error *err = &into->request->err;
    const char *name;
    json_t *value;
    json_object_foreach (body, name, value) {
        json_t *earlier = json_object_get(into->given, name);
        const struct field *aliased = field_with_alias(into->request->route->fields, name);
        const char *key = name;
        /* The body may repeat the path's value. A different value is meant for the field's
         * alias. */
        if (aliased && !json_equal(earlier, value)) {
            key = aliased->name;
            earlier = json_object_get(into->given, key);
        }
        if (earlier && !json_equal(earlier, value))
            return FAIL_FIELD(err, GH_INVALID, name, "%s is given twice", name);
        if (json_object_set(into->given, key, value) != 0)
            return FAIL_MEMORY(err);
    }
    return GH_OK;
}

static gh_status take_seen(struct request *request, json_t *body)
{
    const char *name = route_seen_field.name;
    json_t *seen = json_object_get(body, name);
    if (!seen || !route_takes_seen(request->route))
        return GH_OK;
    if (json_is_object(seen))
        request->op.seen = request->seen = json_incref(seen);
    else if (!json_is_null(seen))
        return FAIL_FIELD(&request->err, GH_INVALID, name, "%s must be a JSON object", name);
    json_object_del(body, name);
    return GH_OK;
}

static gh_status take_upload(struct request *request)
{
    const char *type = request_header(request, MHD_HTTP_HEADER_CONTENT_TYPE);
    const char *body = buffer_text(&request->body);
    if (type && text_starts_with(type, "multipart/") && text_starts_with(body, "--"))
        return FAIL(&request->err, GH_INVALID,
                    "send the file itself, not a form: with curl, --data-binary @FILE");
    request->op.upload = (const uint8_t *)body;
    request->op.upload_size = request->body.size;
    return GH_OK;
}

static gh_status gather(struct gathering *into)
{
    struct request *request = into->request;
    TRY(gather_path(into));
    MHD_get_connection_values(request->connection, MHD_GET_ARGUMENT_KIND, on_argument, into);
    TRY(into->status);
    if (request->route->upload_limit)
        return take_upload(request);
    if (request->body.size == 0)
        return GH_OK;
    json_t *body;
    gh_status status = parse_body(request, &body);
    if (status == GH_OK)
        status = take_seen(request, body);
    if (status == GH_OK)
        status = merge_body(into, body);
    json_decref(body);
    return status;
}

/* Moves the paging fields (see route_cutting_fields) out of the input, since the operation does
 * not know them. */
static gh_status take_cut(struct request *request, json_t *given)
{
    const struct field *fields = route_cutting_fields(request->route);
    if (!fields)
        return GH_OK;
    json_t *taken = json_object();
    int fault = !taken;
    for (const struct field *field = fields; field->name; field++) {
        json_t *value = json_object_get(given, field->name);
        fault |= value && json_object_set(taken, field->name, value) != 0;
        json_object_del(given, field->name);
    }
    gh_status status = fault ? FAIL_MEMORY(&request->err)
                             : fields_check(fields, taken, site_zone(request->op.site),
                                            &request->cut, &request->err);
    json_decref(taken);
    return status;
}

gh_status request_read_input(struct request *request)
{
    struct gathering into = {request, json_object()};
    gh_status status = into.given ? gather(&into) : FAIL_MEMORY(&request->err);
    if (status == GH_OK)
        status = take_cut(request, into.given);
    if (status == GH_OK)
        status = fields_check(request->route->fields, into.given, site_zone(request->op.site),
                              &request->op.in, &request->err);
    json_decref(into.given);
    return status;
}
