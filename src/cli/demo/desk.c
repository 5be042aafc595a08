/* The demo's card desk: people come up, tap their cards, and top up or pay. */
#include <inttypes.h>
#include <sodium.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/demo/diary.h"
#include "rules/card_number.h"
#include "site/desk/wallet_sector.h"
#include "store/desk/ledger.h"

enum {
    CUSTOMERS = 6,
    OPENING_BALANCE = 10000,
    TOP_UP = 2000,
    PRICE = 350,
    LUNCH_PERCENT = 80,
    CHEAPEST_LUNCH = 8, /* Whole units of money. */
    DEAREST_LUNCH = 22,
    MINOR_UNITS = 100,
    KEY_SIZE = 48,
    READ_MS = 1000,
    LINGER_MS = 25000, /* Long enough for whoever watches the desk to top the card up. */
    EMPTY_MS = 3000,
};

struct counter {
    unsigned visits;
    enum {
        AWAY,
        TAPPED,
        SERVED
    } stage;
};

static gh_status build(struct demo *demo, void *state)
{
    (void)state;
    return demo_add_device(demo, "add reader name=desk",
                           json_pack("{ss ss}", "name", "desk", "kind", "reader"));
}

static gh_status tap(struct demo *demo, uint32_t card)
{
    uint8_t uid[4];
    char hex[2 * sizeof uid + 1];

    card_number_to_uid(card, UID_LITTLE_ENDIAN, uid);
    return demo_sim(demo, "desk present %s", hex_format(uid, sizeof uid, hex, sizeof hex));
}

/* Every few visits, one is for a top-up. */
static gh_status serve(struct demo *demo, unsigned visit, uint32_t card)
{
    char number[CARD_TEXT_SIZE], key[KEY_SIZE];
    const char *path = "/wallets/{card}/charge";
    int amount = PRICE;

    if (visit % (CUSTOMERS + 1) == 0) {
        path = "/wallets/{card}/top-up";
        amount = TOP_UP;
    }
    text_format(key, sizeof key, "demo-%u", visit + 1);
    return demo_call(demo, "POST", path,
                     json_pack("{ss ss ss si}", "reader", "desk", "card",
                               card_number_format(card, number), "key", key, "amount", amount),
                     NULL);
}

static gh_status play(struct demo *demo, void *state, unsigned *again_ms)
{
    struct counter *counter = state;
    uint32_t card = DEMO_FIRST_CARD + counter->visits % CUSTOMERS;

    switch (counter->stage) {
    case AWAY:
        counter->stage = TAPPED;
        *again_ms = READ_MS;
        return tap(demo, card);
    case TAPPED:
        counter->stage = SERVED;
        *again_ms = LINGER_MS;
        return serve(demo, counter->visits++, card);
    default:
        counter->stage = AWAY;
        *again_ms = EMPTY_MS;
        return demo_sim(demo, "desk remove");
    }
}

static struct wallet_request request_of(const struct moment *moment, const char *purpose,
                                        char key[KEY_SIZE])
{
    text_format(key, KEY_SIZE, "%s-%" PRId64 "-%" PRIu32, purpose, moment->time, moment->card);
    return (struct wallet_request){key, moment->card, moment->amount, moment->time,
                                   demo_word(DEMO_CASHIER_1)};
}

/* The desk writes the wallet to the card itself when it first sees it. */
static gh_status issue_wallet(struct db *db, const struct moment *moment)
{
    char key[KEY_SIZE];
    uint8_t secret[WALLET_SECRET_SIZE];
    struct wallet wallet = {moment->card, .sector = WALLET_FIRST_SECTOR};
    struct wallet_request request = request_of(moment, "issue", key);

    card_number_to_uid(moment->card, UID_LITTLE_ENDIAN, wallet.uid);
    TRY(store_wallet_secret(db,
                            secret)); /* The desk's secret is made along with the first wallet. */
    sodium_memzero(secret, sizeof secret);
    TRY(store_wallet_add(db, &wallet));
    return store_wallet_open(db, &request, &(struct wallet_entry){0});
}

/* Whoever is running short tops up first. */
static gh_status buy_lunch(struct db *db, const struct moment *moment)
{
    char key[KEY_SIZE];
    struct wallet wallet;
    struct wallet_entry entry;
    struct wallet_request request;

    TRY(store_wallet_get(db, moment->card, &wallet));
    if (wallet.balance - moment->amount < TOP_UP) {
        request = request_of(moment, "top-up", key);
        request.amount = OPENING_BALANCE;
        TRY(store_wallet_top_up(db, &request, &entry));
    }
    request = request_of(moment, "lunch", key);
    request.note = demo_word("Lunch");
    return store_wallet_charge(db, &request, &entry);
}

static gh_status recall(struct diary *diary, void *state)
{
    struct rng *rng = &diary->demo->rng;

    (void)state;
    for (uint32_t card = DEMO_FIRST_CARD; card < DEMO_FIRST_CARD + CUSTOMERS; card++) {
        if (diary->day == diary->demo->today - DEMO_PAST_DAYS)
            TRY(diary_add(diary,
                          (struct moment){diary_between(diary, AT(9, 30), AT(11, 0)), issue_wallet,
                                          .card = card, .amount = OPENING_BALANCE}));
        int64_t price = rng_between(rng, CHEAPEST_LUNCH, DEAREST_LUNCH) * MINOR_UNITS;
        if (diary_is_working_day(diary) && rng_percent(rng, LUNCH_PERCENT))
            TRY(diary_add(diary, (struct moment){diary_between(diary, AT(11, 50), AT(12, 50)),
                                                 buy_lunch, .card = card, .amount = price}));
    }
    return GH_OK;
}

const struct demo_scene desk_scene = {"desk", sizeof(struct counter), build, play, recall};
