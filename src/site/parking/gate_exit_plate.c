/* Finds the stay for a plate that is read at an exit. */
#include <stdlib.h>

#include "base/text.h"
#include "site/parking/gate_exit.h"
#include "site/parking/incoming_read.h"
#include "site/parking/plate_match.h"
#include "store/parking/exceptions.h"
#include "store/parking/ledger.h"
#include "store/parking/stay_plates.h"

enum {
    LAST_FEW = 8
};

/*
 * A car that was booked out here, with no loop to see it go, is read at the barrier again. If it
 * has yet to pay, its stay goes on. If it has paid, its opening is spent, and it needs the cashier.
 */
static gh_status serve_again(const struct gate *gate, struct bill *bill,
                             struct lane_verdict *verdict)
{
    struct stay *stay = &bill->stay;
    TRY(bill_work_out(gate->db, gate->now, bill));
    if (!bill->due) {
        TRY(gate_doubt_unwatched(gate, stay));
        return gate_exit_hold(gate, &(struct stay){0}, (struct lane_words){SAY_CALL_STAFF},
                              WAITS_AS_LET_OUT, verdict);
    }
    TRY(store_stay_set_debt(gate->db, stay->id, 0));
    TRY(store_exceptions_settle_of_stay(gate->db, stay->id, "unpaid",
                                        (struct settlement){SETTLED_BY_RECORD, gate->now}));
    stay->state = STAY_INSIDE;
    stay->left = 0;
    stay->exit_lane[0] = '\0';
    return gate_exit_present(gate, bill, verdict);
}

/* The stay that a stored read booked out here, perhaps while the car of `read` stood waiting; or a
 * zeroed one. */
static gh_status find_stored_exit(const struct gate *gate, const struct read_row *read,
                                  struct read_row *stored, struct stay *stay)
{
    *stay = (struct stay){0};
    TRY(store_read_of_same_wait(gate->db, read, STANDS_SECONDS, true, stored));
    if (stored->id)
        TRY(store_stay_get(gate->db, stored->stay_id, stay));
    if (stay->state != STAY_ENDED || !text_equal(stay->exit_lane, gate->lane->name))
        *stay = (struct stay){0};
    return GH_OK;
}

gh_status gate_exit_cancel_stored_exit(const struct gate *gate, const struct read_row *read,
                                       const struct stay *own)
{
    struct db *db = gate->db;
    struct read_row stored, first;
    struct stay stay;
    struct ledger_sums sums;
    TRY(find_stored_exit(gate, read, &stored, &stay));
    if (!stay.id || stay.id == own->id || stay.entered || !own->entered)
        return GH_OK;
    TRY(store_read_get(db, read->first_id, &first));
    TRY(store_ledger_sums(db, stay.id, &sums));
    bool of_earlier_visit = stay.left < own->entered && stored.camera_time < first.camera_time;
    if (of_earlier_visit || sums.paid || sums.forgiven)
        return GH_OK;
    stay.state = STAY_CANCELLED;
    stay.left = 0;
    stay.exit_lane[0] = '\0';
    TRY(store_stay_save(db, &stay));
    struct settlement explained = {SETTLED_BY_RECORD, gate->now};
    TRY(store_exceptions_settle_of_stay(db, stay.id, "passage_unseen", explained));
    return store_exceptions_settle_of_stay(db, stay.id, "no_entry", explained);
}

/* The stay that the lane has just let out on a read of this very plate; or a zeroed one.
 */
static gh_status find_stay_read_alike(const struct gate *gate, const struct read_row *read,
                                      struct stay *stay)
{
    struct crossing_query lately = {gate->lane->name, true, gate->now, PLATE_JUST_LEFT_SECONDS};
    struct read_row before;
    TRY(store_read_last_at(gate->db, gate->lane->id, read->first_id, &before));
    if (before.outcome == READ_ADMITTED && before.stay_id && text_equal(before.plate, read->plate))
        return store_stay_get(gate->db, before.stay_id, stay);
    /* That read may have been a stored one. */
    for (unsigned rank = 0; rank < LAST_FEW; rank++) {
        TRY(store_stay_through(gate->db, &lately, rank, stay));
        TRY(store_read_get(gate->db, stay->exit_read, &before));
        if (!stay->id)
            break;
        if (text_equal(before.plate, read->plate))
            return GH_OK;
    }
    return find_stored_exit(gate, read, &before, stay);
}

/* If a plate matches no open stay exactly, what the lane knows of it is preferred to a near
 * match. */
static gh_status match_at_lane(const struct gate *gate, const struct read_row *read,
                               enum plate_match *match, struct stay *stay)
{
    const struct lane_memory *memory = gate->memory;
    struct stay known;
    TRY(plate_match_find(gate->db, gate->lane->lot_id, read, match, stay));
    if (*match == MATCH_EXACT)
        return GH_OK;
    /* The car has been given its stay, perhaps by the cashier, and has only been read again. */
    if (memory->phase == LANE_WAITING && memory->stay && memory->car == gate->plate) {
        TRY(store_stay_get(gate->db, memory->stay, &known));
        if (stay_is_running(&known)) {
            *match = MATCH_NEAR;
            *stay = known;
            return GH_OK;
        }
    }
    TRY(find_stay_read_alike(gate, read, &known));
    if (known.state != STAY_ENDED || !read->plate[0])
        return GH_OK;
    if (gate->now - known.left <= PLATE_JUST_LEFT_SECONDS) {
        *match = MATCH_JUST_LEFT;
        *stay = known;
        return GH_OK;
    }
    /* It has come in again unseen, or else it never left. */
    return gate_doubt_unwatched(gate, &known);
}

gh_status gate_exit_plate(const struct gate *gate, struct lane_verdict *verdict)
{
    struct read_row read;
    struct customer customer = {0};
    struct bill bill;
    enum plate_match match;
    TRY(gate_seen(gate, &read));
    TRY(match_at_lane(gate, &read, &match, &bill.stay));
    if (match == MATCH_UNSURE || (match == MATCH_NONE && !read.plate[0]))
        return gate_exit_hold(gate, &bill.stay, (struct lane_words){SAY_CALL_STAFF},
                              read.plate[0] ? "unsure_plate" : "no_plate", verdict);
    TRY(customer_add_plate(gate->db, &read, gate->now, &customer));
    if (match != MATCH_JUST_LEFT)
        return gate_exit_serve(gate, &customer, &bill, verdict);
    if (gate->lane->config.no_loops && text_equal(bill.stay.exit_lane, gate->lane->name))
        return serve_again(gate, &bill, verdict);
    return gate_exit_without_entry(gate, &customer, true, verdict);
}

/* A camera may have sent the waiting car's entry since its plate was read here. */
gh_status gate_exit_find_late_entry(const struct gate *gate, int64_t *stay_id)
{
    struct read_row read;
    struct stay stay;
    TRY(gate_seen(gate, &read));
    TRY(store_stay_open_by_plate(gate->db, gate->lane->lot_id, read.plate, 0, &stay));
    *stay_id = gate->memory->phase == LANE_WAITING ? stay.id : 0;
    return GH_OK;
}

/* A plate's exit is kept, since a camera may yet send the entry that it stored. */
gh_status gate_exit_keep_plate(const struct gate *gate, struct stay *stay)
{
    struct read_row read, stored;
    struct stay booked;
    struct bill bill = {.stay.lot_id = gate->lane->lot_id};
    TRY(gate_seen(gate, &read));
    if (gate->memory->phase != LANE_WAITING || !read.plate[0] ||
        text_equal(read.reason, WAITS_AS_LET_OUT))
        return GH_OK;
    TRY(find_stored_exit(gate, &read, &stored, &booked));
    if (booked.id && llabs(stored.camera_time - read.camera_time) <= STANDS_SECONDS)
        return GH_OK;
    if (booked.id)
        TRY(gate_doubt_unwatched(gate, &booked));
    TRY(customer_claim_by_plate(gate->db, &read, &bill.stay));
    bill.stay.exit_read = read.id;
    TRY(store_stay_save(gate->db, &bill.stay));
    TRY(bill_work_out(gate->db, gate->now, &bill));
    TRY(gate_exit_let_out(gate, &bill, &(struct opening){0}));
    *stay = bill.stay;
    return GH_OK;
}
