/* Finds stays, and repairs those that the lanes could not complete. */
#include <inttypes.h>

#include "site/parking/booth.h"
#include "site/parking/customer.h"
#include "site/parking/doubt.h"
#include "site/parking/journal.h"
#include "site/parking/till.h"
#include "store/parking/lanes.h"
#include "store/parking/tariffs.h"
#include "store/parking/visitor_cards.h"

/* Does something to a stay in a write transaction, and leaves the stay in `stay`. */
typedef gh_status stay_work(struct op *op, struct stay *stay);

gh_status stays_list(struct op *op)
{
    return request_reply_filtered(op, store_stays, false);
}

static gh_status describe(struct op *op, int64_t id, json_t **stay)
{
    struct bill bill;
    TRY(bill_read(op->db, id, op->now, &bill));
    return bill_describe(op->db, &bill, stay);
}

gh_status stay_show(struct op *op)
{
    json_t *stay;
    TRY(describe(op, op_int(op, "stay", 0), &stay));
    return op_reply(op, stay);
}

static gh_status note(struct op *op, const char *kind, const struct stay *stay)
{
    struct journal_entry entry = {
        .cause = kind, .time = op->now, .stay = stay, .who = op->actor->name};
    TRY(request_reason(op, &entry.reason));
    return journal_exception(op->db, entry);
}

/* The exit that "lane" names, which must lead out of that lot (0: any). Zeroed if none is named. */
static gh_status read_exit(struct op *op, int64_t lot_id, struct lane_row *lane)
{
    *lane = (struct lane_row){0};
    if (!op_text(op, "lane"))
        return GH_OK;
    TRY(store_lane_named(op->db, op_text(op, "lane"), lane));
    if (!lane->config.exit || (lot_id && lot_id != lane->lot_id))
        return FAIL_FIELD(op->err, GH_INVALID, "lane", "'%s' is not an exit of the car's lot",
                          lane->name);
    return GH_OK;
}

static gh_status then_tell_exit(struct op *op, stay_work *work)
{
    struct stay stay = {0};
    json_t *described = NULL;
    int64_t deadline_ms = op->deadline_ms;
    TRY(op_write(op));
    TRY(op_finish(op, work(op, &stay)));
    TRY(op_reply(op, json_object()));
    TRY(booth_tell_exit(op, stay.id, deadline_ms));
    TRY(op_read(op));
    TRY(op_finish(op, describe(op, stay.id, &described)));
    return op_add_members(op, described);
}

static gh_status read_car_inside(struct op *op, struct stay *stay)
{
    struct lane_row lane;
    TRY(store_stay_get(op->db, op_int(op, "stay", 0), stay));
    if (!stay_is_running(stay))
        return FAIL(op->err, GH_CONFLICT, "the car of stay %" PRId64 " is not inside", stay->id);
    return read_exit(op, stay->lot_id, &lane);
}

gh_status stay_present(struct op *op)
{
    return then_tell_exit(op, read_car_inside);
}

static gh_status lose_card(struct op *op, struct stay *stay)
{
    struct visitor_card lent;
    struct tariff tariff;
    TRY(read_car_inside(op, stay));
    if (stay->lost_card)
        return GH_OK;
    stay->lost_card = true;
    TRY(store_tariff_load(op->db, stay->tariff_version, &tariff));
    if (stay->fixed_fee)
        stay->fee += tariff.lost_card_fee;
    TRY(store_stay_save(op->db, stay));
    TRY(store_visitor_card_find(op->db, stay->card, &lent));
    if (lent.number && lent.state == VISITOR_CARD_VALID)
        TRY(store_visitor_card_save(op->db, (struct visitor_card){lent.number, VISITOR_CARD_LOST}));
    return note(op, "lost_card", stay);
}

gh_status stay_lose_card(struct op *op)
{
    return then_tell_exit(op, lose_card);
}

static struct settlement by_hand(struct op *op)
{
    return (struct settlement){SETTLED_BY_HAND, doubt_best_time(op->db, op->now), op->actor->name,
                               op_text(op, "reason")};
}

static gh_status check_entered(struct op *op, int64_t now)
{
    int64_t entered = op_int(op, "entered", now);
    if (entered > now || entered < now - (int64_t)TARIFF_LONGEST_STAY_DAYS * SECONDS_PER_DAY)
        return FAIL_FIELD(op->err, GH_INVALID, "entered",
                          "the car must have entered within the past %d days",
                          TARIFF_LONGEST_STAY_DAYS);
    return GH_OK;
}

static gh_status check_true_entry(struct op *op, const struct bill *bill)
{
    /* A stay that began on the wrong clock is measured on it, and a true time does not fit that. */
    if (op_value(op, "entered") && bill->now != doubt_best_time(op->db, op->now))
        return FAIL_FIELD(op->err, GH_CONFLICT, "entered",
                          "this stay began on a clock that is still wrong: set its fee, or have "
                          "the clock mended first");
    return check_entered(op, bill->now);
}

static gh_status confirm(struct op *op, struct stay *stay)
{
    struct bill bill;
    const char *reason;
    TRY(request_reason(op, &reason));
    TRY(read_car_inside(op, &bill.stay));
    TRY(bill_work_out(op->db, op->now, &bill));
    if (!bill.doubt)
        return FAIL(op->err, GH_CONFLICT, "the length of stay %" PRId64 " is not in doubt",
                    bill.stay.id);
    if (op_value(op, "entered") && op_value(op, "fee"))
        return FAIL_FIELD(op->err, GH_INVALID, "entered",
                          "give either the time at which the car entered, or a fee");
    TRY(check_true_entry(op, &bill));
    TRY(bill_vouch(op->db, &bill, by_hand(op)));
    *stay = bill.stay;
    stay->entered = op_int(op, "entered", stay->entered);
    stay->fixed_fee = op_value(op, "fee") || (stay->fixed_fee && !op_value(op, "entered"));
    stay->fee = op_int(op, "fee", stay->fee);
    stay->shown_at = 0;
    /* A fee that was paid for another length gives no time to leave. */
    if (op_value(op, "entered"))
        stay->paid_at = 0;
    return store_stay_save(op->db, stay);
}

gh_status stay_confirm(struct op *op)
{
    return then_tell_exit(op, confirm);
}

static gh_status check_new_stay(struct op *op, int64_t lot_id, const struct customer *customer)
{
    struct stay other;
    if (!op_value(op, "entered") == !op_value(op, "fee"))
        return FAIL_FIELD(op->err, GH_INVALID, "entered",
                          "give either the time at which the car entered, or a fee");
    TRY(check_entered(op, op->now));
    TRY(store_stay_open(op->db, lot_id, customer->card, &other));
    if (other.id)
        return FAIL_FIELD(op->err, GH_CONFLICT, "card",
                          "that card is inside already, as stay %" PRId64, other.id);
    return GH_OK;
}

/* The lot and the car: as given, or else those of the car that waits at the named exit. */
static gh_status place_new_stay(struct op *op, struct terms *terms, struct customer *customer)
{
    int64_t lot_id = 0;
    struct lane_row lane;
    TRY(request_lot_id(op, &lot_id));
    TRY(read_exit(op, lot_id, &lane));
    if (!lot_id && !lane.id)
        return FAIL_FIELD(op->err, GH_INVALID, "lot", "name the lot, or the exit where the car is");
    if (lane.memory.stay && lane.memory.phase != LANE_CROSSING)
        return FAIL_FIELD(op->err, GH_CONFLICT, "lane",
                          "the car at '%s' has stay %" PRId64 " already", lane.name,
                          lane.memory.stay);
    car_id waiting = lane.memory.phase == LANE_WAITING ? lane.memory.car : 0;
    uint32_t card = car_card(waiting);
    struct read_row read;
    TRY(request_card(op, "card", &card));
    TRY(store_read_of_car(op->db, car_first_read(waiting), &read));
    TRY(customer_identify(op->db, site_zone(op->site), card, op->now, customer));
    TRY(customer_add_plate(op->db, &read, op->now, customer));
    return customer_terms(op->db, customer, lot_id ? lot_id : lane.lot_id, terms);
}

static gh_status add(struct op *op, struct stay *stay)
{
    struct terms terms;
    struct customer customer;
    TRY(place_new_stay(op, &terms, &customer));
    int64_t lot_id = terms.lot.id;
    TRY(check_new_stay(op, lot_id, &customer));
    *stay = customer_stay(&customer, customer_kind(&customer, lot_id), &terms, site_zone(op->site));
    stay->state = STAY_INSIDE;
    stay->entered = op_int(op, "entered", 0);
    stay->fixed_fee = op_value(op, "fee") != NULL;
    stay->fee = op_int(op, "fee", 0);
    TRY(request_plate(op, stay->plate));
    stay->plate_is_note &= !op_has(op, "plate") || stay->kind != PASS_NONE;
    TRY(store_stay_save(op->db, stay));
    TRY(note(op, "entered_by_hand", stay));
    return store_exceptions_settle_no_entry(op->db, lot_id, stay->card, by_hand(op));
}

gh_status stay_add(struct op *op)
{
    return then_tell_exit(op, add);
}

gh_status stay_close(struct op *op)
{
    struct bill bill;
    struct stay *stay = &bill.stay;
    TRY(bill_read(op->db, op_int(op, "stay", 0), op->now, &bill));
    if (!stay_is_open(stay))
        return FAIL(op->err, GH_CONFLICT, "stay %" PRId64 " is over already", stay->id);
    TRY(note(op, "closed_by_hand", stay));
    TRY(bill_end(op->db, &bill, op->actor->name, op_text(op, "reason")));
    stay->state = STAY_ENDED;
    TRY(store_stay_save(op->db, stay));
    TRY(store_exceptions_settle_of_stay(op->db, stay->id, "tailgate", by_hand(op)));
    TRY(store_exceptions_settle_of_stay(op->db, stay->id, "passage_unseen", by_hand(op)));
    return stay_show(op);
}

static gh_status add_amount_due(struct op *op, json_t *row)
{
    struct bill bill;
    TRY(bill_read(op->db, json_integer_value(json_object_get(row, "id")), op->now, &bill));
    json_t *more = json_pack("{s:I, s:I, s:I, s:s?}", "minutes", (json_int_t)bill_minutes(&bill),
                             "fee", (json_int_t)bill.quote.amount, "due", (json_int_t)bill.due,
                             "doubt", bill.doubt ? stay_doubt_names[bill.doubt] : NULL);
    return json_object_update_new(row, more) == 0 ? GH_OK : FAIL_MEMORY(op->err);
}

gh_status parking_cars_inside(struct op *op)
{
    TRY(request_reply_filtered(op, store_stays, true));
    json_t *rows = json_object_get(op->out, "items");
    for (size_t i = 0; i < json_array_size(rows); i++)
        TRY(add_amount_due(op, json_array_get(rows, i)));
    return GH_OK;
}
