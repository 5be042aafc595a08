/* How scenes reach the site: through the same routes as any other client. */
#include "api/fields.h"
#include "api/router.h"
#include "base/base.h"
#include "base/text.h"
#include "cli/demo/demo.h"
#include "util/json.h"

static struct actor demo_actor(void)
{
    struct actor actor = {.role = ROLE_ADMIN};
    text_copy(actor.name, sizeof actor.name, demo_word(DEMO_OPERATOR));
    return actor;
}

static gh_status run_route(const struct route *route, json_t *given, struct op *op)
{
    const struct zone *zone = site_zone(op->site);
    TRY(fields_check(route->fields, given, zone, &op->in, op->err));
    struct op_plan plan = {route->run, route_mode(route), .snapshot = route->snapshot};
    json_t *request = fields_for_audit(route->fields, op->in, zone);
    if (plan.mode != OP_READ) {
        plan.action = route->command;
        plan.request = request;
    }
    gh_status status = op_run(op, &plan);
    json_decref(request);
    json_decref(op->in);
    return status;
}

static gh_status call(struct op *op, const char *method, const char *path, json_t *in, json_t **out)
{
    const struct route *route = route_find(NULL, method, path);
    gh_status status = !in || !demo_translate(in) ? FAIL_MEMORY(op->err)
                       : !route ? FAIL(op->err, GH_NOT_FOUND, "there is no such route")
                                : run_route(route, in, op);
    if (status != GH_OK)
        gh_error_prefix(op->err, "%s %s", method, path);
    else if (out)
        *out = op->out ? json_incref(op->out) : json_object();
    op_release(op);
    json_decref(in);
    return status;
}

gh_status demo_call(struct demo *demo, const char *method, const char *path, json_t *in,
                    json_t **out)
{
    struct actor actor = demo_actor();
    return call(&(struct op){demo->site, &actor, .err = demo->err}, method, path, in, out);
}

gh_status demo_upload(struct demo *demo, const char *path, const void *bytes, size_t size,
                      json_t **out)
{
    struct actor actor = demo_actor();
    struct buffer file = {0};
    demo_translate_table(bytes, size, &file);
    struct op op = {demo->site, &actor, NULL, (const uint8_t *)file.bytes, file.size, demo->err};
    gh_status status =
        file.failed ? FAIL_MEMORY(demo->err) : call(&op, "POST", path, json_object(), out);
    buffer_free(&file);
    return status;
}

gh_status demo_device_id(struct db *db, const char *name, int64_t *id)
{
    struct device_row row;
    TRY(store_device_named(db, demo_word(name), &row));
    *id = row.id;
    store_device_row_free(&row);
    return GH_OK;
}

static gh_status register_device(struct demo *demo, json_t *device)
{
    struct demo_device known = {0};
    struct db *db;
    text_copy(known.name, sizeof known.name, member_text(device, "name"));
    TRY(demo_call(demo, "POST", "/devices", json_incref(device), NULL));
    TRY(store_read(site_store(demo->site), &db, demo->err));
    TRY(store_finish(db, demo_device_id(db, known.name, &known.id)));
    return ARRAY_PUSH(&demo->devices, known) ? GH_OK : FAIL_MEMORY(demo->err);
}

gh_status demo_add_device(struct demo *demo, const char *add, json_t *device)
{
    json_t *added = NULL;
    gh_status status = sim_run(demo->sim, add, &added, demo->err);
    bool has_link = !text_equal(member_text(device, "kind"), "camera");
    if (status == GH_OK && has_link &&
        json_object_set(device, "link", json_object_get(added, "link")) != 0)
        status = FAIL_MEMORY(demo->err);
    if (status == GH_OK)
        status = register_device(demo, device);
    json_decref(added);
    json_decref(device);
    return status;
}

const char *demo_device_name(const struct demo *demo, int64_t id)
{
    for (size_t i = 0; i < demo->devices.count; i++)
        if (demo->devices.items[i].id == id)
            return demo->devices.items[i].name;
    return NULL;
}

const char *demo_date(const struct demo *demo, int32_t days, char text[GH_DATE_TEXT_SIZE])
{
    return gh_date_format(gh_date_from_days(demo->today + days), text);
}
