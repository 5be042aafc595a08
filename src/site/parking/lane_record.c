/* A controller's own records, as stays and payments. */
#include "base/text.h"
#include "site/parking/customer.h"
#include "site/parking/journal.h"
#include "site/parking/lane_port.h"
#include "site/parking/late_passage.h"
#include "site/parking/record_fee.h"
#include "store/currency.h"

static gh_status find_lane(struct db *db, int64_t device_id, bool exit, struct lane_row *lane)
{
    struct lane_rows lanes = {0};
    gh_status status = store_lanes(db, device_id, &lanes);
    for (size_t i = 0; i < lanes.count; i++)
        if (i == 0 || lanes.items[i].config.exit == exit)
            *lane = lanes.items[i];
    ARRAY_FREE(&lanes);
    return status;
}

static gh_status prepare_stay(struct late_passage *late, const struct lane_record *record,
                              struct customer *customer)
{
    struct db *db = late->db;
    struct terms terms;
    TRY(customer_identify(db, db_zone(db), record->card, late->time, customer));
    TRY(customer_terms(db, customer, late->lane.lot_id, &terms));
    /* The controller admitted this card, so the card must be let out again. */
    if (!customer_is_known(customer))
        TRY(store_visitor_card_save(db, (struct visitor_card){customer->card}));
    late->fresh =
        customer_stay(customer, customer_kind(customer, terms.lot.id), &terms, db_zone(db));
    if (record->plate[0])
        text_copy(late->fresh.plate, PLATE_SIZE, record->plate);
    return GH_OK;
}

/* The lane's camera may have admitted the same car a moment before its card was shown. */
static gh_status join_plate(const struct late_passage *late, struct customer *customer,
                            struct stay *stay)
{
    struct db *db = late->db;
    struct crossing_query near = {late->lane.name, false, late->time, ONE_PASSAGE_SECONDS};
    struct read_row read;
    struct stay other;
    *stay = (struct stay){0};
    TRY(store_stay_open(db, late->lane.lot_id, customer->card, &other));
    if (late->lane.has_cameras && !late->timeless && !other.id)
        TRY(late_passage_find_other_half(db, &near, true, stay));
    if (!stay->id)
        return GH_OK;
    stay->card = customer->card;
    if (stay->kind == PASS_NONE && stay_is_running(stay)) {
        TRY(store_read_get(db, stay->entry_read, &read));
        TRY(customer_add_plate(db, &read, late->time, customer));
        TRY(customer_claim(db, customer, late->time, stay));
    }
    return store_stay_save(db, stay);
}

static gh_status file_exit(const struct late_passage *late, const struct lane_record *record,
                           struct stay *stay)
{
    TRY(late_passage_exit(late, record->entered, stay));
    stay->fixed_fee = record->fee || record->stored_value;
    if (record->plate[0] && !stay_has_plate(stay)) {
        text_copy(stay->plate, sizeof stay->plate, record->plate);
        stay->plate_is_note = true;
    }
    TRY(store_stay_save(late->db, stay));
    TRY(record_fee_take(late->db, &late->lane, record, late->time, stay));
    return late_passage_save(late, stay);
}

static gh_status file_passage(struct late_passage *late, const struct lane_record *record,
                              struct journal_entry entry)
{
    bool exit = record->kind == RECORD_EXIT;
    struct customer customer;
    struct stay stay = {0};
    TRY(prepare_stay(late, record, &customer));
    if (!exit)
        TRY(join_plate(late, &customer, &stay));
    if (stay.id)
        return GH_OK;
    TRY(exit ? file_exit(late, record, &stay) : late_passage_entry(late, &stay));
    entry.kind = exit ? EVENT_CAR_LEFT : EVENT_CAR_ENTERED;
    entry.cause = "offline";
    entry.stay = &stay;
    entry.card = stay.card;
    return journal_event(late->db, entry);
}

gh_status lane_record_apply(struct db *db, int64_t device_id, const struct lane_record *record,
                            int64_t now)
{
    struct currency currency;
    bool fresh, exit = record->kind == RECORD_EXIT;
    TRY(store_lane_record_keep(db, device_id, record->raw, record->raw_size, &fresh));
    if (!fresh)
        return GH_OK;
    int64_t time =
        exit || (record->kind != RECORD_ENTRY && record->left) ? record->left : record->entered;
    struct late_passage late = {db, .time = time ? time : now, .now = now, .timeless = !time};
    TRY(store_site_currency(db, &currency));
    TRY(find_lane(db, device_id, exit, &late.lane));
    struct journal_entry entry = {
        .time = late.time,
        .lane = late.lane.id ? &late.lane : NULL,
        .card = record->card,
        .device_id = device_id,
        .amount = currency_from_hundredths(record->fee, currency.decimals),
        .raw = record->raw,
        .raw_size = record->raw_size,
    };
    if (record->kind == RECORD_ILLEGAL_CARD) {
        entry.kind = EVENT_CAR_REFUSED;
        entry.cause = "unknown_card";
        return journal_event(db, entry);
    }
    if (record->kind != RECORD_FORCED && late.lane.id && record->card)
        return file_passage(&late, record, entry);
    TRY(record_fee_take(db, &late.lane, record, late.time, NULL));
    entry.alarm = record->kind == RECORD_FORCED;
    entry.cause = entry.alarm ? "forced" : "stray_record";
    return journal_exception(db, entry);
}
