/* Departments, and the groups that they carry. */
#include "site/access/apply.h"
#include "site/access/fields.h"
#include "site/access/ops.h"
#include "site/long_write.h"
#include "store/access/catalogue.h"
#include "store/access/departments.h"

static gh_status reply_department(struct op *op, int64_t id)
{
    json_t *items;

    TRY(store_catalogue_describe(op->db, &store_departments_catalogue, id, &items));
    return op_reply_first(op, items);
}

gh_status departments_list(struct op *op)
{
    json_t *items;

    TRY(store_catalogue_describe(op->db, &store_departments_catalogue, 0, &items));
    return op_reply_list(op, items);
}

gh_status departments_show(struct op *op)
{
    int64_t id;

    TRY(access_find_to_show(op, store_department_find, "department", &id));
    return reply_department(op, id);
}

static gh_status save_groups_and_reply(struct op *op, int64_t id)
{
    struct id_list groups = {0};
    gh_status status = access_read_groups(op, "groups", &groups);

    if (status == GH_OK && op_has(op, "groups"))
        status = store_department_set_groups(op->db, id, &groups);
    ARRAY_FREE(&groups);
    TRY(status);
    TRY(access_apply(op));
    return reply_department(op, id);
}

gh_status departments_add(struct op *op)
{
    int64_t id;

    TRY(store_catalogue_add(op->db, &store_departments_catalogue, op_text(op, "name"), &id));
    return save_groups_and_reply(op, id);
}

static gh_status change_department(struct op *op, void *unused)
{
    int64_t id;

    (void)unused;
    TRY(store_department_find(op->db, op_text(op, "department"), &id));
    if (op_text(op, "name"))
        TRY(store_catalogue_rename(op->db, &store_departments_catalogue, id, op_text(op, "name")));
    return save_groups_and_reply(op, id);
}

/* A department's groups go to each of its people, who may number thousands. */
gh_status departments_change(struct op *op)
{
    return long_write_run(op, change_department, NULL);
}

gh_status departments_remove(struct op *op)
{
    int64_t id;

    TRY(store_department_find(op->db, op_text(op, "department"), &id));
    TRY(store_department_delete(op->db, id));
    return access_apply(op);
}
