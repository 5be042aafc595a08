/* Handles a live read at its lane. A car is often read more than once, by one camera or by a
 * pair, so its reads are merged first, and the best one stands for the car. Only new information
 * goes on to the lane's state machine. */
#include <assert.h>

#include "base/text.h"
#include "site/parking/customer.h"
#include "site/parking/filing.h"
#include "site/parking/plate_match.h"
#include "site/parking/read_intake.h"

enum {
    PAIR_SECONDS = 3, /* Between two cameras' reads of one car, or a record of its card. */
};

struct weighing {
    const struct gate *gate;
    const struct lane *machine;
    struct intake *intake;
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

static bool last_is_at_reader(const struct weighing *weighing)
{
    return weighing->last.id && weighing->gate->plate == car_of(&weighing->last);
}

static bool last_was_let_through(const struct weighing *weighing)
{
    const struct stay *stay = &weighing->last_stay;
    return weighing->last.outcome == READ_ADMITTED && stay->id &&
           stay_is_running(stay) != weighing->gate->lane->config.exit &&
           stay->state != STAY_CANCELLED;
}

/* A car that has been to the lot's other lane since its last read is a new arrival. */
static gh_status has_gone_round(const struct weighing *weighing, bool *round)
{
    const struct gate *gate = weighing->gate;
    struct stay open;
    *round = weighing->last.outcome == READ_ADMITTED && !last_was_let_through(weighing);
    if (*round || !gate->lane->config.exit || weighing->last.outcome != READ_ADMITTED)
        return GH_OK;
    TRY(store_stay_open_by_plate(gate->db, gate->lane->lot_id, weighing->read->plate, 0, &open));
    *round = open.id > weighing->last_stay.id && text_equal(open.plate, weighing->last_stay.plate);
    return GH_OK;
}

/* Decides whether a read is of the lane's last car, or of a new arrival. */
static gh_status is_same_car(const struct weighing *weighing, bool *same)
{
    const struct read_row *read = weighing->read, *last = &weighing->last;
    bool round;
    *same = false;
    TRY(has_gone_round(weighing, &round));
    if (!last->id || round)
        return GH_OK;

    bool equal = read->plate[0] && text_equal(read->plate, last->plate);
    bool alike = !read->plate[0] || !last->plate[0] ||
                 plate_distance(read->plate, last->plate) != PLATE_UNLIKE;
    /* If the loop has stayed on, a similar plate is enough. With no loop, it must be the same. */
    bool still_there =
        last_is_at_reader(weighing) && (weighing->machine->config.no_loops ? equal : alike);
    bool repeated = equal && is_within(REPEAT_SECONDS, last->time, read->time);
    /* A pair of cameras see one car at the same moment, and either may misread it. */
    bool by_pair = alike && read->camera_id != last->camera_id &&
                   is_within(PAIR_SECONDS, last->time, read->time);
    *same = still_there || repeated || by_pair;
    return GH_OK;
}

/* Ranks a read by what the site knows of its plate. A misread is seldom a known plate. */
static gh_status rank_read(const struct weighing *weighing, const struct read_row *read,
                           unsigned *rank)
{
    const struct gate *gate = weighing->gate;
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

static gh_status is_better(const struct weighing *weighing, bool *better)
{
    const struct read_row *read = weighing->read, *last = &weighing->last;
    unsigned rank, last_rank;
    /* The same plate again is worth asking about, unless its car has been let through. */
    *better = text_equal(read->plate, last->plate) && !last_was_let_through(weighing);
    if (text_equal(read->plate, last->plate) ||
        (last_was_let_through(weighing) && weighing->gate->lane->config.exit))
        return GH_OK;
    TRY(rank_read(weighing, read, &rank));
    TRY(rank_read(weighing, last, &last_rank));
    *better = rank != last_rank ? rank > last_rank : read->confidence > last->confidence;
    return GH_OK;
}

/* Gives the read to a stay that has been decided on already. */
static gh_status join(const struct weighing *weighing, int64_t stay_id, enum read_outcome outcome)
{
    const struct gate *gate = weighing->gate;
    struct stay stay;
    TRY(store_read_conclude(gate->db, weighing->read->id, outcome, NULL, stay_id));
    if (!gate->lane->config.exit)
        return gate_entry_join_plate(gate, stay_id, weighing->read);
    TRY(store_stay_get(gate->db, stay_id, &stay));
    stay.exit_read = weighing->read->id;
    return store_stay_save(gate->db, &stay);
}

/* The stay of the car at the reader, if its card, a press or an operator began it. */
static int64_t stay_by_other_means(const struct weighing *weighing)
{
    const struct lane *machine = weighing->machine;
    bool by_other_means =
        !car_is_plate(machine->memory.car) || machine->memory.phase == LANE_DISPENSING;
    return !machine->config.no_loops && by_other_means && lane_car_is_at_reader(machine)
               ? machine->memory.stay
               : 0;
}

static gh_status pass_on(const struct weighing *weighing, struct lane_signal *signal)
{
    int64_t stay_id = stay_by_other_means(weighing);
    bool admitted = weighing->machine->memory.phase >= LANE_ADMITTED;
    *signal = (struct lane_signal){SIGNAL_PLATE, stay_id != 0, .car = car_of(weighing->read)};
    return stay_id ? join(weighing, stay_id, admitted ? READ_ADMITTED : READ_WAITING) : GH_OK;
}

static gh_status merge(const struct weighing *weighing, struct lane_signal *signal)
{
    struct db *db = weighing->gate->db;
    struct read_row *read = weighing->read, before;
    const struct read_row *last = &weighing->last;
    bool better;
    assert(last->id);
    TRY(is_better(weighing, &better));
    TRY(store_read_last_from(db, read->camera_id, &before));
    weighing->intake->open_again =
        before.opened && before.first_id == last->first_id && last_was_let_through(weighing) &&
        text_equal(before.plate, read->plate) && is_within(REPEAT_SECONDS, last->time, read->time);
    read->first_id = last->first_id;
    read->outcome = better ? READ_NOTED : READ_MERGED;
    TRY(store_read_add(db, read));
    if (!better)
        return GH_OK;
    TRY(store_read_conclude(db, last->id, READ_MERGED, NULL, last->stay_id));
    return last_was_let_through(weighing) ? join(weighing, last->stay_id, READ_ADMITTED)
                                          : pass_on(weighing, signal);
}

/* Whether another plate was read while the loop shows that a car known by its plate has not
 * moved. */
static bool is_out_of_turn(const struct weighing *weighing)
{
    const struct lane *machine = weighing->machine;
    const struct read_row *last = &weighing->last;
    return !machine->config.no_loops && last_is_at_reader(weighing) &&
           machine->passage != PASSAGE_ON_BOTH &&
           (last->stay_id || text_equal(last->reason, "barred"));
}

/* A controller that decides by itself may have admitted the car's card a moment ago. */
static gh_status find_recorded_card(const struct weighing *weighing, struct stay *stay)
{
    const struct gate *gate = weighing->gate;
    struct crossing_query near = {gate->lane->name, gate->lane->config.exit, gate->now,
                                  PAIR_SECONDS};
    *stay = (struct stay){0};
    if (!weighing->machine->config.no_loops)
        return GH_OK;
    return filing_find_other_half(gate->db, &near, false, stay);
}

static gh_status weigh_arrival(const struct weighing *weighing, struct lane_signal *signal)
{
    const struct gate *gate = weighing->gate;
    const struct lane *machine = weighing->machine;
    struct stay recorded;
    bool same;
    TRY(is_same_car(weighing, &same));
    if (!same && is_out_of_turn(weighing))
        return intake_note(gate->db, gate->lane, "lane_busy", weighing->intake);
    weighing->read->live = true;
    if (same)
        return merge(weighing, signal);
    TRY(store_read_add(gate->db, weighing->read));
    TRY(find_recorded_card(weighing, &recorded));
    if (recorded.id)
        return join(weighing, recorded.id, READ_ADMITTED);
    /* A car that is on both loops has its plate past the camera, unless that has yet to read it. */
    if (machine->passage == PASSAGE_ON_BOTH && gate->plate) {
        *signal = (struct lane_signal){SIGNAL_PLATE, .car = car_of(weighing->read)};
        return GH_OK;
    }
    return pass_on(weighing, signal);
}

/* A camera resends a read that got no answer, so a prompt repeat gets the same answer as the
 * first. */
static gh_status weigh_duplicate(const struct weighing *weighing)
{
    const struct gate *gate = weighing->gate;
    struct intake *intake = weighing->intake;
    bool round;
    TRY(has_gone_round(weighing, &round));
    intake->open_again = intake->original.opened && !intake->stale && !round &&
                         intake->original.first_id == weighing->last.first_id &&
                         is_within(REPEAT_SECONDS, weighing->last.time, gate->now);
    return intake->open_again ? GH_OK : intake_doubt_reply(gate->db, gate->lane, gate->now, intake);
}

static bool is_of_last_car(const struct weighing *weighing)
{
    const char *plate = weighing->read->plate, *last = weighing->last.plate;
    return text_equal(plate, last) || plate_is_near(plate, last);
}

/* A fake plate may be on another car, so a lane with no loops is no longer sure which one waits. */
static gh_status weigh_fake(const struct weighing *weighing, struct lane_signal *signal)
{
    if (weighing->intake->original.id)
        return GH_OK;
    if (weighing->machine->config.no_loops && !is_of_last_car(weighing))
        signal->kind = SIGNAL_LINK_LOST;
    return intake_note(weighing->gate->db, weighing->gate->lane, "fake", weighing->intake);
}

/* Loops are trusted over the camera about where a car has gone. With no loops, only this read
 * tells. */
static gh_status weigh_turning_back(const struct weighing *weighing, struct lane_signal *signal)
{
    const struct gate *gate = weighing->gate;
    const struct read_row *read = weighing->read, *last = &weighing->last;
    struct read_row arrival = {0};
    if (weighing->intake->original.id)
        return GH_OK;
    TRY(intake_note(gate->db, gate->lane, READ_TURNED_BACK, weighing->intake));
    if (!weighing->machine->config.no_loops)
        return GH_OK;
    bool is_last = is_of_last_car(weighing);
    if (is_last && last_is_at_reader(weighing)) {
        signal->kind = SIGNAL_PLATE_GONE;
        return GH_OK;
    }
    /* It has been booked as having passed: live, or from a read that the camera stored. */
    if (is_last && is_within(STANDS_SECONDS, last->time, gate->now))
        arrival = *last;
    else if (read->plate[0] && read->camera_time)
        TRY(store_read_by_camera_time(gate->db, read, -STANDS_SECONDS, &arrival));
    bool booked =
        arrival.outcome == READ_MERGED || (arrival.stay_id && arrival.outcome != READ_WAITING);
    return booked ? intake_doubt_passage(gate->db, gate->lane, gate->now, &arrival) : GH_OK;
}

gh_status live_read_weigh(const struct gate *gate, const struct lane *machine,
                          struct intake *intake, struct lane_signal *signal)
{
    struct weighing weighing = {gate, machine, intake, &intake->row};
    *signal = (struct lane_signal){SIGNAL_NOTHING};
    TRY(intake_begin(gate->db, gate->lane->id, gate->now, intake));
    TRY(store_read_last_at(gate->db, gate->lane->id, INT64_MAX, &weighing.last));
    if (weighing.last.stay_id)
        TRY(store_stay_get(gate->db, weighing.last.stay_id, &weighing.last_stay));

    if (intake->read->kind == PLATE_READ_TURNED_BACK)
        return weigh_turning_back(&weighing, signal);
    if (intake->read->kind == PLATE_READ_FAKE)
        return weigh_fake(&weighing, signal);
    if (intake->original.id)
        return weigh_duplicate(&weighing);
    if (intake->stale)
        return intake_note(gate->db, gate->lane, "stale", intake);
    return weigh_arrival(&weighing, signal);
}
