#include "store/parking/tariffs.h"

#include "base/base.h"
#include "rules/parking/tariff_json.h"
#include "store/sql/db.h"

#define LOTS_WITH(tariff)                                                                          \
    " FROM lots WHERE tariff_id = " tariff                                                         \
    " OR id IN (SELECT lot_id FROM lot_tariffs WHERE tariff_id = " tariff ")"
#define SELECT_TARIFFS                                                                             \
    "SELECT t.name, t.description, t.version,"                                                     \
    " (SELECT json_group_array(name)" LOTS_WITH(                                                   \
        "t.id") ") AS 'lots:json',"                                                                \
                " v.rules AS 'rules:json' FROM tariffs t JOIN tariff_versions v ON v.id = "        \
                "t.version "

gh_status store_tariff_find(struct db *db, const char *name, int64_t *id, int64_t *version)
{
    TRY(db_get_int(db, id, SQL("SELECT id FROM tariffs WHERE name = ?", db_text(name))));
    if (!*id)
        return FAIL_FIELD(db_error(db), GH_NOT_FOUND, "tariff", "there is no tariff '%s'", name);
    return db_get_int(db, version, SQL("SELECT version FROM tariffs WHERE id = ?", db_int(*id)));
}

gh_status store_tariff_follow_site(struct db *db, struct tariff *tariff)
{
    if (!tariff->follows_site)
        return GH_OK;
    struct db_rows rows = db_select(db, SQL("SELECT first_day, last_day, counts_as FROM holidays"
                                            " ORDER BY first_day DESC LIMIT ?",
                                            db_int(TARIFF_MOST_DATES)));
    while (db_next(&rows))
        tariff->site_holidays[tariff->site_holiday_count++] =
            (struct holiday){(int32_t)db_column_int(&rows, 0), (int32_t)db_column_int(&rows, 1),
                             (unsigned)db_column_int(&rows, 2)};
    return db_close(&rows);
}

gh_status store_tariff_load(struct db *db, int64_t version, struct tariff *tariff)
{
    json_t *rules;
    TRY(db_get_json(db, &rules,
                    SQL("SELECT rules FROM tariff_versions WHERE id = ?", db_int(version))));
    gh_status status = tariff_parse(rules, tariff, db_error(db));
    json_decref(rules);
    return status == GH_OK ? store_tariff_follow_site(db, tariff) : status;
}

gh_status store_grace_days(struct db *db, int64_t lot_id, int64_t *days)
{
    return db_get_int(db, days,
                      SQL("SELECT max(v.rules ->> 'grace_days') FROM lots l JOIN tariffs t"
                          " ON t.id = l.tariff_id JOIN tariff_versions v ON v.id = t.version"
                          " WHERE ? IN (0, l.id)",
                          db_int(lot_id)));
}

gh_status store_tariffs(struct db *db, json_t **tariffs)
{
    return db_get_objects(db, tariffs, SQL(SELECT_TARIFFS "ORDER BY t.name"));
}

gh_status store_tariff_describe(struct db *db, int64_t id, json_t **tariff)
{
    return db_get_object(db, tariff, SQL(SELECT_TARIFFS "WHERE t.id = ?", db_int(id)));
}

gh_status store_tariff_save(struct db *db, int64_t *id, const char *name, const char *description,
                            const json_t *rules)
{
    int64_t taken, version = 0;
    TRY(db_get_int(
        db, &taken,
        SQL("SELECT id FROM tariffs WHERE name = ? AND id <> ?", db_text(name), db_int(*id))));
    if (taken)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "name", "there is already a tariff '%s'",
                          name);
    if (rules) {
        TRY(db_exec(db, SQL("INSERT INTO tariff_versions (name, rules)"
                            " VALUES (coalesce(?, (SELECT name FROM tariffs WHERE id = ?)), ?)",
                            db_text(name), db_int(*id), db_json(rules))));
        version = db_last_id(db);
    }
    TRY(db_exec(db, SQL(*id ? "UPDATE tariffs SET name = coalesce(?, name), description ="
                              " coalesce(?, description), version = coalesce(?, version)"
                              " WHERE id = ?"
                            : "INSERT INTO tariffs (name, description, version)"
                              " VALUES (?, coalesce(?, ''), ?)",
                        db_text(name), db_text(description), db_id(version), db_int(*id))));
    *id = *id ? *id : db_last_id(db);
    db_touch(db, TOPIC_PARKING);
    return GH_OK;
}

gh_status store_tariff_delete(struct db *db, int64_t id)
{
    int64_t lots;
    TRY(db_get_int(db, &lots, SQL("SELECT count(*)" LOTS_WITH("?1"), db_int(id))));
    if (lots)
        return FAIL(db_error(db), GH_CONFLICT, "a lot charges by this tariff: give it another");
    return db_exec(db, SQL("DELETE FROM tariffs WHERE id = ?", db_int(id)));
}
