#include "decode/capture/flow.h"

#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

enum {
    ENOUGH_TO_JUDGE = 8192,
    MOST_KEPT_MB = 512,
    MOST_EARLY_SEGMENTS = 256,
    LARGEST_WINDOW = 1 << 24, /* A segment further back than this is of another connection. */
    USB_IN = 0x80,
    FTDI_STATUS_SIZE = 2,
    FTDI_LINE_IDLE = 0x60,
    FTDI_FULL_SPEED = 1,
    FTDI_HIGH_SPEED = 2,
};

static bool place_of(const struct capture_flows *flows, const char *name, size_t *place)
{
    const json_t *found = json_object_get(flows->places, name);
    *place = (size_t)json_integer_value(found);
    return found != NULL;
}

static bool note_place(struct capture_flows *flows, const char *name, size_t place)
{
    if (!flows->places)
        flows->places = json_object();
    return json_object_set_new(flows->places, name, json_integer((json_int_t)place)) == 0;
}

/* NULL when out of memory. */
static struct capture_end *end_named(struct capture_flows *flows, const char *name, unsigned port)
{
    size_t place;
    if (place_of(flows, name, &place))
        return flows->ends.items[place];
    struct capture_end *end = calloc(1, sizeof *end);
    if (!end || !ARRAY_PUSH(&flows->ends, end)) {
        free(end);
        return NULL;
    }
    text_copy(end->name, sizeof end->name, name);
    end->port = port;
    return note_place(flows, name, flows->ends.count - 1) ? end : NULL;
}

/* NULL when out of memory. */
static struct capture_flow *flow_of(struct capture_flows *flows,
                                    const struct capture_segment *segment)
{
    char name[2 * CAPTURE_END_SIZE + 8];
    bool in_order = strcmp(segment->source, segment->destination) < 0;
    text_format(name, sizeof name, "%d %s %s", (int)segment->transport,
                in_order ? segment->source : segment->destination,
                in_order ? segment->destination : segment->source);
    size_t place;
    if (place_of(flows, name, &place))
        return flows->items[place];
    struct capture_end *from = end_named(flows, segment->source, segment->source_port);
    struct capture_end *to = end_named(flows, segment->destination, segment->destination_port);
    struct capture_flow *flow = from && to ? malloc(sizeof *flow) : NULL;
    if (!flow || !ARRAY_PUSH(flows, flow)) {
        free(flow);
        return NULL;
    }
    *flow = (struct capture_flow){segment->transport, {from, to}};
    flows->kept_bytes += sizeof *flow;
    return note_place(flows, name, flows->count - 1) ? flow : NULL;
}

static void drop_pieces(struct capture_flows *flows, struct capture_flow *flow)
{
    for (struct capture_piece *piece = flow->first, *next; piece; piece = next) {
        next = piece->next;
        flows->kept_bytes -= sizeof *piece + piece->size;
        free(piece);
    }
    flow->first = flow->last = NULL;
    for (struct capture_side *side = flow->sides; side < flow->sides + 2; side++) {
        for (size_t i = 0; i < side->early.count; i++)
            free(side->early.items[i]);
        ARRAY_FREE(&side->early);
    }
}

static gh_error *first_loss(struct capture_flow *flow)
{
    return flow->loss.status == GH_OK ? &flow->loss : NULL;
}

/* Takes ownership of the piece. */
static void append(struct capture_flows *flows, struct capture_piece *piece)
{
    struct capture_flow *flow = piece->flow;
    struct capture_side *side = &flow->sides[piece->side];
    if (piece->missing > 0)
        (void)FAIL(first_loss(flow), GH_PROTOCOL,
                   "packet %llu lacks its last %zu bytes: capture with a larger snapshot length",
                   (unsigned long long)piece->stamp.number, piece->missing);
    piece->after_gap = side->has_gap;
    side->has_gap = piece->missing > 0 || (side->has_gap && piece->size == 0);
    if (piece->size == 0) {
        free(piece);
        return;
    }
    piece->order = flows->pieces++;
    *(flow->last ? &flow->last->next : &flow->first) = piece;
    flow->last = piece;
    flow->size += piece->size;
    flows->kept_bytes += sizeof *piece + piece->size;
}

/* How far a sequence number lies past the next byte that is due. They wrap around. */
static int64_t lead_of(const struct capture_side *side, uint32_t sequence)
{
    return (int32_t)(sequence - side->next_sequence);
}

/* Takes ownership of a segment that leaves no hole, and cuts off any bytes already seen. */
static void append_in_sequence(struct capture_flows *flows, struct capture_piece *piece)
{
    struct capture_side *side = &piece->flow->sides[piece->side];
    size_t seen = side->next_sequence - piece->sequence, whole = piece->size + piece->missing;
    if (seen >= whole) {
        free(piece);
        return;
    }
    size_t cut = MIN(seen, piece->size);
    piece->size -= cut;
    memmove(piece->bytes, piece->bytes + cut, piece->size);
    side->next_sequence += (uint32_t)(whole - seen);
    append(flows, piece);
}

/* Appends the segments whose turn has come; and with `give_up`, also those behind a hole. */
static void release_early(struct capture_flows *flows, struct capture_side *side, bool give_up)
{
    while (side->early.count > 0) {
        struct capture_piece **first = side->early.items;
        for (size_t i = 1; i < side->early.count; i++)
            if (lead_of(side, side->early.items[i]->sequence) < lead_of(side, (*first)->sequence))
                first = &side->early.items[i];
        struct capture_piece *piece = *first;
        int64_t lead = lead_of(side, piece->sequence);
        if (lead > 0 && !give_up)
            return;
        if (lead > 0) {
            (void)FAIL(first_loss(piece->flow), GH_PROTOCOL,
                       "the capture missed %zu bytes from %s before packet %llu", (size_t)lead,
                       piece->flow->ends[piece->side]->name,
                       (unsigned long long)piece->stamp.number);
            side->has_gap = true;
            side->next_sequence = piece->sequence;
        }
        *first = side->early.items[--side->early.count];
        append_in_sequence(flows, piece);
    }
}

static bool add_tcp(struct capture_flows *flows, struct capture_piece *piece,
                    const struct capture_segment *segment)
{
    struct capture_side *side = &piece->flow->sides[piece->side];
    struct capture_side *other = &piece->flow->sides[!piece->side];
    /* Bytes that the other end has acknowledged will not be resent, so the capture has missed
     * them. */
    if (segment->acknowledges && piece->size > 0 && lead_of(other, segment->acknowledged) > 0)
        release_early(flows, other, true);
    piece->sequence = segment->sequence + segment->opens;
    if (segment->opens || !side->begun || lead_of(side, piece->sequence) < -LARGEST_WINDOW) {
        release_early(flows, side, true);
        side->begun = side->has_gap = true;
        side->next_sequence = piece->sequence;
    }
    bool empty = piece->size + piece->missing == 0;
    if (empty || !ARRAY_PUSH(&side->early, piece)) {
        free(piece);
        return empty;
    }
    release_early(flows, side, side->early.count > MOST_EARLY_SEGMENTS);
    return true;
}

/*
 * An FTDI adapter begins each USB packet with two bytes of status, and sends them alone while the
 * line is idle. Other adapters send only the line's bytes.
 */
static void strip_ftdi_status(struct capture_piece *piece, bool is_first)
{
    struct capture_flow *flow = piece->flow;
    unsigned speed = piece->size >= FTDI_STATUS_SIZE ? piece->bytes[0] & 0x0F : 0;
    flow->has_ftdi_status = (speed == FTDI_FULL_SPEED || speed == FTDI_HIGH_SPEED) &&
                            (is_first ? piece->bytes[1] == FTDI_LINE_IDLE : flow->has_ftdi_status);
    if (!flow->has_ftdi_status)
        return;
    size_t packet_size = speed == FTDI_FULL_SPEED ? 64 : 512, kept = 0;
    for (size_t at = 0; at < piece->size; at++)
        if (at % packet_size >= FTDI_STATUS_SIZE)
            piece->bytes[kept++] = piece->bytes[at];
    piece->size = kept;
}

static void add_usb(struct capture_flows *flows, struct capture_piece *piece, uint8_t endpoint)
{
    struct capture_flow *flow = piece->flow;
    struct capture_side *side = &flow->sides[piece->side];
    if (side->begun && side->usb_endpoint != endpoint) {
        (void)FAIL(first_loss(flow), GH_PROTOCOL,
                   "packet %llu is of a second port of one USB adapter, and only the first is read",
                   (unsigned long long)piece->stamp.number);
        free(piece);
        return;
    }
    if (endpoint & USB_IN)
        strip_ftdi_status(piece, !side->begun);
    side->begun = true;
    side->usb_endpoint = endpoint;
    append(flows, piece);
}

static bool add_piece(struct capture_flows *flows, struct capture_flow *flow,
                      const struct capture_segment *segment)
{
    struct capture_piece *piece = malloc(sizeof *piece + segment->size);
    if (!piece)
        return false;
    *piece = (struct capture_piece){flow, .stamp = segment->stamp,
                                    .side = !text_equal(segment->source, flow->ends[0]->name),
                                    .size = segment->size, .missing = segment->missing};
    memcpy(piece->bytes, segment->bytes, segment->size);
    if (segment->transport == CAPTURE_TCP)
        return add_tcp(flows, piece, segment);
    if (segment->transport == CAPTURE_USB)
        add_usb(flows, piece, segment->usb_endpoint);
    else
        append(flows, piece);
    return true;
}

gh_status capture_flows_add(struct capture_flows *flows, const struct capture_segment *segment,
                            gh_error *err)
{
    unsigned port = flows->options.port;
    if (port && segment->source_port != port && segment->destination_port != port)
        return GH_OK;
    if (flows->kept_bytes > (uint64_t)MOST_KEPT_MB << 20)
        return FAIL(err, GH_LIMIT,
                    "the capture needs over %d MB, so it was read only up to packet %llu: give "
                    "--port, or split it with editcap",
                    MOST_KEPT_MB, (unsigned long long)segment->stamp.number - 1);
    struct capture_flow *flow = flow_of(flows, segment);
    if (!flow || (!flow->foreign && !add_piece(flows, flow, segment)))
        return FAIL_MEMORY(err);
    if (flow->judged || flow->size < ENOUGH_TO_JUDGE)
        return GH_OK;
    capture_judge(flow, flows->wanted);
    flow->foreign = !capture_flow_is_wanted(flow, flows->options);
    if (flow->foreign)
        drop_pieces(flows, flow);
    return GH_OK;
}

void capture_flows_finish(struct capture_flows *flows)
{
    for (size_t i = 0; i < flows->count; i++) {
        struct capture_flow *flow = flows->items[i];
        release_early(flows, &flow->sides[0], true);
        release_early(flows, &flow->sides[1], true);
        if (!flow->judged)
            capture_judge(flow, flows->wanted);
    }
}

void capture_flows_free(struct capture_flows *flows)
{
    for (size_t i = 0; i < flows->count; i++) {
        drop_pieces(flows, flows->items[i]);
        free(flows->items[i]->reading);
        free(flows->items[i]);
    }
    for (size_t i = 0; i < flows->ends.count; i++) {
        free(flows->ends.items[i]->talk);
        free(flows->ends.items[i]);
    }
    ARRAY_FREE(flows);
    ARRAY_FREE(&flows->ends);
    json_decref(flows->places);
}
