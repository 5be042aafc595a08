/* The car park's past: cars that go through the real gates, and cashiers who take their fees. */
#include <inttypes.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/demo/car_park.h"
#include "site/parking/bill.h"
#include "site/parking/gate.h"
#include "store/parking/lanes.h"
#include "store/parking/shifts.h"

enum {
    FIRST_VISITOR_CARD = 0xC90001, /* 20100001 */
    CARDS_A_LOT = 40,
    FIRST_VISITOR_PLATE = 100,
    LAST_VISITOR_PLATE = 999,
    LINGERING_CARS = 8,
    OPENING_CASH = 20000,
    SHORTFALL = 500,
    SHORTFALL_PERCENT = 10,
    COMMUTING_PERCENT = 85,
    PHONE_PERCENT = 45,
    WAIVER_PERCENT = 3,
    REFERENCE_SIZE = 48,
};

static const unsigned visitors_a_day[LOT_COUNT] = {[BASEMENT] = 26, [YARD] = 8};

static const struct turn {
    const char *cashier;
    int64_t from, to;
} turns[] = {{DEMO_CASHIER_1, AT(0, 0), AT(15, 0)}, {DEMO_CASHIER_2, AT(15, 0), AT(23, 59)}};

/* A lane as the demo's past uses it. In the past, the server made every decision. */
struct crossing {
    struct lane_row lane;
    struct gate gate;
    struct lane_verdict verdict;
};

static gh_status drive_up(struct db *db, const struct moment *moment, struct crossing *crossing)
{
    *crossing =
        (struct crossing){.gate = {db, moment->time, &crossing->lane, &crossing->lane.memory}};
    TRY(store_lane_named(db, demo_word(moment->subject), &crossing->lane));
    crossing->lane.config.watching = false;
    return GH_OK;
}

static gh_status drive_through(const struct crossing *crossing)
{
    return gate_note(&crossing->gate,
                     &(struct lane_note){.kind = NOTE_PASSED, .stay = crossing->verdict.stay});
}

static gh_status note_plate(struct db *db, int64_t stay_id, unsigned number)
{
    struct stay stay;
    TRY(store_stay_get(db, stay_id, &stay));
    text_format(stay.plate, sizeof stay.plate, SAMPLE_PLATE, number);
    return store_stay_save(db, &stay);
}

/* `number` is a visitor's plate, and 0 for a pass. */
static gh_status enter(struct db *db, const struct moment *moment)
{
    struct crossing crossing;
    TRY(drive_up(db, moment, &crossing));
    TRY(gate_entry_card(&crossing.gate, moment->card, moment->number != 0, &crossing.verdict));
    if (moment->number)
        TRY(note_plate(db, crossing.verdict.stay, moment->number));
    return drive_through(&crossing);
}

/* `number` is the pay_method. */
static gh_status pay(struct db *db, const struct moment *moment, struct bill *bill)
{
    char reference[REFERENCE_SIZE];
    struct ledger_entry entry = {
        .kind = ENTRY_PAYMENT, .method = (enum pay_method)moment->number, .amount = bill->due};
    for (size_t i = 0; i < COUNT_OF(turns) && !entry.shift_id; i++) {
        entry.who = demo_word(turns[i].cashier);
        TRY(store_shift_of(db, entry.who, &entry.shift_id));
    }
    text_format(reference, sizeof reference, "SAMPLE-%06" PRId64, bill->stay.id);
    if (entry.method == PAY_OUTSIDE)
        entry.reference = reference;
    if (entry.method == PAY_NOTHING) {
        entry.kind = ENTRY_WAIVER;
        entry.reason = demo_word("Delivery");
    }
    return bill_settle(db, bill, &entry);
}

static gh_status leave(struct db *db, const struct moment *moment)
{
    struct crossing crossing;
    struct bill bill;
    TRY(drive_up(db, moment, &crossing));
    TRY(store_stay_open(db, crossing.lane.lot_id, moment->card, &bill.stay));
    if (!bill.stay.id) /* It found the lot full. */
        return GH_OK;
    TRY(bill_work_out(db, moment->time, &bill));
    if (bill.due)
        TRY(pay(db, moment, &bill));
    TRY(gate_exit_stay(&crossing.gate, bill.stay.id, &crossing.verdict));
    return drive_through(&crossing);
}

static gh_status tailgate(struct db *db, const struct moment *moment)
{
    struct crossing crossing;
    TRY(drive_up(db, moment, &crossing));
    return gate_note(&crossing.gate, &(struct lane_note){.kind = NOTE_TAILGATE});
}

static gh_status open_shift(struct db *db, const struct moment *moment)
{
    return store_shift_open(db, demo_word(moment->subject), 0, OPENING_CASH, moment->time,
                            &(int64_t){0});
}

/* `amount` is missing from the drawer. */
static gh_status close_shift(struct db *db, const struct moment *moment)
{
    int64_t id;
    json_t *shift;
    TRY(store_shift_of(db, demo_word(moment->subject), &id));
    TRY(store_shift_describe(db, id, &shift));
    int64_t counted = json_integer_value(json_object_get(shift, "expected")) - moment->amount;
    json_decref(shift);
    return store_shift_close(db, id, demo_word(moment->subject), counted,
                             moment->amount ? demo_word("Gave too much change") : NULL,
                             moment->time);
}

/* Whoever is on duty when the demo starts hands over to its operator. */
static gh_status recall_shifts(struct diary *diary)
{
    for (size_t i = 0; i < COUNT_OF(turns) && diary_at(diary, turns[i].from) <= diary->now; i++) {
        bool is_short = rng_percent(&diary->demo->rng, SHORTFALL_PERCENT);
        TRY(diary_add(
            diary, (struct moment){diary_at(diary, turns[i].from), open_shift, turns[i].cashier}));
        TRY(diary_add(diary,
                      (struct moment){MIN(diary_at(diary, turns[i].to), diary->now), close_shift,
                                      turns[i].cashier, .amount = is_short ? SHORTFALL : 0}));
    }
    return GH_OK;
}

static enum pay_method choose_method(struct rng *rng)
{
    if (rng_percent(rng, WAIVER_PERCENT))
        return PAY_NOTHING;
    return rng_percent(rng, PHONE_PERCENT) ? PAY_OUTSIDE : PAY_CASH;
}

static gh_status recall_visit(struct diary *diary, enum lot_index lot, uint32_t card, int64_t from,
                              int64_t to)
{
    struct rng *rng = &diary->demo->rng;
    unsigned plate = (unsigned)rng_between(rng, FIRST_VISITOR_PLATE, LAST_VISITOR_PLATE);
    /* The yard's controller decides by itself, and would not know a car from before its time. */
    if (lot == YARD && to >= diary->now)
        return GH_OK;
    TRY(diary_add(diary, (struct moment){from, enter, lot_plans[lot].entry_name, card,
                                         card >= FIRST_VISITOR_CARD ? plate : 0}));
    return diary_add(
        diary, (struct moment){to, leave, lot_plans[lot].exit_name, card, choose_method(rng)});
}

static gh_status recall_lot(struct diary *diary, enum lot_index lot)
{
    struct rng *rng = &diary->demo->rng;
    bool working = diary_is_working_day(diary);
    unsigned most = working ? visitors_a_day[lot] : visitors_a_day[lot] / 2;
    for (unsigned i = 0, count = most - rng_below(rng, most / 3); i < count; i++) {
        int64_t from = diary_between(diary, AT(7, 30), AT(18, 30));
        TRY(recall_visit(diary, lot, FIRST_VISITOR_CARD + lot * CARDS_A_LOT + i, from,
                         from + rng_between(rng, AT(0, 10), AT(4, 30))));
    }
    for (unsigned pass = lot; working && pass < PASS_COUNT; pass += LOT_COUNT)
        if (rng_percent(rng, COMMUTING_PERCENT))
            TRY(recall_visit(diary, lot, DEMO_FIRST_CARD + pass,
                             diary_between(diary, AT(6, 30), AT(8, 30)),
                             diary_between(diary, AT(18, 0), AT(19, 0))));
    return GH_OK;
}

/* So that some cars have a fee to pay, at whatever hour the demo starts. */
static gh_status recall_lingering_cars(struct diary *diary)
{
    for (unsigned i = 0; i < LINGERING_CARS; i++)
        TRY(recall_visit(diary, BASEMENT, FIRST_VISITOR_CARD + LOT_COUNT * CARDS_A_LOT + i,
                         diary->now - rng_between(&diary->demo->rng, AT(2, 0), AT(9, 0)),
                         INT64_MAX));
    return GH_OK;
}

gh_status car_park_recall(struct diary *diary, void *state)
{
    enum {
        TAILGATING_PERCENT = 25
    };
    (void)state;
    TRY(recall_shifts(diary));
    TRY(recall_lot(diary, BASEMENT));
    TRY(recall_lot(diary, YARD));
    if (rng_percent(&diary->demo->rng, TAILGATING_PERCENT))
        TRY(diary_add(diary, (struct moment){diary_between(diary, AT(8, 0), AT(19, 0)), tailgate,
                                             lot_plans[BASEMENT].exit_name}));
    if (diary->day != diary->demo->today)
        return GH_OK;
    TRY(recall_lingering_cars(diary));
    return diary_add(diary, (struct moment){diary->now, open_shift, DEMO_OPERATOR});
}
