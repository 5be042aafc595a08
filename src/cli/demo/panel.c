#include "cli/demo/panel.h"

#include <inttypes.h>

#include "api/answers.h"
#include "base/text.h"
#include "cli/demo/building.h"
#include "cli/demo/car_park.h"
#include "cli/demo/plate_lot.h"
#include "rules/card_number.h"
#include "store/doors.h"
#include "store/parking/lanes.h"
#include "util/clock.h"

enum {
    LOCKING_MS = 8000, /* How long to wait for a door that somebody has just unlocked. */
    LOOK_MS = 50,
};

/* An operation is given its site and nothing else, and a process runs one demo. */
static const struct demo *running;

static gh_status find_simulated(struct op *op, int64_t device_id, const char **name)
{
    *name = demo_device_name(running, device_id);
    return *name ? GH_OK : FAIL(op->err, GH_CONFLICT, "the demo does not simulate that device");
}

static gh_status find_door(struct op *op, struct door_row *door, const char **board)
{
    TRY(op_read(op));
    TRY(op_finish(op, store_door_named(op->db, op_text(op, "door"), door)));
    return find_simulated(op, door->device_id, board);
}

static gh_status read_card(struct op *op, uint32_t *card)
{
    const char *text = op_text(op, "card");
    *card = 0;
    return text ? card_number_parse(text, CARD_FORMAT_AUTO, card, op->err) : GH_OK;
}

static gh_status swipe(struct op *op)
{
    struct door_row door;
    const char *board;
    uint32_t card;
    TRY(find_door(op, &door, &board));
    TRY(read_card(op, &card));
    return sim_runf(running->sim, &op->out, op->err, "%s swipe 0x%" PRIX32 " reader=%u", board,
                    card, reader_at(door.number, op_bool(op, "leaving")));
}

static gh_status wait_until_locked(struct op *op, const char *board, unsigned door)
{
    int64_t deadline_ms = clock_steady_ms() + LOCKING_MS;
    struct site_watch nothing = {0};
    do {
        json_t *shown;
        TRY(sim_runf(running->sim, &shown, op->err, "%s show", board));
        const json_t *state = json_array_get(json_object_get(shown, "doors"), door - 1);
        bool unlocked = json_is_true(json_object_get(state, "unlocked"));
        json_decref(shown);
        if (!unlocked)
            return GH_OK;
    } while (clock_steady_ms() < deadline_ms &&
             site_wait(op->site, &nothing, clock_steady_ms() + LOOK_MS));
    return FAIL_FIELD(op->err, GH_CONFLICT, "door",
                      "that door is unlocked, so it cannot be forced");
}

static gh_status force(struct op *op)
{
    struct door_row door;
    const char *board;
    TRY(find_door(op, &door, &board));
    TRY(wait_until_locked(op, board, door.number));
    TRY(sim_runf(running->sim, NULL, op->err, "%s open %u", board, door.number));
    return sim_runf(running->sim, NULL, op->err, "%s close %u", board, door.number);
}

static gh_status drive(struct op *op)
{
    struct lane_row lane;
    const char *device;
    uint32_t card;
    TRY(op_read(op));
    TRY(op_finish(op, store_lane_named(op->db, op_text(op, "lane"), &lane)));
    TRY(find_simulated(op, lane.device_id, &device));
    if (plate_lot_has_camera(device))
        return plate_lot_send_car(running->sim, device, op_text(op, "plate"), op->err);
    TRY(read_card(op, &card));
    if (lane.config.exit && !card)
        return FAIL_FIELD(op->err, GH_INVALID, "card", "a car needs a card to leave");
    const struct lot_plan *plan =
        &lot_plans[text_equal(device, lot_plans[YARD].device) ? YARD : BASEMENT];
    return car_park_send_car(running->sim, plan, lane.config.exit, card, op->err);
}

static gh_status move_cable(struct op *op, const char *verb)
{
    int64_t id = 0;
    const char *device;
    TRY(op_read(op));
    TRY(op_finish(op, demo_device_id(op->db, op_text(op, "device"), &id)));
    TRY(find_simulated(op, id, &device));
    return sim_runf(running->sim, NULL, op->err, "%s %s", device, verb);
}

static gh_status unplug(struct op *op)
{
    return move_cable(op, "unplug");
}

static gh_status plug(struct op *op)
{
    return move_cable(op, "plug");
}

/* clang-format off */
#define DOOR_FIELD   {"door", FIELD_NAME, "The door's name.", .required = true}
#define DEVICE_FIELD {"device", FIELD_NAME, "The device's name.", .required = true}
/* clang-format on */

static const struct route routes[] = {
    /* Its answer is the simulator's own, which depends on the kind of board. */
    {"POST", "/demo/swipe", FOR_EVERY_ROLE, swipe, "Show a card at a simulated door.",
     FIELDS(DOOR_FIELD, {"card", FIELD_CARD, "The card's number.", .required = true},
            {"leaving", FIELD_BOOL, "At its exit reader."}),
     .mode = OP_FREE},
    {"POST", "/demo/force", FOR_EVERY_ROLE, force, "Force a simulated door, and shut it again.",
     FIELDS(DOOR_FIELD), .mode = OP_FREE, .answer = &empty_answer},
    {"POST", "/demo/drive", FOR_EVERY_ROLE, drive, "Send a car to a simulated lane.",
     FIELDS({"lane", FIELD_NAME, "The lane's name.", .required = true},
            {"card", FIELD_CARD, "The driver's card. Without one, the driver presses the button."},
            {"plate", FIELD_TEXT, "At a camera: the car's plate. Without one, a new visitor.",
             .max = 32}),
     .mode = OP_FREE, .answer = &empty_answer},
    {"POST", "/demo/unplug", FOR_EVERY_ROLE, unplug, "Take a simulated device's link away.",
     FIELDS(DEVICE_FIELD), .mode = OP_FREE, .answer = &empty_answer},
    {"POST", "/demo/plug", FOR_EVERY_ROLE, plug, "Give a simulated device its link back.",
     FIELDS(DEVICE_FIELD), .mode = OP_FREE, .answer = &empty_answer},
    {0},
};

const struct route_group *const *panel_routes(const struct demo *demo)
{
    static const struct route_group group = {"demo", NULL, routes};
    static const struct route_group *const groups[] = {&group, NULL};
    running = demo;
    return groups;
}
