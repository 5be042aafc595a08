/* Erases a person on request. Their row stays, nameless, so that reports and ledgers add up. */
#include "site/access/erase_ops.h"

#include "base/base.h"
#include "site/access/apply.h"
#include "site/access/erase_wipe.h"
#include "site/pictures/pictures.h"
#include "store/access/erasure.h"
#include "store/access/people.h"
#include "store/audit.h"
#include "store/backup_schedule.h"
#include "store/pictures.h"
#include "util/message_json.h"

struct work {
    struct erasure erasure;
    json_t *finds;
    char photo[PICTURE_ID_SIZE];
    struct backup_schedule backups;
};

static gh_status search(struct op *op, struct work *work)
{
    TRY(store_erasure_learn(op->db, &work->erasure));
    return store_erasure_search(op->db, &work->erasure, &work->finds);
}

static gh_status remove_person(struct op *op, struct work *work)
{
    int64_t id = work->erasure.person_id;

    /* An older version deleted the row of somebody whom it removed. */
    gh_status status = store_person_remove(op->db, id, op_today(op));
    if (status != GH_OK && status != GH_NOT_FOUND)
        return status;
    TRY(access_apply(op));
    TRY(store_photo_get(op->db, id, work->photo, sizeof work->photo));
    return store_photo_set(op->db, id, NULL);
}

/* The audit entry is in the same transaction, so that there is no erasure without its record. */
static gh_status rewrite(struct op *op, struct work *work)
{
    struct erasure *erasure = &work->erasure;
    int64_t records;

    if (erasure->person_id)
        TRY(remove_person(op, work));
    TRY(store_backup_schedule_get(op->db, &work->backups));
    TRY(store_erasure_apply(op->db, erasure, work->finds, &records));
    TRY(op_reply(op,
                 json_pack("{sIsI}", erasure->pass_id ? "pass" : "person",
                           (json_int_t)(erasure->pass_id ? erasure->pass_id : erasure->person_id),
                           "records", (json_int_t)records)));
    return store_audit_add(op->db, &(struct audit_entry){op->actor->name, op->plan->action,
                                                         op->plan->request, .after = op->out});
}

/* Backups are never rewritten, so that each stays exactly as it was verified. */
static json_t *warn_of_backups(const struct backup_schedule *schedule)
{
    if (!schedule->enabled)
        return message_new(TEXT("Every earlier backup still holds their details. Daily backups are "
                                "off, so none is deleted unless you delete it."));
    return message_new(TEXT("Every earlier backup still holds their details. The server's daily "
                            "ones are gone once it has made %u more. Delete any others yourself."),
                       schedule->keep);
}

static gh_status erase(struct op *op, struct work *work)
{
    gh_error later;

    /* The search may be long on a large site, and nobody is standing at a door for it. */
    op->deadline_ms = 0;
    TRY(op_read(op));
    TRY(op_finish(op, search(op, work)));
    TRY(op_write(op));
    TRY(op_finish(op, rewrite(op, work)));
    op->unaudited = true;
    TRY(op_add_member(op, "warning", warn_of_backups(&work->backups)));

    /* If the file cannot be deleted now, the pictures' service tries again. */
    bool photo_gone = picture_remove(op->site, work->photo, &later) == GH_OK;
    return op_add_member(op, "wiped", json_boolean(erase_wipe_if_possible(op->site) && photo_gone));
}

static gh_status erase_and_free(struct op *op, struct work *work)
{
    gh_status status = erase(op, work);
    json_decref(work->finds);
    erasure_free(&work->erasure);
    return status;
}

gh_status erase_op_person(struct op *op)
{
    struct work work = {0};

    erasure_init(&work.erasure, op_int(op, "person", 0));
    return erase_and_free(op, &work);
}

gh_status erase_holder_of_pass(struct op *op, int64_t pass_id)
{
    struct work work = {0};

    erasure_init_for_pass(&work.erasure, pass_id);
    return erase_and_free(op, &work);
}
