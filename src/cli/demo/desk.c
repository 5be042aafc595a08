/* The demo's card desk: people come up, tap their cards, and top up or pay. */
#include "base/base.h"
#include "base/text.h"
#include "cli/demo/demo.h"
#include "rules/card_number.h"

enum {
    CUSTOMERS = 4,
    FIRST_CARD = 0x650001, /* 10100001, the roster's first. */
    OPENING_BALANCE = 10000,
    TOP_UP = 2000,
    PRICE = 350,
    READ_MS = 1000,
    LINGER_MS = 6000,
    EMPTY_MS = 8000,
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

/* Everybody's first visit is for a wallet. After that, one in five is a top-up. */
static gh_status serve(struct demo *demo, unsigned visit, uint32_t card)
{
    char number[CARD_TEXT_SIZE], key[32];
    const char *path = "/wallets/{card}/charge";
    int amount = PRICE;

    if (visit < CUSTOMERS) {
        path = "/wallets";
        amount = OPENING_BALANCE;
    } else if (visit % (CUSTOMERS + 1) == 0) {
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
    uint32_t card = FIRST_CARD + counter->visits % CUSTOMERS;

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

const struct demo_scene desk_scene = {"desk", 20, sizeof(struct counter), build, play};
