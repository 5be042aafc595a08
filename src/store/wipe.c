#include "store/wipe.h"

#include "base/base.h"
#include "store/sql/connection.h"

enum {
    READER_PATIENCE_MS = 250 /* A car at a barrier may be waiting for the writer meanwhile. */
};

gh_status store_wipe_waiting(struct db *db, int64_t *bytes)
{
    return db_get_int(db, bytes,
                      SQL("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
                          " WHERE EXISTS (SELECT 1 FROM erasures WHERE NOT wiped)"));
}

static gh_status empty_log(struct db *db)
{
    int64_t usual_patience, was_busy = 0;
    TRY(db_get_int(db, &usual_patience, SQL("PRAGMA busy_timeout")));
    sqlite3_busy_timeout(db->handle, READER_PATIENCE_MS);
    gh_status status = db_get_int(db, &was_busy, SQL("PRAGMA wal_checkpoint(TRUNCATE)"));
    sqlite3_busy_timeout(db->handle, (int)usual_patience);
    if (status == GH_OK && was_busy)
        return FAIL(db->err, GH_BUSY, "a more urgent change came first: try again");
    return status;
}

static gh_status rebuild(struct db *db)
{
    /*
     * The writer usually keeps temporary files in memory, but this temporary file is a whole
     * database.
     */
    TRY(db_script(db, "PRAGMA temp_store = FILE"));
    db_give_way(db, true);
    gh_status status = db_script(db, "VACUUM");
    db_give_way(db, false);
    gh_status restored = db_script(db, "PRAGMA temp_store = MEMORY");
    TRY(status);
    TRY(restored);
    TRY(empty_log(db));
    return db_script(db, "UPDATE erasures SET wiped = 1");
}

/*
 * VACUUM and checkpoints cannot run inside a transaction, so this ends the transaction while still
 * holding the writer.
 */
static gh_status between_transactions(struct store *store, gh_status (*work)(struct db *db),
                                      gh_error *err)
{
    struct db *db;
    TRY(store_write(store, &db, err));
    db->began = false;
    gh_status status = db_script(db, "COMMIT");
    if (status == GH_OK)
        status = work(db);
    if (status == GH_OK)
        status = db_script(db, "BEGIN");
    return store_finish(db, status);
}

gh_status store_empty_log(struct store *store, gh_error *err)
{
    return between_transactions(store, empty_log, err);
}

gh_status store_wipe(struct store *store, gh_error *err)
{
    return between_transactions(store, rebuild, err);
}
