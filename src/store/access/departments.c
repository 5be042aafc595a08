#include "store/access/departments.h"

#include "store/access/catalogue.h"
#include "store/attendance/history.h"
#include "store/sql/columns.h"

static gh_status for_each_member(struct db *db, int64_t id,
                                 gh_status (*visit)(struct db *db, int64_t person_id))
{
    struct id_list members = {0};
    gh_status status = db_read_ids(
        db_select(db, SQL("SELECT id FROM people WHERE department_id = ?", db_int(id))), &members);

    for (size_t i = 0; i < members.count && status == GH_OK; i++)
        status = visit(db, members.items[i]);
    ARRAY_FREE(&members);
    return status;
}

gh_status store_department_set_groups(struct db *db, int64_t id, const struct id_list *groups)
{
    db_touch(db, TOPIC_ACCESS);
    TRY(db_exec(db, SQL("DELETE FROM department_groups WHERE department_id = ?", db_int(id))));
    for (size_t i = 0; i < groups->count; i++)
        TRY(db_exec(db, SQL("INSERT OR IGNORE INTO department_groups VALUES (?, ?)", db_int(id),
                            db_int(groups->items[i]))));
    return for_each_member(db, id, store_person_follow_department);
}

static gh_status clear_department(struct db *db, int64_t person_id)
{
    return store_person_set_department(db, person_id, 0);
}

gh_status store_department_delete(struct db *db, int64_t id)
{
    TRY(for_each_member(db, id, clear_department));
    TRY(store_department_history_retire(db, id));
    return store_catalogue_delete(db, &store_departments_catalogue, id);
}
