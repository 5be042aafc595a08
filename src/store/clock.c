#include "store/clock.h"

#include <stdlib.h>

#include "base/base.h"
#include "store/sql/db.h"

const char *store_clock_state_name(enum clock_state state)
{
    static const char *const names[] = {
        [CLOCK_TRUSTED] = "trusted", [CLOCK_CHECKING] = "checking", [CLOCK_BEHIND] = "behind",
        [CLOCK_AHEAD] = "ahead",     [CLOCK_OUTVOTED] = "outvoted",
    };
    return names[state];
}

bool store_clock_believes_device(struct clock_verdict verdict, int64_t reading)
{
    if (verdict.state != CLOCK_TRUSTED && verdict.devices_time)
        return llabs(reading - verdict.devices_time) <= CLOCK_AGREEMENT_SECONDS;
    return clock_state_is_doubt(verdict.state) &&
           reading >= verdict.reckoned - CLOCK_AGREEMENT_SECONDS;
}

int64_t store_clock_for_dates(const struct db *db, int64_t now)
{
    struct clock_verdict verdict = store_clock(db);
    return verdict.state == CLOCK_TRUSTED ? now : verdict.dates_at;
}

gh_status store_clock_load(struct db *db, struct clock_verdict *verdict)
{
    *verdict = (struct clock_verdict){0};
    struct db_rows rows =
        db_select(db, SQL("SELECT state, mark, dates_at, reckoned, cause, error FROM clock"));
    if (db_next(&rows)) {
        verdict->state = (enum clock_state)db_column_int(&rows, 0);
        verdict->mark = db_column_int(&rows, 1);
        verdict->dates_at = db_column_int(&rows, 2);
        verdict->reckoned = db_column_int(&rows, 3);
        verdict->cause = (enum clock_state)db_column_int(&rows, 4);
        verdict->error = db_column_int(&rows, 5);
    }
    return db_close(&rows);
}

gh_status store_clock_save(struct db *db, const struct clock_verdict *verdict)
{
    return db_exec(db,
                   SQL("UPDATE clock SET state = ?, mark = ?, dates_at = ?, reckoned = ?,"
                       " cause = ?, error = ?",
                       db_int(verdict->state), db_int(verdict->mark), db_int(verdict->dates_at),
                       db_int(verdict->reckoned), db_int(verdict->cause), db_int(verdict->error)));
}

gh_status store_clock_offsets(struct db *db, store_clock_offset_taker *take, void *context)
{
    struct db_rows rows = db_select(db, SQL("SELECT device_id, utc_offset FROM device_clocks"));
    while (db_next(&rows))
        db_check_row_memory(
            &rows, take(context, db_column_int(&rows, 0), (int32_t)db_column_int(&rows, 1)));
    return db_close(&rows);
}

gh_status store_clock_offset_save(struct db *db, int64_t device_id, int32_t offset)
{
    return db_exec(db, SQL("REPLACE INTO device_clocks (device_id, utc_offset)"
                           " SELECT id, ? FROM devices WHERE id = ?",
                           db_int(offset), db_int(device_id)));
}
