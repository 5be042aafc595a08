#include "site/backup/daily_ops.h"

#include "base/base.h"
#include "base/text.h"
#include "site/backup/daily.h"
#include "site/backup/destination.h"

gh_status backup_op_show(struct op *op)
{
    struct backup_schedule schedule;
    json_t *answer;
    TRY(store_backup_schedule_get(op->db, &schedule));
    TRY(store_backup_describe(op->db, &answer));
    TRY(op_reply(op, answer));
    return op_add_member(op, "same_disk",
                         json_boolean(backup_shares_disk(&schedule, site_folder(op->site))));
}

gh_status backup_op_change(struct op *op)
{
    struct backup_schedule schedule;
    TRY(store_backup_schedule_get(op->db, &schedule));
    op_take_bool(op, "enabled", &schedule.enabled);
    op_take_bool(op, "car_pictures", &schedule.car_pictures);
    schedule.hour = (unsigned)op_int(op, "hour", schedule.hour);
    schedule.keep = (unsigned)op_int(op, "keep", schedule.keep);

    /* A form sends the same folder again, perhaps while its drive is out. */
    const char *folder = op_text(op, "folder") ? op_text(op, "folder") : "";
    if (op_has(op, "folder") && !text_equal(folder, schedule.folder)) {
        text_copy(schedule.folder, sizeof schedule.folder, folder);
        TRY(backup_choose_folder(&schedule, op->err));
    }
    TRY(store_backup_schedule_set(op->db, &schedule));
    if (!schedule.enabled)
        TRY(backup_end_failure(op->db));
    return backup_op_show(op);
}

gh_status backup_op_run(struct op *op)
{
    TRY(backup_run_daily(op->site, op->err));
    TRY(op_read(op));
    return op_finish(op, backup_op_show(op));
}
