/* Watches a reader for cards, says whose each is, and keeps its wallet in step. */
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "site/clock/clock.h"
#include "site/desk/card_view.h"
#include "site/desk/desk.h"
#include "site/desk/wallet_card.h"
#include "store/access/cards.h"
#include "util/clock.h"

enum {
    POLL_MS = 200
};

void desk_forget_card(struct device *device)
{
    struct desk *desk = device->state;

    if (desk->present)
        device_publish(device, "card", NULL);
    desk->present = false;
}

gh_status desk_look(struct device *device, gh_error *err)
{
    struct desk *desk = device->state;
    gh_reader_card card;
    gh_status status = gh_reader_find_card(desk->reader, 0, &card, err);

    if (status == GH_NOT_FOUND)
        desk_forget_card(device);
    if (status != GH_OK ||
        (desk->present && memcmp(card.uid, desk->card.uid, sizeof card.uid) == 0))
        return status;
    *desk = (struct desk){desk->reader, desk->order, .present = true, .card = card};
    if (!card.uid_is_partial)
        desk->number = card_number_from_uid(card.uid, desk->order);
    device_publish(device, "card", desk_card_view(&card, desk->order));
    device_wake(device, &desk_tap_duty);
    return GH_OK;
}

gh_status desk_settle(struct device *device, gh_error *err)
{
    struct desk *desk = device->state;
    gh_status status = wallet_card_settle(device, desk->reader, &desk->card, err);

    desk->checked = status == GH_OK || status == GH_CONFLICT;
    /* The card has gone. However soon it is put back, that is a new tap. */
    if (status == GH_NOT_FOUND || status == GH_UNSURE)
        desk_forget_card(device);
    return status;
}

static gh_status watch(struct device *device, void *state, gh_error *err)
{
    gh_status status = desk_look(device, err);

    (void)state;
    return status == GH_NOT_FOUND ? GH_OK : status;
}

static gh_status find_standing(struct device *device, struct db *db, const char **standing)
{
    const struct desk *desk = device->state;
    struct card card;
    gh_status status = store_card_get(db, desk->number, &card);

    *standing = desk->number ? "unknown_card" : "unsupported_card";
    if (status == GH_OK)
        *standing = card_standing_name(card_standing(&card, site_clock_dates_at(device->site)));
    return status == GH_NOT_FOUND ? GH_OK : status;
}

static gh_status add_tap_event(struct device *device, struct db *db, json_t *detail)
{
    const struct desk *desk = device->state;
    struct event event = {EVENT_TAP, .device_id = device->row.id, .card = desk->number,
                          .detail = detail};

    TRY(find_standing(device, db, &event.reason));
    return store_event_add(db, &event, NULL);
}

static gh_status announce(struct device *device, gh_error *err)
{
    struct desk *desk = device->state;
    struct db *db;

    TRY(store_write(device->store, &db, err));
    json_t *detail = desk_card_view(&desk->card, desk->order);
    gh_status status =
        store_finish(db, detail ? add_tap_event(device, db, detail) : FAIL_MEMORY(err));
    json_decref(detail);
    desk->announced = status == GH_OK;
    return status;
}

/* A card is checked once a tap. While it lies there, it is touched again only if money moves. */
static gh_status serve_tap(struct device *device, void *state, gh_error *err)
{
    struct desk *desk = device->state;
    bool behind = true;

    (void)state;
    if (!desk->present)
        return GH_OK;
    if (!desk->announced)
        TRY(announce(device, err));
    if (desk->checked)
        TRY(wallet_card_is_behind(device, &desk->card, &behind, err));
    gh_status status = behind ? desk_settle(device, err) : GH_OK;
    return desk->checked || !desk->present ? GH_OK : status;
}

const struct duty desk_watch_duty = {
    "watch", PRIORITY_POLL, POLL_MS, .probe = true, .step = watch,
};

const struct duty desk_tap_duty = {
    "tap",
    PRIORITY_PERSON,
    .topics = TOPIC_WALLET,
    .step = serve_tap,
};
