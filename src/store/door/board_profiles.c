#include "store/door/board_profiles.h"

#include <string.h>

#include "store/sql/columns.h"

#define SELECT_ROW "SELECT number, want, have FROM board_profiles WHERE device_id = ?1"
#define IS_PENDING " AND want IS NOT NULL AND want IS NOT have"
#define SPARE_ROWS                                                                                 \
    " FROM board_profiles WHERE device_id = ?1 AND want IS NULL AND (state != ?2 OR NOT EXISTS"    \
    " (SELECT 1 FROM board_tallies WHERE device_id = ?1 AND inherited))"

gh_status store_profiles_load(struct db *db, int64_t device_id, struct profile_table *table)
{
    struct db_rows rows = db_select(db, SQL("SELECT number, state, rule, position, want"
                                            " FROM board_profiles WHERE device_id = ?",
                                            db_int(device_id)));

    while (db_next(&rows)) {
        struct profile_slot *slot = &table->slots[(uint8_t)db_column_int(&rows, 0)];

        slot->state = (enum slot_state)db_column_int(&rows, 1);
        slot->position = (unsigned)db_column_int(&rows, 3);
        slot->want = db_column_packed(&rows, 4);
        if (slot->state == SLOT_USED) {
            slot->rule = strdup(db_column_text(&rows, 2));
            db_check_row_memory(&rows, slot->rule != NULL);
        }
    }
    return db_close(&rows);
}

gh_status store_profiles_save(struct db *db, int64_t device_id, const struct profile_table *table)
{
    for (unsigned number = 0; number < PROFILE_COUNT; number++) {
        const struct profile_slot *slot = &table->slots[number];

        if (slot->changed)
            TRY(db_exec(db,
                        SQL("INSERT INTO board_profiles VALUES (?1, ?2, ?3, ?4, ?5, ?6, NULL)"
                            " ON CONFLICT DO UPDATE SET state = ?3, rule = ?4, position = ?5,"
                            " want = ?6",
                            db_int(device_id), db_int(number), db_int(slot->state),
                            db_text(slot->rule), db_int(slot->position), db_packed(&slot->want))));
    }
    return GH_OK;
}

static gh_status read_row(struct db_rows rows, struct profile_row *row)
{
    *row = (struct profile_row){0};
    if (db_next(&rows))
        *row = (struct profile_row){(unsigned)db_column_int(&rows, 0), db_column_packed(&rows, 1),
                                    db_column_packed(&rows, 2)};
    return db_close(&rows);
}

gh_status store_profiles_follow(struct db *db, int64_t device_id, unsigned head,
                                struct profile_rows *chain)
{
    bool met[PROFILE_COUNT] = {[PROFILE_NEVER] = true, [PROFILE_ALWAYS] = true};

    chain->count = 0;
    for (unsigned number = head; !met[number];) {
        struct profile_row *row = &chain->items[chain->count++];

        met[number] = met[PROFILE_UNLINKABLE] = true;
        TRY(read_row(
            db_select(db, SQL(SELECT_ROW " AND number = ?2", db_int(device_id), db_int(number))),
            row));
        number = profile_unpack(&row->have).next;
    }
    return GH_OK;
}

gh_status store_profile_wanted_after(struct db *db, int64_t device_id, unsigned number,
                                     struct profile_row *row)
{
    return read_row(db_select(db, SQL(SELECT_ROW " AND number > ?2 AND want IS NOT NULL"
                                                 " ORDER BY number",
                                      db_int(device_id), db_int(number))),
                    row);
}

gh_status store_profiles_count(struct db *db, int64_t device_id, int64_t *count)
{
    return db_get_int(db, count,
                      SQL("SELECT count(*) FROM board_profiles WHERE device_id = ? AND state != ?",
                          db_int(device_id), db_int(SLOT_RETIRED)));
}

gh_status store_profiles_pending(struct db *db, int64_t device_id, int64_t *count)
{
    return db_get_int(db, count,
                      SQL("SELECT count(*) FROM board_profiles WHERE device_id = ?" IS_PENDING,
                          db_int(device_id)));
}

/*
 * A profile that was never written admits at any time, so nothing may link to one. Unwritten
 * profiles are therefore sent first, from the tail of the chain. The rest are sent from the head,
 * so that no day drops out while a chain shifts.
 */
gh_status store_profile_claim(struct db *db, int64_t device_id, struct profile_row *row)
{
    TRY(read_row(db_select(db, SQL(SELECT_ROW IS_PENDING
                                   " ORDER BY iif(have IS NULL, -1 - position, position), number",
                                   db_int(device_id))),
                 row));
    return row->have.present
               ? store_profile_set_have(db, device_id, row->number, &(struct packed){0})
               : GH_OK;
}

gh_status store_profile_set_have(struct db *db, int64_t device_id, unsigned number,
                                 const struct packed *have)
{
    return db_exec(db, SQL("UPDATE board_profiles SET have = ? WHERE device_id = ? AND number = ?",
                           db_packed(have), db_int(device_id), db_int(number)));
}

gh_status store_profiles_doubt_all(struct db *db, int64_t device_id)
{
    return db_exec(db,
                   SQL("UPDATE board_profiles SET have = NULL WHERE device_id = ? AND state != ?",
                       db_int(device_id), db_int(SLOT_INHERITED)));
}

gh_status store_profiles_count_spare(struct db *db, int64_t device_id, int64_t *count)
{
    return db_get_int(db, count,
                      SQL("SELECT count(*)" SPARE_ROWS, db_int(device_id), db_int(SLOT_INHERITED)));
}

gh_status store_profiles_drop_spare(struct db *db, int64_t device_id)
{
    return db_exec(db, SQL("DELETE" SPARE_ROWS, db_int(device_id), db_int(SLOT_INHERITED)));
}

gh_status store_profiles_inherit(struct db *db, int64_t device_id,
                                 const struct packed found[PROFILE_COUNT])
{
    TRY(db_exec(db, SQL("DELETE FROM board_profiles WHERE device_id = ?", db_int(device_id))));
    for (unsigned number = 0; number < PROFILE_COUNT; number++)
        if (found[number].present)
            TRY(db_exec(db, SQL("INSERT INTO board_profiles (device_id, number, state, have)"
                                " VALUES (?, ?, ?, ?)",
                                db_int(device_id), db_int(number), db_int(SLOT_INHERITED),
                                db_packed(&found[number]))));
    return GH_OK;
}

gh_status store_profiles_retire_inherited(struct db *db, int64_t device_id)
{
    return db_exec(db, SQL("UPDATE board_profiles SET state = ? WHERE device_id = ? AND state = ?",
                           db_int(SLOT_RETIRED), db_int(device_id), db_int(SLOT_INHERITED)));
}
