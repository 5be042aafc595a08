#include "site/op.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "site/clock/clock.h"
#include "site/fleet/fleet_control.h"
#include "site/stale.h"
#include "store/audit.h"
#include "store/audit_names.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    DEFAULT_PAGE_SIZE = 100
};

gh_status op_read(struct op *op)
{
    struct db *db;
    TRY(store_read(site_store(op->site), &db, op->err));
    op->db = db;
    return GH_OK;
}

gh_status op_check_deadline(struct op *op)
{
    if (!op->deadline_ms || clock_steady_ms() < op->deadline_ms)
        return GH_OK;
    json_decref(op->details);
    op->details = json_pack("{sb}", "late", true);
    return FAIL(op->err, GH_TIMEOUT,
                "this was held up for too long, so nothing was done: try again if it is still "
                "wanted");
}

static gh_status check_seen(struct op *op)
{
    struct op reading = {op->site, op->actor, op->in, .err = op->err, .db = op->db, .now = op->now};
    assert(op->plan && op->plan->snapshot);
    gh_status status = op->plan->snapshot(&reading);
    if (status == GH_OK)
        status = stale_check(op, reading.out);
    op_release(&reading);
    return status;
}

gh_status op_write(struct op *op)
{
    struct db *db;
    TRY(store_write(site_store(op->site), &db, op->err));
    op->db = db;
    op->now = clock_now(); /* The operation may have waited for the writer. */
    gh_status status = op_check_deadline(op);
    if (status == GH_OK && op->seen)
        status = check_seen(op);
    if (status != GH_OK)
        return op_finish(op, status);
    op->deadline_ms = 0;
    op->seen = NULL;
    return GH_OK;
}

gh_status op_finish(struct op *op, gh_status status)
{
    status = store_finish(op->db, status);
    op->db = NULL;
    return status;
}

/* Runs the snapshot. The result is NULL if the thing does not exist. */
static json_t *take_snapshot(const struct op *op, const struct op_plan *plan)
{
    gh_error ignored;
    struct op reading = {op->site,        op->actor,    op->in,
                         .err = &ignored, .db = op->db, .now = op->now};
    if (!plan->action || !plan->snapshot || (!op->db && op_read(&reading) != GH_OK))
        return NULL;
    gh_status status = plan->snapshot(&reading);
    if (!op->db)
        status = op_finish(&reading, status);
    json_t *seen = status == GH_OK ? json_incref(reading.out) : NULL;
    op_release(&reading);
    return seen;
}

static gh_status audit(const struct op *op, const struct op_plan *plan, const json_t *before,
                       json_t *names, const gh_error *failure)
{
    if (!plan->action || op->unaudited)
        return GH_OK;
    json_t *after = plan->snapshot ? take_snapshot(op, plan) : json_incref(op->out);
    gh_status status =
        store_audit_add(op->db, &(struct audit_entry){op->actor->name, plan->action, plan->request,
                                                      before, after, failure, names});
    json_decref(after);
    return status;
}

/* The names are read before the change, which may remove what the request names. */
static gh_status read_names(const struct op *op, const struct op_plan *plan, json_t **names)
{
    if (!plan->action)
        return GH_OK;
    TRY(store_audit_names_new(op->db, names));
    return store_audit_names_add(op->db, plan->action, plan->request, *names);
}

static gh_status run_writing(struct op *op, const struct op_plan *plan)
{
    TRY(op_write(op));
    json_t *before = take_snapshot(op, plan), *names = NULL;
    gh_status status = read_names(op, plan, &names);
    if (status == GH_OK)
        status = plan->run(op);
    if (status == GH_OK)
        status = audit(op, plan, before, names, NULL);
    json_decref(names);
    json_decref(before);
    return op_finish(op, status);
}

/* An action stands even if it cannot be audited: a full disk must not keep a door shut. */
static gh_status run_free(struct op *op, const struct op_plan *plan)
{
    json_t *before = take_snapshot(op, plan);
    gh_status status = op_check_deadline(op);
    if (status == GH_OK)
        status = plan->run(op);
    const gh_error *failure = status == GH_OK ? NULL : op->err;

    gh_error err;
    struct op after = *op;
    after.err = &err;
    after.deadline_ms = 0;
    after.seen = NULL;
    if (plan->action && !op->unaudited &&
        (op_write(&after) != GH_OK ||
         op_finish(&after, audit(&after, plan, before, NULL, failure)) != GH_OK))
        log_error("'%s' by %s is not in the audit trail: %s", plan->action, op->actor->name,
                  err.message);
    json_decref(before);
    return status;
}

gh_status op_run(struct op *op, const struct op_plan *plan)
{
    op->now = clock_now();
    if (plan->mode == OP_READ) {
        TRY(op_read(op));
        return op_finish(op, plan->run(op));
    }
    op->plan = plan;
    gh_status status = plan->mode == OP_WRITE ? run_writing(op, plan) : run_free(op, plan);
    op->plan = NULL;
    /*
     * The fleet is refreshed before the answer, so that the caller's next request finds a new
     * device running.
     */
    gh_error err;
    if (fleet_refresh(site_fleet(op->site), &err) != GH_OK)
        log_error("cannot start the changed devices: %s", err.message);
    return status;
}

void op_release(struct op *op)
{
    json_decref(op->out);
    json_decref(op->details);
    if (op->file.type && op->file.fd >= 0)
        close(op->file.fd);
    op->out = op->details = NULL;
    op->file = (struct op_file){0};
}

bool op_has(const struct op *op, const char *name)
{
    return json_object_get(op->in, name) != NULL;
}

json_t *op_value(const struct op *op, const char *name)
{
    json_t *value = json_object_get(op->in, name);
    return json_is_null(value) ? NULL : value;
}

const char *op_text(const struct op *op, const char *name)
{
    return json_string_value(op_value(op, name));
}

int64_t op_int(const struct op *op, const char *name, int64_t fallback)
{
    json_t *value = op_value(op, name);
    return json_is_integer(value) ? json_integer_value(value) : fallback;
}

bool op_bool(const struct op *op, const char *name)
{
    return json_is_true(json_object_get(op->in, name));
}

void op_take_text(const struct op *op, const char *name, char *text, size_t size)
{
    if (op_text(op, name))
        text_copy(text, size, op_text(op, name));
}

void op_take_bool(const struct op *op, const char *name, bool *flag)
{
    if (op_value(op, name))
        *flag = op_bool(op, name);
}

int32_t op_today(const struct op *op)
{
    if (site_clock(op->site).state != CLOCK_TRUSTED)
        return site_clock_today(op->site);
    return gh_date_to_days(zone_wall_time(site_zone(op->site), op->now).date);
}

gh_status op_reply(struct op *op, json_t *answer)
{
    json_decref(op->out);
    op->out = answer;
    return answer ? GH_OK : FAIL_MEMORY(op->err);
}

gh_status op_reply_list(struct op *op, json_t *items)
{
    return op_reply(op, json_pack("{so}", "items", items));
}

gh_status op_reply_first(struct op *op, json_t *items)
{
    json_t *first = json_incref(json_array_get(items, 0));

    json_decref(items);
    return op_reply(op, first);
}

gh_status op_add_member(struct op *op, const char *name, json_t *value)
{
    return json_object_set_new(op->out, name, value) == 0 ? GH_OK : FAIL_MEMORY(op->err);
}

gh_status op_add_members(struct op *op, json_t *object)
{
    return json_object_update_new(op->out, object) == 0 ? GH_OK : FAIL_MEMORY(op->err);
}

gh_status op_add_item(struct op *op, json_t *item)
{
    json_t *items = json_object_get(op->out, "items");

    return json_array_append_new(items, item) == 0 ? GH_OK : FAIL_MEMORY(op->err);
}

unsigned op_page_size(const struct op *op)
{
    return (unsigned)op_int(op, "limit", DEFAULT_PAGE_SIZE) + 1;
}

gh_status op_reply_page(struct op *op, json_t *items, const char *key)
{
    size_t limit = op_page_size(op) - 1;
    TRY(op_reply_list(op, items));
    if (json_array_size(items) <= limit)
        return GH_OK;
    json_array_remove(items, limit);
    json_t *next = json_object_get(json_array_get(items, limit - 1), key);
    return json_object_set(op->out, "next", next) == 0 ? GH_OK : FAIL_MEMORY(op->err);
}

gh_status op_reply_file(struct op *op, const char *type, const char *name)
{
    char path[PATH_MAX];
    text_format(path, sizeof path, "%s/.download-XXXXXX", site_folder(op->site));
    int fd = mkostemp(path, O_CLOEXEC);
    if (fd < 0)
        return FAIL(op->err, GH_STORAGE, "cannot make a file in %s: %s", site_folder(op->site),
                    strerror(errno));
    unlink(path);
    op->file = (struct op_file){.type = type, .fd = fd};
    text_copy(op->file.name, sizeof op->file.name, name ? name : "");
    return GH_OK;
}
