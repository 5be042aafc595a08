#include "store/settings.h"

#include "store/sql/db.h"

gh_status store_setting_get(struct db *db, const char *key, json_t **value)
{
    return db_get_json(db, value, SQL("SELECT value FROM settings WHERE key = ?", db_text(key)));
}

gh_status store_setting_set(struct db *db, const char *key, const json_t *value)
{
    db_touch(db, TOPIC_SETTINGS);
    return db_exec(db, SQL(value ? "REPLACE INTO settings (key, value) VALUES (?, ?)"
                                 : "DELETE FROM settings WHERE key = ?",
                           db_text(key), db_json(value)));
}

gh_status store_note_get(struct db *db, int64_t device_id, const char *key, json_t **value)
{
    return db_get_json(db, value,
                       SQL("SELECT value FROM device_notes WHERE device_id = ? AND key = ?",
                           db_int(device_id), db_text(key)));
}

gh_status store_note_set(struct db *db, int64_t device_id, const char *key, const json_t *value)
{
    return db_exec(db,
                   SQL(value ? "REPLACE INTO device_notes (device_id, key, value) VALUES (?, ?, ?)"
                             : "DELETE FROM device_notes WHERE device_id = ? AND key = ?",
                       db_int(device_id), db_text(key), db_json(value)));
}

gh_status store_setting_set_text(struct db *db, const char *key, const char *text)
{
    return db_exec(db, SQL("REPLACE INTO settings (key, value) VALUES (?, json_quote(?))",
                           db_text(key), db_text(text)));
}

gh_status store_notes_forget(struct db *db, const char *key)
{
    return db_exec(db, SQL("DELETE FROM device_notes WHERE key = ?", db_text(key)));
}
