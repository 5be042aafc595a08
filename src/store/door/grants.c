#include "store/door/grants.h"

#include "rules/card_number.h"
#include "store/sql/columns.h"

enum {
    NEAR_DAYS = 3650 /* Every board can hold a first day that is no further off. */
};

/* The joins are in a fixed order: from the board's doors, or from a few cards. */
/* clang-format off */
#define CARDS "(SELECT " CARD_COLUMNS " FROM cards) c"
#define TWIN_BLOCKED "EXISTS (SELECT 1 FROM cards WHERE low24 = c.number & 0xFFFFFF AND blocked)"
#define SELECT_GRANT(others) "SELECT c.*, d.number, g.schedule_id, " TWIN_BLOCKED ", " others " FROM "
#define OWN_GRANTS                                                                                 \
    SELECT_GRANT("0") "doors d CROSS JOIN card_doors g ON g.door_id = d.id"                        \
    " CROSS JOIN " CARDS " ON c.number = g.card WHERE d.device_id = ?1"
#define GROUP_GRANTS_OF(table, others)                                                             \
    SELECT_GRANT(others) table " x CROSS JOIN " CARDS " ON c.number = x.number"                    \
    " CROSS JOIN group_members m ON m.person_id = c.person_id"                                     \
    " CROSS JOIN doors d CROSS JOIN group_doors g ON g.group_id = m.group_id AND g.door_id = d.id" \
    " WHERE d.device_id = ?1"

static const char *const grant_queries[] = {
    [CARDS_ALL] =
        OWN_GRANTS " UNION ALL " SELECT_GRANT("0") "doors d"
        " CROSS JOIN group_doors g ON g.door_id = d.id"
        " CROSS JOIN group_members m ON m.group_id = g.group_id"
        " CROSS JOIN " CARDS " ON c.person_id = m.person_id WHERE d.device_id = ?1",
    [CARDS_CHANGED] =
        SELECT_GRANT("0") "changed_cards x CROSS JOIN doors d"
        " CROSS JOIN card_doors g ON g.card = x.number AND g.door_id = d.id"
        " CROSS JOIN " CARDS " ON c.number = x.number WHERE d.device_id = ?1"
        " UNION ALL " GROUP_GRANTS_OF("changed_cards", "0"),
    [CARDS_SAMPLED] = OWN_GRANTS " UNION ALL " GROUP_GRANTS_OF("sampled_cards", "x.others"),
};

/* Samples the cards in groups. A card with its own doors or a blocked twin is its own sample. */
static const char sample_query[] =
    "INSERT INTO sampled_cards SELECT min(number), count(*) - 1 FROM"
    " (SELECT person_id, group_concat(group_id) AS group_ids FROM group_members GROUP BY person_id)"
    " CROSS JOIN cards c USING (person_id) WHERE NOT blocked AND coalesce(last_day >= ?1, 1)"
    " AND coalesce(holder_last_day >= max(?1, coalesce(first_day, ?1)), 1)"
    " GROUP BY group_ids, end_minute, iif(end_minute IS NULL, NULL, last_day),"
    " iif(end_minute IS NULL, NULL, holder_last_day < last_day),"
    " iif(first_day > ?2, first_day, NULL),"
    " iif(first_day >= ?1, first_day * 1440 + start_minute, NULL),"
    " iif(EXISTS (SELECT 1 FROM card_doors WHERE card = c.number) OR " TWIN_BLOCKED ", number, NULL)";
/* clang-format on */

gh_status store_grants_load(struct db *db, int64_t device_id, enum card_scope scope,
                            struct grants *grants)
{
    struct db_rows rows = db_select(db, SQL(grant_queries[scope], db_int(device_id)));

    while (db_next(&rows)) {
        struct grant grant = {
            .key.door = (unsigned)db_column_int(&rows, CARD_COLUMN_COUNT),
            .schedule_id = db_column_int(&rows, CARD_COLUMN_COUNT + 1),
            .card = db_column_card(&rows),
            .twin_blocked = db_column_int(&rows, CARD_COLUMN_COUNT + 2),
            .others = (unsigned)db_column_int(&rows, CARD_COLUMN_COUNT + 3),
        };

        /* A board stops a leaver's card by its own clock, as it does any card that expires. */
        grant.card.terms = card_terms_in_force(&grant.card);
        if (grant.card.terms.first_day <= grant.card.terms.last_day)
            db_check_row_memory(&rows, ARRAY_PUSH(grants, grant));
    }
    return db_close(&rows);
}

gh_status store_door_count(struct db *db, int64_t *count)
{
    return db_get_int(db, count, SQL("SELECT count(*) FROM doors"));
}

gh_status store_changed_cards_complete(struct db *db, int64_t *count)
{
    TRY(db_exec(db, SQL("INSERT OR IGNORE INTO changed_cards SELECT c.number FROM changed_cards x"
                        " CROSS JOIN cards c ON c.low24 = x.number & 0xFFFFFF"
                        " WHERE c.number != x.number")));
    return db_get_int(db, count, SQL("SELECT count(*) FROM changed_cards"));
}

gh_status store_changed_cards_finish(struct db *db, bool planned)
{
    if (planned)
        TRY(db_exec(db,
                    SQL("REPLACE INTO planned_cards (number) SELECT number FROM changed_cards")));
    TRY(db_exec(db, SQL("DELETE FROM sampled_cards")));
    return db_exec(db, SQL("DELETE FROM changed_cards"));
}

gh_status store_cards_sample(struct db *db, int32_t today, int64_t *count)
{
    TRY(db_exec(db,
                SQL(sample_query, db_int(today - EXPIRED_DAYS_KEPT), db_int(today + NEAR_DAYS))));
    *count = db_changes(db);
    return GH_OK;
}

gh_status store_planned_cards_mark(struct db *db, int64_t *mark)
{
    return db_get_int(db, mark, SQL("SELECT max(id) FROM planned_cards"));
}

gh_status store_planned_cards_since(struct db *db, int64_t mark, struct id_list *numbers)
{
    return db_read_ids(
        db_select(db, SQL("SELECT number FROM planned_cards WHERE id > ?", db_int(mark))), numbers);
}

gh_status store_ambiguous_card(struct db *db, uint32_t *number)
{
    int64_t found;

    TRY(db_get_int(
        db, &found,
        SQL("SELECT number FROM cards c WHERE number > 0xFFFFFF AND (low24 <= ? OR EXISTS"
            " (SELECT 1 FROM cards WHERE low24 = c.low24 AND number != c.number))",
            db_int(CARD_LAST_RESERVED))));
    *number = (uint32_t)found;
    return GH_OK;
}

gh_status store_card_has_blocked_twin(struct db *db, uint32_t number, bool *has)
{
    int64_t found;

    TRY(db_get_int(db, &found,
                   SQL("SELECT 1 FROM cards WHERE low24 = ? AND blocked AND number != ?",
                       db_int(card_number_low24(number)), db_int(number))));
    *has = found;
    return GH_OK;
}

gh_status store_card_is_stopped(struct db *db, uint32_t seen, bool *stopped)
{
    int64_t found;

    TRY(db_get_int(db, &found,
                   SQL("SELECT coalesce(max(blocked), 1) FROM cards WHERE low24 = ?",
                       db_int(card_number_low24(seen)))));
    *stopped = found;
    return GH_OK;
}

gh_status store_card_was_read_whole(struct db *db, int64_t device_id, uint32_t number, bool *whole)
{
    int64_t last;

    TRY(db_get_int(db, &last,
                   SQL("SELECT card FROM events INDEXED BY events_by_card WHERE card IN (?, ?)"
                       " AND device_id = ? ORDER BY id DESC LIMIT 1",
                       db_int(number), db_int(card_number_low24(number)), db_int(device_id))));
    *whole = last != card_number_low24((uint32_t)last);
    return GH_OK;
}
