/* The line between host and devices: finding frames, keeping to a baud rate, and going wrong. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/caller.h"
#include "sim/frame/frame.h"
#include "util/clock.h"

enum {
    BITS_PER_CHARACTER = 10, /* With the start and stop bits. */
    US_PER_MS = 1000,
    US_PER_SECOND = 1000000,
    ABANDON_MS = 250, /* Half a frame is forgotten after this long a silence. */
};

/* Takes the line for `size` bytes as soon as it is free. Returns when the last has passed. */
static int64_t occupy(struct sim_port *port, size_t size)
{
    int64_t now = clock_steady_ms();
    if (port->baud == 0)
        return now;
    int64_t us = (int64_t)size * BITS_PER_CHARACTER * US_PER_SECOND / port->baud;
    port->free_at_us = MAX(port->free_at_us, now * US_PER_MS) + us;
    port->busy_us += us;
    return (port->free_at_us + US_PER_MS - 1) / US_PER_MS;
}

static void send_at(struct sim *sim, const struct sim_peer *to, int64_t due_ms,
                    const uint8_t *bytes, size_t size)
{
    uint8_t *copy = malloc(size);
    if (copy)
        agenda_add(sim, (struct sim_job){due_ms, .peer = *to, memcpy(copy, bytes, size), size});
}

/* Counts a fault if it strikes. */
static bool strikes(struct sim_faults *faults, unsigned percent, uint64_t *count)
{
    bool struck = percent > 0 && rng_percent(&faults->rng, percent);
    *count += struck;
    return struck;
}

static bool is_to_be_lost(struct sim_loss *loss, const uint8_t *frame, size_t size)
{
    if (loss->count == 0 || !memmem(frame, size, loss->match, loss->match_size))
        return false;
    if (loss->skip > 0) {
        loss->skip--;
        return false;
    }
    loss->count--;
    return true;
}

void wire_deliver(struct sim_device *device, const uint8_t *frame, size_t size)
{
    const struct sim_family *family = device->family;
    struct sim_faults *faults = &device->faults;
    if (!device->powered || (family->addressed && !family->addressed(device, frame, size)))
        return;
    device->counts.frames_in++;
    device->counts.bytes_in += size;
    bool lost = is_to_be_lost(&device->loss, frame, size);
    device->loss.striking = lost && !device->loss.request;
    if (lost && device->loss.request)
        faults->unheard++;
    else if (!strikes(faults, faults->deaf, &faults->unheard))
        family->receive(device, frame, size);
}

/* The devices on one link may speak two protocols, whose frames start differently. */
static gh_scan scan_for_any(const struct sim_port *port, const uint8_t *bytes, size_t size,
                            bool quiet, size_t *length, const struct sim_family **family)
{
    gh_scan found = GH_SCAN_NOISE;
    for (size_t i = 0; found == GH_SCAN_NOISE && i < port->count; i++) {
        if (*family != port->items[i]->family) {
            *family = port->items[i]->family;
            found = (*family)->scan(NULL, bytes, size, quiet, length);
        }
    }
    return found;
}

static void take_frames(struct sim_channel *channel, bool quiet)
{
    struct sim_port *port = channel->port;
    struct buffer *input = &channel->input;
    size_t at = 0;
    while (at < input->size) {
        const uint8_t *front = (const uint8_t *)input->bytes + at;
        size_t length = 1, left = input->size - at;
        const struct sim_family *family = NULL;
        gh_scan found = scan_for_any(port, front, left, quiet, &length, &family);
        if (found == GH_SCAN_MORE && !quiet && left < SIM_FRAME_MAX)
            break;
        length = found == GH_SCAN_MORE ? 1 : MIN(MAX(length, 1), left);
        port->counts.frames_in += found == GH_SCAN_FRAME;
        channel->frames += found == GH_SCAN_FRAME;
        for (size_t i = 0; found == GH_SCAN_FRAME && i < port->count; i++)
            if (port->items[i]->family == family)
                wire_deliver(port->items[i], front, length);
        at += length;
    }
    if (at > 0)
        buffer_drop(input, at);
}

void wire_receive(const struct sim_peer *from, const uint8_t *bytes, size_t size)
{
    struct sim_channel *channel = from->channel;
    struct sim_port *port = channel->port;
    int64_t now = clock_steady_ms(), arrived_ms = occupy(port, size);
    port->peer = *from;
    port->counts.bytes_in += size;
    if (port->echo)
        send_at(port->sim, from, arrived_ms, bytes, size);
    if (now - channel->heard_ms > ABANDON_MS)
        take_frames(channel, true);
    channel->heard_ms = now;
    buffer_append(&channel->input, bytes, size);
    take_frames(channel, port->kind == PORT_UDP);
}

/* Sends to whoever spoke last; or, unasked on a stream, to everybody who is connected. */
static void emit(struct sim_device *device, bool asked, unsigned ms, const uint8_t *bytes,
                 size_t size)
{
    struct sim_port *port = device->port;
    struct sim *sim = port->sim;
    int64_t due_ms = occupy(port, size) + ms;
    device->counts.frames_out++;
    device->counts.bytes_out += size;
    if (sim->overheard) {
        char hex[2 * SIM_FRAME_MAX + 1];
        json_array_append_new(sim->overheard,
                              json_string(hex_format(bytes, size, hex, sizeof hex)));
    } else if (asked || port->kind == PORT_UDP) {
        send_at(sim, &port->peer, due_ms, bytes, size);
    } else {
        for (size_t i = 0; i < sim->channels.count; i++) {
            struct sim_channel *channel = sim->channels.items[i];
            if (channel->port == port && !channel->listens)
                send_at(sim, &(struct sim_peer){channel, channel->generation}, due_ms, bytes, size);
        }
    }
}

static void emit_with_faults(struct sim_device *device, bool asked, const uint8_t *bytes,
                             size_t size)
{
    struct sim_faults *faults = &device->faults;
    uint8_t copy[SIM_FRAME_MAX];
    if (!device->powered || size == 0 || size > sizeof copy ||
        strikes(faults, faults->drop, &faults->dropped))
        return;
    memcpy(copy, bytes, size);
    if (strikes(faults, faults->corrupt, &faults->corrupted)) {
        size_t span = device->family->damage_span ? MIN(device->family->damage_span, size) : size;
        uint32_t bit = rng_below(&faults->rng, (uint32_t)span * CHAR_BIT);
        copy[bit / CHAR_BIT] ^= (uint8_t)(1U << bit % CHAR_BIT);
    }
    unsigned ms = strikes(faults, faults->delay, &faults->delayed) ? faults->delay_ms : 0;
    emit(device, asked, ms, copy, size);
    if (strikes(faults, faults->twice, &faults->doubled))
        emit(device, asked, ms + faults->twice_ms, copy, size);
}

void sim_reply(struct sim_device *device, const uint8_t *bytes, size_t size)
{
    if (device->loss.striking)
        device->faults.dropped++;
    else
        emit_with_faults(device, true, bytes, size);
}

void sim_speak(struct sim_device *device, const uint8_t *bytes, size_t size)
{
    emit_with_faults(device, false, bytes, size);
}

void sim_send_datagram(struct sim_device *device, const uint8_t ip[4], uint16_t port,
                       const uint8_t *bytes, size_t size)
{
    struct sockaddr_in to = {AF_INET, htons(port)};
    memcpy(&to.sin_addr, ip, sizeof to.sin_addr);
    if (device->powered && !strikes(&device->faults, device->faults.drop, &device->faults.dropped))
        port_send_datagram(device->port, &to, bytes, size);
}

bool sim_connection_is_reused(const struct sim_device *device)
{
    const struct sim_port *port = device->port;
    return port->kind == PORT_TCP && !port->sim->overheard && port->peer.channel->frames > 1;
}

struct sim_fate sim_fate_of(struct sim_device *device, const uint8_t *request, size_t size)
{
    struct sim_faults *faults = &device->faults;
    bool lost = is_to_be_lost(&device->loss, request, size);
    if (lost && device->loss.request)
        faults->unheard++;
    if ((lost && device->loss.request) || strikes(faults, faults->deaf, &faults->unheard))
        return (struct sim_fate){.request_lost = true};
    device->counts.frames_out++;
    device->counts.bytes_out += size;
    faults->dropped += lost;
    struct sim_fate fate = {.twice_ms = faults->twice_ms};
    fate.reply_lost = lost || strikes(faults, faults->drop, &faults->dropped) ||
                      strikes(faults, faults->corrupt, &faults->corrupted);
    fate.delay_ms = strikes(faults, faults->delay, &faults->delayed) ? faults->delay_ms : 0;
    fate.twice = strikes(faults, faults->twice, &faults->doubled);
    return fate;
}
