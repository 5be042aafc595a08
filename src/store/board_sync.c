#include "store/board_sync.h"

#include "base/base.h"
#include "store/db.h"

gh_status board_sync_outdate_all(struct db *db)
{
    db_touch(db, TOPIC_ACCESS);
    return db_exec(db, SQL("UPDATE board_sync SET shape = NULL"));
}

gh_status board_sync_all_see_32_bits(struct db *db, bool *all)
{
    int64_t found;

    TRY(db_get_int(db, &found,
                   SQL("SELECT min(settings ->> 'card_bits' IS 32) FROM devices"
                       " WHERE kind IN ('door', 'lanehub')")));
    *all = found;
    return GH_OK;
}

gh_status changed_cards_clear(struct db *db)
{
    return db_exec(db, SQL("DELETE FROM changed_cards"));
}
