/* A device's lanes, kept in step with the store, and given their signals and their time. */
#include <stdlib.h>

#include "site/parking/running_lane.h"
#include "store/parking/lanes.h"
#include "store/parking/plate_reads.h"
#include "util/clock.h"

enum {
    BUSY_PAUSE_MS = 20,
    RESTING_PAUSE_MS = 1000,
};

struct lane_port *lane_port_of(const struct device *device)
{
    return *(struct lane_port **)device->state;
}

gh_status lane_port_start(struct device *device, bool decides, gh_error *err)
{
    struct lane_port *port = malloc(sizeof *port);
    if (!port)
        return FAIL_MEMORY(err);
    *port = (struct lane_port){driver_of(&device->row)->lanes, decides};
    *(struct lane_port **)device->state = port;
    return GH_OK;
}

void lane_port_stop(struct device *device)
{
    struct lane_port *port = lane_port_of(device);
    if (port)
        ARRAY_FREE(port);
    free(port);
    *(struct lane_port **)device->state = NULL;
}

/* A lane that is already running keeps what it knows. */
static struct running_lane lane_from(const struct lane_port *port, struct lane_row row)
{
    /* A controller that decides by itself tells nothing of the cars that its cameras admit. */
    row.config.no_loops = port->family->is_camera || (port->decides && row.has_cameras);
    row.config.watching = port->decides && !row.config.no_loops;
    row.config.barrier_loop &= port->family->barrier_loop;
    row.config.reports_changes = port->family->reports_changes;
    row.config.dispenser &= port->family->dispenser && !row.config.no_loops && !row.passes_only;
    for (size_t i = 0; i < port->count; i++) {
        if (port->items[i].row.id != row.id)
            continue;
        struct running_lane lane = port->items[i];
        lane.row = row;
        lane.machine.config = row.config;
        return lane;
    }
    return (struct running_lane){row, lane_start(row.config, row.memory, clock_steady_ms())};
}

/* With no loops, a lane that was in use before a restart may have its barrier up, and cannot tell.
 */
static gh_status assume_just_opened(struct db *db, struct running_lane *lane)
{
    struct read_row last;
    if (!lane->row.config.no_loops)
        return GH_OK;
    TRY(store_read_last_at(db, lane->row.id, INT64_MAX, &last));
    if (last.id)
        lane->machine.opened_at = clock_steady_ms();
    return GH_OK;
}

static gh_status take_up(struct db *db, struct lane_port *port, const struct lane_rows *rows)
{
    struct lane_port next = {port->family, port->decides, .loaded = true};
    gh_status status = GH_OK;
    if (rows->count && !ARRAY_RESERVE(&next, rows->count))
        return FAIL_MEMORY(db_error(db));
    for (; status == GH_OK && next.count < rows->count; next.count++) {
        next.items[next.count] = lane_from(port, rows->items[next.count]);
        if (!port->loaded)
            status = assume_just_opened(db, &next.items[next.count]);
    }
    if (status != GH_OK) {
        ARRAY_FREE(&next);
        return status;
    }
    ARRAY_FREE(port);
    *port = next;
    return GH_OK;
}

gh_status lane_port_reload(struct device *device, gh_error *err)
{
    struct db *db;
    struct lane_rows rows = {0};
    TRY(store_read(device->store, &db, err));
    gh_status status = store_lanes(db, device->row.id, &rows);
    if (status == GH_OK)
        status = take_up(db, lane_port_of(device), &rows);
    ARRAY_FREE(&rows);
    return store_finish(db, status);
}

static gh_status load_once(struct device *device, gh_error *err)
{
    return lane_port_of(device)->loaded ? GH_OK : lane_port_reload(device, err);
}

gh_status lane_port_find(struct device *device, int64_t lane_id, struct running_lane **lane,
                         gh_error *err)
{
    TRY(lane_port_reload(device, err));
    struct lane_port *port = lane_port_of(device);
    for (size_t i = 0; i < port->count; i++) {
        *lane = &port->items[i];
        if ((*lane)->row.id == lane_id)
            return GH_OK;
    }
    return FAIL(err, GH_NOT_FOUND, "the lane has been removed");
}

bool lane_port_place(const struct device *device, size_t index, struct lane_place *place)
{
    const struct lane_port *port = lane_port_of(device);
    if (index >= port->count)
        return false;
    *place = running_lane_place(&port->items[index]);
    return true;
}

gh_status lane_port_signal(struct device *device, unsigned address, struct lane_signal signal,
                           gh_error *err)
{
    TRY(load_once(device, err));
    struct lane_port *port = lane_port_of(device);
    signal.car = (uint32_t)signal.car; /* A reader may give more bits than any card's number has. */
    for (size_t i = 0; i < port->count; i++)
        if (port->items[i].row.address == address)
            return running_lane_signal(device, &port->items[i], &signal, err);
    return GH_OK;
}

static gh_status update_full_sign(struct device *device, struct running_lane *lane, gh_error *err)
{
    const struct lane_row *row = &lane->row;
    /* A controller that decides by itself reads no card at all while it is told "full". */
    bool full = row->lot_is_full && !(lane_port_of(device)->decides && row->lot_has_reserved);
    enum lane_reading wanted = full ? READING_ON : READING_OFF;
    if (row->config.exit || lane->full_sign == wanted)
        return GH_OK;
    lane->full_sign = wanted;
    return running_lane_perform(device, lane, (struct lane_action){ACTION_FULL, .on = full}, err);
}

gh_status lane_port_tick(struct device *device, gh_error *err)
{
    TRY(load_once(device, err));
    struct lane_port *port = lane_port_of(device);
    /* They take turns to go first, since a slow link may have room for only one lane's query. */
    size_t first = port->next_to_ask;
    for (size_t i = 0; i < port->count; i++) {
        size_t index = (first + i) % port->count;
        struct running_lane *lane = &port->items[index];
        struct lane_signal tick = {SIGNAL_TICK,
                                   !port->family->is_clear || port->family->is_clear(device)};
        int64_t sensed_at = lane->machine.sensed_at;
        TRY(running_lane_follow_opening(device, lane, false, err));
        TRY(running_lane_signal(device, lane, &tick, err));
        if (lane->machine.sensed_at != sensed_at)
            port->next_to_ask = index + 1;
        TRY(update_full_sign(device, lane, err));
    }
    return GH_OK;
}

int64_t lane_port_pause_ms(const struct device *device)
{
    const struct lane_port *port = lane_port_of(device);
    for (size_t i = 0; i < port->count; i++)
        if (!lane_at_rest(&port->items[i].machine))
            return BUSY_PAUSE_MS;
    return RESTING_PAUSE_MS;
}

void lane_port_link_lost(struct device *device)
{
    struct lane_port *port = lane_port_of(device);
    for (size_t i = 0; i < port->count; i++)
        running_lane_lose_link(device, &port->items[i]);
}

void lane_port_report_uncollected(struct device *device)
{
    device_report(device, (struct event){EVENT_DEVICE_FAULT, "not_collected", .alarm = true});
}
