#include "site/parking/parker.h"

#include "base/text.h"
#include "store/access/cards.h"
#include "store/clock.h"

gh_status parker_identify(struct db *db, const struct zone *zone, uint32_t seen, int64_t now,
                          struct parker *parker)
{
    *parker = (struct parker){seen};
    struct card card;
    gh_status status = card_find(db, seen, &card);
    if (status == GH_OK) {
        gh_datetime time = zone_wall_time(zone, store_clock_for_dates(db, now));
        *parker = (struct parker){card.number, card_standing(&card, time), true};
        return store_pass_get(db, card.number, &parker->pass);
    }
    if (status != GH_NOT_FOUND)
        return status;
    TRY(store_visitor_card_find(db, seen, &parker->lent));
    if (parker->lent.number)
        parker->card = parker->lent.number;
    if (parker->lent.state != VISITOR_CARD_VALID)
        parker->standing = CARD_BLOCKED;
    return GH_OK;
}

bool parker_is_known(const struct parker *parker)
{
    return parker->has_holder || parker->lent.number;
}

enum pass_kind parker_kind(const struct parker *parker, int64_t lot_id)
{
    return !parker->pass.lot_id || parker->pass.lot_id == lot_id ? parker->pass.kind : PASS_NONE;
}

struct stay parker_stay(const struct parker *parker, enum pass_kind kind, const struct lot *lot,
                        const struct tariff *tariff, const struct zone *zone)
{
    struct stay stay = {
        .lot_id = lot->id,
        .tariff_version = lot->tariff_version,
        .kind = kind,
        .pass_id = kind == PASS_NONE ? 0 : parker->pass.id,
        .card = parker->card,
        .covered_until = kind == PASS_NONE ? 0 : pass_covers_until(&parker->pass, tariff, zone),
    };
    text_copy(stay.plate, sizeof stay.plate, parker->pass.plate);
    return stay;
}
