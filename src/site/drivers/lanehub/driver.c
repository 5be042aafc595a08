/* The lane hub's driver: its settings, its start and its stop. */
#include "base/base.h"
#include "base/text.h"
#include "site/drivers/lanehub/hub.h"

enum {
    CARD_BITS = 24,
    LONGEST_GAP_MS = 500,
    USUAL_STALL_MS = 1000,
    LEAST_STALL_MS = 500,
    LONGEST_STALL_MS = 60000,
};

static gh_status place_lane(struct op *op, const struct device_row *device, struct lane_row *lane)
{
    (void)device;
    int64_t address = op_int(op, "address", GH_LANEHUB_ADDRESS);
    if (address == GH_LANEHUB_ADDRESS)
        return FAIL_FIELD(op->err, GH_INVALID, "address",
                          "give the lane's address on the hub; 128 is the hub's own");
    lane->address = (unsigned)address;
    lane->config.dispenser = lane->config.barrier_loop = true;
    return GH_OK;
}

static const struct lane_family family = {
    .card_bits = CARD_BITS,
    .barrier_loop = true,
    .dispenser = true,
    .reports_changes = true,
    .place = place_lane,
    .perform = hub_perform,
    .catch_up = hub_catch_up,
    .is_clear = hub_is_clear,
};

static gh_link_defaults link_defaults(const struct device_row *row)
{
    (void)row;
    return gh_lanehub_link_defaults;
}

static gh_status start(struct device *device, gh_error *err)
{
    struct hub *hub = device->state;
    bool of_2014 = text_equal(device_setting_text(&device->row, "firmware", NULL), "2014");
    hub->firmware = of_2014 ? GH_LANEHUB_2014 : GH_LANEHUB_DRAFT;
    gh_lanehub_options options = {hub->firmware, device_setting_bool(&device->row, "strict")};
    TRY(gh_lanehub_new(device->link, &options, &hub->client, err));
    hub->gap_ms = device_setting_int(&device->row, "gap_ms", 0);
    hub->stall_ms = device_setting_int(&device->row, "stall_ms", USUAL_STALL_MS);
    gh_lanehub_set_gap(hub->client, (unsigned)hub->gap_ms);
    return lane_port_start(device, false, err);
}

static void stop(struct device *device)
{
    struct hub *hub = device->state;
    lane_port_stop(device);
    gh_lanehub_free(hub->client);
    ARRAY_FREE(&hub->waiting);
    ARRAY_FREE(&hub->outbox);
}

static gh_status follow_lanes(struct device *device, void *state, gh_error *err)
{
    (void)state;
    TRY(lane_port_reload(device, err));
    device_wake(device, &lanehub_listen_duty);
    return GH_OK;
}

static const struct duty lanehub_lanes_duty = {
    .name = "lanes",
    .priority = PRIORITY_PERSON,
    .topics = LANE_PORT_TOPICS,
    .offline_too = true,
    .syncs = true,
    .step = follow_lanes,
};

static const struct duty *const duties[] = {
    &lanehub_listen_duty,
    &lanehub_lanes_duty,
    &lanehub_clock_duty,
    NULL,
};

/* clang-format off */
static const struct setting settings[] = {
    {"firmware", SETTING_CHOICE, "Lane hub: its firmware; draft unless given.", TEXT("Firmware"),
     TEXT("It must be right: the two report a loop in opposite ways."),
     .choices = SETTING_CHOICES({"draft", TEXT("Draft")}, {"2014", "2014"})},
    {"strict", SETTING_BOOL, "Lane hub: refuse frames whose sum is wrong.",
     TEXT("Refuse frames whose checksum is wrong")},
    {"gap_ms", SETTING_INT, "Lane hub: the least time between two frames; none unless given.",
     TEXT("Milliseconds between frames"),
     TEXT("For a hub that misses frames that follow each other closely. An open goes first."),
     .max = LONGEST_GAP_MS},
    {"stall_ms", SETTING_INT,
     "Lane hub: a server that is held up for longer has lost the link; 1000 unless given.",
     TEXT("Milliseconds of delay that count as a lost link"),
     TEXT("A card that has waited longer opens nothing. Left empty, 1000."),
     .min = LEAST_STALL_MS, .max = LONGEST_STALL_MS},
    {0},
};
/* clang-format on */

const struct driver lanehub_driver = {
    .kind = "lanehub",
    .settings = settings,
    .card_bits = CARD_BITS,
    .lanes = &family,
    .link_defaults = link_defaults,
    .speaks_unasked = true,
    .state_size = sizeof(struct hub),
    .start = start,
    .stop = stop,
    .duties = duties,
};
