/* A controller's own records, as stays and payments. */
#include "base/text.h"
#include "site/parking/customer.h"
#include "site/parking/filing.h"
#include "site/parking/journal.h"
#include "site/parking/lane_port.h"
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

static gh_status prepare_stay(struct filing *filing, const struct lane_record *record,
                              struct customer *customer)
{
    struct db *db = filing->db;
    struct terms terms;
    TRY(customer_identify(db, db_zone(db), record->card, filing->time, customer));
    TRY(customer_terms(db, customer, filing->lane.lot_id, &terms));
    /* The controller admitted this card, so the card must be let out again. */
    if (!customer_is_known(customer))
        TRY(store_visitor_card_save(db, (struct visitor_card){customer->card}));
    filing->fresh =
        customer_stay(customer, customer_kind(customer, terms.lot.id), &terms, db_zone(db));
    if (record->plate[0])
        text_copy(filing->fresh.plate, PLATE_SIZE, record->plate);
    return GH_OK;
}

/* The lane's camera may have admitted the same car a moment before its card was shown. */
static gh_status join_plate(const struct filing *filing, struct customer *customer,
                            struct stay *stay)
{
    struct db *db = filing->db;
    struct crossing_query near = {filing->lane.name, false, filing->time, ONE_PASSAGE_SECONDS};
    struct read_row read;
    struct stay other;
    *stay = (struct stay){0};
    TRY(store_stay_open(db, filing->lane.lot_id, customer->card, &other));
    if (filing->lane.has_cameras && !filing->timeless && !other.id)
        TRY(filing_find_other_half(db, &near, true, stay));
    if (!stay->id)
        return GH_OK;
    stay->card = customer->card;
    if (stay->kind == PASS_NONE && stay_is_running(stay)) {
        TRY(store_read_get(db, stay->entry_read, &read));
        TRY(customer_add_plate(db, &read, filing->time, customer));
        TRY(customer_claim(db, customer, filing->time, stay));
    }
    return store_stay_save(db, stay);
}

static gh_status file_exit(const struct filing *filing, const struct lane_record *record,
                           struct stay *stay)
{
    TRY(filing_exit(filing, record->entered, stay));
    stay->fixed_fee = record->fee || record->stored_value;
    if (record->plate[0] && !stay_has_plate(stay)) {
        text_copy(stay->plate, sizeof stay->plate, record->plate);
        stay->plate_is_note = true;
    }
    TRY(store_stay_save(filing->db, stay));
    TRY(record_fee_take(filing->db, &filing->lane, record, filing->time, stay));
    return filing_save(filing, stay);
}

static gh_status file_passage(struct filing *filing, const struct lane_record *record,
                              struct journal_entry entry)
{
    bool exit = record->kind == RECORD_EXIT;
    struct customer customer;
    struct stay stay = {0};
    TRY(prepare_stay(filing, record, &customer));
    if (!exit)
        TRY(join_plate(filing, &customer, &stay));
    if (stay.id)
        return GH_OK;
    TRY(exit ? file_exit(filing, record, &stay) : filing_entry(filing, &stay));
    entry.kind = exit ? EVENT_CAR_LEFT : EVENT_CAR_ENTERED;
    entry.cause = "offline";
    entry.stay = &stay;
    entry.card = stay.card;
    return journal_event(filing->db, entry);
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
    struct filing filing = {db, .time = time ? time : now, .now = now, .timeless = !time};
    TRY(store_site_currency(db, &currency));
    TRY(find_lane(db, device_id, exit, &filing.lane));
    struct journal_entry entry = {
        .time = filing.time,
        .lane = filing.lane.id ? &filing.lane : NULL,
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
    if (record->kind != RECORD_FORCED && filing.lane.id && record->card)
        return file_passage(&filing, record, entry);
    TRY(record_fee_take(db, &filing.lane, record, filing.time, NULL));
    entry.alarm = record->kind == RECORD_FORCED;
    entry.cause = entry.alarm ? "forced" : "stray_record";
    return journal_exception(db, entry);
}
