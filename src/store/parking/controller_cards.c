#include "store/parking/controller_cards.h"

#include "base/base.h"
#include "store/sql/db.h"

static gh_date column_date(const struct db_rows *rows, int column)
{
    gh_date date;
    return gh_date_parse(db_column_text(rows, column), &date, NULL) == GH_OK ? date : (gh_date){0};
}

static struct db_value date_value(gh_date date, char text[GH_DATE_TEXT_SIZE])
{
    return db_text(gh_date_valid(date) ? gh_date_format(date, text) : NULL);
}

/* Every card's number has its top bit set, so the signed order is the unsigned one. */
gh_status store_controller_cards(struct db *db, int64_t device_id, struct controller_cards *cards)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT number, first_day, last_day, confirmed FROM controller_cards "
                          "WHERE device_id = ? ORDER BY number",
                          db_int(device_id)));
    while (db_next(&rows)) {
        struct controller_card card = {
            {(uint64_t)db_column_int(&rows, 0), column_date(&rows, 1), column_date(&rows, 2)},
            db_column_int(&rows, 3),
        };
        db_check_row_memory(&rows, ARRAY_PUSH(cards, card));
    }
    return db_close(&rows);
}

gh_status store_controller_card_save(struct db *db, int64_t device_id,
                                     const struct controller_card *card)
{
    char from[GH_DATE_TEXT_SIZE], to[GH_DATE_TEXT_SIZE];
    return db_exec(db, SQL("INSERT OR REPLACE INTO controller_cards VALUES (?, ?, ?, ?, ?)",
                           db_int(device_id), db_int((int64_t)card->card.number),
                           date_value(card->card.from, from), date_value(card->card.to, to),
                           db_int(card->confirmed)));
}

gh_status store_controller_card_delete(struct db *db, int64_t device_id, uint64_t number)
{
    return db_exec(db, SQL("DELETE FROM controller_cards WHERE device_id = ? AND number = ?",
                           db_int(device_id), db_int((int64_t)number)));
}

gh_status store_controller_cards_doubt(struct db *db, int64_t device_id)
{
    return db_exec(db, SQL("UPDATE controller_cards SET confirmed = 0 WHERE device_id = ?",
                           db_int(device_id)));
}
