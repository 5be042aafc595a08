/* What a controller must be given, to work while the server is away. */
#include "site/parking/lane_port.h"
#include "store/parking/lanes.h"
#include "store/parking/lots.h"
#include "store/parking/passes.h"
#include "store/parking/tariffs.h"

static gh_status read_lanes(struct db *db, int64_t device_id, struct lane_holding *holding,
                            int64_t *lot_id, bool *for_visitors)
{
    struct lane_rows lanes = {0};
    gh_status status = store_lanes(db, device_id, &lanes);
    for (size_t i = 0; i < lanes.count; i++) {
        holding->has_exit |= lanes.items[i].config.exit;
        holding->has_entry |= !lanes.items[i].config.exit;
        *for_visitors |= !lanes.items[i].passes_only;
        *lot_id = lanes.items[i].lot_id;
    }
    ARRAY_FREE(&lanes);
    return status;
}

static gh_status read_cards(struct db *db, int64_t lot_id, int64_t grace_days, bool for_visitors,
                            struct lane_holding *holding)
{
    const int32_t earliest = gh_date_to_days((gh_date){2000, 1, 1});
    const int32_t latest = gh_date_to_days((gh_date){2099, 12, 31});
    struct parking_cards cards = {0};
    gh_status status = store_parking_cards(db, lot_id, grace_days, &cards);
    for (size_t i = 0; status == GH_OK && i < cards.count; i++) {
        int32_t from = MAX(cards.items[i].first_day, earliest);
        int32_t to = MIN(cards.items[i].last_day, latest);
        struct lane_holding_card card = {cards.items[i].number};
        if (!cards.items[i].lent) {
            card.from = gh_date_from_days(from);
            card.to = gh_date_from_days(to);
        }
        if (from <= to && (for_visitors || !cards.items[i].lent) &&
            !ARRAY_PUSH(&holding->cards, card))
            status = FAIL_MEMORY(db_error(db));
    }
    ARRAY_FREE(&cards);
    return status;
}

gh_status lane_holding_read(struct db *db, int64_t device_id, unsigned unit,
                            struct lane_holding *holding)
{
    *holding = (struct lane_holding){0};
    int64_t lot_id = 0;
    bool for_visitors = false;
    TRY(read_lanes(db, device_id, holding, &lot_id, &for_visitors));
    if (!lot_id)
        return GH_OK;
    struct lot lot;
    struct tariff tariff;
    TRY(store_lot_get(db, lot_id, &lot));
    TRY(store_tariff_load(db, lot.tariff_version, &tariff));
    holding->one_in_one_out = lot.one_in_one_out;
    holding->expired_as_visitor = tariff.expired_pass == EXPIRED_AS_VISITOR;
    holding->has_table =
        hourly_table_from(&tariff, db_zone(db), unit, &holding->table, &holding->no_table) == GH_OK;
    return read_cards(db, lot_id, tariff.grace_days, for_visitors, holding);
}

void lane_holding_free(struct lane_holding *holding)
{
    ARRAY_FREE(&holding->cards);
}
