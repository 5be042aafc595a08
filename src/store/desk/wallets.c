#include "store/desk/wallets.h"

#include <sodium.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "rules/card_number.h"
#include "store/sql/db.h"

#define SELECT_WALLET                                                                              \
    "SELECT card, uid, balance, moved_to, flag IS NOT NULL, sector, formatted, on_card, writing"   \
    " FROM wallets "

#define WITH_HOLDERS                                                                               \
    " FROM wallets LEFT JOIN cards ON number = card LEFT JOIN people ON people.id = person_id "
#define DESCRIBE_WALLET                                                                            \
    "SELECT card AS \"card:card\", uid, people.name AS person, balance, on_card,"                  \
    " formatted AND on_card = balance AND writing = balance AS \"in_step:bool\", flag,"            \
    " moved_to AS \"moved_to:card\", sector, card AS id" WITH_HOLDERS

static void copy_blob(const struct db_rows *rows, int column, uint8_t *bytes, size_t room)
{
    size_t size;
    const uint8_t *blob = db_column_blob(rows, column, &size);

    memset(bytes, 0, room);
    if (size > 0)
        memcpy(bytes, blob, MIN(size, room));
}

static gh_status read_wallet(struct db_rows rows, struct wallet *wallet)
{
    *wallet = (struct wallet){0};
    if (db_next(&rows)) {
        wallet->card = (uint32_t)db_column_int(&rows, 0);
        copy_blob(&rows, 1, wallet->uid, sizeof wallet->uid);
        wallet->balance = db_column_int(&rows, 2);
        wallet->moved_to = (uint32_t)db_column_int(&rows, 3);
        wallet->flagged = db_column_int(&rows, 4);
        wallet->sector = (unsigned)db_column_int(&rows, 5);
        wallet->formatted = db_column_int(&rows, 6);
        wallet->on_card = (int32_t)db_column_int(&rows, 7);
        wallet->writing = (int32_t)db_column_int(&rows, 8);
    }
    return db_close(&rows);
}

gh_status store_wallet_get(struct db *db, uint32_t card, struct wallet *wallet)
{
    char text[CARD_TEXT_SIZE];

    TRY(read_wallet(db_select(db, SQL(SELECT_WALLET "WHERE card = ?", db_int(card))), wallet));
    if (!wallet->card)
        return FAIL_FIELD(db_error(db), GH_NOT_FOUND, "card", "card %s has no wallet",
                          card_number_format(card, text));
    return GH_OK;
}

gh_status store_wallet_with_uid(struct db *db, const uint8_t uid[WALLET_UID_SIZE],
                                struct wallet *wallet)
{
    TRY(read_wallet(
        db_select(db, SQL(SELECT_WALLET "WHERE uid = ?", db_blob(uid, WALLET_UID_SIZE))), wallet));
    return wallet->card ? GH_OK : FAIL(db_error(db), GH_NOT_FOUND, "this card has no wallet");
}

gh_status store_wallet_add(struct db *db, const struct wallet *wallet)
{
    char text[CARD_TEXT_SIZE];

    TRY(db_exec(db, SQL("INSERT OR IGNORE INTO wallets (card, uid, sector) VALUES (?, ?, ?)",
                        db_int(wallet->card), db_blob(wallet->uid, WALLET_UID_SIZE),
                        db_int(wallet->sector))));
    if (db_changes(db) == 0)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "card", "card %s has a wallet already",
                          card_number_format(wallet->card, text));
    return GH_OK;
}

gh_status store_wallet_save_card_state(struct db *db, const struct wallet *wallet)
{
    return db_exec(db, SQL("UPDATE wallets SET sector = ?, formatted = ?, on_card = ?, writing = ?"
                           " WHERE card = ?",
                           db_int(wallet->sector), db_int(wallet->formatted),
                           db_int(wallet->on_card), db_int(wallet->writing), db_int(wallet->card)));
}

gh_status store_wallet_set_flag(struct db *db, uint32_t card, const char *reason)
{
    db_touch(db, TOPIC_WALLET);
    return db_exec(
        db, SQL("UPDATE wallets SET flag = ? WHERE card = ?", db_text(reason), db_int(card)));
}

gh_status store_wallet_secret(struct db *db, uint8_t secret[WALLET_SECRET_SIZE])
{
    struct db_rows rows = db_select(db, SQL("SELECT secret FROM wallet_secret"));
    bool found = db_next(&rows);

    if (found)
        copy_blob(&rows, 0, secret, WALLET_SECRET_SIZE);
    TRY(db_close(&rows));
    if (found)
        return GH_OK;
    randombytes_buf(secret, WALLET_SECRET_SIZE);
    return db_exec(
        db, SQL("INSERT INTO wallet_secret VALUES (1, ?)", db_blob(secret, WALLET_SECRET_SIZE)));
}

gh_status store_wallet_describe(struct db *db, uint32_t card, json_t **wallet)
{
    return db_get_object(db, wallet, SQL(DESCRIBE_WALLET "WHERE card = ?", db_int(card)));
}

#define WALLET_IS_CHOSEN "(NOT ?2 OR flag IS NOT NULL)"

gh_status store_wallets(struct db *db, const struct wallet_filter *filter, json_t **wallets)
{
    static const char *const terms[] = {
        [WALLETS_BY_CARD] = "card",
        [WALLETS_BY_PERSON] = "coalesce(people.name_order, x'')",
        [WALLETS_BY_BALANCE] = "balance",
    };
    const char *term = terms[filter->order], *direction = filter->descending ? "DESC" : "";
    const char *beyond = filter->descending ? "<" : ">";
    char sql[1024] = DESCRIBE_WALLET "WHERE " WALLET_IS_CHOSEN;

    if (filter->after && filter->order == WALLETS_BY_CARD)
        text_append(sql, sizeof sql, " AND card %s ?1", beyond);
    else if (filter->after)
        text_append(sql, sizeof sql,
                    " AND (%s, card) %s (SELECT %s, card" WITH_HOLDERS "WHERE card = ?1)", term,
                    beyond, term);
    text_append(sql, sizeof sql, " ORDER BY %s %s, card %s LIMIT ?3", term, direction, direction);
    return db_get_objects(
        db, wallets,
        SQL(sql, db_int(filter->after), db_int(filter->flagged_only), db_int(filter->limit)));
}

gh_status store_wallets_count(struct db *db, const struct wallet_filter *filter, int64_t *count)
{
    return db_get_int(db, count,
                      SQL("SELECT count(*) FROM wallets WHERE " WALLET_IS_CHOSEN, db_null(),
                          db_int(filter->flagged_only)));
}
