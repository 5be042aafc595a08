/* Decides which cars an entry admits. */
#include <stdlib.h>

#include "base/text.h"
#include "site/parking/bill.h"
#include "site/parking/books.h"
#include "site/parking/customer.h"
#include "site/parking/doubt.h"
#include "site/parking/gate.h"
#include "store/parking/visitor_cards.h"

enum {
    /* With no loops, a car that is read again this soon, and next, has yet to come in. */
    SECOND_TRY_SECONDS = 120
};

struct entry_attempt {
    const struct gate *gate;
    struct read_row read; /* Zeroed if no camera saw the car. */
    struct customer customer;
    struct terms terms;
    int64_t own;              /* The stay that this very car has been given here already, or 0. */
    struct stay earlier;      /* Any other that is open here: with its card, */
    struct stay same_plate;   /* and with its plate. */
    bool same_plate_was_last; /* No car has come to this lane since. */
};

static bool is_dispensing(const struct gate *gate)
{
    return gate->memory->phase == LANE_DISPENSING;
}

/* Whether the plate's open stay is this same arrival, as when the barrier did not rise. */
static gh_status is_second_try(struct entry_attempt *attempt, bool *again)
{
    const struct gate *gate = attempt->gate;
    const struct stay *stay = &attempt->same_plate;
    struct read_row before;
    *again = stay->state == STAY_ENTERING && stay->id == gate->memory->stay;
    if (*again || !gate->lane->config.no_loops || stay->state != STAY_INSIDE || stay->card ||
        !text_equal(stay->entry_lane, gate->lane->name))
        return GH_OK;
    TRY(store_read_last_at(gate->db, gate->lane->id, attempt->read.first_id, &before));
    attempt->same_plate_was_last = before.stay_id == stay->id || before.id < stay->entry_read;
    *again = attempt->same_plate_was_last && llabs(gate->now - stay->entered) <= SECOND_TRY_SECONDS;
    return GH_OK;
}

static gh_status find_open_stays(struct entry_attempt *attempt)
{
    const struct gate *gate = attempt->gate;
    const struct customer *customer = &attempt->customer;
    bool again = false;
    /* The stay for which a card was ordered goes to whichever card is then read. */
    attempt->own = is_dispensing(gate) ? gate->memory->stay : 0;
    if (customer->card)
        TRY(store_stay_open(gate->db, gate->lane->lot_id, customer->card, &attempt->earlier));
    if (customer->plate[0])
        TRY(store_stay_open_by_plate(gate->db, gate->lane->lot_id, customer->plate, attempt->own,
                                     &attempt->same_plate));
    if (attempt->same_plate.id && !attempt->own && !customer->card)
        TRY(is_second_try(attempt, &again));
    if (again) {
        attempt->own = attempt->same_plate.id;
        attempt->customer.card = attempt->same_plate.card;
    }
    if (again || attempt->same_plate.id == attempt->earlier.id)
        attempt->same_plate = (struct stay){0};
    return GH_OK;
}

/* `typed` stands in for the plate that was read, unless it is NULL or empty. */
static gh_status approach(const struct gate *gate, uint32_t card, const char *typed,
                          struct entry_attempt *attempt)
{
    struct db *db = gate->db;
    *attempt = (struct entry_attempt){gate};
    TRY(gate_seen(gate, &attempt->read));
    if (typed && typed[0])
        text_copy(attempt->read.plate, PLATE_SIZE, typed);
    TRY(customer_identify(db, db_zone(db), card, gate->now, &attempt->customer));
    TRY(customer_add_plate(db, &attempt->read, gate->now, &attempt->customer));
    TRY(customer_terms(db, &attempt->customer, gate->lane->lot_id, &attempt->terms));
    return find_open_stays(attempt);
}

/* Spaces that are held for this very car do not count against it. */
static int64_t spaces_held(const struct entry_attempt *attempt)
{
    return (attempt->own != 0) + (attempt->earlier.id != 0) + (attempt->same_plate.id != 0);
}

static gh_status judge(const struct entry_attempt *attempt, struct admission *admission)
{
    const struct gate *gate = attempt->gate;
    const struct lot *lot = &attempt->terms.lot;
    const struct stay *earlier = &attempt->earlier;
    struct arrival arrival;
    int64_t replaced = earlier->id ? earlier->id : attempt->same_plate.id;
    TRY(customer_arrival(gate->db, &attempt->customer, lot, gate->now,
                         replaced ? replaced : attempt->own, &arrival));
    /* A card may enter twice only if its pass covers the earlier stay, since any other would
     * escape its fee. A plate cannot be handed back to a friend, so a plate that comes again has
     * left unseen. */
    bool may_come_again = !lot->one_in_one_out && doubt_is_covered(gate->db, earlier, gate->now);
    arrival.inside =
        earlier->id && stay_is_running(earlier) && !earlier->doubtful && !may_come_again;
    arrival.full = lot->inside - spaces_held(attempt) >= lot->capacity;
    arrival.passes_only = gate->lane->passes_only;
    *admission = admission_decide(&arrival, &attempt->terms.tariff);
    return GH_OK;
}

/* The car is at an entry, so whatever stay it still has is over. */
static gh_status end_earlier_stay(const struct gate *gate, const struct stay *earlier)
{
    struct bill bill = {*earlier};
    struct stay *stay = &bill.stay;
    if (!stay->id)
        return GH_OK;
    TRY(bill_work_out(gate->db, gate->now, &bill));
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
    return books_report(gate->db, stay,
                        (struct parking_exception){never_came ? "backed_out" : "no_exit", gate->now,
                                                   .lane = gate->lane->name,
                                                   .amount = never_came ? 0 : bill.due});
}

static gh_status begin_stay(const struct entry_attempt *attempt, enum pass_kind kind,
                            struct stay *stay)
{
    const struct gate *gate = attempt->gate;
    const struct lot *lot = &attempt->terms.lot;
    TRY(end_earlier_stay(gate, &attempt->earlier));
    TRY(end_earlier_stay(gate, &attempt->same_plate));
    /* It has left unseen, or else it never came in. */
    if (attempt->same_plate.id && attempt->same_plate_was_last)
        TRY(gate_doubt_unwatched(gate, &attempt->same_plate));
    *stay = customer_stay(&attempt->customer, kind, &attempt->terms, db_zone(gate->db));
    stay->id = attempt->own;
    stay->entered = gate->now;
    stay->entry_read = attempt->read.id;
    text_copy(stay->entry_lane, sizeof stay->entry_lane, gate->lane->name);
    TRY(store_stay_save(gate->db, stay));
    if (spaces_held(attempt) || lot->inside + 1 != lot->capacity)
        return GH_OK;
    return journal_event(gate->db, (struct journal_entry){EVENT_LOT_FULL, gate->now, gate->lane});
}

static gh_status answer(const struct entry_attempt *attempt, struct admission admission,
                        struct lane_verdict *verdict)
{
    const struct gate *gate = attempt->gate;
    struct stay stay;
    if (!admission.admitted)
        return gate_refuse(gate, attempt->customer.card, admission, verdict);
    TRY(begin_stay(attempt, admission.kind, &stay));
    *verdict = (struct lane_verdict){VERDICT_ADMIT, stay.id, gate_car(gate, &stay),
                                     .words = admission.words};
    return GH_OK;
}

gh_status gate_ticket(const struct gate *gate, struct lane_verdict *verdict)
{
    struct entry_attempt attempt;
    struct admission admission;
    struct stay stay;
    TRY(approach(gate, 0, NULL, &attempt));
    TRY(judge(&attempt, &admission));
    *verdict = (struct lane_verdict){VERDICT_REFUSE, .words = admission.words, .why = "full"};
    if (!admission.admitted)
        return admission.words.message == SAY_FULL ? GH_OK
                                                   : gate_refuse(gate, 0, admission, verdict);
    TRY(begin_stay(&attempt, admission.kind, &stay));
    *verdict = (struct lane_verdict){VERDICT_DISPENSE, stay.id, gate->plate};
    return GH_OK;
}

static gh_status hold_for_cashier(const struct entry_attempt *attempt, struct lane_verdict *verdict)
{
    const struct gate *gate = attempt->gate;
    *verdict = (struct lane_verdict){VERDICT_HOLD, .car = gate->plate, .words = {SAY_CALL_STAFF},
                                     .why = "no_plate"};
    if (gate->memory->phase == LANE_WAITING && gate->memory->car == gate->plate)
        return GH_OK;
    return journal_event(gate->db,
                         (struct journal_entry){EVENT_CAR_WAITING, gate->now, gate->lane,
                                                .read = &attempt->read, .cause = verdict->why});
}

gh_status gate_entry_plate(const struct gate *gate, const char *typed, struct lane_verdict *verdict)
{
    struct entry_attempt attempt;
    struct admission admission;
    TRY(approach(gate, 0, typed, &attempt));
    if (!attempt.customer.plate[0] && !typed)
        return gate->lane->config.dispenser ? gate_ticket(gate, verdict)
                                            : hold_for_cashier(&attempt, verdict);
    TRY(judge(&attempt, &admission));
    return answer(&attempt, admission, verdict);
}

/* A card that comes out of a dispenser is a visitor's, and is neither lost nor in a car. */
static gh_status admit_issued(struct entry_attempt *attempt, struct lane_verdict *verdict)
{
    const struct gate *gate = attempt->gate;
    struct customer *customer = &attempt->customer;
    struct stay stay = {attempt->own, gate->lane->lot_id};
    if (!customer->lent.number || customer->lent.state == VISITOR_CARD_LOST)
        TRY(store_visitor_card_save(gate->db, (struct visitor_card){customer->card}));
    if (customer->barred)
        return gate_refuse(gate, customer->card,
                           (struct admission){.words = {SAY_NO_RIGHT}, .refusal = REFUSAL_BARRED},
                           verdict);
    TRY(customer_claim(gate->db, customer, gate->now, &stay));
    TRY(answer(attempt, (struct admission){true, stay.kind, {SAY_WELCOME}}, verdict));
    verdict->issued = true;
    return GH_OK;
}

gh_status gate_entry_card(const struct gate *gate, uint32_t seen, bool issued,
                          struct lane_verdict *verdict)
{
    struct entry_attempt attempt;
    struct admission admission = {.words = {SAY_UNKNOWN_CARD}};
    const struct customer *customer = &attempt.customer;
    TRY(approach(gate, seen, NULL, &attempt));
    if (issued && !customer->has_holder && customer->lent.state != VISITOR_CARD_BLOCKED)
        return admit_issued(&attempt, verdict);
    if (customer_is_known(customer))
        TRY(judge(&attempt, &admission));
    return answer(&attempt, admission, verdict);
}

gh_status gate_entry_by_hand(const struct gate *gate, const struct opening *opening,
                             struct stay *stay)
{
    struct entry_attempt attempt;
    if (gate->memory->phase == LANE_ADMITTED && gate->memory->stay && !opening->plate)
        return store_stay_get(gate->db, gate->memory->stay, stay);
    /* A plate whose car has been admitted, and is on its way in, begins no second stay. */
    bool was_seen = gate->plate && gate->memory->phase != LANE_CROSSING;
    if (!opening->plate && !was_seen && !is_dispensing(gate))
        return GH_OK;
    TRY(approach(gate, 0, opening->plate, &attempt));
    struct stay claimed = {attempt.same_plate.id, gate->lane->lot_id};
    TRY(customer_claim(gate->db, &attempt.customer, gate->now, &claimed));
    return begin_stay(&attempt, claimed.kind, stay);
}

gh_status gate_entry_join_plate(const struct gate *gate, int64_t stay_id,
                                const struct read_row *read)
{
    struct stay stay, same_plate;
    struct customer customer = {0};
    TRY(store_stay_get(gate->db, stay_id, &stay));
    stay.entry_read = read->id;
    if (!read->plate[0])
        return store_stay_save(gate->db, &stay);
    TRY(store_stay_open_by_plate(gate->db, stay.lot_id, read->plate, stay.id, &same_plate));
    TRY(end_earlier_stay(gate, &same_plate));
    TRY(customer_claim_by_plate(gate->db, read, &stay));
    TRY(store_stay_save(gate->db, &stay));
    TRY(customer_add_plate(gate->db, read, gate->now, &customer));
    /* One that waits for its card can still be refused. */
    if (!customer.barred || is_dispensing(gate))
        return GH_OK;
    return journal_exception(
        gate->db,
        (struct journal_entry){
            .time = gate->now, gate->lane, &stay, .cause = "barred_plate", .alarm = true});
}

gh_status gate_entry_join_card(const struct gate *gate, uint32_t seen, bool *joined)
{
    struct db *db = gate->db;
    struct customer customer;
    struct stay stay, other;
    struct read_row read;
    TRY(store_stay_get(db, gate->memory->stay, &stay));
    TRY(customer_identify(db, db_zone(db), seen, gate->now, &customer));
    TRY(store_stay_open(db, stay.lot_id, customer.card, &other));
    *joined = other.id == stay.id || (!stay.card && !other.id && customer_is_known(&customer) &&
                                      customer.standing == CARD_VALID);
    if (!*joined || stay.card)
        return GH_OK;
    stay.card = customer.card;
    /* A car that entered on its plate's pass keeps that pass when it shows a card. */
    if (stay.kind == PASS_NONE) {
        TRY(store_read_get(db, stay.entry_read, &read));
        text_copy(read.plate, sizeof read.plate, stay.plate);
        TRY(customer_add_plate(db, &read, gate->now, &customer));
        TRY(customer_claim(db, &customer, gate->now, &stay));
    }
    return store_stay_save(db, &stay);
}
