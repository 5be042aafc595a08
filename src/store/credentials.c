#include "store/credentials.h"

#include "base/base.h"
#include "base/text.h"
#include "rules/totp.h"
#include "store/clock.h"
#include "store/sql/db.h"

static const char *const kind_names[] = {
    [CREDENTIAL_SESSION] = "session",
    [CREDENTIAL_TOKEN] = "token",
    [CREDENTIAL_LINK] = "link",
};

static const char *const end_names[] = {
    [SESSION_END_UNKNOWN] = "unknown",   [SESSION_END_EXPIRED] = "expired",
    [SESSION_END_BY_ADMIN] = "by_admin", [SESSION_END_PASSWORD] = "password",
    [SESSION_END_DISABLED] = "disabled", [SESSION_END_REMOVED] = "removed",
    [SESSION_END_WALL] = "wall",         NULL,
};

#define NOTE_END                                                                                   \
    "INSERT OR IGNORE INTO ended_sessions SELECT digest, iif(wall IS NULL, ?, 'wall'), "           \
    "expires_at FROM credentials"                                                                  \
    " WHERE kind = 'session'"

static gh_status clear_away_expired(struct db *db, int64_t now)
{
    TRY(db_exec(db, SQL(NOTE_END " AND expires_at <= ?", db_text(end_names[SESSION_END_EXPIRED]),
                        db_int(now))));
    TRY(db_exec(db, SQL("DELETE FROM ended_sessions WHERE expires_at <= ?",
                        db_int(now - SESSION_END_KEPT_SECONDS))));
    return db_exec(
        db, SQL("DELETE FROM credentials WHERE kind <> 'token' AND expires_at <= ?", db_int(now)));
}

static gh_status find_end(struct db *db, const uint8_t digest[CREDENTIAL_DIGEST_SIZE],
                          enum session_end *end)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT reason FROM ended_sessions WHERE digest = ?1 UNION ALL"
                " SELECT iif(wall IS NULL, ?2, 'wall') FROM credentials WHERE digest = ?1 AND kind "
                "= 'session'",
                db_blob(digest, CREDENTIAL_DIGEST_SIZE), db_text(end_names[SESSION_END_EXPIRED])));
    if (db_next(&rows))
        *end = (enum session_end)MAX(text_index(end_names, db_column_text(&rows, 0)), 0);
    return db_close(&rows);
}

gh_status store_credential_add(struct db *db, struct credential *credential,
                               const uint8_t digest[CREDENTIAL_DIGEST_SIZE], const char *maker)
{
    bool is_token = credential->kind == CREDENTIAL_TOKEN;
    int64_t now = clock_login_time(store_clock(db)), taken;
    TRY(db_get_int(db, &taken,
                   SQL("SELECT id FROM credentials WHERE name = ?", db_text(credential->name))));
    if (is_token && taken)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "name", "there is already a token named '%s'",
                          credential->name);
    TRY(clear_away_expired(db, now));
    const char *wall = *credential->wall ? credential->wall : NULL;
    TRY(db_get_int(db, &taken, SQL("SELECT id FROM credentials WHERE wall = ?", db_text(wall))));
    if (taken)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "name",
                          "there is already a wall screen named '%s': end it first", wall);
    TRY(db_exec(db,
                SQL("INSERT INTO credentials (kind, digest, operator_id, name, role,"
                    " created_by, created_at, expires_at, wall) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                    db_text(kind_names[credential->kind]), db_blob(digest, CREDENTIAL_DIGEST_SIZE),
                    db_id(credential->operator_id), db_text(is_token ? credential->name : NULL),
                    db_text(is_token ? credential->role : NULL), db_text(is_token ? maker : NULL),
                    db_int(now), db_id(credential->expires_at), db_text(wall))));
    credential->id = db_last_id(db);
    return GH_OK;
}

gh_status store_credential_find(struct db *db, enum credential_kind kind,
                                const uint8_t digest[CREDENTIAL_DIGEST_SIZE],
                                struct credential *found)
{
    *found = (struct credential){.kind = kind};
    struct db_rows rows = db_select(
        db, SQL("SELECT c.id, o.id, coalesce(o.name, c.name),"
                " iif(wall IS NULL, coalesce(o.role, c.role), 'viewer'), expires_at, wall"
                " FROM credentials c LEFT JOIN operators o ON o.id = operator_id"
                " WHERE digest = ? AND kind = ? AND (expires_at IS NULL OR expires_at > ?)"
                " AND disabled IS NOT 1",
                db_blob(digest, CREDENTIAL_DIGEST_SIZE), db_text(kind_names[kind]),
                db_int(clock_login_time(store_clock(db)))));
    if (db_next(&rows)) {
        found->id = db_column_int(&rows, 0);
        found->operator_id = db_column_int(&rows, 1);
        text_copy(found->name, sizeof found->name, db_column_text(&rows, 2));
        text_copy(found->role, sizeof found->role, db_column_text(&rows, 3));
        found->expires_at = db_column_int(&rows, 4);
        text_copy(found->wall, sizeof found->wall, db_column_text(&rows, 5));
    }
    TRY(db_close(&rows));
    return found->id || kind != CREDENTIAL_SESSION ? GH_OK : find_end(db, digest, &found->end);
}

gh_status store_credential_exists(struct db *db, int64_t id, bool *exists)
{
    int64_t found;
    TRY(db_get_int(db, &found, SQL("SELECT 1 FROM credentials WHERE id = ?", db_int(id))));
    *exists = found;
    return GH_OK;
}

gh_status store_credential_remove(struct db *db, int64_t id)
{
    db_touch(db, TOPIC_OPERATORS);
    return db_exec(db, SQL("DELETE FROM credentials WHERE id = ?", db_int(id)));
}

gh_status store_links_remove(struct db *db, int64_t operator_id)
{
    return db_exec(db, SQL("DELETE FROM credentials WHERE kind = 'link' AND operator_id IS ?",
                           db_id(operator_id)));
}

gh_status store_sessions_note_end(struct db *db, int64_t operator_id, enum session_end why)
{
    return db_exec(
        db, SQL(NOTE_END " AND operator_id = ?", db_text(end_names[why]), db_int(operator_id)));
}

gh_status store_logins_end(struct db *db, int64_t operator_id)
{
    db_touch(db, TOPIC_OPERATORS);
    return db_exec(db, SQL("DELETE FROM credentials WHERE kind <> 'token'"
                           " AND (?1 = 0 OR operator_id = ?1)",
                           db_int(operator_id)));
}

gh_status store_credentials_bring_back(struct db *db, int64_t now)
{
    TRY(db_exec(db, SQL("UPDATE credentials SET expires_at = ?1 + expires_at - created_at,"
                        " created_at = ?1 WHERE kind <> 'token' AND created_at > ?1",
                        db_int(now))));
    return db_exec(db, SQL("UPDATE operators SET totp_step = ?1 WHERE totp_step > ?1 + 1",
                           db_int(now / TOTP_STEP_SECONDS)));
}

#define SELECT_TOKENS                                                                              \
    "SELECT id, name, role, created_by, created_at AS 'created:time',"                             \
    " expires_at AS 'expires:time' FROM credentials WHERE kind = 'token'"

gh_status store_tokens(struct db *db, json_t **tokens)
{
    return db_get_objects(db, tokens, SQL(SELECT_TOKENS " ORDER BY name"));
}

gh_status store_token_get(struct db *db, const char *name, json_t **token)
{
    TRY(db_get_object(db, token, SQL(SELECT_TOKENS " AND name = ?", db_text(name))));
    return *token ? GH_OK : FAIL(db_error(db), GH_NOT_FOUND, "there is no token named '%s'", name);
}

#define SELECT_WALLS                                                                               \
    "SELECT wall AS name, o.name AS operator, c.created_at AS 'started:time',"                     \
    " expires_at AS 'expires:time' FROM credentials c JOIN operators o ON o.id = operator_id"      \
    " WHERE wall IS NOT NULL AND expires_at > ?"

gh_status store_walls(struct db *db, json_t **walls)
{
    return db_get_objects(
        db, walls, SQL(SELECT_WALLS " ORDER BY wall", db_int(clock_login_time(store_clock(db)))));
}

gh_status store_wall_get(struct db *db, const char *name, json_t **wall)
{
    TRY(db_get_object(db, wall,
                      SQL(SELECT_WALLS " AND wall = ?", db_int(clock_login_time(store_clock(db))),
                          db_text(name))));
    return *wall ? GH_OK
                 : FAIL(db_error(db), GH_NOT_FOUND, "there is no wall screen named '%s'", name);
}

gh_status store_wall_end(struct db *db, const char *name)
{
    db_touch(db, TOPIC_OPERATORS);
    TRY(db_exec(
        db, SQL(NOTE_END " AND wall = ?", db_text(end_names[SESSION_END_WALL]), db_text(name))));
    return db_exec(db, SQL("DELETE FROM credentials WHERE wall = ?", db_text(name)));
}
