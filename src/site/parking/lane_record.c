/*
 * A controller's own records, as stays and payments.
 *
 * A card's entries and exits lie on one line of time, and an entry and an exit are one stay when
 * nothing lies between them. That does not depend on the order in which they are learnt, but a late
 * record can part a pair. Money belongs to the exit, so it is always the entry that moves.
 */
#include <stdlib.h>

#include "base/text.h"
#include "site/parking/customer.h"
#include "site/parking/journal.h"
#include "site/parking/lane_port.h"
#include "site/parking/record_fee.h"
#include "store/currency.h"
#include "store/parking/exceptions.h"
#include "store/parking/lanes.h"
#include "store/parking/ledger.h"
#include "store/parking/tariffs.h"
#include "store/parking/visitor_cards.h"

struct filing {
    struct db *db;
    const struct lane_record *record;
    struct lane_row lane;
    int64_t time; /* The record's own; or `now`, if it has none that can be believed. */
    int64_t now;
    bool timeless;
    struct stay fresh; /* The card's stay, should it need a new one. */
};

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

static gh_status prepare_stay(struct filing *filing)
{
    struct db *db = filing->db;
    struct lot lot;
    struct tariff tariff;
    struct customer customer;
    TRY(store_lot_get(db, filing->lane.lot_id, &lot));
    TRY(store_tariff_load(db, lot.tariff_version, &tariff));
    TRY(customer_identify(db, db_zone(db), filing->record->card, filing->time, &customer));
    /* The controller took it for a card that may park, so it must be let out again. */
    if (!customer_is_known(&customer))
        TRY(store_visitor_card_save(db, (struct visitor_card){customer.card}));
    filing->fresh =
        customer_stay(&customer, customer_kind(&customer, lot.id), &lot, &tariff, db_zone(db));
    if (filing->record->plate[0])
        text_copy(filing->fresh.plate, PLATE_SIZE, filing->record->plate);
    return GH_OK;
}

/* Lists one missing end of a stay, or settles that exception because the record has come. */
static gh_status note_end(const struct filing *filing, const struct stay *stay, const char *kind,
                          bool missing)
{
    struct exception_state last;
    TRY(store_exception_of_stay(filing->db, stay->id, kind, &last));
    if (!missing)
        return store_exception_settle(filing->db, last.id,
                                      (struct settlement){SETTLED_BY_RECORD, filing->now});
    if (last.id && last.settled != SETTLED_BY_RECORD)
        return GH_OK;
    return store_exception_add(
        filing->db, &(struct parking_exception){kind, stay->left ? stay->left : stay->entered,
                                                stay->lot_id, stay->id, stay->card,
                                                stay->left ? stay->exit_lane : stay->entry_lane});
}

/* Saves a stay, and has the report of exceptions say what is now amiss with it. */
static gh_status save(const struct filing *filing, struct stay *stay)
{
    TRY(store_stay_save(filing->db, stay));
    if (stay_is_open(stay))
        return GH_OK;
    if (stay->left)
        TRY(record_fee_check(filing->db, filing->time, stay));
    TRY(note_end(filing, stay, "no_entry", !stay->entered));
    return note_end(filing, stay, "no_exit", stay->entered && !stay->left);
}

/* Moves a stay's entry into a stay of its own, which has no exit. */
static gh_status part(const struct filing *filing, struct stay *stay, struct stay *entry)
{
    *entry = filing->fresh;
    entry->state = STAY_ENDED;
    entry->tariff_version = stay->tariff_version;
    entry->entered = stay->entered;
    text_copy(entry->entry_lane, sizeof entry->entry_lane, stay->entry_lane);
    stay->entered = 0;
    stay->entry_lane[0] = '\0';
    struct ledger_sums sums;
    TRY(store_ledger_sums(filing->db, stay->id, &sums));
    stay->fixed_fee |= sums.paid + sums.forgiven && stay->kind != PASS_STORED_VALUE;
    return save(filing, stay);
}

/* The stay of the card's last entry up to this record, which now has no exit after the record. */
static gh_status entry_before(const struct filing *filing, int64_t until, struct stay *before)
{
    const struct stay *fresh = &filing->fresh;
    TRY(store_stay_entered_by(filing->db, fresh->lot_id, fresh->card, until, before));
    if (before->left <= filing->time)
        return GH_OK;
    struct stay later = *before;
    return part(filing, &later, before);
}

static bool claim_fits(int64_t claimed, int64_t entered)
{
    return !claimed || llabs(claimed - entered) <= CLOCKS_DIFFER_SECONDS;
}

/* A cashier may have made the stay already, not knowing when it began. */
static gh_status stay_still_inside(const struct filing *filing, struct stay *stay)
{
    TRY(store_stay_open(filing->db, filing->fresh.lot_id, filing->fresh.card, stay));
    if (!stay->id) {
        *stay = filing->fresh;
        stay->state = STAY_INSIDE;
    }
    return GH_OK;
}

static gh_status file_entry(const struct filing *filing, struct stay *stay)
{
    struct db *db = filing->db;
    const struct stay *fresh = &filing->fresh;
    struct stay before, next_exit, last_entry;
    TRY(entry_before(filing, filing->time - 1, &before));
    if (before.id ? stay_is_open(&before) : before.entered != 0) {
        before.state = STAY_ENDED;
        TRY(save(filing, &before));
    }
    /* An exit in the same second ends this stay only if it does not end the one before. */
    int64_t from = filing->time + (before.left == filing->time);
    TRY(store_stay_left_from(db, fresh->lot_id, fresh->card, from, &next_exit));
    TRY(store_stay_entered_by(db, fresh->lot_id, fresh->card,
                              next_exit.id ? next_exit.left : INT64_MAX, &last_entry));
    *stay = last_entry;
    if (last_entry.entered == filing->time)
        return GH_OK; /* The site has it already, from another source. */

    bool is_last = last_entry.entered < filing->time;
    bool pairs = next_exit.id && is_last && claim_fits(next_exit.claimed_entry, filing->time);
    *stay = pairs ? next_exit : *fresh;
    if (!pairs && is_last && !next_exit.id)
        TRY(stay_still_inside(filing, stay));
    else if (!pairs)
        stay->state = STAY_ENDED;
    stay->entered = filing->time;
    stay->doubt = filing->timeless ? DOUBT_CLOCK : stay->doubt;
    text_copy(stay->entry_lane, sizeof stay->entry_lane, filing->lane.name);
    return save(filing, stay);
}

static gh_status file_exit(const struct filing *filing, struct stay *stay)
{
    const struct lane_record *record = filing->record;
    const struct stay *fresh = &filing->fresh;
    struct stay before, first_exit;
    TRY(entry_before(filing, filing->time, &before));
    TRY(store_stay_left_from(filing->db, fresh->lot_id, fresh->card, before.entered + 1,
                             &first_exit));
    bool unpaired = before.entered && !before.left;
    bool pairs = unpaired && !(first_exit.id && first_exit.left < filing->time) &&
                 claim_fits(record->entered, before.entered);
    before.state = STAY_ENDED;
    if (unpaired && !pairs)
        TRY(save(filing, &before));

    *stay = pairs ? before : *fresh;
    stay->state = STAY_ENDED;
    stay->left = filing->time;
    stay->claimed_entry = record->entered <= filing->time ? record->entered : 0;
    stay->fixed_fee = record->fee || record->stored_value;
    stay->doubt = filing->timeless ? DOUBT_CLOCK : stay->doubt;
    text_copy(stay->exit_lane, sizeof stay->exit_lane, filing->lane.name);
    if (record->plate[0])
        text_copy(stay->plate, sizeof stay->plate, record->plate);
    TRY(store_stay_save(filing->db, stay));
    TRY(record_fee_take(filing->db, &filing->lane, record, filing->time, stay));
    return save(filing, stay);
}

static gh_status file_passage(struct filing *filing, struct journal_entry entry)
{
    bool exit = filing->record->kind == RECORD_EXIT;
    struct stay stay;
    TRY(prepare_stay(filing));
    TRY(exit ? file_exit(filing, &stay) : file_entry(filing, &stay));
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
    struct filing filing = {db, record, .time = time ? time : now, .now = now, .timeless = !time};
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
        return file_passage(&filing, entry);
    TRY(record_fee_take(db, &filing.lane, record, filing.time, NULL));
    entry.alarm = record->kind == RECORD_FORCED;
    entry.cause = entry.alarm ? "forced" : "stray_record";
    return journal_exception(db, entry);
}
