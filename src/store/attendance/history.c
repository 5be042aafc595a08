#include "store/attendance/history.h"

#include "store/attendance/closed_months.h"
#include "store/clock.h"
#include "store/sql/db.h"

static int32_t today_of(const struct db *db)
{
    return gh_date_to_days(zone_wall_time(db_zone(db), store_clock(db).dates_at).date);
}

gh_status store_department_history_note(struct db *db, int64_t person_id, int64_t department_id)
{
    return db_exec(db, SQL("INSERT OR IGNORE INTO department_history SELECT id, ?2, department_id"
                           " FROM people WHERE id = ?1 AND department_id IS NOT ?3",
                           db_int(person_id), db_int(today_of(db) - 1), db_id(department_id)));
}

gh_status store_department_history_backdate(struct db *db, int64_t person_id, int32_t day)
{
    if (day > today_of(db))
        return FAIL_FIELD(db_error(db), GH_INVALID, "holds_from",
                          "this change cannot wait for a later day; give today or an earlier day");
    TRY(store_months_check_open(db, day, NO_LAST_DAY, "holds_from"));
    TRY(db_exec(db, SQL("INSERT OR IGNORE INTO department_history SELECT ?1, ?2, department_id"
                        " FROM department_history WHERE person_id = ?1 AND last_day >= ?2"
                        " ORDER BY last_day LIMIT 1",
                        db_int(person_id), db_int(day - 1))));
    return db_exec(db, SQL("DELETE FROM department_history WHERE person_id = ? AND last_day >= ?",
                           db_int(person_id), db_int(day)));
}

gh_status store_department_history_retire(struct db *db, int64_t id)
{
    TRY(db_exec(db, SQL("INSERT INTO removed_departments SELECT id, name FROM departments"
                        " WHERE id = ?",
                        db_int(id))));
    return db_exec(db, SQL("UPDATE work_assignments SET removed_from = ?2 WHERE person_id IS NULL"
                           " AND department_id = ?1 AND removed_from IS NULL",
                           db_int(id), db_int(today_of(db))));
}

gh_status store_department_history_name(struct db *db, int64_t id, char *name, size_t size)
{
    return db_get_text(db, name, size,
                       SQL("SELECT name FROM departments WHERE id = ?1"
                           " UNION ALL SELECT name FROM removed_departments WHERE id = ?1",
                           db_int(id)));
}

gh_status store_department_history_find(struct db *db, const char *name, int64_t *id)
{
    return db_get_int(db, id,
                      SQL("SELECT max(id) FROM removed_departments WHERE name = ?", db_text(name)));
}

/* Makes those days count as that; or as ordinary days, if it is 0. */
static gh_status set_days(struct db *db, struct holiday days)
{
    struct db_value first = db_int(days.first_day), last = db_int(days.last_day);

    if (days.first_day > days.last_day)
        return GH_OK;
    TRY(db_exec(db, SQL("INSERT INTO work_holidays SELECT ?1 + 1, last_day, counts_as"
                        " FROM work_holidays WHERE first_day <= ?1 AND last_day > ?1",
                        last)));
    TRY(db_exec(db, SQL("DELETE FROM work_holidays WHERE first_day BETWEEN ? AND ?", first, last)));
    TRY(db_exec(db, SQL("UPDATE work_holidays SET last_day = ?1 - 1"
                        " WHERE first_day < ?1 AND last_day >= ?1",
                        first)));
    if (!days.counts_as)
        return GH_OK;
    return db_exec(
        db, SQL("INSERT INTO work_holidays VALUES (?, ?, ?)", first, last, db_int(days.counts_as)));
}

gh_status store_work_holidays_follow(struct db *db, const struct holiday *before,
                                     const struct holiday *after, int32_t from)
{
    const char *field = before || from != NO_FIRST_DAY ? "holds_from" : "from";

    if (before) {
        struct holiday days = {MAX(before->first_day, from), before->last_day};

        TRY(store_months_check_open(db, days.first_day, days.last_day, field));
        TRY(set_days(db, days));
    }
    if (!after)
        return GH_OK;

    struct holiday days = {MAX(after->first_day, from), after->last_day, after->counts_as};
    TRY(store_months_check_open(db, days.first_day, days.last_day, field));
    return set_days(db, days);
}
