#include "store/access/cards.h"

#include "rules/card_number.h"
#include "store/access/employment.h"
#include "store/attendance/card_history.h"
#include "store/clock.h"
#include "store/door/board_sync.h"
#include "store/sql/columns.h"

#define SELECT_CARD "SELECT " CARD_COLUMNS " FROM cards "

static gh_status no_such_card(struct db *db, uint32_t number)
{
    char text[CARD_TEXT_SIZE];

    return FAIL_FIELD(db_error(db), GH_NOT_FOUND, "card", "the site has no card %s",
                      card_number_format(number, text));
}

gh_status store_card_get(struct db *db, uint32_t number, struct card *card)
{
    struct db_rows rows = db_select(db, SQL(SELECT_CARD "WHERE number = ?", db_int(number)));
    bool found = db_next(&rows);

    if (found)
        *card = db_column_card(&rows);
    TRY(db_close(&rows));
    return found ? GH_OK : no_such_card(db, number);
}

gh_status store_card_find(struct db *db, uint32_t seen, struct card *card)
{
    gh_status status = store_card_get(db, seen, card);
    int64_t number;

    if (status != GH_NOT_FOUND)
        return status;
    TRY(db_get_int(
        db, &number,
        SQL("SELECT min(number) FROM cards WHERE low24 = ? HAVING count(*) = 1", db_int(seen))));
    return number ? store_card_get(db, (uint32_t)number, card) : GH_NOT_FOUND;
}

gh_status store_cards_of_person(struct db *db, int64_t person_id, struct card_list *cards)
{
    struct db_rows rows = db_select(db, SQL(SELECT_CARD "WHERE person_id = ? ORDER BY blocked,"
                                                        " replaced_by IS NOT NULL,"
                                                        " last_day DESC NULLS FIRST, number",
                                            db_int(person_id)));

    cards->count = 0;
    while (db_next(&rows))
        db_check_row_memory(&rows, ARRAY_PUSH(cards, db_column_card(&rows)));
    return db_close(&rows);
}

/* Another card with the same low 24 bits, or 0. */
static gh_status card_twin(struct db *db, uint32_t number, uint32_t *twin)
{
    int64_t other;

    TRY(db_get_int(db, &other,
                   SQL("SELECT number FROM cards WHERE low24 = ? AND number != ?",
                       db_int(card_number_low24(number)), db_int(number))));
    *twin = (uint32_t)other;
    return GH_OK;
}

static gh_status check_distinct(struct db *db, uint32_t number)
{
    char text[CARD_TEXT_SIZE], twin_text[CARD_TEXT_SIZE];
    uint32_t twin;
    bool all_see_32_bits;

    TRY(card_twin(db, number, &twin));
    if (!twin && card_number_low24(number) > CARD_LAST_RESERVED)
        return GH_OK;
    TRY(store_board_sync_all_see_32_bits(db, &all_see_32_bits));
    if (all_see_32_bits)
        return GH_OK;
    if (!twin)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "card",
                          "a device that reads 24 bits would take card %s for a button or an "
                          "alarm; use another card",
                          card_number_format(number, text));
    return FAIL_FIELD(db_error(db), GH_CONFLICT, "card",
                      "a device that reads 24 bits could not tell card %s from card %s; use "
                      "another card",
                      card_number_format(number, text), card_number_format(twin, twin_text));
}

static gh_status note_changed(struct db *db, uint32_t number)
{
    db_touch(db, TOPIC_ACCESS);
    return db_exec(db, SQL("INSERT OR IGNORE INTO changed_cards VALUES (?)", db_int(number)));
}

#define HOLDER_LAST_DAY "(SELECT last_day FROM people WHERE id = ?2)"

static gh_status write_card(struct db *db, const char *sql, const struct card *card)
{
    TRY(card_terms_check(&card->terms, db_error(db)));
    TRY(db_exec(db, SQL(sql, db_int(card->number), db_int(card->person_id), db_int(card->blocked),
                        db_id(card->replaced_by), db_int(card->first_card),
                        db_int(card->multi_group), TERMS_VALUES(&card->terms),
                        db_id(card->blocked ? card->block_reason : BLOCK_UNSTATED),
                        db_int(card_number_low24(card->number)))));
    return note_changed(db, card->number);
}

/* After an insert has failed: says whose the card is, if that was the cause. */
static gh_status name_the_holder(struct db *db, uint32_t number)
{
    char text[CARD_TEXT_SIZE];
    struct card card;
    struct person holder;

    if (store_card_get(db, number, &card) != GH_OK)
        return FAIL_FIELD(db_error(db), GH_NOT_FOUND, "person", "the card's holder does not exist");
    TRY(store_person_get(db, card.person_id, &holder));
    return FAIL_FIELD(db_error(db), GH_CONFLICT, "card", "card %s already belongs to '%s'",
                      card_number_format(number, text), holder.name);
}

gh_status store_card_add(struct db *db, const struct card *card)
{
    TRY(card_number_check(card->number, db_error(db)));
    TRY(check_distinct(db, card->number));

    gh_status status =
        write_card(db,
                   "INSERT INTO cards (" CARD_COLUMNS
                   ", low24) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, " HOLDER_LAST_DAY
                   ", ?12, ?13)",
                   card);
    TRY(status == GH_CONFLICT ? name_the_holder(db, card->number) : status);
    TRY(store_card_lapse_follow(db, card->person_id, true));
    TRY(store_card_claim_swipes(db, card->number, card->person_id));
    return store_employment_note_from(db, card->person_id, card->terms.first_day);
}

gh_status store_card_copy(struct db *db, uint32_t number, const struct card *model)
{
    struct card card = *model;

    card.number = number;
    card.blocked = false;
    card.replaced_by = 0;
    TRY(store_card_add(db, &card));
    return db_exec(db, SQL("INSERT INTO card_doors (card, door_id, schedule_id)"
                           " SELECT ?, door_id, schedule_id FROM card_doors WHERE card = ?",
                           db_int(number), db_int(model->number)));
}

gh_status store_card_issue(struct db *db, uint32_t number, int64_t person_id)
{
    struct card model = {.person_id = person_id};
    struct card_list cards = {0};

    TRY(store_person_get_terms(db, person_id, &model.terms));

    gh_status status = store_cards_of_person(db, person_id, &cards);
    if (status == GH_OK)
        status = store_card_copy(db, number, cards.count ? &cards.items[0] : &model);
    ARRAY_FREE(&cards);
    return status;
}

static gh_status note_former_holder(struct db *db, const struct card *card)
{
    return db_exec(db, SQL("REPLACE INTO former_holders VALUES (?, ?, ?)", db_int(card->number),
                           db_int(card->person_id), db_int(store_clock(db).dates_at)));
}

gh_status store_card_update(struct db *db, const struct card *card)
{
    struct card was;

    TRY(store_card_get(db, card->number, &was));
    if (card->person_id != was.person_id)
        TRY(note_former_holder(db, &was));
    /* A card that is passed on with its old From says nothing of when its new holder joined. */
    if (card->terms.first_day != was.terms.first_day)
        TRY(store_employment_note_from(db, card->person_id, card->terms.first_day));
    /*
     * When replaced_by gets a new value, the trigger parking_follows_replacement (009_parking.sql)
     * moves this card's parking pass and open stay to the replacement.
     */
    TRY(write_card(db,
                   "UPDATE cards SET person_id = ?2, blocked = ?3, replaced_by = ?4,"
                   " first_card = ?5, multi_group = ?6, (" TERMS_COLUMNS
                   ") = (?7, ?8, ?9, ?10, ?11), block_reason = ?12,"
                   " holder_last_day = " HOLDER_LAST_DAY " WHERE number = ?1",
                   card));
    if (card->person_id != was.person_id)
        TRY(store_card_lapse_follow(db, was.person_id, false));
    return store_card_lapse_follow(db, card->person_id, false);
}

/* A blocked card that was removed from the site could spend its money again. */
static gh_status check_no_money(struct db *db, uint32_t number)
{
    char text[CARD_TEXT_SIZE];
    int64_t balance;

    TRY(db_get_int(db, &balance,
                   SQL("SELECT balance FROM wallets WHERE card = ?", db_int(number))));
    if (balance == 0)
        return GH_OK;
    return FAIL_FIELD(db_error(db), GH_CONFLICT, "card",
                      "card %s has money in its wallet; pay that out or move it first, or block "
                      "the card instead",
                      card_number_format(number, text));
}

gh_status store_card_delete(struct db *db, uint32_t number)
{
    struct card card;

    TRY(store_card_get(db, number, &card));
    TRY(check_no_money(db, number));
    /* Without this, a person with limited validity would get an unlimited card next. */
    TRY(store_person_set_terms(db, card.person_id, &card.terms));
    TRY(note_former_holder(db, &card));
    TRY(db_exec(db, SQL("DELETE FROM cards WHERE number = ?", db_int(number))));
    TRY(store_card_lapse_follow(db, card.person_id, false));
    return note_changed(db, number);
}

gh_status store_card_holder_at(struct db *db, const struct card_use *use, int64_t *person_id)
{
    int64_t former;

    TRY(db_get_int(db, person_id,
                   SQL(use->is_24_bits ? "SELECT person_id FROM cards WHERE low24 = ?"
                                       : "SELECT person_id FROM cards WHERE number = ?",
                       db_int(use->card))));

    /*
     * A device's clock may be a little slow, so only a clearly earlier use goes to the former
     * holder.
     */
    int64_t before = use->time ? use->time + CLOCK_AGREEMENT_SECONDS : INT64_MAX;
    if (!*person_id && use->admitted)
        before = 0;
    TRY(db_get_int(db, &former,
                   SQL("SELECT person_id FROM former_holders WHERE card & 0xFFFFFF = ?"
                       " AND (? OR card = ?) AND until > ? ORDER BY until DESC",
                       db_int(card_number_low24(use->card)), db_int(use->is_24_bits),
                       db_int(use->card), db_int(before))));
    if (former)
        *person_id = former;
    return GH_OK;
}

gh_status store_card_former_holder(struct db *db, uint32_t number, int64_t *person_id)
{
    return db_get_int(db, person_id,
                      SQL("SELECT person_id FROM former_holders WHERE card = ?", db_int(number)));
}

gh_status store_card_get_doors(struct db *db, uint32_t number, struct door_grants *doors)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT door_id, schedule_id FROM card_doors WHERE card = ? ORDER BY door_id",
                db_int(number)));

    doors->count = 0;
    while (db_next(&rows)) {
        struct door_grant grant = {db_column_int(&rows, 0), db_column_int(&rows, 1)};
        db_check_row_memory(&rows, ARRAY_PUSH(doors, grant));
    }
    return db_close(&rows);
}

gh_status store_card_set_door(struct db *db, uint32_t number, struct door_grant grant)
{
    const char *sql =
        grant.schedule_id
            ? "INSERT INTO card_doors (card, door_id, schedule_id) VALUES (?1, ?2, ?3)"
              " ON CONFLICT DO UPDATE SET schedule_id = ?3"
            : "DELETE FROM card_doors WHERE card = ? AND door_id = ?";

    TRY(db_exec(db, SQL(sql, db_int(number), db_int(grant.door_id), db_int(grant.schedule_id))));
    return note_changed(db, number);
}

gh_status store_card_clear_doors(struct db *db, uint32_t number)
{
    TRY(db_exec(db, SQL("DELETE FROM card_doors WHERE card = ?", db_int(number))));
    return note_changed(db, number);
}

gh_status store_card_describe(struct db *db, uint32_t number, json_t **card)
{
    TRY(db_get_object(
        db, card,
        SQL("SELECT p.id AS person, p.name, t.name AS department,"
            " (SELECT json_group_array(json_object('door', d.name, 'schedule', s.name))"
            "  FROM card_doors g JOIN doors d ON d.id = g.door_id"
            "  JOIN schedules s ON s.id = g.schedule_id WHERE g.card = c.number) AS \"doors:json\""
            " FROM cards c JOIN people p ON p.id = c.person_id"
            " LEFT JOIN departments t ON t.id = p.department_id WHERE c.number = ?",
            db_int(number))));
    return *card ? GH_OK : no_such_card(db, number);
}
