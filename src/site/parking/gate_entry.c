/* Who comes in. */
#include "base/text.h"
#include "site/parking/bill.h"
#include "site/parking/customer.h"
#include "site/parking/doubt.h"
#include "site/parking/gate.h"
#include "store/clock.h"
#include "store/parking/tariffs.h"
#include "store/parking/visitor_cards.h"

struct entrance {
    const struct gate *gate;
    struct lot lot;
    struct tariff tariff;
    struct customer customer;
    struct stay earlier; /* The card's open stay here, if it has one. */
};

static gh_status approach(const struct gate *gate, struct entrance *entrance)
{
    *entrance = (struct entrance){gate};
    TRY(store_lot_get(gate->db, gate->lane->lot_id, &entrance->lot));
    return store_tariff_load(gate->db, entrance->lot.tariff_version, &entrance->tariff);
}

static bool is_dispensing(const struct gate *gate)
{
    return gate->memory->phase == LANE_DISPENSING;
}

/* Spaces that are held for this very car do not count against it. */
static bool is_full(const struct entrance *entrance)
{
    int64_t own = is_dispensing(entrance->gate) + (entrance->earlier.id != 0);
    return entrance->lot.inside - own >= entrance->lot.capacity;
}

static gh_status begin_stay(const struct entrance *entrance, enum pass_kind kind, struct stay *stay)
{
    const struct gate *gate = entrance->gate;
    *stay = customer_stay(&entrance->customer, kind, &entrance->lot, &entrance->tariff,
                          db_zone(gate->db));
    /* The stay for which a card was ordered goes to whichever card is then read. */
    stay->id = is_dispensing(gate) ? gate->memory->stay : 0;
    stay->entered = gate->now;
    text_copy(stay->entry_lane, sizeof stay->entry_lane, gate->lane->name);
    TRY(store_stay_save(gate->db, stay));
    if (is_dispensing(gate) || entrance->earlier.id ||
        entrance->lot.inside + 1 != entrance->lot.capacity)
        return GH_OK;
    return journal_event(gate->db, (struct journal_entry){EVENT_LOT_FULL, gate->now, gate->lane});
}

gh_status gate_ticket(const struct gate *gate, struct lane_verdict *verdict)
{
    struct entrance entrance;
    struct stay stay;
    TRY(approach(gate, &entrance));
    *verdict = (struct lane_verdict){VERDICT_REFUSE, .words = {SAY_FULL}};
    if (is_full(&entrance))
        return GH_OK;
    TRY(begin_stay(&entrance, PASS_NONE, &stay));
    *verdict = (struct lane_verdict){VERDICT_DISPENSE, stay.id};
    return GH_OK;
}

/* The card is at an entry, so whatever stay it still has is over. */
static gh_status end_earlier_stay(struct entrance *entrance)
{
    const struct gate *gate = entrance->gate;
    struct stay *stay = &entrance->earlier;
    if (!stay->id)
        return GH_OK;
    bool was_leaving = stay->state == STAY_LEAVING;
    bool never_came = stay->state == STAY_ENTERING;
    stay->state = never_came ? STAY_CANCELLED : STAY_ENDED;
    TRY(store_stay_save(gate->db, stay));
    if (was_leaving) {
        struct journal_entry left = {EVENT_CAR_LEFT, stay->left, .stay = stay, .amount = stay->fee};
        TRY(journal_event(gate->db, left));
        left.cause = "passage_unseen";
        return journal_exception(gate->db, left);
    }
    return journal_exception(
        gate->db,
        (struct journal_entry){
            .cause = never_came ? "backed_out" : "no_exit", .time = gate->now, gate->lane, stay});
}

static gh_status admit(struct entrance *entrance, struct admission admission,
                       struct lane_verdict *verdict)
{
    struct stay stay;
    TRY(end_earlier_stay(entrance));
    TRY(begin_stay(entrance, admission.kind, &stay));
    *verdict = (struct lane_verdict){VERDICT_ADMIT, stay.id, stay.card, .words = admission.words};
    return GH_OK;
}

/* A card that comes out of a dispenser is a visitor's, and is neither lost nor in a car. */
static gh_status admit_issued(struct entrance *entrance, struct lane_verdict *verdict)
{
    const struct customer *customer = &entrance->customer;
    if (!customer->lent.number || customer->lent.state == VISITOR_CARD_LOST)
        TRY(store_visitor_card_save(entrance->gate->db, (struct visitor_card){customer->card}));
    TRY(admit(entrance, (struct admission){true, PASS_NONE, {SAY_WELCOME}}, verdict));
    verdict->issued = true;
    return GH_OK;
}

static gh_status describe_arrival(const struct entrance *entrance, struct arrival *arrival)
{
    const struct gate *gate = entrance->gate;
    const struct customer *customer = &entrance->customer;
    const struct stay *earlier = &entrance->earlier;
    /* Only a pass that covers its time may come in twice: any other would shed its fee. */
    bool may_come_again =
        !entrance->lot.one_in_one_out && doubt_is_covered(gate->db, earlier, gate->now);
    *arrival = (struct arrival){
        .standing = customer->standing,
        .has_holder = customer->has_holder,
        .pass = customer->pass,
        .inside = earlier->id && stay_is_running(earlier) && !earlier->doubtful && !may_come_again,
        .lot_id = entrance->lot.id,
        .remind_days = entrance->lot.remind_days,
        .full = is_full(entrance),
        .today = gh_date_to_days(
            zone_wall_time(db_zone(gate->db), store_clock_for_dates(gate->db, gate->now)).date),
    };
    if (customer->pass.kind != PASS_STORED_VALUE)
        return GH_OK;
    return wallet_can_pay(gate->db, customer->card, &arrival->balance);
}

gh_status gate_entry_card(const struct gate *gate, uint32_t seen, bool issued,
                          struct lane_verdict *verdict)
{
    struct entrance entrance;
    const struct customer *customer = &entrance.customer;
    TRY(approach(gate, &entrance));
    TRY(customer_identify(gate->db, db_zone(gate->db), seen, gate->now, &entrance.customer));
    TRY(store_stay_open(gate->db, entrance.lot.id, customer->card, &entrance.earlier));
    if (issued && !customer->has_holder && customer->lent.state != VISITOR_CARD_BLOCKED)
        return admit_issued(&entrance, verdict);
    if (!customer_is_known(customer))
        return gate_refuse(gate, seen, SAY_UNKNOWN_CARD, verdict);

    struct arrival arrival;
    TRY(describe_arrival(&entrance, &arrival));
    struct admission admission = admission_decide(&arrival, &entrance.tariff);
    return admission.admitted ? admit(&entrance, admission, verdict)
                              : gate_refuse(gate, customer->card, admission.words.message, verdict);
}

gh_status gate_entry_by_hand(const struct gate *gate, const struct opening *opening,
                             struct stay *stay)
{
    if (gate->memory->phase == LANE_ADMITTED && gate->memory->stay && !opening->plate)
        return store_stay_get(gate->db, gate->memory->stay, stay);
    if (!opening->plate && !is_dispensing(gate))
        return GH_OK;
    struct entrance entrance;
    TRY(approach(gate, &entrance));
    text_copy(entrance.customer.pass.plate, PLATE_SIZE, opening->plate ? opening->plate : "");
    return begin_stay(&entrance, PASS_NONE, stay);
}
