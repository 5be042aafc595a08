/* Handles a live read at its lane. A car is often read more than once, by one camera or by a
 * pair, so its reads are merged first, and the best one stands for the car. Only new information
 * goes on to the lane's state machine. */
#include <assert.h>

#include "base/text.h"
#include "site/parking/customer.h"
#include "site/parking/incoming_read.h"
#include "site/parking/late_passage.h"
#include "site/parking/plate_match.h"

enum {
    PAIR_SECONDS = 3, /* Between two cameras' reads of one car, or a record of its card. */
};

struct live_read {
    const struct gate *gate;
    const struct lane *machine;
    struct incoming_read *incoming;
    struct read_row *read;
    struct read_row last; /* The read that stands for the lane's last car. */
    struct stay last_stay;
};

static bool is_within(int64_t seconds, int64_t then, int64_t now)
{
    return now >= then && now - then <= seconds;
}

static car_id car_of(const struct read_row *read)
{
    return CAR_BY_PLATE | (car_id)read->first_id;
}

static bool last_is_at_reader(const struct live_read *live)
{
    return live->last.id && live->gate->plate == car_of(&live->last);
}

static bool last_was_let_through(const struct live_read *live)
{
    const struct stay *stay = &live->last_stay;
    return live->last.outcome == READ_ADMITTED && stay->id &&
           stay_is_running(stay) != live->gate->lane->config.exit && stay->state != STAY_CANCELLED;
}

/* A car that has been to the lot's other lane since its last read is a new arrival. */
static gh_status has_gone_round(const struct live_read *live, bool *round)
{
    const struct gate *gate = live->gate;
    struct stay open;
    *round = live->last.outcome == READ_ADMITTED && !last_was_let_through(live);
    if (*round || !gate->lane->config.exit || live->last.outcome != READ_ADMITTED)
        return GH_OK;
    TRY(store_stay_open_by_plate(gate->db, gate->lane->lot_id, live->read->plate, 0, &open));
    *round = open.id > live->last_stay.id && text_equal(open.plate, live->last_stay.plate);
    return GH_OK;
}

/* Whether an entry's read of its last car was held up for so long that the car has left meanwhile.
 * The camera took it before the car left, or too soon for any car to have driven round. */
static bool is_overtaken_by_exit(const struct live_read *live)
{
    const struct read_row *read = live->read, *last = &live->last;
    int64_t left = live->last_stay.left, after = read->camera_time - last->camera_time;
    return !live->gate->lane->config.exit && left && read->camera_time && last->camera_time &&
           read->camera_id == last->camera_id && read->plate[0] &&
           text_equal(read->plate, last->plate) && is_within(STANDS_SECONDS, left, read->time) &&
           after >= 0 && (after <= REPEAT_SECONDS || last->time + after < left);
}

/* Decides whether a read is of the lane's last car, or of a new arrival. */
static gh_status is_same_car(const struct live_read *live, bool *same)
{
    const struct read_row *read = live->read, *last = &live->last;
    bool round;
    *same = false;
    TRY(has_gone_round(live, &round));
    if (!last->id || round)
        return GH_OK;

    bool equal = read->plate[0] && text_equal(read->plate, last->plate);
    bool alike = !read->plate[0] || !last->plate[0] ||
                 plate_distance(read->plate, last->plate) != PLATE_UNLIKE;
    /* If the loop has stayed on, a similar plate is enough. With no loop, it must be the same. */
    bool still_there = last_is_at_reader(live) && (live->machine->config.no_loops ? equal : alike);
    bool repeated = equal && is_within(REPEAT_SECONDS, last->time, read->time);
    /* A pair of cameras see one car at the same moment, and either may misread it. */
    bool by_pair = alike && read->camera_id != last->camera_id &&
                   is_within(PAIR_SECONDS, last->time, read->time);
    *same = still_there || repeated || by_pair;
    return GH_OK;
}

/* Ranks a read by what the site knows of its plate. A misread is seldom a known plate. */
static gh_status rank_read(const struct live_read *live, const struct read_row *read,
                           unsigned *rank)
{
    const struct gate *gate = live->gate;
    struct customer customer = {0};
    struct stay stay;
    enum plate_match match = MATCH_NONE;
    if (gate->lane->config.exit)
        TRY(plate_match_find(gate->db, gate->lane->lot_id, read, &match, &stay));
    else
        TRY(customer_add_plate(gate->db, read, gate->now, &customer));
    *rank = read->plate[0] ? 1U + match + customer.by_plate + 2U * customer.barred : 0;
    return GH_OK;
}

static gh_status is_better(const struct live_read *live, bool *better)
{
    const struct read_row *read = live->read, *last = &live->last;
    unsigned rank, last_rank;
    /* The same plate again is worth asking about, unless its car has been let through. */
    *better = text_equal(read->plate, last->plate) && !last_was_let_through(live);
    if (text_equal(read->plate, last->plate) ||
        (last_was_let_through(live) && live->gate->lane->config.exit))
        return GH_OK;
    TRY(rank_read(live, read, &rank));
    TRY(rank_read(live, last, &last_rank));
    *better = rank != last_rank ? rank > last_rank : read->confidence > last->confidence;
    return GH_OK;
}

/* Gives the read to a stay that has been decided on already. */
static gh_status join(const struct live_read *live, int64_t stay_id, enum read_outcome outcome)
{
    const struct gate *gate = live->gate;
    struct stay stay;
    TRY(store_read_conclude(gate->db, live->read->id, outcome, NULL, stay_id));
    if (!gate->lane->config.exit)
        return gate_entry_join_plate(gate, stay_id, live->read);
    TRY(store_stay_get(gate->db, stay_id, &stay));
    stay.exit_read = live->read->id;
    return store_stay_save(gate->db, &stay);
}

/* The stay of the car at the reader, if its card, a press or an operator began it. */
static int64_t stay_by_other_means(const struct live_read *live)
{
    const struct lane *machine = live->machine;
    bool by_other_means =
        !car_is_plate(machine->memory.car) || machine->memory.phase == LANE_DISPENSING;
    return !machine->config.no_loops && by_other_means && lane_car_is_at_reader(machine)
               ? machine->memory.stay
               : 0;
}

static gh_status pass_on(const struct live_read *live, struct lane_signal *signal)
{
    int64_t stay_id = stay_by_other_means(live);
    bool admitted = live->machine->memory.phase >= LANE_ADMITTED;
    *signal = (struct lane_signal){SIGNAL_PLATE, stay_id != 0, .car = car_of(live->read)};
    return stay_id ? join(live, stay_id, admitted ? READ_ADMITTED : READ_WAITING) : GH_OK;
}

static gh_status merge(const struct live_read *live, struct lane_signal *signal)
{
    struct db *db = live->gate->db;
    struct read_row *read = live->read, before;
    const struct read_row *last = &live->last;
    bool better;
    assert(last->id);
    TRY(is_better(live, &better));
    TRY(store_read_last_from(db, read->camera_id, &before));
    live->incoming->open_again =
        before.opened && before.first_id == last->first_id && last_was_let_through(live) &&
        text_equal(before.plate, read->plate) && is_within(REPEAT_SECONDS, last->time, read->time);
    read->first_id = last->first_id;
    read->outcome = better ? READ_NOTED : READ_MERGED;
    TRY(store_read_add(db, read));
    if (!better)
        return GH_OK;
    TRY(store_read_conclude(db, last->id, READ_MERGED, NULL, last->stay_id));
    return last_was_let_through(live) ? join(live, last->stay_id, READ_ADMITTED)
                                      : pass_on(live, signal);
}

/* Whether another plate was read while the loop shows that a car known by its plate has not
 * moved. */
static bool is_out_of_turn(const struct live_read *live)
{
    const struct lane *machine = live->machine;
    const struct read_row *last = &live->last;
    return !machine->config.no_loops && last_is_at_reader(live) &&
           machine->passage != PASSAGE_ON_BOTH &&
           (last->stay_id || text_equal(last->reason, "barred"));
}

/* A controller that decides by itself may have admitted the car's card a moment ago. */
static gh_status find_recorded_card(const struct live_read *live, struct stay *stay)
{
    const struct gate *gate = live->gate;
    struct crossing_query near = {gate->lane->name, gate->lane->config.exit, gate->now,
                                  PAIR_SECONDS};
    *stay = (struct stay){0};
    if (!live->machine->config.no_loops)
        return GH_OK;
    return late_passage_find_other_half(gate->db, &near, false, stay);
}

static gh_status decide_arrival(const struct live_read *live, struct lane_signal *signal)
{
    const struct gate *gate = live->gate;
    const struct lane *machine = live->machine;
    struct stay recorded;
    bool same;
    if (is_overtaken_by_exit(live))
        return incoming_read_note(gate->db, gate->lane, "stale", live->incoming);
    TRY(is_same_car(live, &same));
    if (!same && is_out_of_turn(live))
        return incoming_read_note(gate->db, gate->lane, "lane_busy", live->incoming);
    live->read->live = true;
    if (same)
        return merge(live, signal);
    TRY(store_read_add(gate->db, live->read));
    TRY(find_recorded_card(live, &recorded));
    if (recorded.id)
        return join(live, recorded.id, READ_ADMITTED);
    /* A car that is on both loops has its plate past the camera, unless that has yet to read it. */
    if (machine->passage == PASSAGE_ON_BOTH && gate->plate) {
        *signal = (struct lane_signal){SIGNAL_PLATE, .car = car_of(live->read)};
        return GH_OK;
    }
    return pass_on(live, signal);
}

/* A camera resends a read that got no answer, so a prompt repeat gets the same answer as the
 * first. */
static gh_status decide_duplicate(const struct live_read *live)
{
    const struct gate *gate = live->gate;
    struct incoming_read *incoming = live->incoming;
    bool round;
    TRY(has_gone_round(live, &round));
    incoming->open_again = incoming->original.opened && !incoming->stale && !round &&
                           incoming->original.first_id == live->last.first_id &&
                           is_within(REPEAT_SECONDS, live->last.time, gate->now);
    return incoming->open_again
               ? GH_OK
               : incoming_read_doubt_reply(gate->db, gate->lane, gate->now, incoming);
}

static bool is_of_last_car(const struct live_read *live)
{
    const char *plate = live->read->plate, *last = live->last.plate;
    return text_equal(plate, last) || plate_is_near(plate, last);
}

/* A fake plate may be on another car, so a lane with no loops is no longer sure which one waits. */
static gh_status decide_fake(const struct live_read *live, struct lane_signal *signal)
{
    if (live->incoming->original.id)
        return GH_OK;
    if (live->machine->config.no_loops && !is_of_last_car(live))
        signal->kind = SIGNAL_LINK_LOST;
    return incoming_read_note(live->gate->db, live->gate->lane, "fake", live->incoming);
}

/* Loops are trusted over the camera about where a car has gone. With no loops, only this read
 * tells. */
static gh_status decide_turning_back(const struct live_read *live, struct lane_signal *signal)
{
    const struct gate *gate = live->gate;
    const struct read_row *read = live->read, *last = &live->last;
    struct read_row arrival = {0};
    if (live->incoming->original.id)
        return GH_OK;
    TRY(incoming_read_note(gate->db, gate->lane, READ_TURNED_BACK, live->incoming));
    if (!live->machine->config.no_loops)
        return GH_OK;
    bool is_last = is_of_last_car(live);
    if (is_last && last_is_at_reader(live)) {
        signal->kind = SIGNAL_PLATE_GONE;
        return GH_OK;
    }
    /* It has been booked as having passed: live, or from a read that the camera stored. */
    if (is_last && is_within(STANDS_SECONDS, last->time, gate->now))
        arrival = *last;
    else if (read->plate[0] && read->camera_time)
        TRY(store_read_by_camera_time(gate->db, read, -STANDS_SECONDS, &arrival));
    /* It may have stood for longer than that, as while its fee was argued over. */
    if (!arrival.id && is_last)
        arrival = *last;
    if (!arrival.id)
        TRY(store_read_of_same_wait(gate->db, read, 0, false, &arrival));
    bool booked =
        arrival.outcome == READ_MERGED || (arrival.stay_id && arrival.outcome != READ_WAITING);
    return booked ? incoming_read_doubt_passage(gate->db, gate->lane, gate->now, &arrival) : GH_OK;
}

gh_status live_read_decide(const struct gate *gate, const struct lane *machine,
                           struct incoming_read *incoming, struct lane_signal *signal)
{
    struct live_read live = {gate, machine, incoming, &incoming->row};
    *signal = (struct lane_signal){SIGNAL_NOTHING};
    TRY(incoming_read_begin(gate->db, gate->lane->id, gate->now, incoming));
    TRY(store_read_last_at(gate->db, gate->lane->id, INT64_MAX, &live.last));
    if (live.last.stay_id)
        TRY(store_stay_get(gate->db, live.last.stay_id, &live.last_stay));

    if (incoming->read->kind == PLATE_READ_TURNED_BACK)
        return decide_turning_back(&live, signal);
    if (incoming->read->kind == PLATE_READ_FAKE)
        return decide_fake(&live, signal);
    if (incoming->original.id)
        return decide_duplicate(&live);
    if (incoming->stale)
        return incoming_read_note(gate->db, gate->lane, "stale", incoming);
    return decide_arrival(&live, signal);
}
