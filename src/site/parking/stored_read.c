/* A read that comes late opens nothing, but its car passed, and so it becomes part of a stay. */
#include <stdlib.h>

#include "base/text.h"
#include "site/parking/books.h"
#include "site/parking/customer.h"
#include "site/parking/incoming_read.h"
#include "site/parking/late_passage.h"
#include "site/parking/plate_match.h"
#include "store/parking/exceptions.h"

/* The camera's own time is believed if its clock was right at its last live read. */
static gh_status choose_time(struct late_passage *late, const struct read_row *read)
{
    struct read_row last;
    TRY(store_read_last_from(late->db, read->camera_id, &last));
    int64_t slow_by = last.camera_time ? last.time - last.camera_time : 0;
    bool clock_is_wrong = llabs(slow_by) > CLOCKS_DIFFER_SECONDS;
    int64_t time = read->camera_time + (clock_is_wrong ? slow_by : 0);
    bool is_possible = read->camera_time && time <= late->now + CLOCKS_DIFFER_SECONDS &&
                       time >= late->now - (int64_t)TARIFF_LONGEST_STAY_DAYS * SECONDS_PER_DAY;
    late->timeless = clock_is_wrong || !is_possible;
    late->time = is_possible ? MIN(time, late->now) : late->now;
    return GH_OK;
}

static gh_status is_same_car(const struct late_passage *late, const struct read_row *read,
                             const struct stay *stay, bool *same)
{
    bool exit = late->lane.config.exit;
    struct read_row other;
    TRY(store_read_get(late->db, exit ? stay->exit_read : stay->entry_read, &other));
    bool by_pair = other.id && other.camera_id != read->camera_id &&
                   plate_distance(other.plate, read->plate) != PLATE_UNLIKE;
    bool went_round = !exit && stay->left && stay->left < late->time;
    *same = !went_round && (by_pair || text_equal(stay->plate, read->plate) ||
                            text_equal(other.plate, read->plate));
    return GH_OK;
}

/* Finds the stay that already has this passage: from another read, from a card, or from a guard. */
static gh_status find_passage(const struct late_passage *late, const struct read_row *read,
                              struct stay *stay)
{
    struct crossing_query near = {late->lane.name, late->lane.config.exit, late->time,
                                  ONE_PASSAGE_SECONDS};
    for (unsigned rank = 0; read->plate[0]; rank++) {
        bool same;
        TRY(store_stay_through(late->db, &near, rank, stay));
        if (!stay->id)
            break;
        TRY(is_same_car(late, read, stay, &same));
        if (same)
            return GH_OK;
    }
    return late_passage_find_other_half(late->db, &near, false, stay);
}

/*
 * A car can stand at the barrier as an outage begins or ends, and so be read live as well. Gives
 * that read if the stored one adds no passage to it, and otherwise a zeroed one.
 */
static gh_status find_live_visit(const struct late_passage *late, const struct read_row *read,
                                 struct read_row *live)
{
    struct db *db = late->db;
    struct stay stay = {0};
    *live = (struct read_row){0};
    if (read->plate[0])
        TRY(store_read_about(db, read, STANDS_SECONDS, live));
    if (live->stay_id)
        TRY(store_stay_get(db, live->stay_id, &stay));
    if (!live->id)
        return GH_OK;
    bool by_camera = live->camera_id == read->camera_id && live->camera_time;
    int64_t after = by_camera ? read->camera_time - live->camera_time : read->time - live->time;
    bool admitted = live->outcome == READ_ADMITTED;
    bool went_round = !late->lane.config.exit && stay.left && stay.left < late->time;
    if (went_round || (after > 0 && !admitted)) {
        *live = (struct read_row){0};
        return GH_OK;
    }
    /* The camera may have opened by itself for a car that was told to wait. Or the car was still
     * there after its opening, which then never came. */
    bool in_doubt = admitted ? after > ONE_PASSAGE_SECONDS : after == 0;
    return in_doubt ? incoming_read_doubt_passage(db, &late->lane, late->now, live) : GH_OK;
}

/* What the camera's other reads say of a car that may have stood at the barrier for a while. */
struct same_wait {
    struct stay stay; /* Zeroed if they say nothing. */
    bool has_passed;  /* That stay has its passage at this lane already. */
    int64_t apart;    /* The seconds to the nearest of those reads. */
};

/* Whether a stay's plate passed the other way between two instants. */
static gh_status passed_other_way(const struct late_passage *late, const struct stay *stay,
                                  int64_t from, int64_t to, bool *passed)
{
    struct stay other;
    bool exit = late->lane.config.exit;
    TRY(exit ? store_stay_entered_by(late->db, stay, to, &other)
             : store_stay_left_from(late->db, stay, from, &other));
    *passed = other.id && (exit ? other.entered > from : other.left < to);
    return GH_OK;
}

static gh_status find_same_wait(const struct late_passage *late, const struct read_row *read,
                                struct same_wait *wait)
{
    bool exit = late->lane.config.exit, went_round;
    struct read_row other;
    struct stay *stay = &wait->stay;
    *wait = (struct same_wait){0};
    TRY(store_read_of_same_wait(late->db, read, STANDS_SECONDS, false, &other));
    if (!other.id)
        return GH_OK;
    TRY(store_stay_get(late->db, other.stay_id, stay));
    if (!text_equal(exit ? stay->exit_lane : stay->entry_lane, late->lane.name))
        return GH_OK;
    /* Even a wrong clock measures the time between two reads. */
    int64_t after = read->camera_time - other.camera_time;
    int64_t time = late->timeless ? other.time + after : late->time;
    int64_t passed = exit ? stay->left : stay->entered;
    TRY(passed_other_way(late, stay, MIN(time, passed), MAX(time, passed), &went_round));
    wait->apart = llabs(after);
    /* No car drives round in seconds, whatever a clock that was stepped makes of its stay. */
    wait->has_passed = !went_round || wait->apart <= ONE_PASSAGE_SECONDS;
    return GH_OK;
}

static gh_status doubt_stay(const struct late_passage *late, const struct stay *stay)
{
    return books_report_at_lane(
        late->db, stay,
        (struct parking_exception){"passage_unseen", late->now, .lane = late->lane.name});
}

/* The car stood here for long, or else it passed twice and the other way unseen. */
static gh_status doubt_second_passage(const struct late_passage *late, const struct stay *first,
                                      const struct stay *second)
{
    struct stay earlier = *second;
    if (late->lane.config.exit)
        TRY(doubt_stay(late, first));
    else if (first->entered < late->time) /* That entry may have moved to a stay of its own. */
        TRY(store_stay_entered_by(late->db, &late->fresh, late->time - 1, &earlier));
    return doubt_stay(late, earlier.id ? &earlier : second);
}

/* The lane's last car before the outage may have stood there for longer still. */
static gh_status doubt_last_car(const struct late_passage *late, const struct read_row *read)
{
    struct read_row last;
    TRY(store_read_last_until(late->db, late->lane.id, late->time, &last));
    if (last.outcome != READ_ADMITTED || last.camera_id != late->lane.device_id ||
        !text_equal(last.plate, read->plate))
        return GH_OK;
    return incoming_read_doubt_passage(late->db, &late->lane, late->now, &last);
}

static gh_status join(const struct late_passage *late, const struct read_row *read,
                      struct stay *stay)
{
    bool exit = late->lane.config.exit;
    int64_t *own = exit ? &stay->exit_read : &stay->entry_read;
    if (*own)
        return GH_OK;
    *own = read->id;
    if (!exit && read->plate[0] && !stay_has_plate(stay)) {
        text_copy(stay->plate, sizeof stay->plate, read->plate);
        stay->plate_is_note = false;
    }
    return store_stay_save(late->db, stay);
}

static gh_status file_entry(struct late_passage *late, const struct read_row *read,
                            struct stay *stay)
{
    struct db *db = late->db;
    struct customer customer = {0};
    struct read_row exit_read;
    TRY(late_passage_entry(late, stay));
    TRY(store_exceptions_adopt(db, stay));
    TRY(store_read_get(db, stay->exit_read, &exit_read));
    TRY(store_exceptions_settle_of_read(db, exit_read.first_id,
                                        (struct settlement){SETTLED_BY_RECORD, late->now}));
    TRY(customer_add_plate(db, read, late->time, &customer));
    if (!customer.barred)
        return GH_OK;
    return journal_exception(
        db, (struct journal_entry){
                .time = late->time, &late->lane, stay, .cause = "barred_plate", .alarm = true});
}

/* `served` is the stay that the lane gave this car while it waited, or a zeroed one. */
static gh_status file_exit(struct late_passage *late, const struct read_row *read,
                           const struct stay *served, struct stay *stay)
{
    enum plate_match match = MATCH_NONE;
    TRY(store_stay_entered_by(late->db, &late->fresh, late->time, stay));
    bool has_entry = stay->id && !stay->left;
    if (!has_entry && served->id && stay_is_running(served) && stay_has_plate(served)) {
        match = MATCH_NEAR;
        *stay = *served;
    } else if (!has_entry) {
        TRY(plate_match_find(late->db, late->lane.lot_id, read, &match, stay));
    }
    if (match == MATCH_NEAR && stay->entered <= late->time)
        text_copy(late->fresh.plate, PLATE_SIZE, stay->plate);
    TRY(late_passage_exit(late, 0, stay));
    return late_passage_save(late, stay);
}

static gh_status file_passage(struct late_passage *late, const struct read_row *read,
                              struct stay *stay)
{
    bool exit = late->lane.config.exit;
    struct same_wait wait;
    TRY(find_same_wait(late, read, &wait));
    if (wait.has_passed && wait.apart <= STANDS_SECONDS) {
        *stay = wait.stay;
        return wait.apart > ONE_PASSAGE_SECONDS ? doubt_stay(late, stay) : GH_OK;
    }
    TRY(doubt_last_car(late, read));
    /* The stay that the plate has now gives up its space on the pass to this one. */
    TRY(store_stay_open_by_plate(late->db, late->lane.lot_id, read->plate, 0, stay));
    late->fresh = (struct stay){stay->id, late->lane.lot_id};
    TRY(customer_claim_by_plate(late->db, read, &late->fresh));
    late->fresh.id = 0;
    TRY(exit ? file_exit(late, read, &wait.stay, stay) : file_entry(late, read, stay));
    if (wait.has_passed)
        TRY(doubt_second_passage(late, &wait.stay, stay));
    return journal_event(late->db, (struct journal_entry){exit ? EVENT_CAR_LEFT : EVENT_CAR_ENTERED,
                                                          late->time, &late->lane, stay,
                                                          .read = read, .cause = "offline"});
}

gh_status stored_read_file(struct db *db, const struct lane_row *lane, int64_t now,
                           struct incoming_read *incoming)
{
    struct read_row *read = &incoming->row;
    struct late_passage late = {db, *lane, .now = now};
    struct stay stay = {0};
    struct read_row live, back;
    TRY(choose_time(&late, read));
    read->time = late.time;
    TRY(store_read_add(db, read));
    late.read_id = read->id;

    TRY(find_live_visit(&late, read, &live));
    if (live.id)
        return store_read_conclude(db, read->id, READ_MERGED, "offline", live.stay_id);
    TRY(find_passage(&late, read, &stay));
    if (stay.id)
        TRY(join(&late, read, &stay));
    else if (read->plate[0])
        TRY(file_passage(&late, read, &stay));
    else
        TRY(journal_exception(db,
                              (struct journal_entry){
                                  .time = late.time, lane, .read = read, .cause = "stray_record"}));
    read->stay_id = stay.id;
    TRY(store_read_conclude(db, read->id, READ_NOTED, "offline", stay.id));
    /* The report that the car turned back may have arrived before this read. */
    TRY(store_read_by_camera_time(db, read, STANDS_SECONDS, &back));
    return back.id && stay.id ? incoming_read_doubt_passage(db, lane, now, read) : GH_OK;
}
