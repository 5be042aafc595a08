#include "store/access/calendar.h"

#include <inttypes.h>

#include "base/text.h"
#include "store/door/board_sync.h"
#include "store/sql/columns.h"

gh_status store_schedule_find(struct db *db, const char *name, int64_t *id)
{
    int64_t number;

    if (text_to_int(name, &number)) {
        TRY(db_get_int(db, id, SQL("SELECT id FROM schedules WHERE id = ?", db_int(number))));
        if (*id)
            return GH_OK;
    }
    return store_catalogue_find(db, &store_schedules_catalogue, name, id);
}

static gh_status load_periods(struct db *db, struct schedule *schedule)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT days, start_minute, end_minute, first_day, last_day"
                          " FROM schedule_periods WHERE schedule_id = ? ORDER BY position",
                          db_int(schedule->id)));

    while (db_next(&rows)) {
        struct period period = {
            .days = (uint8_t)db_column_int(&rows, 0),
            .start = (int32_t)db_column_int(&rows, 1),
            .end = (int32_t)db_column_int(&rows, 2),
            .first_day = db_column_or(&rows, 3, NO_FIRST_DAY),
            .last_day = db_column_or(&rows, 4, NO_LAST_DAY),
        };
        db_check_row_memory(&rows, ARRAY_PUSH(&schedule->periods, period));
    }
    return db_close(&rows);
}

#define SELECT_HOLIDAY "SELECT first_day, last_day, counts_as, id, name FROM holidays "

static struct holiday column_holiday(const struct db_rows *rows)
{
    return (struct holiday){(int32_t)db_column_int(rows, 0), (int32_t)db_column_int(rows, 1),
                            (unsigned)db_column_int(rows, 2)};
}

gh_status store_calendar_load(struct db *db, struct calendar *calendar)
{
    struct db_rows rows = db_select(db, SQL("SELECT id, ignore_holidays FROM schedules"));

    *calendar = (struct calendar){0};
    while (db_next(&rows)) {
        struct schedule schedule = {db_column_int(&rows, 0), db_column_int(&rows, 1)};
        db_check_row_memory(&rows, ARRAY_PUSH(&calendar->schedules, schedule));
    }
    TRY(db_close(&rows));
    for (size_t i = 0; i < calendar->schedules.count; i++)
        TRY(load_periods(db, &calendar->schedules.items[i]));

    rows = db_select(db, SQL(SELECT_HOLIDAY "ORDER BY first_day"));
    while (db_next(&rows))
        db_check_row_memory(&rows, ARRAY_PUSH(&calendar->holidays, column_holiday(&rows)));
    return db_close(&rows);
}

gh_status store_schedule_add(struct db *db, const char *name, int64_t *id)
{
    int64_t taken;

    if (!*id)
        TRY(db_get_int(db, id,
                       SQL("SELECT min(id + 1) FROM schedules"
                           " WHERE id + 1 NOT IN (SELECT id FROM schedules)")));
    if (*id > SCHEDULE_ID_MAX)
        return FAIL(db_error(db), GH_LIMIT, "a site has at most %d schedules", SCHEDULE_ID_MAX);
    TRY(db_get_int(db, &taken, SQL("SELECT 1 FROM schedules WHERE id = ?", db_int(*id))));
    if (taken)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "id", "schedule %" PRId64 " exists already",
                          *id);
    TRY(db_exec(db, SQL("INSERT INTO schedules (id, name) VALUES (?, '')", db_int(*id))));
    return store_catalogue_rename(db, &store_schedules_catalogue, *id, name);
}

gh_status store_schedule_set_periods(struct db *db, int64_t id, const struct period_list *periods)
{
    TRY(db_exec(db, SQL("DELETE FROM schedule_periods WHERE schedule_id = ?", db_int(id))));
    for (size_t i = 0; i < periods->count; i++) {
        const struct period *period = &periods->items[i];

        TRY(db_exec(db, SQL("INSERT INTO schedule_periods VALUES (?, ?, ?, ?, ?, ?, ?)", db_int(id),
                            db_int((int64_t)i), db_int(period->days), db_int(period->start),
                            db_int(period->end), db_unless(period->first_day, NO_FIRST_DAY),
                            db_unless(period->last_day, NO_LAST_DAY))));
    }
    return store_boards_note_calendar(db);
}

gh_status store_schedule_set_ignore_holidays(struct db *db, int64_t id, bool ignore)
{
    TRY(db_exec(db, SQL("UPDATE schedules SET ignore_holidays = ? WHERE id = ?", db_int(ignore),
                        db_int(id))));
    return store_boards_note_calendar(db);
}

gh_status store_schedule_delete(struct db *db, int64_t id)
{
    gh_status status = store_catalogue_delete(db, &store_schedules_catalogue, id);

    if (status == GH_CONFLICT)
        return FAIL(db_error(db), GH_CONFLICT,
                    "the schedule is in use; take it out of its groups, cards and doors first");
    return status == GH_OK ? store_boards_note_calendar(db) : status;
}

static struct named_holiday column_named_holiday(const struct db_rows *rows)
{
    struct named_holiday holiday = {db_column_int(rows, 3), .days = column_holiday(rows)};

    text_copy(holiday.name, sizeof holiday.name, db_column_text(rows, 4));
    return holiday;
}

gh_status store_holidays_load(struct db *db, struct named_holidays *holidays)
{
    struct db_rows rows = db_select(db, SQL(SELECT_HOLIDAY "ORDER BY first_day"));

    while (db_next(&rows))
        db_check_row_memory(&rows, ARRAY_PUSH(holidays, column_named_holiday(&rows)));
    return db_close(&rows);
}

gh_status store_holiday_get(struct db *db, int64_t id, struct named_holiday *holiday)
{
    struct db_rows rows = db_select(db, SQL(SELECT_HOLIDAY "WHERE id = ?", db_int(id)));
    bool found = db_next(&rows);

    if (found)
        *holiday = column_named_holiday(&rows);
    TRY(db_close(&rows));
    return found ? GH_OK : FAIL(db_error(db), GH_NOT_FOUND, "there is no holiday %" PRId64, id);
}

gh_status store_holiday_save(struct db *db, struct named_holiday *holiday)
{
    const struct holiday *days = &holiday->days;
    char other[sizeof holiday->name];

    TRY(db_get_text(db, other, sizeof other,
                    SQL("SELECT name FROM holidays WHERE id != ? AND first_day <= ?"
                        " AND last_day >= ?",
                        db_int(holiday->id), db_int(days->last_day), db_int(days->first_day))));
    if (other[0])
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "from", "these days overlap the holiday '%s'",
                          other);
    TRY(db_exec(db, SQL("INSERT OR REPLACE INTO holidays VALUES (?, ?, ?, ?, ?)",
                        db_id(holiday->id), db_text(holiday->name), db_int(days->first_day),
                        db_int(days->last_day), db_int(days->counts_as))));
    holiday->id = db_last_id(db);
    return store_boards_note_calendar(db);
}

gh_status store_holiday_delete(struct db *db, int64_t id)
{
    TRY(db_exec(db, SQL("DELETE FROM holidays WHERE id = ?", db_int(id))));
    return store_boards_note_calendar(db);
}
