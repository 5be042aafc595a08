/*
 * Finds how a v80 board keys its entries: one for each of a card's doors, or one for each card.
 * Only writing can tell, so the first is assumed until the board's count goes wrong after a card
 * with two doors. The result is stored as the board's variant.
 */
#include "base/text.h"
#include "site/drivers/door34/door34.h"

static bool is_set_to(const struct device *device, const char *value)
{
    return text_equal(device_setting_text(&device->row, "entries", "auto"), value);
}

static void set_keying(struct device *device, bool by_card)
{
    door34_of(device)->keys_by_card = by_card;
    device_publish(device, "entries", by_card ? json_string("per_card") : NULL);
}

static gh_status load_keying(struct device *device, gh_error *err)
{
    struct board_sync stored;
    struct db *db;
    TRY(store_read_briefly(device->store, &db, err));
    TRY(store_finish(db, store_board_get(db, device->row.id, &stored)));
    bool found = stored.serial == device->row.address && stored.variant == DOOR34_V80_BY_CARD;
    set_keying(device, is_set_to(device, "auto") ? found : is_set_to(device, "per_card"));
    door34_of(device)->keying_loaded = true;
    return GH_OK;
}

gh_status door34_variant(struct device *device, unsigned *variant, gh_error *err)
{
    const struct door34 *door34 = door34_of(device);
    *variant = DOOR34_CLASSIC;
    if (door34->status.layout != GH_DOOR_V80)
        return GH_OK;
    if (!door34->keying_loaded)
        TRY(load_keying(device, err));
    *variant = door34->keys_by_card ? DOOR34_V80_BY_CARD : DOOR34_V80;
    return GH_OK;
}

/* A board that was found to key by card is tested again, since it may have been swapped. */
gh_status door34_check_keying(struct device *device, gh_error *err)
{
    struct door34 *door34 = door34_of(device);
    if (door34->status.layout != GH_DOOR_V80 || door34->keying_checked ||
        !is_set_to(device, "auto") || !(door34->put_shared_card || door34->keys_by_card))
        return GH_OK;
    bool by_card;
    gh_status status = gh_door_keys_by_card(door34->client, &by_card, err);
    /* The board is full, or a reply was a stray. */
    if (status == GH_REFUSED || status == GH_PROTOCOL)
        return GH_OK;
    TRY(status);
    door34->keying_checked = true;
    set_keying(device, by_card);
    return door34_variant(device, &board_of(device)->status.variant, err);
}
