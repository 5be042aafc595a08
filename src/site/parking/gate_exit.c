/* Decides which cars an exit lets out, and what they pay first. */
#include "site/parking/gate_exit.h"

#include <inttypes.h>

#include "base/text.h"
#include "site/parking/doubt.h"
#include "store/parking/visitor_cards.h"

gh_status gate_exit_let_out(const struct gate *gate, struct bill *bill,
                            const struct opening *opening)
{
    struct stay *stay = &bill->stay;
    TRY(bill_end(gate->db, bill, opening->who, opening->reason));
    /* A controller that decides by itself will never say that the car has passed. */
    stay->state = gate->lane->config.watching ? STAY_ENDED : STAY_LEAVING;
    text_copy(stay->exit_lane, sizeof stay->exit_lane, gate->lane->name);
    return store_stay_save(gate->db, stay);
}

static gh_status admit(const struct gate *gate, const struct stay *stay, struct lane_words words,
                       struct lane_verdict *verdict)
{
    struct visitor_card lent = {0};
    /* A driver who is let out by their plate has put no card in. */
    if (stay->card && !stay->lost_card && !car_is_plate(gate_car(gate, stay)))
        TRY(store_visitor_card_find(gate->db, stay->card, &lent));
    *verdict = (struct lane_verdict){VERDICT_ADMIT, stay->id, gate_car(gate, stay),
                                     lent.number != 0, words};
    return GH_OK;
}

/* The car is announced once, however often it is read. */
gh_status gate_exit_hold(const struct gate *gate, const struct stay *stay, struct lane_words words,
                         const char *why, struct lane_verdict *verdict)
{
    const struct lane_memory *memory = gate->memory;
    struct read_row read;
    *verdict = (struct lane_verdict){VERDICT_HOLD, stay->id, gate_car(gate, stay), .words = words,
                                     .why = why};
    if (memory->phase == LANE_WAITING && memory->stay == stay->id &&
        (stay->id || memory->car == gate->read))
        return GH_OK;
    TRY(gate_seen(gate, &read));
    struct journal_entry waiting = {
        .kind = EVENT_CAR_WAITING,
        .time = gate->now,
        .lane = gate->lane,
        .stay = stay,
        .read = &read,
        .cause = why,
        .amount = words.amount,
    };
    TRY(journal_event(gate->db, waiting));
    waiting.cause = "no_entry";
    return stay->id || text_equal(why, WAITS_AS_LET_OUT) ? GH_OK
                                                         : journal_exception(gate->db, waiting);
}

static gh_status charge_wallet(const struct gate *gate, struct bill *bill, struct lane_words *words)
{
    int64_t balance;
    TRY(bill_wallet_funds(gate->db, bill->wallet, &balance));
    words->message = balance < bill->due ? SAY_BALANCE_LOW : SAY_CHARGED;
    if (balance < bill->due)
        return GH_OK;
    struct ledger_entry entry = {.kind = ENTRY_PAYMENT, .method = PAY_WALLET, .amount = bill->due};
    return bill_settle(gate->db, bill, &entry);
}

/* Gives the stay the read of the car at the reader, so that the stay has its exit's pictures and
 * the read no longer lacks an entry. */
static gh_status take_read(const struct gate *gate, struct stay *stay)
{
    struct read_row read;
    TRY(gate_seen(gate, &read));
    stay->exit_read = read.id;
    if (!read.id)
        return GH_OK;
    TRY(gate_exit_cancel_stored_exit(gate, &read, stay));
    return store_exceptions_settle_of_read(
        gate->db, read.first_id,
        (struct settlement){gate->read ? SETTLED_BY_RECORD : SETTLED_BY_HAND, gate->now,
                            gate->who});
}

static const char *why_it_waits(const struct bill *bill, struct lane_words words)
{
    if (bill->doubt)
        return "length_in_doubt";
    if (!bill->due)
        return "debt";
    return words.message == SAY_BALANCE_LOW ? "balance_low" : "fee";
}

gh_status gate_exit_present(const struct gate *gate, struct bill *bill,
                            struct lane_verdict *verdict)
{
    struct stay *stay = &bill->stay;
    TRY(take_read(gate, stay));
    TRY(bill_work_out(gate->db, gate->now, bill));
    struct lane_words words = {bill->due ? SAY_PAY : SAY_GOODBYE, bill->due, bill_minutes(bill),
                               .decimals = bill->tariff.currency.decimals};
    /* Nobody is let out free, or charged unattended, for a length that is in doubt. */
    if (bill->doubt) {
        words = (struct lane_words){SAY_CALL_STAFF};
        TRY(bill_report_doubt(gate->db, bill, gate->lane->name));
    }
    if (bill->due && !bill->doubt && stay->kind == PASS_STORED_VALUE && !stay->lost_card)
        TRY(charge_wallet(gate, bill, &words));
    if (!bill->due && !bill->doubt && !bill->debt) {
        TRY(gate_exit_let_out(gate, bill, &(struct opening){0}));
        return admit(gate, stay, words, verdict);
    }
    if (bill->debt && !bill->doubt) {
        words.message = words.message == SAY_BALANCE_LOW ? SAY_BALANCE_LOW : SAY_PAY;
        words.amount = bill->due + bill->debt;
    }
    if (!stay_fee_stands(stay, gate->now))
        stay->shown_at = gate->now;
    stay->state = STAY_INSIDE;
    TRY(store_stay_save(gate->db, stay));
    return gate_exit_hold(gate, stay, words, why_it_waits(bill, words), verdict);
}

/* With no entry there is no fee: a pass may be let out, and any other car needs the cashier. */
gh_status gate_exit_without_entry(const struct gate *gate, const struct customer *customer,
                                  bool out_elsewhere, struct lane_verdict *verdict)
{
    struct terms terms;
    struct bill bill;
    TRY(customer_terms(gate->db, customer, gate->lane->lot_id, &terms));
    bill.stay =
        customer_stay(customer, customer_kind(customer, terms.lot.id), &terms, db_zone(gate->db));
    bool pass_is_good = doubt_is_covered(gate->db, &bill.stay, gate->now) &&
                        !(customer->by_plate && customer->standing != CARD_VALID);
    if (terms.lot.one_in_one_out || out_elsewhere || !pass_is_good)
        return gate_exit_hold(gate, &bill.stay, (struct lane_words){SAY_NO_ENTRY}, "no_entry",
                              verdict);
    TRY(gate_exit_present(gate, &bill, verdict));
    return journal_exception(
        gate->db,
        (struct journal_entry){.time = gate->now, gate->lane, &bill.stay, .cause = "no_entry"});
}

/* A stay that is on its way out opens only the exit that let it out, and only until a car crosses.
 */
static bool is_let_out_here(const struct gate *gate, const struct stay *stay)
{
    return stay->state == STAY_LEAVING && stay->id == gate->memory->stay &&
           gate->memory->phase == LANE_ADMITTED;
}

/* `bill` holds the customer's open stay, or a zeroed one. */
gh_status gate_exit_serve(const struct gate *gate, const struct customer *customer,
                          struct bill *bill, struct lane_verdict *verdict)
{
    const struct stay *stay = &bill->stay;
    if (!stay->id || (stay->state == STAY_LEAVING && !is_let_out_here(gate, stay)))
        return gate_exit_without_entry(gate, customer, stay->id != 0, verdict);
    if (stay->state == STAY_LEAVING)
        return admit(gate, stay, (struct lane_words){SAY_GOODBYE}, verdict);
    return gate_exit_present(gate, bill, verdict);
}

/* A pass's card also ends the stay that its plate began: the lane's own, or else the only one. */
static gh_status find_stay_of_card(const struct gate *gate, const struct customer *customer,
                                   struct stay *stay)
{
    TRY(store_stay_open(gate->db, gate->lane->lot_id, customer->card, stay));
    if (stay->id || !customer->pass.id)
        return GH_OK;
    /* A car whose plate has a stay of its own, as the pass's extra car does, leaves on no other. */
    struct read_row read;
    TRY(gate_seen(gate, &read));
    TRY(store_stay_open_by_plate(gate->db, gate->lane->lot_id, read.plate, 0, stay));
    if (stay->id)
        return GH_OK;
    if (gate->memory->stay)
        TRY(store_stay_get(gate->db, gate->memory->stay, stay));
    if (stay->pass_id == customer->pass.id && stay_is_open(stay))
        return GH_OK;
    return store_stay_only_of_pass(gate->db, gate->lane->lot_id, customer->pass.id, stay);
}

gh_status gate_exit_card(const struct gate *gate, uint32_t seen, struct lane_verdict *verdict)
{
    struct customer customer;
    struct bill bill;
    TRY(customer_identify(gate->db, db_zone(gate->db), seen, gate->now, &customer));
    if (customer.standing == CARD_BLOCKED)
        return gate_refuse(gate, customer.card, (struct admission){.words = {SAY_BLOCKED}},
                           verdict);
    TRY(find_stay_of_card(gate, &customer, &bill.stay));
    return gate_exit_serve(gate, &customer, &bill, verdict);
}

gh_status gate_exit_is_own_card(const struct gate *gate, uint32_t seen, bool *own)
{
    struct customer customer;
    struct stay stay;
    TRY(customer_identify(gate->db, db_zone(gate->db), seen, gate->now, &customer));
    TRY(find_stay_of_card(gate, &customer, &stay));
    *own = stay.id == gate->memory->stay;
    return GH_OK;
}

static gh_status read_car_in_lot(const struct gate *gate, int64_t stay_id, struct stay *stay)
{
    TRY(store_stay_get(gate->db, stay_id, stay));
    if (stay->lot_id != gate->lane->lot_id ||
        !(stay_is_running(stay) || is_let_out_here(gate, stay)))
        return FAIL_FIELD(db_error(gate->db), GH_CONFLICT, "stay",
                          "the car of stay %" PRId64 " is not in the lot that '%s' leads out of",
                          stay_id, gate->lane->name);
    return GH_OK;
}

gh_status gate_exit_stay(const struct gate *gate, int64_t stay_id, struct lane_verdict *verdict)
{
    struct bill bill;
    TRY(read_car_in_lot(gate, stay_id, &bill.stay));
    if (bill.stay.state == STAY_LEAVING)
        return admit(gate, &bill.stay, (struct lane_words){SAY_GOODBYE}, verdict);
    return gate_exit_present(gate, &bill, verdict);
}

gh_status gate_exit_by_hand(const struct gate *gate, const struct opening *opening,
                            struct stay *stay)
{
    struct bill bill;
    bool has_car = gate->memory->phase == LANE_WAITING || gate->memory->phase == LANE_ADMITTED;
    int64_t stay_id = opening->stay_id || !has_car ? opening->stay_id : gate->memory->stay;
    if (!stay_id)
        TRY(gate_exit_find_late_entry(gate, &stay_id));
    if (!stay_id)
        return gate_exit_keep_plate(gate, stay);
    /* The waiting car's stay may have been closed meanwhile, and the barrier must still open. */
    TRY(opening->stay_id ? read_car_in_lot(gate, stay_id, &bill.stay)
                         : store_stay_get(gate->db, stay_id, &bill.stay));
    if (stay_is_running(&bill.stay)) {
        TRY(take_read(gate, &bill.stay));
        TRY(bill_work_out(gate->db, gate->now, &bill));
        TRY(gate_exit_let_out(gate, &bill, opening));
    } else if (!is_let_out_here(gate, &bill.stay)) {
        return GH_OK;
    }
    *stay = bill.stay;
    return GH_OK;
}
