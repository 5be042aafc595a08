#include "store/door/change_times.h"

#include "base/base.h"
#include "rules/card_number.h"
#include "store/clock.h"
#include "store/sql/db.h"

gh_status store_change_times_note(struct db *db)
{
    int64_t now = clock_login_time(store_clock(db));
    TRY(db_exec(db, SQL("REPLACE INTO card_change_times SELECT number & 0xFFFFFF, ?"
                        " FROM changed_cards",
                        db_int(now))));
    return db_exec(db, SQL("REPLACE INTO board_change_times SELECT device_id, ?"
                           " FROM board_sync WHERE change",
                           db_int(now)));
}

gh_status store_card_change_time(struct db *db, uint32_t number, int64_t *time)
{
    return db_get_int(db, time,
                      SQL("SELECT time FROM card_change_times WHERE low24 = ?",
                          db_int(card_number_low24(number))));
}

gh_status store_board_change_time(struct db *db, int64_t device_id, int64_t *time)
{
    return db_get_int(
        db, time,
        SQL("SELECT time FROM board_change_times WHERE device_id = ?", db_int(device_id)));
}
