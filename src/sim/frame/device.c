/* Making and finding devices, and keeping their accounts. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/frame/frame.h"

enum {
    ACCOUNT_LIMIT = 1000000, /* Entries. The older half is then forgotten. */
};

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_."

const struct sim_param sim_device_params[] = {
    {"name", SIM_TEXT, "What commands call the device."},
    {"link", SIM_TEXT,
     "Where it answers: udp, tcp or pty for a free one on this machine alone; udp://ADDRESS:PORT; "
     "tcp://ADDRESS:PORT; or the path that a new pty is to have.",
     .fallback = "udp"},
    {"baud", SIM_INT, "Pace the line at this speed; 0 is as fast as it goes.", .max = 921600},
    {"echo", SIM_FLAG, "Hand back what the host sends, as some RS-485 adapters do."},
    {"bus", SIM_TEXT, "Share the link of this device instead."},
    {0},
};

void *sim_state(const struct sim_device *device)
{
    return device->state;
}

const char *sim_name(const struct sim_device *device)
{
    return device->name;
}

struct sim_device *device_find(const struct sim *sim, const char *name)
{
    for (size_t i = 0; i < sim->devices.count; i++)
        if (text_equal(sim->devices.items[i]->name, name))
            return sim->devices.items[i];
    return NULL;
}

json_t *device_describe(const struct sim_device *device)
{
    const struct sim_family *family = device->family;
    json_t *row = json_pack("{ss ss ss sb}", "name", device->name, "family", family->name, "link",
                            device->port->link, "powered", device->powered);
    if (family->address)
        json_object_set_new(row, family->address, json_integer(device->address));
    return row;
}

static gh_status choose_name(const struct sim *sim, struct sim_device *device,
                             const struct sim_call *call)
{
    const char *name = sim_text(call, "name");
    if (!name) {
        size_t number = sim->devices.count;
        do
            text_format(device->name, sizeof device->name, "%s%zu", device->family->name, ++number);
        while (device_find(sim, device->name));
        return GH_OK;
    }
    if (!*name || name[strspn(name, NAME_CHARACTERS)] ||
        !text_copy(device->name, sizeof device->name, name))
        return FAIL_FIELD(call->err, GH_INVALID, "name",
                          "a simulated device's name is up to %d letters, digits and dashes",
                          SIM_NAME_SIZE - 1);
    if (device_find(sim, name) || command_is_reserved(name))
        return FAIL_FIELD(call->err, GH_CONFLICT, "name", "the name \"%s\" is taken", name);
    return GH_OK;
}

static gh_status join_bus(const struct sim *sim, struct sim_device *device,
                          const struct sim_call *call)
{
    const struct sim_device *other = device_find(sim, sim_text(call, "bus"));
    if (!other)
        return FAIL_FIELD(call->err, GH_NOT_FOUND, "bus", "no device is called \"%s\"",
                          sim_text(call, "bus"));
    if (!text_equal(other->family->name, device->family->name) || !device->family->address)
        return FAIL_FIELD(call->err, GH_INVALID, "bus", "a %s cannot share the link of a %s",
                          device->family->name, other->family->name);
    for (size_t i = 0; i < other->port->count; i++)
        if (other->port->items[i]->address == device->address)
            return FAIL_FIELD(call->err, GH_INVALID, device->family->address,
                              "%s on that link has %s %" PRId64 " already",
                              other->port->items[i]->name, device->family->address,
                              device->address);
    device->port = other->port;
    return GH_OK;
}

static gh_status set_up(struct sim *sim, struct sim_device *device, struct sim_call *call)
{
    const char *link = sim_text(call, "link");
    if (device->family->tcp_only && text_equal(link, "udp"))
        link = "tcp";
    TRY(choose_name(sim, device, call));
    if (sim_has(call, "bus"))
        TRY(join_bus(sim, device, call));
    else
        TRY(port_new(sim, link, &device->port, call->err));
    if (!ARRAY_RESERVE(device->port, 1) || !ARRAY_RESERVE(&sim->devices, 1) ||
        !(device->state = calloc(1, device->family->state_size)))
        return FAIL_MEMORY(call->err);
    time_start(device);
    return device->family->create(device, call);
}

/* Undoes a failed set_up: the device is on no list yet, but may have a new port and timers. */
static void abandon(struct sim *sim, struct sim_device *device)
{
    agenda_forget(sim, device);
    if (device->port && device->port->count == 0)
        port_free(sim->ports.items[--sim->ports.count]);
    device_free(device);
}

gh_status sim_device_add(struct sim *sim, const struct sim_family *family, struct sim_call *call)
{
    struct sim_device *device = malloc(sizeof *device);
    if (!device)
        return FAIL_MEMORY(call->err);
    *device = (struct sim_device){family, .powered = true};
    device->address = family->address ? sim_int(call, family->address) : 0;
    if (family->variant && device->address > family->last_address)
        device->family = family->variant;
    device->faults.rng.state = rng_next(&sim->seeds);
    gh_status status = set_up(sim, device, call);
    if (status != GH_OK) {
        abandon(sim, device);
        return status;
    }
    struct sim_port *port = device->port;
    port->items[port->count++] = sim->devices.items[sim->devices.count++] = device;
    line_configure(port, call);
    return sim_answer(call, device_describe(device));
}

static void forget_entries(struct sim_device *device, size_t count)
{
    char **entries = device->account.items;
    for (size_t i = 0; i < count; i++)
        free(entries[i]);
    device->account.count -= count;
    device->forgotten += count;
    if (device->account.count > 0)
        memmove(entries, entries + count, device->account.count * sizeof *entries);
}

void device_free(struct sim_device *device)
{
    if (device->state && device->family->destroy)
        device->family->destroy(device);
    forget_entries(device, device->account.count);
    ARRAY_FREE(&device->account);
    free(device->state);
    free(device);
}

void sim_note(struct sim_device *device, const char *what, json_t *details)
{
    const struct sim_config *config = &device->port->sim->config;
    char time[GH_DATETIME_TEXT_SIZE];
    if (device->account.count == ACCOUNT_LIMIT)
        forget_entries(device, ACCOUNT_LIMIT / 2);
    json_int_t number = (json_int_t)device->forgotten + (json_int_t)device->account.count + 1;
    json_t *entry = json_pack("{sI ss ss ss}", "n", number, "device", device->name, "time",
                              gh_datetime_format(sim_clock(device), time), "what", what);
    if (details)
        json_object_update_new(entry, details);
    char *text = json_dumps(entry, JSON_COMPACT);
    if (!text || !ARRAY_PUSH(&device->account, text))
        free(text);
    else if (config->observer)
        config->observer(config->context, entry);
    json_decref(entry);
}
