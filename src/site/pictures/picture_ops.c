#include "site/pictures/picture_ops.h"

#include "base/base.h"
#include "site/pictures/pictures.h"
#include "site/pictures/room.h"
#include "store/pictures.h"
#include "store/site_faults.h"

gh_status picture_op_show(struct op *op)
{
    struct op_file file = {0};
    TRY(picture_open(op->site, op_text(op, "picture"), &file.fd, &file.type, op->err));
    op->file = file;
    return GH_OK;
}

gh_status picture_op_show_limits(struct op *op)
{
    struct picture_limits limits;
    bool stopped;
    TRY(store_picture_limits_get(op->db, &limits));
    TRY(store_fault_lasts(op->db, EVENT_PICTURES_STOPPED, &stopped));
    return op_reply(op, json_pack("{sI sI sI sb}", "days", (json_int_t)limits.days, "space_mb",
                                  (json_int_t)limits.space_mb, "keep_free_mb",
                                  (json_int_t)limits.keep_free_mb, "stopped", stopped));
}

gh_status picture_op_change_limits(struct op *op)
{
    struct picture_limits limits;
    TRY(store_picture_limits_get(op->db, &limits));
    limits.days = op_int(op, "days", limits.days);
    limits.space_mb = op_int(op, "space_mb", limits.space_mb);
    limits.keep_free_mb = op_int(op, "keep_free_mb", limits.keep_free_mb);
    TRY(store_picture_limits_set(op->db, &limits));
    /* The new reserve applies at once. The service rereads the setting, in case the commit
     * fails. */
    picture_room_set_reserve(limits.keep_free_mb);
    return picture_op_show_limits(op);
}
