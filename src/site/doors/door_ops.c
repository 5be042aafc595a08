#include "site/doors/door_ops.h"

#include <inttypes.h>

#include "base/base.h"
#include "base/text.h"
#include "site/doors/board.h"
#include "site/doors/options/plan.h"
#include "site/fleet.h"
#include "store/door/areas.h"
#include "store/door/remote_openings.h"
#include "store/doors.h"
#include "util/clock.h"
#include "util/log.h"

/* Both clocks are read in whole seconds, and the board's a little before the poll ends. */
enum {
    OPENING_SLACK_SECONDS = 3
};

static json_t *settings_json(const struct door_row *door)
{
    return json_pack("{ss ss si ss ss?}", "name", door->name, "device", door->device, "number",
                     (int)door->number, "sensor", door->sensor, "area",
                     *door->area ? door->area : NULL);
}

json_t *door_json(struct site *site, const struct door_row *door)
{
    struct board_state board;
    bool online = fleet_shared(site, door->device_id, &board, sizeof board);
    unsigned bit = 1U << (door->number - 1);
    bool unlocked = board.unlocked & bit;
    bool open = (board.sensors & bit) != 0;
    bool unlocked_known = online && board.unlocked_known;
    bool open_known = online && board.polled && !text_equal(door->sensor, "none");
    if (text_equal(door->sensor, "inverted"))
        open = !open;

    json_t *shown = settings_json(door);
    json_t *state = json_pack("{sb so so}", "online", online, "unlocked",
                              unlocked_known ? json_boolean(unlocked) : json_null(), "open",
                              open_known ? json_boolean(open) : json_null());
    if (json_object_update_new(shown, state) == 0)
        return shown;
    json_decref(shown);
    return NULL;
}

/* `alarms` is as store_door_alarm_kinds() gives it. */
static json_t *door_with_alarms(struct site *site, const struct door_row *door, json_t *alarms)
{
    char id[24];
    text_format(id, sizeof id, "%" PRId64, door->id);
    json_t *shown = door_json(site, door), *kinds = json_object_get(alarms, id);
    if (json_object_set_new(shown, "alarms", kinds ? json_incref(kinds) : json_array()) == 0)
        return shown;
    json_decref(shown);
    return NULL;
}

static gh_status reply_doors(struct op *op, const struct door_rows *doors)
{
    json_t *alarms;
    TRY(store_door_alarm_kinds(op->db, &alarms));
    gh_status status = op_reply_list(op, json_array());
    for (size_t i = 0; status == GH_OK && i < doors->count; i++) {
        json_t *door = door_with_alarms(op->site, &doors->items[i], alarms);
        bool has_problem = json_array_size(json_object_get(door, "alarms")) > 0 ||
                           !json_is_true(json_object_get(door, "online"));
        if (has_problem || !op_bool(op, "problems"))
            status = op_add_item(op, door);
        else
            json_decref(door);
    }
    json_decref(alarms);
    return status;
}

static gh_status reply_door(struct op *op, const struct door_row *door)
{
    json_t *alarms;
    TRY(store_door_alarm_kinds(op->db, &alarms));
    json_t *shown = door_with_alarms(op->site, door, alarms);
    json_decref(alarms);
    return op_reply(op, shown);
}

gh_status door_show(struct op *op)
{
    static const char *const modes[] = {
        [DOOR_MODE_NONE] = "controlled",
        [DOOR_UNLOCKED] = "open",
        [DOOR_LOCKED] = "closed",
        [DOOR_CONTROLLED] = "controlled",
    };
    struct door_row door;
    struct door_state state;
    TRY(store_door_named(op->db, op_text(op, "name"), &door));
    TRY(door_state_load(op->db, &door, op->now, &state));
    TRY(reply_door(op, &door));
    return op_add_member(op, "mode", json_string(modes[state.mode]));
}

gh_status doors_list(struct op *op)
{
    struct door_rows doors = {0};
    gh_status status = store_doors_matching(op->db, op_text(op, "area"), op_text(op, "q"), &doors);
    if (status == GH_OK)
        status = reply_doors(op, &doors);
    ARRAY_FREE(&doors);
    return status;
}

gh_status door_show_settings(struct op *op)
{
    struct door_row door;
    gh_status status = store_door_named(op->db, op_text(op, "name"), &door);
    if (status == GH_NOT_FOUND && op_text(op, "new_name"))
        status = store_door_named(op->db, op_text(op, "new_name"), &door);
    return status == GH_OK ? op_reply(op, settings_json(&door)) : status;
}

gh_status door_change(struct op *op)
{
    struct door_row door;
    TRY(store_door_named(op->db, op_text(op, "name"), &door));
    op_take_text(op, "new_name", door.name, sizeof door.name);
    op_take_text(op, "sensor", door.sensor, sizeof door.sensor);
    TRY(store_door_save(op->db, &door));
    if (op_has(op, "area"))
        TRY(store_door_set_area(op->db, door.id, op_text(op, "area")));
    TRY(store_door_at(op->db, door.device_id, door.number, &door));
    return reply_door(op, &door);
}

struct open_order {
    const struct door_row *door;
    const char *who;
};

/*
 * The door has already opened, so on a full disk only the operator's name is lost from its event.
 */
static void note_opening(struct device *device, const struct remote_opening *opening)
{
    gh_error err;
    struct db *db;
    if (store_write_overdue(device->store, &db, &err) != GH_OK ||
        store_finish(db, store_remote_opening_add(db, opening)) != GH_OK)
        log_warning("%s: cannot note who opened a door: %s", device->row.name, err.message);
}

/*
 * This worker also collects the board's records, so the note is stored before the record arrives.
 */
static gh_status open_now(struct device *device, void *context, gh_error *err)
{
    const struct open_order *order = context;
    const struct board *board = board_of(device);
    struct remote_opening opening = {device->row.id, order->door->number, order->who,
                                     clock_now() - OPENING_SLACK_SECONDS};
    if (gh_datetime_valid(board->status.clock))
        opening.board_offset = gh_datetime_to_seconds(board->status.clock) - board->polled_at;

    gh_status status = board->family->open(device, opening.door, err);
    opening.latest = clock_now() + OPENING_SLACK_SECONDS;
    opening.answered = status == GH_OK;
    if (status == GH_OK || status == GH_UNSURE)
        note_opening(device, &opening);
    return status;
}

/*
 * A board gives the same answer whether or not it opens, so a door that would stay shut is refused
 * here.
 */
static gh_status find_door_to_open(struct op *op, struct door_row *door)
{
    struct door_state state;
    TRY(store_door_named(op->db, op_text(op, "name"), door));
    TRY(door_state_load(op->db, door, op->now, &state));
    if (state.mode == DOOR_LOCKED)
        return FAIL(op->err, GH_CONFLICT,
                    "%s is held closed: the site is locked down, or that is the door's mode",
                    door->name);
    return GH_OK;
}

gh_status door_open(struct op *op)
{
    struct door_row door;
    TRY(op_read(op));
    TRY(op_finish(op, find_door_to_open(op, &door)));
    TRY(fleet_order(op, door.device_id, open_now, &(struct open_order){&door, op->actor->name},
                    op->err));
    return op_reply(op, settings_json(&door));
}
