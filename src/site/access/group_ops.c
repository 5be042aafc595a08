/* Access groups, and their doors. */
#include <string.h>

#include "site/access/apply.h"
#include "site/access/fields.h"
#include "site/access/ops.h"
#include "store/access/catalogue.h"
#include "store/access/groups.h"

static gh_status reply_all(struct op *op, const struct catalogue *kind)
{
    json_t *items;

    TRY(store_catalogue_describe(op->db, kind, 0, &items));
    return op_reply_list(op, items);
}

static gh_status reply_one(struct op *op, const struct catalogue *kind, int64_t id)
{
    json_t *items;

    TRY(store_catalogue_describe(op->db, kind, id, &items));

    return op_reply_first(op, items);
}

gh_status groups_list(struct op *op)
{
    return reply_all(op, &store_groups_catalogue);
}

gh_status groups_show(struct op *op)
{
    int64_t id;

    TRY(access_find_to_show(op, store_group_find, "group", &id));
    return reply_one(op, &store_groups_catalogue, id);
}

static gh_status save_doors(struct op *op, int64_t id)
{
    struct door_grants grants = {0};
    gh_status status = access_read_grants(op, &grants);

    if (status == GH_OK && op_has(op, "doors"))
        status = store_group_set_doors(op->db, id, &grants);
    ARRAY_FREE(&grants);
    TRY(status);
    TRY(access_apply(op));
    return reply_one(op, &store_groups_catalogue, id);
}

static gh_status check_name(struct op *op)
{
    if (strchr(op_text(op, "name"), ';'))
        return FAIL_FIELD(op->err, GH_INVALID, "name",
                          "a group's name cannot hold ';', which separates groups in a roster");
    return GH_OK;
}

gh_status groups_add(struct op *op)
{
    int64_t id;

    TRY(check_name(op));
    TRY(store_catalogue_add(op->db, &store_groups_catalogue, op_text(op, "name"), &id));
    return save_doors(op, id);
}

gh_status groups_change(struct op *op)
{
    int64_t id;

    TRY(store_group_find(op->db, op_text(op, "group"), &id));
    if (op_text(op, "name")) {
        TRY(check_name(op));
        TRY(store_catalogue_rename(op->db, &store_groups_catalogue, id, op_text(op, "name")));
    }
    return save_doors(op, id);
}

gh_status groups_remove(struct op *op)
{
    int64_t id;

    TRY(store_group_find(op->db, op_text(op, "group"), &id));
    TRY(store_group_set_doors(op->db, id, &(struct door_grants){0}));
    TRY(store_catalogue_delete(op->db, &store_groups_catalogue, id));
    return access_apply(op);
}

static gh_status set_door(struct op *op, bool allowed)
{
    struct door_grant grant;
    int64_t id;

    TRY(store_group_find(op->db, op_text(op, "group"), &id));
    TRY(access_read_grant(op, op->in, &grant));
    if (!allowed)
        grant.schedule_id = 0;
    TRY(store_group_set_door(op->db, id, grant));
    TRY(access_apply(op));
    return reply_one(op, &store_groups_catalogue, id);
}

gh_status groups_allow(struct op *op)
{
    return set_door(op, true);
}

gh_status groups_deny(struct op *op)
{
    return set_door(op, false);
}
