#include "store/access/groups.h"

#include "base/base.h"
#include "base/text.h"
#include "store/door/board_sync.h"
#include "store/sql/db.h"

gh_status store_group_find(struct db *db, const char *name, int64_t *id)
{
    return store_catalogue_find(db, &store_groups_catalogue, name, id);
}

static gh_status outdate_boards_of_group(struct db *db, int64_t id)
{
    db_touch(db, TOPIC_ACCESS);
    return db_exec(db, SQL("UPDATE board_sync SET change = ? WHERE device_id IN (SELECT device_id"
                           " FROM group_doors JOIN doors ON id = door_id WHERE group_id = ?)",
                           db_int(BOARD_NEW_GRANTS), db_int(id)));
}

gh_status store_group_set_door(struct db *db, int64_t id, struct door_grant grant)
{
    const char *sql = grant.schedule_id
                          ? "INSERT OR REPLACE INTO group_doors VALUES (?, ?, ?)"
                          : "DELETE FROM group_doors WHERE group_id = ? AND door_id = ?";

    TRY(db_exec(db, SQL(sql, db_int(id), db_int(grant.door_id), db_int(grant.schedule_id))));
    db_touch(db, TOPIC_ACCESS);
    return db_exec(db, SQL("UPDATE board_sync SET change = ?"
                           " WHERE device_id = (SELECT device_id FROM doors WHERE id = ?)",
                           db_int(BOARD_NEW_GRANTS), db_int(grant.door_id)));
}

gh_status store_group_set_doors(struct db *db, int64_t id, const struct door_grants *doors)
{
    TRY(outdate_boards_of_group(db, id));
    TRY(db_exec(db, SQL("DELETE FROM group_doors WHERE group_id = ?", db_int(id))));
    for (size_t i = 0; i < doors->count; i++)
        TRY(store_group_set_door(db, id, doors->items[i]));
    return GH_OK;
}

gh_status store_access_paths_load(struct db *db, const struct card *card, int64_t door_id,
                                  struct access_paths *paths)
{
    struct db_rows rows = db_select(
        db,
        SQL("SELECT '', s.name, s.id, 0 FROM card_doors c JOIN schedules s ON s.id = c.schedule_id"
            " WHERE c.card = ?1 AND c.door_id = ?3"
            " UNION ALL SELECT g.name, s.name, s.id, NOT m.own FROM group_members m"
            " JOIN access_groups g ON g.id = m.group_id"
            " JOIN group_doors d ON d.group_id = g.id JOIN schedules s ON s.id = d.schedule_id"
            " WHERE m.person_id = ?2 AND d.door_id = ?3 ORDER BY 1",
            db_int(card->number), db_int(card->person_id), db_int(door_id)));

    while (db_next(&rows)) {
        struct access_path path = {.schedule_id = db_column_int(&rows, 2),
                                   .by_department = db_column_int(&rows, 3)};

        text_copy(path.group, sizeof path.group, db_column_text(&rows, 0));
        text_copy(path.schedule, sizeof path.schedule, db_column_text(&rows, 1));
        db_check_row_memory(&rows, ARRAY_PUSH(paths, path));
    }
    return db_close(&rows);
}
