#include "store/parking/visitor_cards.h"

#include "base/text.h"
#include "rules/card_number.h"
#include "store/sql/db.h"

const char *const store_visitor_card_state_names[] = {"valid", "lost", "blocked", NULL};

gh_status store_visitor_card_find(struct db *db, uint32_t seen, struct visitor_card *card)
{
    *card = (struct visitor_card){0};
    struct db_rows rows =
        db_select(db, SQL("SELECT number, state FROM visitor_cards WHERE low24 = ?2"
                          " AND (number IN (?1, ?2) OR ?1 = ?2) ORDER BY number <> ?1",
                          db_int(seen), db_int(card_number_low24(seen))));
    if (db_next(&rows)) {
        card->number = (uint32_t)db_column_int(&rows, 0);
        card->state = (enum visitor_card_state)text_index(store_visitor_card_state_names,
                                                          db_column_text(&rows, 1));
    }
    return db_close(&rows);
}

gh_status store_visitor_card_save(struct db *db, struct visitor_card card)
{
    db_touch(db, TOPIC_PARKING);
    return db_exec(db, SQL("REPLACE INTO visitor_cards VALUES (?, ?, ?)", db_int(card.number),
                           db_int(card_number_low24(card.number)),
                           db_text(store_visitor_card_state_names[card.state])));
}

gh_status store_visitor_card_delete(struct db *db, uint32_t number)
{
    db_touch(db, TOPIC_PARKING);
    return db_exec(db, SQL("DELETE FROM visitor_cards WHERE number = ?", db_int(number)));
}

gh_status store_visitor_cards(struct db *db, int64_t from, unsigned limit, json_t **cards)
{
    return db_get_objects(db, cards,
                          SQL("SELECT number AS 'card:card', state,"
                              " (SELECT id FROM stays WHERE open AND card = number) AS stay"
                              " FROM visitor_cards WHERE number >= ? ORDER BY number LIMIT ?",
                              db_int(from), db_int(limit)));
}
