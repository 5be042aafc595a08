#include "store/access/employment.h"

#include <inttypes.h>

#include "store/clock.h"
#include "store/sql/columns.h"

gh_status store_employment_get(struct db *db, int64_t person_id, struct employment *employment)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT joined, last_day, removed, first_from, first_seen,"
                          " (SELECT time FROM events INDEXED BY events_by_person"
                          "  WHERE person_id = ?1 AND " EMPLOYMENT_SWIPE " ORDER BY time LIMIT 1)"
                          " FROM people WHERE id = ?1",
                          db_int(person_id)));
    bool found = db_next(&rows);

    if (found) {
        int64_t seen = db_column_int(&rows, 4);

        if (!db_column_is_null(&rows, 5))
            seen = MIN(seen, db_column_int(&rows, 5));

        int32_t seen_day = gh_date_to_days(zone_wall_time(db_zone(db), seen).date);
        *employment = (struct employment){
            .joined = db_column_or(&rows, 0, MIN(seen_day, db_column_or(&rows, 3, NO_LAST_DAY))),
            .joined_given = !db_column_is_null(&rows, 0),
            .last_day = db_column_or(&rows, 1, NO_LAST_DAY),
            .removed = db_column_int(&rows, 2),
        };
    }
    TRY(db_close(&rows));
    if (!found)
        return FAIL_FIELD(db_error(db), GH_NOT_FOUND, "person", "there is no person %" PRId64,
                          person_id);
    return GH_OK;
}

gh_status store_employment_gaps(struct db *db, int64_t person_id, struct employment_gaps *gaps)
{
    struct db_rows rows = db_select(db, SQL("SELECT first_day, last_day FROM employment_gaps"
                                            " WHERE person_id = ? ORDER BY first_day",
                                            db_int(person_id)));

    gaps->count = 0;
    while (db_next(&rows)) {
        struct employment_gap gap = {(int32_t)db_column_int(&rows, 0),
                                     (int32_t)db_column_int(&rows, 1)};
        db_check_row_memory(&rows, ARRAY_PUSH(gaps, gap));
    }
    return db_close(&rows);
}

bool store_employment_includes(const struct employment *employment,
                               const struct employment_gaps *gaps, int32_t day)
{
    for (size_t i = 0; i < gaps->count; i++)
        if (gaps->items[i].first_day <= day && day <= gaps->items[i].last_day)
            return false;
    return employment->joined <= day && day <= employment->last_day;
}

int32_t store_today(const struct db *db)
{
    return gh_date_to_days(zone_wall_time(db_zone(db), store_clock(db).dates_at).date);
}

gh_status store_employment_rejoined(struct db *db, int64_t person_id, int32_t *day)
{
    int64_t found;

    TRY(db_get_int(
        db, &found,
        SQL("SELECT coalesce(max(last_day) + 1, ?) FROM employment_gaps WHERE person_id = ?",
            db_int(NO_FIRST_DAY), db_int(person_id))));
    *day = (int32_t)found;
    return GH_OK;
}

gh_status store_employment_set_joined(struct db *db, int64_t person_id, int32_t day)
{
    db_touch(db, TOPIC_ACCESS);
    return db_exec(db, SQL("UPDATE people SET joined = ? WHERE id = ?",
                           db_unless(day, NO_FIRST_DAY), db_int(person_id)));
}

gh_status store_employment_set_last_day(struct db *db, int64_t person_id, int32_t day)
{
    struct db_value id = db_int(person_id), last_day = db_unless(day, NO_LAST_DAY);

    TRY(db_exec(db, SQL("UPDATE people SET last_day = ?2 WHERE id = ?1 AND last_day IS NOT ?2", id,
                        last_day)));
    if (db_changes(db) == 0)
        return GH_OK;
    TRY(db_exec(db,
                SQL("UPDATE cards SET holder_last_day = ?2 WHERE person_id = ?1", id, last_day)));
    return store_person_cards_changed(db, person_id);
}

gh_status store_employment_remove(struct db *db, int64_t person_id, int32_t today)
{
    struct employment employment;

    TRY(store_employment_get(db, person_id, &employment));
    TRY(store_employment_set_last_day(db, person_id, MIN(employment.last_day, today)));
    TRY(store_person_set_terms(db, person_id, &OPEN_TERMS));
    TRY(db_exec(db, SQL("DELETE FROM group_members WHERE person_id = ?", db_int(person_id))));
    db_touch(db, TOPIC_ACCESS);
    return db_exec(db, SQL("UPDATE people SET removed = 1 WHERE id = ?", db_int(person_id)));
}

gh_status store_employment_rejoin(struct db *db, int64_t person_id, int32_t day)
{
    struct person person;

    TRY(store_person_get(db, person_id, &person));
    TRY(db_exec(db, SQL("REPLACE INTO employment_gaps SELECT id, last_day + 1, ?2 - 1 FROM people"
                        " WHERE id = ?1 AND last_day + 1 < ?2",
                        db_int(person_id), db_int(day))));

    gh_status status =
        db_exec(db, SQL("UPDATE people SET removed = 0 WHERE id = ?", db_int(person_id)));
    if (status == GH_CONFLICT)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "key", "somebody else has the ID '%s'",
                          person.key);
    TRY(status);
    TRY(store_employment_set_last_day(db, person_id, NO_LAST_DAY));
    return store_person_follow_department(db, person_id);
}

gh_status store_employment_note_from(struct db *db, int64_t person_id, int32_t day)
{
    if (day == NO_FIRST_DAY)
        return GH_OK;
    return db_exec(db, SQL("UPDATE people SET first_from = ?2"
                           " WHERE id = ?1 AND coalesce(first_from > ?2, 1)",
                           db_int(person_id), db_int(day)));
}
