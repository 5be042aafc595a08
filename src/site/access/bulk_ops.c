/* Gives many people groups, a department, an end date or a last day, in one transaction. */
#include <limits.h>
#include <stdlib.h>

#include "base/text.h"
#include "site/access/apply.h"
#include "site/access/bulk.h"
#include "site/access/fields.h"
#include "site/access/leavers.h"
#include "site/long_write.h"
#include "store/access/employment.h"

enum {
    MOST_NAMED = 10
};

struct bulk {
    struct op *op;
    struct id_list adding, removing; /* Groups. */
    int64_t department_id;
    bool with_leavers;

    json_t *changed;
    json_int_t left, kept_by_department;
};

static int by_value(const void *one, const void *other)
{
    return COMPARE(*(const int64_t *)one, *(const int64_t *)other);
}

static void sort_and_drop_repeats(struct id_list *ids)
{
    size_t kept = 0;

    if (ids->count > 0)
        qsort(ids->items, ids->count, sizeof *ids->items, by_value);
    for (size_t i = 0; i < ids->count; i++)
        if (kept == 0 || ids->items[i] != ids->items[kept - 1])
            ids->items[kept++] = ids->items[i];
    ids->count = kept;
}

static bool sorted_has(const struct id_list *ids, int64_t id)
{
    return ids->count > 0 && bsearch(&id, ids->items, ids->count, sizeof id, by_value);
}

static gh_status read_changes(struct bulk *bulk)
{
    struct op *op = bulk->op;
    const char *department = op_text(op, "set_department"), *status = op_text(op, "status");

    TRY(access_read_groups(op, "add_groups", &bulk->adding));
    TRY(access_read_groups(op, "remove_groups", &bulk->removing));
    sort_and_drop_repeats(&bulk->removing);
    for (size_t i = 0; i < bulk->adding.count; i++)
        if (sorted_has(&bulk->removing, bulk->adding.items[i]))
            return FAIL_FIELD(op->err, GH_INVALID, "remove_groups",
                              "a group cannot be both given and taken away");
    if (!bulk->adding.count && !bulk->removing.count && !op_has(op, "set_department") &&
        !op_has(op, "to") && !op_has(op, "last_day"))
        return FAIL(op->err, GH_INVALID,
                    "say what to change: groups, a department, an end date or a last day");
    /* A new last day would revive the cards of somebody who left long ago. */
    bulk->with_leavers = text_equal(status, "left") || text_equal(status, "all");
    return store_department_ensure(op->db, department ? department : "", &bulk->department_id);
}

static gh_status change_groups(struct bulk *bulk, int64_t id, bool *changed)
{
    struct db *db = bulk->op->db;
    bool kept = false;

    for (size_t i = 0; i < bulk->adding.count; i++)
        TRY(store_person_join_group(db, id, bulk->adding.items[i], changed));
    for (size_t i = 0; i < bulk->removing.count; i++)
        TRY(store_person_leave_group(db, id, bulk->removing.items[i], changed, &kept));
    bulk->kept_by_department += kept;
    return GH_OK;
}

static gh_status change_person(struct bulk *bulk, const struct person *person)
{
    struct op *op = bulk->op;
    struct employment employment;
    bool changed = false;

    TRY(store_employment_get(op->db, person->id, &employment));
    if (employment.removed ||
        (!bulk->with_leavers && employment_has_ended(&employment, op_today(op)))) {
        bulk->left++;
        return GH_OK;
    }
    if (op_has(op, "set_department") && person->department_id != bulk->department_id) {
        TRY(store_person_set_department(op->db, person->id, bulk->department_id));
        TRY(access_save_department_start(op, person->id));
        changed = true;
    }
    if (op_has(op, "last_day") &&
        employment.last_day != day_from_json(op_value(op, "last_day"), NO_LAST_DAY)) {
        TRY(leavers_save_last_day(op, person->id));
        changed = true;
    }
    TRY(change_groups(bulk, person->id, &changed));
    if (access_has_terms(op))
        TRY(access_save_person_terms(op, person->id, &changed));
    if (changed && json_array_append_new(bulk->changed, json_integer(person->id)) != 0)
        return FAIL_MEMORY(op->err);
    return GH_OK;
}

static gh_status change_all(struct bulk *bulk, const struct id_list *people)
{
    struct op *op = bulk->op;

    TRY(read_changes(bulk));
    TRY(db_widen_cache(op->db));
    for (size_t i = 0; i < people->count; i++) {
        struct person person;

        TRY(store_person_get(op->db, people->items[i], &person));

        gh_status status = change_person(bulk, &person);
        if (status == GH_INVALID)
            gh_error_prefix(op->err, "%s", person.name);
        TRY(status);
    }
    TRY(access_apply(op));
    return op_reply(op, json_pack("{sI sI sI sI sO}", "chosen", (json_int_t)people->count,
                                  "changed", (json_int_t)json_array_size(bulk->changed), "left",
                                  bulk->left, "kept_by_department", bulk->kept_by_department,
                                  "people", bulk->changed));
}

gh_status bulk_change(struct op *op, struct id_list *people)
{
    sort_and_drop_repeats(people);
    if (op_value(op, "expect") && op_int(op, "expect", 0) != (int64_t)people->count)
        return FAIL_FIELD(op->err, GH_CONFLICT, "expect",
                          "this would choose %zu people, which is not the number expected; look "
                          "at the list again",
                          people->count);

    struct bulk bulk = {op, .changed = json_array()};
    gh_status status = bulk.changed ? change_all(&bulk, people) : FAIL_MEMORY(op->err);
    json_decref(bulk.changed);
    ARRAY_FREE(&bulk.adding);
    ARRAY_FREE(&bulk.removing);
    return status;
}

gh_status bulk_refuse_unknown(struct op *op, const char *field, json_t *unknown)
{
    char named[160] = "";
    size_t count = json_array_size(unknown);

    for (size_t i = 0; i < MIN(count, MOST_NAMED); i++)
        text_append(named, sizeof named, "%s%s", i ? ", " : "",
                    json_string_value(json_array_get(unknown, i)));
    text_append(named, sizeof named, "%s", count > MOST_NAMED ? ", …" : "");
    text_mend(named);
    op->details = json_pack("{sO}", "unknown", unknown);
    return FAIL_FIELD(op->err, GH_INVALID, field, "unknown staff IDs (%zu): %s", count, named);
}

static gh_status read_ids_field(struct op *op, const char *field, struct id_list *ids)
{
    size_t i;
    json_t *id;

    json_array_foreach (op_value(op, field), i, id)
        if (!ARRAY_PUSH(ids, json_integer_value(id)))
            return FAIL_MEMORY(op->err);
    return GH_OK;
}

static gh_status find_keys(struct op *op, struct id_list *people, json_t *unknown)
{
    size_t i;
    json_t *key;

    json_array_foreach (op_value(op, "keys"), i, key) {
        int64_t id;

        TRY(store_person_find_any(op->db, json_string_value(key), &id));
        if (id ? !ARRAY_PUSH(people, id) : json_array_append(unknown, key) != 0)
            return FAIL_MEMORY(op->err);
    }
    return json_array_size(unknown) ? bulk_refuse_unknown(op, "keys", unknown) : GH_OK;
}

static gh_status choose(struct op *op, struct id_list *people)
{
    struct directory_filter filter;

    TRY(access_read_directory_filter(op, &filter));

    bool listed = op_value(op, "people") || op_value(op, "keys");
    bool searched = filter.text || filter.department_id || filter.group_id || filter.blocked_only;
    /*
     * An empty search must not select everybody by accident, and a list must not be mistaken for a
     * filtered list.
     */
    if (listed == op_bool(op, "all") || (listed && searched))
        return FAIL_FIELD(op->err, GH_INVALID, "people",
                          "give either 'people' or 'keys', or else 'all' with any filters");
    if (!listed) {
        filter.order = DIRECTORY_BY_ADDED;
        filter.limit = UINT_MAX;
        return store_directory_people(op->db, &filter, people, NULL);
    }
    TRY(read_ids_field(op, "people", people));

    json_t *unknown = json_array();
    gh_status status = find_keys(op, people, unknown);
    json_decref(unknown);
    return status;
}

static gh_status drop_exceptions(struct op *op, struct id_list *people)
{
    struct id_list exceptions = {0};
    gh_status status = read_ids_field(op, "except", &exceptions);
    size_t kept = 0;

    sort_and_drop_repeats(&exceptions);
    for (size_t i = 0; i < people->count; i++)
        if (!sorted_has(&exceptions, people->items[i]))
            people->items[kept++] = people->items[i];
    people->count = kept;
    ARRAY_FREE(&exceptions);
    return status;
}

static gh_status choose_and_change(struct op *op, void *unused)
{
    (void)unused;
    struct id_list people = {0};
    gh_status status = choose(op, &people);

    if (status == GH_OK)
        status = drop_exceptions(op, &people);
    if (status == GH_OK)
        status = bulk_change(op, &people);
    ARRAY_FREE(&people);
    return status;
}

gh_status bulk_change_people(struct op *op)
{
    return long_write_run(op, choose_and_change, NULL);
}
