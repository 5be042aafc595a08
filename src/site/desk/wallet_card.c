/* Two rules make it safe to remove the card at any step. The value about to be written is
 * committed first, so the card only ever holds `on_card` or `writing`. And one block changes
 * only while the other is good, so a torn write loses nothing. */
#include "site/desk/wallet_card.h"

#include <assert.h>
#include <sodium.h>

#include "base/base.h"
#include "site/desk/wallet_sector.h"

enum {
    NO_VALUE = -1 /* The value of a block that is torn, blank or negative. */
};

struct visit {
    struct device *device;
    gh_reader *reader;
    const gh_reader_card *card;
    gh_error *err;

    struct wallet wallet; /* Its `card` is 0 if there is none. */
    struct wallet_keys keys;
    int32_t value, backup;
};

typedef gh_status visit_change(struct visit *visit, struct db *db);

static gh_status commit(struct visit *visit, visit_change *change)
{
    struct db *db;

    TRY(store_write(visit->device->store, &db, visit->err));
    return store_finish(db, change(visit, db));
}

static gh_status read_wallet(struct visit *visit, struct db *db)
{
    uint8_t secret[WALLET_SECRET_SIZE];
    gh_status status = store_wallet_with_uid(db, visit->card->uid, &visit->wallet);

    if (status != GH_OK)
        return status == GH_NOT_FOUND ? GH_OK : status;
    TRY(store_wallet_secret(db, secret));
    visit->keys = wallet_keys_derive(secret, visit->card->uid);
    sodium_memzero(secret, sizeof secret);
    return GH_OK;
}

static gh_status load(struct visit *visit)
{
    struct db *db;

    if (!gh_mifare_blocks(visit->card->type))
        return GH_OK;
    TRY(store_read(visit->device->store, &db, visit->err));
    return store_finish(db, read_wallet(visit, db));
}

static gh_status save(struct visit *visit, struct db *db)
{
    return store_wallet_save_card_state(db, &visit->wallet);
}

static gh_status report(struct visit *visit, struct db *db, struct event event, int32_t shown)
{
    json_t *detail = json_pack("{so sI}", "shown", shown < 0 ? json_null() : json_integer(shown),
                               "balance", (json_int_t)visit->wallet.balance);

    event.device_id = visit->device->row.id;
    event.card = visit->wallet.card;
    event.detail = detail;
    gh_status status = detail ? store_event_add(db, &event, NULL) : FAIL_MEMORY(visit->err);
    json_decref(detail);
    return status;
}

static gh_status flag(struct visit *visit, struct db *db, const char *reason, int32_t shown)
{
    TRY(store_wallet_set_flag(db, visit->wallet.card, reason));
    return report(visit, db, (struct event){EVENT_WALLET_FLAGGED, reason, .alarm = true}, shown);
}

static gh_status flag_keys(struct visit *visit, struct db *db)
{
    return flag(visit, db, "wrong_keys", NO_VALUE);
}

static gh_status refuse_card(struct visit *visit)
{
    if (!visit->wallet.flagged)
        TRY(commit(visit, flag_keys));
    return FAIL(visit->err, GH_CONFLICT,
                "the card does not open with its wallet's keys, so it is a copy or is damaged; "
                "move its balance to a new card");
}

/* A trailer that was torn has locked its sector, and the wallet then takes the next blank one. */
static gh_status format(struct visit *visit)
{
    struct wallet *wallet = &visit->wallet;
    gh_status status;

    while ((status = wallet_sector_claim(visit->reader, visit->card, wallet->sector, &visit->keys,
                                         visit->err)) == GH_DENIED) {
        wallet->sector++;
        status = wallet_sector_find_blank(visit->reader, visit->card, &wallet->sector, visit->err);
        if (status != GH_OK)
            return status == GH_CONFLICT ? GH_DENIED : status;
        TRY(commit(visit, save));
    }
    if (status != GH_OK)
        return status;
    wallet->formatted = true;
    return commit(visit, save);
}

static gh_reader_place place_of(const struct visit *visit, enum wallet_block block,
                                gh_mifare_key key)
{
    return (gh_reader_place){*visit->card, gh_mifare_first_block(visit->wallet.sector) + block,
                             key};
}

static gh_status read_block(struct visit *visit, enum wallet_block block, int32_t *value)
{
    gh_reader_place place = place_of(visit, block, visit->keys.debit);
    gh_status status = gh_reader_read_value(visit->reader, &place, value, visit->err);

    if (status == GH_CONFLICT || (status == GH_OK && *value < 0))
        *value = NO_VALUE;
    return status == GH_CONFLICT ? GH_OK : status;
}

static bool is_in_step(const struct wallet *wallet)
{
    return wallet->formatted && wallet->on_card == wallet->balance &&
           wallet->writing == wallet->balance;
}

static bool is_expected(const struct wallet *wallet, int32_t value)
{
    return value == wallet->on_card || value == wallet->writing;
}

/* Decides whether the card's value is honest, and stores the value that is about to be written. */
static gh_status judge_card(struct visit *visit, struct db *db)
{
    struct wallet *wallet = &visit->wallet;

    TRY(store_wallet_get(db, wallet->card, wallet));
    /* A torn block is not the holder's fault, so the backup stands in, and then our own record. */
    int32_t shown = visit->value != NO_VALUE ? visit->value : visit->backup;
    if (shown == NO_VALUE)
        shown = wallet->on_card;

    if (!is_expected(wallet, shown)) {
        /* More than we wrote, or than the ledger holds, may be a forged or replayed card. Less
         * gains the holder nothing, but still raises an alarm: a restore may have lost a charge. */
        if (shown > MAX(wallet->on_card, wallet->writing) || shown > wallet->balance)
            TRY(flag(visit, db, "excess", shown));
        else
            TRY(report(visit, db, (struct event){EVENT_WALLET_CORRECTED, .alarm = true}, shown));
    }
    wallet->on_card = shown;
    wallet->writing = (int32_t)wallet->balance;
    return save(visit, db);
}

static gh_status confirm(struct visit *visit, struct db *db)
{
    visit->wallet.on_card = visit->wallet.writing;
    TRY(save(visit, db));
    return report(visit, db, (struct event){.kind = EVENT_WALLET_WRITTEN}, visit->wallet.on_card);
}

static gh_status back_up(struct visit *visit)
{
    gh_reader_place place = place_of(visit, WALLET_VALUE, visit->keys.debit);

    if (visit->backup == visit->value)
        return GH_OK;
    return gh_reader_copy_value(visit->reader, &place, place.block + WALLET_BACKUP, &visit->backup,
                                visit->err);
}

static gh_status repair(struct visit *visit)
{
    gh_reader_place place = place_of(visit, WALLET_VALUE, visit->keys.credit);
    uint8_t data[GH_MIFARE_BLOCK_SIZE];

    visit->value = visit->wallet.on_card;
    gh_mifare_encode_value(visit->value, (uint8_t)place.block, data);
    return gh_reader_write(visit->reader, &place, data, 0, visit->err);
}

static gh_status write_balance(struct visit *visit)
{
    int32_t change = visit->wallet.writing - visit->wallet.on_card;
    gh_reader_place place =
        place_of(visit, WALLET_VALUE, change > 0 ? visit->keys.credit : visit->keys.debit);

    if (visit->value == NO_VALUE)
        TRY(repair(visit));
    assert(visit->value == visit->wallet.on_card); /* The change is relative to this value. */
    TRY(back_up(visit));
    if (change == 0)
        return GH_OK;
    gh_status status =
        gh_reader_change_value(visit->reader, &place, change, &visit->value, visit->err);
    /* The line damaged the command, and the card ran it. That is no fault of the holder's. */
    if (status == GH_CONFLICT) {
        TRY(repair(visit));
        status = gh_reader_change_value(visit->reader, &place, change, &visit->value, visit->err);
    }
    return status == GH_OK ? back_up(visit) : status;
}

/* A reply names no card or block, so a stray one can show the wrong value. An unexpected value
 * is therefore read again. */
static gh_status read_blocks(struct visit *visit)
{
    TRY(read_block(visit, WALLET_VALUE, &visit->value));
    TRY(read_block(visit, WALLET_BACKUP, &visit->backup));
    if (is_expected(&visit->wallet, visit->value))
        return GH_OK;
    TRY(gh_link_drain(visit->device->link, visit->err));
    TRY(read_block(visit, WALLET_VALUE, &visit->value));
    return read_block(visit, WALLET_BACKUP, &visit->backup);
}

static gh_status settle(struct visit *visit)
{
    const struct wallet *wallet = &visit->wallet;

    if (!wallet->formatted)
        TRY(format(visit));
    TRY(read_blocks(visit));
    if (is_in_step(wallet) && visit->value == wallet->balance && visit->backup == visit->value)
        return GH_OK;
    TRY(commit(visit, judge_card));
    TRY(write_balance(visit));
    return commit(visit, confirm);
}

gh_status wallet_card_settle(struct device *device, gh_reader *reader, const gh_reader_card *card,
                             gh_error *err)
{
    struct visit visit = {device, reader, card, err};
    gh_status status = load(&visit);

    if (status == GH_OK && visit.wallet.card)
        status = settle(&visit);
    sodium_memzero(&visit.keys, sizeof visit.keys);
    return status == GH_DENIED ? refuse_card(&visit) : status;
}

gh_status wallet_card_is_behind(struct device *device, const gh_reader_card *card, bool *behind,
                                gh_error *err)
{
    struct visit visit = {device, NULL, card, err};

    TRY(load(&visit));
    *behind = visit.wallet.card && !is_in_step(&visit.wallet);
    return GH_OK;
}
