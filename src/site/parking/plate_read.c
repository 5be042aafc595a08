/* Passes a read to its lane's worker, or straight to the store. */
#include "site/parking/plate_read.h"

#include "base/text.h"
#include "site/fleet.h"
#include "site/parking/books.h"
#include "site/parking/incoming_read.h"
#include "site/parking/running_lane.h"
#include "util/clock.h"

enum {
    READ_OPENS_FOR_MS = 5000 /* From when it began to arrive. */
};

_Static_assert((int)READ_KEY_SIZE == (int)PLATE_READ_KEY_SIZE, "a key is stored whole");
_Static_assert((int)READ_PICTURE_SIZE == (int)PICTURE_ID_SIZE, "a picture's id is stored whole");

struct delivery {
    struct incoming_read incoming;
    struct lane_row lane;
    int64_t open_by_ms;
    const struct lane *machine;
    struct plate_verdict *verdict;
};

gh_status incoming_read_begin(struct db *db, int64_t lane_id, int64_t now,
                              struct incoming_read *incoming)
{
    const struct plate_read *read = incoming->read;
    struct read_row *row = &incoming->row;
    *row = (struct read_row){.time = now,
                             .lane_id = lane_id,
                             .camera_id = row->camera_id,
                             .camera_time = read->camera_time,
                             .colour = read->colour,
                             .confidence = read->confidence};
    text_copy(row->plate, sizeof row->plate, read->plate);
    text_copy(row->picture, sizeof row->picture, read->picture);
    text_copy(row->closeup, sizeof row->closeup, read->closeup);
    bool turned_back = read->kind == PLATE_READ_TURNED_BACK;
    text_copy(row->camera_key, sizeof row->camera_key, turned_back ? READ_TURNED_BACK : read->key);
    bool can_be_told_apart = read->camera_time || (read->key[0] && !turned_back);
    return can_be_told_apart ? store_read_original(db, row, &incoming->original) : GH_OK;
}

gh_status incoming_read_note(struct db *db, const struct lane_row *lane, const char *why,
                             struct incoming_read *incoming)
{
    struct read_row *row = &incoming->row;
    text_copy(row->reason, sizeof row->reason, why);
    TRY(store_read_add(db, row));
    return journal_event(db, (struct journal_entry){EVENT_PLATE_READ, row->time, lane, .read = row,
                                                    .device_id = row->camera_id, .cause = why});
}

gh_status incoming_read_doubt_passage(struct db *db, const struct lane_row *lane, int64_t now,
                                      const struct read_row *read)
{
    struct read_row car = *read;
    struct stay stay;
    struct parking_exception doubt = {"passage_unseen", now, .lane = lane->name,
                                      .read_id = read->first_id};
    if (read->live)
        TRY(store_read_of_car(db, read->first_id, &car));
    /* Its entry may have been sent since it was read. */
    TRY(car.stay_id ? store_stay_get(db, car.stay_id, &stay)
                    : store_stay_open_by_plate(db, lane->lot_id, car.plate, 0, &stay));
    if (!stay.id)
        return books_report(db, &(struct stay){.lot_id = lane->lot_id}, doubt);
    return books_report_at_lane(db, &stay, doubt);
}

/*
 * The camera never heard the reply. If that was to open, the car may not have passed. And a camera
 * that has stored the read may have opened by itself, for a car that was told to wait.
 */
gh_status incoming_read_doubt_reply(struct db *db, const struct lane_row *lane, int64_t now,
                                    const struct incoming_read *incoming)
{
    const struct read_row *original = &incoming->original;
    bool left_alone = incoming->read->kind == PLATE_READ_STORED && original->live &&
                      original->camera_id == lane->device_id;
    return original->opened || left_alone ? incoming_read_doubt_passage(db, lane, now, original)
                                          : GH_OK;
}

static gh_status decide(const struct gate *gate, void *context, struct lane_signal *signal)
{
    struct delivery *delivery = context;
    struct incoming_read *incoming = &delivery->incoming;
    incoming->stale |= clock_steady_ms() >= delivery->open_by_ms;
    TRY(live_read_decide(gate, delivery->machine, incoming, signal));
    return incoming->open_again && incoming->row.id
               ? store_read_mark_opened(gate->db, incoming->row.id)
               : GH_OK;
}

static gh_status is_duplicate(struct device *device, struct delivery *delivery, bool *duplicate,
                              gh_error *err)
{
    struct db *db;
    TRY(store_read(device->store, &db, err));
    TRY(store_finish(db, incoming_read_begin(db, delivery->lane.id, 0, &delivery->incoming)));
    *duplicate = delivery->incoming.original.id != 0;
    return GH_OK;
}

static gh_status run_read(struct device *device, void *context, gh_error *err)
{
    struct delivery *delivery = context;
    struct incoming_read *incoming = &delivery->incoming;
    struct running_lane *lane;
    bool duplicate = false;
    TRY(lane_port_find(device, delivery->lane.id, &lane, err));
    if (lane->machine.config.watching)
        return FAIL(err, GH_UNSUPPORTED,
                    "the controller at '%s' decides by itself, and can only be told to open",
                    lane->row.name);
    const struct lane_family *family = lane_port_of(device)->family;
    gh_error problem;
    if (!family->is_camera)
        incoming->stale = !device_is_online(device) ||
                          (family->catch_up && family->catch_up(device, &problem) != GH_OK);
    /* An opening that still waits for the camera must not go to the car that has come since. */
    if (lane->machine.memory.phase == LANE_ADMITTED && family->opening)
        TRY(is_duplicate(device, delivery, &duplicate, err));
    TRY(running_lane_follow_opening(device, lane, !duplicate, err));

    bool by_reply = incoming->row.camera_id == device->row.id && !incoming->read->reply_cannot_open;
    struct lane_occasion occasion = {decide, delivery, delivery->open_by_ms,
                                     .reply = by_reply ? delivery->verdict : NULL};
    delivery->machine = &lane->machine;
    gh_status status = running_lane_decide(device, lane, &occasion, err);
    if (!occasion.committed) {
        *delivery->verdict = (struct plate_verdict){0};
        return status;
    }
    /* A barrier that could not be told is no reason for the camera to send the read again. */
    if (by_reply && incoming->open_again) {
        delivery->verdict->open = true;
        lane->machine.opened_at = clock_steady_ms();
    }
    return GH_OK;
}

static gh_status file_read(struct db *db, struct delivery *delivery)
{
    struct incoming_read *incoming = &delivery->incoming;
    const struct lane_row *lane = delivery->lane.id ? &delivery->lane : NULL;
    int64_t now = clock_now();
    TRY(incoming_read_begin(db, delivery->lane.id, now, incoming));
    /* The first copy came too late to open and was ignored, so its stored copy is still needed. */
    if (incoming->original.id && !text_equal(incoming->original.reason, "stale"))
        return lane ? incoming_read_doubt_reply(db, lane, now, incoming) : GH_OK;
    if (!lane || incoming->read->kind == PLATE_READ_FAKE)
        return incoming_read_note(db, lane, lane ? "fake" : "no_lane", incoming);
    return stored_read_file(db, lane, now, incoming);
}

static gh_status deliver(struct site *site, struct delivery *delivery, gh_error *err)
{
    const struct plate_read *read = delivery->incoming.read;
    struct db *db;
    *delivery->verdict = (struct plate_verdict){0};
    delivery->open_by_ms =
        (read->received_ms ? read->received_ms : clock_steady_ms()) + READ_OPENS_FOR_MS;
    if (read->kind == PLATE_READ_LINGERING)
        return GH_OK;
    bool is_at_lane = read->kind == PLATE_READ_LIVE || read->kind == PLATE_READ_TURNED_BACK ||
                      (read->kind == PLATE_READ_FAKE && !read->late);
    if (delivery->lane.id && is_at_lane)
        return fleet_order(&(struct op){site, .err = err}, delivery->lane.device_id, run_read,
                           delivery, err);
    TRY(store_write(site_store(site), &db, err));
    return store_finish(db, file_read(db, delivery));
}

gh_status plate_read_deliver(struct site *site, int64_t camera_id, const struct plate_read *read,
                             struct plate_verdict *verdict, gh_error *err)
{
    struct delivery delivery = {{read, .row.camera_id = camera_id}, .verdict = verdict};
    struct db *db;
    TRY(store_read(site_store(site), &db, err));
    TRY(store_finish(db, store_lane_of_camera(db, camera_id, &delivery.lane)));
    return deliver(site, &delivery, err);
}

gh_status plate_read_deliver_at(struct site *site, const struct lane_row *lane,
                                const struct plate_read *read, gh_error *err)
{
    struct plate_verdict verdict;
    return deliver(site, &(struct delivery){{read}, *lane, .verdict = &verdict}, err);
}
