/* A read that comes late opens nothing, but its car passed, and so it becomes part of a stay. */
#include <stdlib.h>

#include "base/text.h"
#include "site/parking/customer.h"
#include "site/parking/filing.h"
#include "site/parking/plate_match.h"
#include "site/parking/read_intake.h"
#include "store/parking/exceptions.h"

/* The camera's own time is believed if its clock was right at its last live read. */
static gh_status choose_time(struct filing *filing, const struct read_row *read)
{
    struct read_row last;
    TRY(store_read_last_from(filing->db, read->camera_id, &last));
    int64_t slow_by = last.camera_time ? last.time - last.camera_time : 0;
    bool clock_is_wrong = llabs(slow_by) > CLOCKS_DIFFER_SECONDS;
    int64_t time = read->camera_time + (clock_is_wrong ? slow_by : 0);
    bool is_possible = read->camera_time && time <= filing->now + CLOCKS_DIFFER_SECONDS &&
                       time >= filing->now - (int64_t)TARIFF_LONGEST_STAY_DAYS * SECONDS_PER_DAY;
    filing->timeless = clock_is_wrong || !is_possible;
    filing->time = is_possible ? MIN(time, filing->now) : filing->now;
    return GH_OK;
}

static gh_status is_same_car(const struct filing *filing, const struct read_row *read,
                             const struct stay *stay, bool *same)
{
    bool exit = filing->lane.config.exit;
    struct read_row other;
    TRY(store_read_get(filing->db, exit ? stay->exit_read : stay->entry_read, &other));
    bool by_pair = other.id && other.camera_id != read->camera_id &&
                   plate_distance(other.plate, read->plate) != PLATE_UNLIKE;
    bool went_round = !exit && stay->left && stay->left < filing->time;
    *same = !went_round && (by_pair || text_equal(stay->plate, read->plate) ||
                            text_equal(other.plate, read->plate));
    return GH_OK;
}

/* Finds the stay that already has this passage: from another read, from a card, or from a guard. */
static gh_status find_passage(const struct filing *filing, const struct read_row *read,
                              struct stay *stay)
{
    struct crossing_query near = {filing->lane.name, filing->lane.config.exit, filing->time,
                                  ONE_PASSAGE_SECONDS};
    for (unsigned rank = 0; read->plate[0]; rank++) {
        bool same;
        TRY(store_stay_through(filing->db, &near, rank, stay));
        if (!stay->id)
            break;
        TRY(is_same_car(filing, read, stay, &same));
        if (same)
            return GH_OK;
    }
    return filing_find_other_half(filing->db, &near, false, stay);
}

/*
 * A car can stand at the barrier as an outage begins or ends, and so be read live as well. Gives
 * that read if the stored one adds no passage to it, and otherwise a zeroed one.
 */
static gh_status find_live_visit(const struct filing *filing, const struct read_row *read,
                                 struct read_row *live)
{
    struct db *db = filing->db;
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
    bool went_round = !filing->lane.config.exit && stay.left && stay.left < filing->time;
    if (went_round || (after > 0 && !admitted)) {
        *live = (struct read_row){0};
        return GH_OK;
    }
    /* The camera may have opened by itself for a car that was told to wait. Or the car was still
     * there after its opening, which then never came. */
    bool in_doubt = admitted ? after > ONE_PASSAGE_SECONDS : after == 0;
    return in_doubt ? intake_doubt_passage(db, &filing->lane, filing->now, live) : GH_OK;
}

/* The lane's last car before the outage may have stood there for longer still. */
static gh_status doubt_last_car(const struct filing *filing, const struct read_row *read)
{
    struct read_row last;
    TRY(store_read_last_until(filing->db, filing->lane.id, filing->time, &last));
    if (last.outcome != READ_ADMITTED || last.camera_id != filing->lane.device_id ||
        !text_equal(last.plate, read->plate))
        return GH_OK;
    return intake_doubt_passage(filing->db, &filing->lane, filing->now, &last);
}

static gh_status join(const struct filing *filing, const struct read_row *read, struct stay *stay)
{
    bool exit = filing->lane.config.exit;
    int64_t *own = exit ? &stay->exit_read : &stay->entry_read;
    if (*own)
        return GH_OK;
    *own = read->id;
    if (!exit && read->plate[0] && !stay_has_plate(stay)) {
        text_copy(stay->plate, sizeof stay->plate, read->plate);
        stay->plate_is_note = false;
    }
    return store_stay_save(filing->db, stay);
}

static gh_status file_entry(struct filing *filing, const struct read_row *read, struct stay *stay)
{
    struct db *db = filing->db;
    struct customer customer = {0};
    struct read_row exit_read;
    TRY(filing_entry(filing, stay));
    TRY(store_exceptions_adopt(db, stay));
    TRY(store_read_get(db, stay->exit_read, &exit_read));
    TRY(store_exceptions_settle_of_read(db, exit_read.first_id,
                                        (struct settlement){SETTLED_BY_RECORD, filing->now}));
    TRY(customer_add_plate(db, read, filing->time, &customer));
    if (!customer.barred)
        return GH_OK;
    return journal_exception(
        db, (struct journal_entry){
                .time = filing->time, &filing->lane, stay, .cause = "barred_plate", .alarm = true});
}

static gh_status file_exit(struct filing *filing, const struct read_row *read, struct stay *stay)
{
    enum plate_match match = MATCH_NONE;
    TRY(store_stay_entered_by(filing->db, &filing->fresh, filing->time, stay));
    if (!stay->id || stay->left)
        TRY(plate_match_find(filing->db, filing->lane.lot_id, read, &match, stay));
    if (match == MATCH_NEAR && stay->entered <= filing->time)
        text_copy(filing->fresh.plate, PLATE_SIZE, stay->plate);
    TRY(filing_exit(filing, 0, stay));
    return filing_save(filing, stay);
}

static gh_status file_passage(struct filing *filing, const struct read_row *read, struct stay *stay)
{
    bool exit = filing->lane.config.exit;
    TRY(doubt_last_car(filing, read));
    /* The stay that the plate has now gives up its space on the pass to this one. */
    TRY(store_stay_open_by_plate(filing->db, filing->lane.lot_id, read->plate, 0, stay));
    filing->fresh = (struct stay){stay->id, filing->lane.lot_id};
    TRY(customer_claim_by_plate(filing->db, read, &filing->fresh));
    filing->fresh.id = 0;
    TRY(exit ? file_exit(filing, read, stay) : file_entry(filing, read, stay));
    return journal_event(
        filing->db, (struct journal_entry){exit ? EVENT_CAR_LEFT : EVENT_CAR_ENTERED, filing->time,
                                           &filing->lane, stay, .read = read, .cause = "offline"});
}

gh_status stored_read_file(struct db *db, const struct lane_row *lane, int64_t now,
                           struct intake *intake)
{
    struct read_row *read = &intake->row;
    struct filing filing = {db, *lane, .now = now};
    struct stay stay = {0};
    struct read_row live, back;
    TRY(choose_time(&filing, read));
    read->time = filing.time;
    TRY(store_read_add(db, read));
    filing.read_id = read->id;

    TRY(find_live_visit(&filing, read, &live));
    if (live.id)
        return store_read_conclude(db, read->id, READ_MERGED, "offline", live.stay_id);
    TRY(find_passage(&filing, read, &stay));
    if (stay.id)
        TRY(join(&filing, read, &stay));
    else if (read->plate[0])
        TRY(file_passage(&filing, read, &stay));
    else
        TRY(journal_exception(
            db, (struct journal_entry){
                    .time = filing.time, lane, .read = read, .cause = "stray_record"}));
    read->stay_id = stay.id;
    TRY(store_read_conclude(db, read->id, READ_NOTED, "offline", stay.id));
    /* The report that the car turned back may have arrived before this read. */
    TRY(store_read_by_camera_time(db, read, STANDS_SECONDS, &back));
    return back.id && stay.id ? intake_doubt_passage(db, lane, now, read) : GH_OK;
}
