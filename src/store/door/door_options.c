#include "store/door/door_options.h"

#include "base/base.h"
#include "store/settings.h"
#include "store/sql/columns.h"

#define LOCKDOWN_SETTING "lockdown"

/* Reads a row of options and two numbers; no row is no options. */
static gh_status read_options(struct db_rows rows, json_t **options, int64_t *first,
                              int64_t *second)
{
    bool found = db_next(&rows);
    *options = found ? db_column_json(&rows, 0) : json_object();
    *first = found ? db_column_int(&rows, 1) : 0;
    *second = found ? db_column_int(&rows, 2) : 0;
    gh_status status = db_close(&rows);
    if (status == GH_OK)
        return *options ? GH_OK : FAIL_MEMORY(db_error(rows.db));
    json_decref(*options);
    *options = NULL;
    return status;
}

gh_status store_door_options_get(struct db *db, int64_t door_id, struct door_options *door)
{
    return read_options(db_select(db, SQL("SELECT options, unlock_schedule_id,"
                                          " first_card_schedule_id"
                                          " FROM door_options WHERE door_id = ?",
                                          db_int(door_id))),
                        &door->options, &door->unlock_schedule_id, &door->first_card_schedule_id);
}

gh_status store_door_options_set(struct db *db, int64_t door_id, const struct door_options *door)
{
    db_touch(db, TOPIC_OPTIONS);
    return db_exec(db, SQL("INSERT OR REPLACE INTO door_options VALUES (?, ?, ?, ?)",
                           db_int(door_id), db_json(door->options), db_id(door->unlock_schedule_id),
                           db_id(door->first_card_schedule_id)));
}

gh_status store_door_schedule_names(struct db *db, const struct door_options *door, json_t **names)
{
    return db_get_object(db, names,
                         SQL("SELECT (SELECT name FROM schedules WHERE id = ?) AS unlock_schedule,"
                             " (SELECT name FROM schedules WHERE id = ?) AS first_card_schedule",
                             db_int(door->unlock_schedule_id),
                             db_int(door->first_card_schedule_id)));
}

gh_status store_boards_following(struct db *db, int64_t schedule_id, struct id_list *boards)
{
    return db_read_ids(db_select(db, SQL("SELECT DISTINCT device_id FROM door_options"
                                         " JOIN doors ON doors.id = door_id"
                                         " WHERE ? IN (unlock_schedule_id, first_card_schedule_id)",
                                         db_int(schedule_id))),
                       boards);
}

gh_status store_board_options_get(struct db *db, int64_t device_id, struct board_options *board)
{
    int64_t modes, tasks;
    TRY(read_options(db_select(db, SQL("SELECT options, own_modes, own_tasks"
                                       " FROM board_options WHERE device_id = ?",
                                       db_int(device_id))),
                     &board->options, &modes, &tasks));
    board->own_modes = (unsigned)modes;
    board->own_tasks = tasks != 0;
    return GH_OK;
}

gh_status store_board_options_set(struct db *db, int64_t device_id,
                                  const struct board_options *board)
{
    db_touch(db, TOPIC_OPTIONS);
    return db_exec(db, SQL("INSERT OR REPLACE INTO board_options VALUES (?, ?, ?, ?)",
                           db_int(device_id), db_json(board->options), db_int(board->own_modes),
                           db_int(board->own_tasks)));
}

gh_status store_lockdown_get(struct db *db, json_t **lockdown)
{
    return store_setting_get(db, LOCKDOWN_SETTING, lockdown);
}

gh_status store_lockdown_mode(struct db *db, enum door_mode *mode)
{
    int64_t found;
    TRY(db_get_int(db, &found,
                   SQL("SELECT iif(value ->> 'mode' = 'open', ?, ?) FROM settings WHERE key = ?",
                       db_int(DOOR_UNLOCKED), db_int(DOOR_LOCKED), db_text(LOCKDOWN_SETTING))));
    *mode = (enum door_mode)found;
    return GH_OK;
}

gh_status store_lockdown_set(struct db *db, const json_t *lockdown)
{
    db_touch(db, TOPIC_OPTIONS);
    TRY(store_setting_set(db, LOCKDOWN_SETTING, lockdown));
    return db_exec(db, SQL("INSERT INTO board_options (device_id, own_modes, own_tasks)"
                           " SELECT id, 0xF, 1 FROM devices WHERE kind = 'door'"
                           " ON CONFLICT DO UPDATE SET own_modes = 0xF, own_tasks = 1"));
}

#define BOARD_ALARMS                                                                               \
    " FROM alarms CROSS JOIN events ON id = event_id WHERE device_id = ?1"                         \
    " AND kind IN ('duress', 'held_open', 'forced', 'fire', 'locked_down')"

gh_status store_settled_alarm(struct db *db, int64_t device_id, int64_t after, int64_t *id)
{
    return db_get_int(db, id,
                      SQL("SELECT event_id" BOARD_ALARMS " AND event_id > ?2"
                          " AND NOT EXISTS (SELECT 1" BOARD_ALARMS " AND acknowledged_at IS NULL)"
                          " ORDER BY event_id DESC LIMIT 1",
                          db_int(device_id), db_int(after)));
}
