/* Defines the driver of the 34-byte boards. */
#include <string.h>

#include "rules/card_number.h"
#include "site/card_bits.h"
#include "site/drivers/door34/door34.h"
#include "site/drivers/door34/options/sync.h"
#include "site/drivers/door34/records/collector.h"

static gh_door_layout layout_set(const struct device_row *row)
{
    return gh_door_layout_named(device_setting_text(row, "layout", NULL));
}

static const char *layout_name(unsigned variant)
{
    return gh_door_layout_name(variant == DOOR34_CLASSIC ? GH_DOOR_CLASSIC : GH_DOOR_V80);
}

static unsigned likely_variant(const struct device_row *row)
{
    bool wide_readers = device_card_bits(row, CARD_BITS_WIEGAND34) == CARD_BITS_WIEGAND34;
    bool v80 = layout_set(row) == GH_DOOR_AUTO ? wide_readers : layout_set(row) == GH_DOOR_V80;
    return v80 ? DOOR34_V80 : DOOR34_CLASSIC;
}

struct discovery {
    board_found *found;
    void *context;
};

static void pass_find_on(void *context, unsigned serial, const gh_door_network *network,
                         const char *sender)
{
    const struct discovery *discovery = context;
    struct board_find find = {serial, sender};
    memcpy(find.mac, network->mac, sizeof find.mac);
    discovery->found(discovery->context, &find);
}

static gh_status discover(gh_link *link, board_found *found, void *context, gh_error *err)
{
    return gh_door_discover(link, pass_find_on, &(struct discovery){found, context}, err);
}

static gh_status poll_board(struct device *device, struct board_status *status, gh_error *err)
{
    gh_door_status theirs;
    TRY(gh_door_get_status(door34_of(device)->client, 0, &theirs, err));
    door34_of(device)->status = theirs;
    *status = (struct board_status){
        .clock = theirs.clock,
        .records = theirs.records,
        .entries_known = true,
        .entries = theirs.permissions,
        .unlocked_known = theirs.relays_known,
        .unlocked = theirs.relays,
        .sensors = theirs.sensors,
        .faults = theirs.faults,
        .fire_alarm =
            theirs.alarms & GH_DOOR_ALARM_FIRE ||
            gh_door_record_meaning(device->row.address, &theirs.record).kind == GH_DOOR_FIRE,
    };
    return door34_variant(device, &status->variant, err);
}

static gh_status set_clock(struct device *device, gh_datetime time, gh_error *err)
{
    return gh_door_set_time(door34_of(device)->client, time, err);
}

static gh_status open_door(struct device *device, unsigned door, gh_error *err)
{
    return gh_door_open(door34_of(device)->client, door, err);
}

static gh_status reset_alarm(struct device *device, gh_error *err)
{
    return gh_door_reset_alarm(door34_of(device)->client, err);
}

static const struct door_family family = {
    .limits = door34_limits,
    .layout_name = layout_name,
    .likely_variant = likely_variant,
    .count_doors = gh_door_count_doors,
    .discover = discover,
    .options = EVERY_OPTION,
    .most_tasks = GH_DOOR_MAX_TASKS,
    .plan_duty = &door_plan_duty,
    .poll = poll_board,
    .polled = door34_check_records,
    .set_clock = set_clock,
    .open = open_door,
    .reset_alarm = reset_alarm,
    .put_profile = door34_put_profile,
    .read_profile = door34_read_profile,
    .usual_write_ms = door34_usual_write_ms,
    .count_entries = door34_count_entries,
    .put_entry = door34_put_entry,
    .delete_entry = door34_delete_entry,
    .read_entries = door34_read_entries,
    .clear_entries = door34_clear_entries,
    .append_entry = door34_append_entry,
    .read_key = door34_read_key,
};

static gh_link_defaults link_defaults(const struct device_row *row)
{
    return gh_door_link_defaults(row->address);
}

static gh_status start(struct device *device, gh_error *err)
{
    board_of(device)->family = &family;
    return gh_door_new(device->link, device->row.address, layout_set(&device->row),
                       &door34_of(device)->client, err);
}

static void stop(struct device *device)
{
    gh_door_free(door34_of(device)->client);
}

static void presence(struct device *device, bool online)
{
    if (online)
        return;
    gh_door_forget(door34_of(device)->client);
    door34_of(device)->keying_checked = false;
}

static const struct duty *const duties[] = {
    BOARD_DUTIES,       &door_options_audit_duty, &door_plan_duty,    &door_modes_duty,
    &door_options_duty, &door_records_duty,       &door_backlog_duty, NULL,
};

/* clang-format off */
static const struct setting settings[] = {
    {"layout", SETTING_CHOICE, "Door board: its firmware's layout; detected unless given.",
     TEXT("Firmware"), .choices = SETTING_CHOICES(
         {"auto", TEXT("Detect")}, {"classic", TEXT("Classic")}, {"v80", "V80"})},
    {"card_bits", SETTING_INT,
     "Door board: how many bits of a card its readers give, 24 or 32 (not on classic boards).",
     TEXT("Card readers"), .min = 24, .max = 32, .choices = SETTING_CHOICES(
         {"24", "Wiegand 26"}, {"32", TEXT("Wiegand 34 (V80 only)")})},
    {"entries", SETTING_CHOICE,
     "Door board, v80: whether it keeps an entry for each of a card's doors; detected unless given.",
     TEXT("Entries on a V80 board"), .choices = SETTING_CHOICES({"auto", TEXT("Detect")},
         {"per_door", TEXT("One for each card and door")}, {"per_card", TEXT("One for each card")})},
    {"purge_at", SETTING_INT,
     "Door board: above this many records, the stored ones are deleted from it.",
     TEXT("Records to leave on the board"),
     TEXT("Above this count, stored ones are deleted from it."), .max = 1000000},
    BOARD_POLL_SETTING,
    {0},
};
/* clang-format on */

const struct driver door34_driver = {
    BOARD_DRIVER_FIELDS,
    .lowest_address = 1,
    .highest_address = GH_DOOR_ANY_SERIAL - 1,
    .settings = settings,
    .doors = &family,
    .link_defaults = link_defaults,
    .state_size = sizeof(struct door34),
    .start = start,
    .stop = stop,
    .presence = presence,
    .duties = duties,
};
