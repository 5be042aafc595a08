#include "site/parking/customer.h"

#include "base/text.h"
#include "store/access/cards.h"
#include "store/clock.h"

gh_status customer_identify(struct db *db, const struct zone *zone, uint32_t seen, int64_t now,
                            struct customer *customer)
{
    *customer = (struct customer){seen};
    struct card card;
    gh_status status = card_find(db, seen, &card);
    if (status == GH_OK) {
        gh_datetime time = zone_wall_time(zone, store_clock_for_dates(db, now));
        *customer = (struct customer){card.number, card_standing(&card, time), true};
        return store_pass_get(db, card.number, &customer->pass);
    }
    if (status != GH_NOT_FOUND)
        return status;
    TRY(store_visitor_card_find(db, seen, &customer->lent));
    if (customer->lent.number)
        customer->card = customer->lent.number;
    if (customer->lent.state != VISITOR_CARD_VALID)
        customer->standing = CARD_BLOCKED;
    return GH_OK;
}

bool customer_is_known(const struct customer *customer)
{
    return customer->has_holder || customer->lent.number;
}

enum pass_kind customer_kind(const struct customer *customer, int64_t lot_id)
{
    return !customer->pass.lot_id || customer->pass.lot_id == lot_id ? customer->pass.kind
                                                                     : PASS_NONE;
}

struct stay customer_stay(const struct customer *customer, enum pass_kind kind,
                          const struct lot *lot, const struct tariff *tariff,
                          const struct zone *zone)
{
    struct stay stay = {
        .lot_id = lot->id,
        .tariff_version = lot->tariff_version,
        .kind = kind,
        .pass_id = kind == PASS_NONE ? 0 : customer->pass.id,
        .card = customer->card,
        .covered_until = kind == PASS_NONE ? 0 : pass_covers_until(&customer->pass, tariff, zone),
    };
    text_copy(stay.plate, sizeof stay.plate, customer->pass.plate);
    return stay;
}
