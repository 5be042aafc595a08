#include "store/attendance/card_history.h"

#include "rules/card_number.h"
#include "store/access/employment.h"
#include "store/clock.h"
#include "store/sql/columns.h"

struct card_cover {
    bool has_cards, holder_is_new;
    int32_t ends;       /* The first day that none of the cards has; or NO_LAST_DAY. */
    int32_t lapse_from; /* Of the lapse that has no end yet; or NO_LAST_DAY. */
};

static int64_t a_day_ago(const struct db *db)
{
    return store_clock(db).dates_at - SECONDS_PER_DAY;
}

static gh_status read_cover(struct db *db, int64_t person_id, struct card_cover *cover)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT count(*), (SELECT first_seen > ?2 FROM people WHERE id = ?1),"
                " iif(count(last_day) = count(*), max(last_day) + 1, NULL),"
                " (SELECT first_day FROM card_lapses WHERE person_id = ?1 AND last_day IS NULL)"
                " FROM cards WHERE person_id = ?1",
                db_int(person_id), db_int(a_day_ago(db))));

    *cover = (struct card_cover){.ends = NO_LAST_DAY, .lapse_from = NO_LAST_DAY};
    if (db_next(&rows))
        *cover = (struct card_cover){db_column_int(&rows, 0), db_column_int(&rows, 1),
                                     db_column_or(&rows, 2, NO_LAST_DAY),
                                     db_column_or(&rows, 3, NO_LAST_DAY)};
    return db_close(&rows);
}

gh_status store_card_lapse_follow(struct db *db, int64_t person_id, bool card_is_new)
{
    struct db_value person = db_int(person_id);
    struct card_cover cover;

    TRY(read_cover(db, person_id, &cover));
    if (cover.ends == cover.lapse_from)
        return GH_OK;

    int32_t from = card_is_new && cover.holder_is_new ? NO_FIRST_DAY : store_today(db);
    /* Taking back a card that has run out does not bring its holder back to work. */
    if (cover.lapse_from <= from && (!cover.has_cards || cover.ends <= from))
        return GH_OK;
    TRY(db_exec(db, SQL("DELETE FROM card_lapses WHERE person_id = ? AND first_day >= ?", person,
                        db_int(from))));
    TRY(db_exec(db, SQL("UPDATE card_lapses SET last_day = ?2 - 1"
                        " WHERE person_id = ?1 AND last_day IS NULL",
                        person, db_int(from))));
    if (cover.ends == NO_LAST_DAY)
        return GH_OK;
    return db_exec(db, SQL("INSERT INTO card_lapses VALUES (?, ?, NULL)", person,
                           db_int(MAX(cover.ends, from))));
}

gh_status store_card_claim_swipes(struct db *db, uint32_t number, int64_t person_id)
{
#define UNCLAIMED_SWIPES                                                                           \
    "SELECT e.id FROM events e INDEXED BY events_by_card"                                          \
    " CROSS JOIN devices d ON d.id = e.device_id"                                                  \
    " WHERE (e.card = ?1 OR e.card = ?2 AND d.card_bits = 24) AND e.card IN (?1, ?2)"              \
    " AND e.person_id IS NULL AND e.kind = 'granted' AND d.added_at > ?3 AND e.time < d.added_at"

    struct db_value card = db_int(number), low24 = db_int(card_number_low24(number));
    struct db_value since = db_int(a_day_ago(db));
    int64_t any;

    /* Nearly every card has none, and looking costs a large roster less than updating would. */
    TRY(db_get_int(db, &any, SQL(UNCLAIMED_SWIPES, card, low24, since)));
    if (!any)
        return GH_OK;
    db_touch(db, TOPIC_EVENTS);
    return db_exec(db, SQL("UPDATE events SET person_id = p.id, person = nullif(p.name, '')"
                           " FROM people p WHERE p.id = ?4 AND NOT p.visitor"
                           " AND events.id IN (" UNCLAIMED_SWIPES ")",
                           card, low24, since, db_int(person_id)));
}
