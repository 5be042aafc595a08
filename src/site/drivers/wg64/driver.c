/* Defines the driver of the 64-byte boards. */
#include <string.h>

#include "rules/card_number.h"
#include "site/card_bits.h"
#include "site/drivers/wg64/cue.h"
#include "site/drivers/wg64/options/sync.h"
#include "site/drivers/wg64/wg64.h"
#include "util/clock.h"

enum {
    /* The status has no count of cards, so every few polls ask for that too. */
    POLLS_A_COUNT = 10,
    LEAST_COUNT_MS = 200,
    MOST_COUNT_MS = 2000,
    USUAL_WRITE_MS = 10,
    RETRY_SHORTCUTS_MS = 3600 * MS_PER_SECOND,
};

static const char *layout_name(unsigned variant)
{
    (void)variant;
    return "wg64";
}

/*
 * Different readers give different numbers for the same cards, so the site then treats the board as
 * new.
 */
static unsigned variant_of(const struct device_row *row)
{
    return device_card_bits(row, CARD_BITS_WIEGAND34) == CARD_BITS_WIEGAND34;
}

struct discovery {
    board_found *found;
    void *context;
};

static void pass_find_on(void *context, uint32_t serial, const gh_wg64_identity *identity,
                         const char *sender)
{
    const struct discovery *discovery = context;
    struct board_find find = {serial, sender};
    memcpy(find.mac, identity->mac, sizeof find.mac);
    discovery->found(discovery->context, &find);
}

static gh_status discover(gh_link *link, board_found *found, void *context, gh_error *err)
{
    return gh_wg64_discover(link, pass_find_on, &(struct discovery){found, context}, err);
}

void wg64_suspect_reset(struct device *device)
{
    wg64_restate_options(device);
    device_wake(device, &wg64_push_duty);
    wg64_of(device)->counted_ms = clock_steady_ms() - MOST_COUNT_MS;
    device_wake(device, &board_poll_duty);
}

static gh_status count_now_and_then(struct device *device, struct board_status *status,
                                    gh_error *err)
{
    struct wg64 *wg64 = wg64_of(device);
    int64_t since_ms = clock_steady_ms() - wg64->counted_ms;
    bool has_fewer_events = status->records < wg64->board.status.records;
    if (!has_fewer_events && since_ms < MOST_COUNT_MS &&
        (++wg64->polls_uncounted < POLLS_A_COUNT || since_ms < LEAST_COUNT_MS))
        return GH_OK;
    TRY(wg64_count_entries(device, &status->entries, err));
    status->entries_known = true;
    if (status->entries == 0 && wg64->cards_counted > 0)
        wg64_suspect_reset(device);
    wg64->cards_counted = status->entries;
    wg64->counted_ms = clock_steady_ms();
    wg64->polls_uncounted = 0;
    return GH_OK;
}

static gh_status poll_board(struct device *device, struct board_status *status, gh_error *err)
{
    gh_wg64_status theirs;
    TRY(gh_wg64_get_status(wg64_of(device)->client, &theirs, err));
    *status = (struct board_status){
        .variant = variant_of(&device->row),
        .clock = theirs.clock,
        .records = theirs.event.index,
        .unlocked_known = true,
        .unlocked = theirs.relays,
        .sensors = theirs.sensors,
        .faults = theirs.fault,
        .fire_known = true,
        .fire = theirs.inputs & GH_WG64_INPUT_FIRE,
    };
    TRY(count_now_and_then(device, status, err));
    wg64_of(device)->status = theirs;
    return GH_OK;
}

/* A board may have failed its test of features only because datagrams were lost. */
static void polled(struct device *device)
{
    struct wg64 *wg64 = wg64_of(device);
    if (clock_steady_ms() >= wg64->retry_shortcuts_ms) {
        wg64->retry_shortcuts_ms = clock_steady_ms() + RETRY_SHORTCUTS_MS;
        gh_wg64_try_again(wg64->client, GH_WG64_BATCHES);
        gh_wg64_try_again(wg64->client, GH_WG64_UPLOAD);
    }
    wg64_check_events(device);
}

static gh_status set_clock(struct device *device, gh_datetime time, gh_error *err)
{
    return gh_wg64_set_time(wg64_of(device)->client, time, err);
}

static gh_status open_door(struct device *device, unsigned door, gh_error *err)
{
    return gh_wg64_open(wg64_of(device)->client, door, NULL, err);
}

static gh_status reset_alarm(struct device *device, gh_error *err)
{
    return gh_wg64_reset_alarm(wg64_of(device)->client, err);
}

static double usual_write_ms(struct device *device)
{
    (void)device;
    return USUAL_WRITE_MS;
}

static const struct door_family family = {
    .limits = wg64_limits,
    .layout_name = layout_name,
    .likely_variant = variant_of,
    .count_doors = gh_wg64_count_doors,
    .discover = discover,
    .options = EVERY_OPTION,
    .most_tasks = WG64_MOST_TASKS,
    .plan_duty = &wg64_plan_duty,
    .check_options = wg64_check_options,
    .poll = poll_board,
    .polled = polled,
    .set_clock = set_clock,
    .open = open_door,
    .reset_alarm = reset_alarm,
    .put_profile = wg64_put_profile,
    .read_profile = wg64_read_profile,
    .usual_write_ms = usual_write_ms,
    .count_entries = wg64_count_entries,
    .put_entry = wg64_put_entry,
    .confirm_entry = wg64_confirm_entry,
    .delete_entry = wg64_delete_entry,
    .read_entries = wg64_read_entries,
    .replace_rate = wg64_replace_rate,
    .replace_step = wg64_replace_step,
};

static gh_link_defaults link_defaults(const struct device_row *row)
{
    (void)row;
    return gh_wg64_link_defaults();
}

/* A replacement board inherits the old board's options, so it must be able to hold them. */
static gh_status saved(struct op *op, const struct device_row *row)
{
    gh_link_defaults defaults = gh_wg64_link_defaults();
    gh_link_address address;
    struct board_sync before;
    struct options_plan plan;
    TRY(gh_link_parse(row->link, &defaults, &address, op->err));
    if (address.kind == GH_LINK_SERIAL)
        return FAIL_FIELD(
            op->err, GH_INVALID, "link",
            "a 64-byte board has no serial port: give udp://HOST or tcp://HOST:60000");
    TRY(store_board_get(op->db, row->id, &before));
    TRY(board_saved(op, row));
    if (before.serial == row->address)
        return GH_OK;
    gh_status status = options_plan_load(op->db, row, op->now, &plan);
    if (status == GH_OK && (status = wg64_check_options(&plan, op->err)) != GH_OK)
        gh_error_prefix(op->err, TEXT("change this option first"));
    options_plan_free(&plan);
    return status;
}

static gh_status start(struct device *device, gh_error *err)
{
    board_of(device)->family = &family;
    return gh_wg64_new(device->link, device->row.address, &wg64_of(device)->client, err);
}

static void stop(struct device *device)
{
    struct wg64 *wg64 = wg64_of(device);
    wg64_cue_stop(device);
    gh_wg64_free(wg64->client);
    ARRAY_FREE(&wg64->hidden);
    ARRAY_FREE(&wg64->upload);
}

static void presence(struct device *device, bool online)
{
    if (online)
        return;
    gh_wg64_forget(wg64_of(device)->client);
    wg64_restate_options(device);
}

static const struct duty *const duties[] = {
    BOARD_DUTIES,     &wg64_plan_duty,        &wg64_modes_duty,  &wg64_options_duty,
    &wg64_audit_duty, &wg64_parameters_duty,  &wg64_events_duty, &wg64_backlog_duty,
    &wg64_push_duty,  &wg64_card_format_duty, &wg64_fault_duty,  NULL,
};

/* clang-format off */
static const struct setting settings[] = {
    {"card_bits", SETTING_INT,
     "Door board: how many bits of a card its readers give, 24 or 32 (not on classic boards).",
     TEXT("Card readers"), .min = 24, .max = 32, .choices = SETTING_CHOICES(
         {"24", "Wiegand 26"}, {"32", "Wiegand 34"})},
    {"push", SETTING_CHOICE,
     "64-byte door board: whether it tells the server of each event at once. A board has only one "
     "listener, which if_free leaves with another program.",
     TEXT("Instant events"), TEXT("A board can tell only one computer."), .choices = SETTING_CHOICES(
         {"off", TEXT("Off: poll only")}, {"if_free", TEXT("On, unless another program has them")},
         {"take_over", TEXT("On, in place of any other program")})},
    {"push_port", SETTING_INT,
     "64-byte door board: the server's UDP port for those events; 60001 unless given.",
     TEXT("Port for instant events"), .min = 1024, .max = UINT16_MAX},
    BOARD_POLL_SETTING,
    {0},
};
/* clang-format on */

const struct driver wg64_driver = {
    .kind = DOOR_KIND,
    .address_field = "serial",
    .other_fields = (const char *const[]){"doors", NULL},
    .saved = saved,
    .describe = board_describe,
    .protocol = "wg64",
    .lowest_address = GH_WG64_FIRST_SERIAL,
    .highest_address = GH_WG64_LAST_SERIAL,
    .settings = settings,
    .doors = &family,
    .link_defaults = link_defaults,
    .state_size = sizeof(struct wg64),
    .start = start,
    .stop = stop,
    .presence = presence,
    .duties = duties,
};
