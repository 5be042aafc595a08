#include "decode/capture/capture.h"

#include <stdlib.h>
#include <string.h>

#include <gatehouse/datetime.h>

#include "base/base.h"
#include "base/text.h"
#include "decode/capture/flow.h"

enum {
    MILLION = 1000000
};

/* One direction of a flow, as it is explained. */
struct direction {
    const struct transcript *pattern;
    struct transcript transcript;
    const struct capture_piece *piece; /* Holds the next byte that is to be explained, */
    size_t offset;                     /* this far in. */
};

struct capture_reading {
    struct direction directions[2];
    unsigned host_side;
    struct conversation *talk;
    const struct capture_piece *due; /* The first piece that has not been handed on. */
};

struct survey {
    struct capture_flows flows;
    uint64_t packets, readable;
    bool has_unknown_link, has_cut_packets;
    unsigned unknown_link;
};

static void pass_bytes(struct direction *direction, size_t size)
{
    const struct capture_piece *piece = direction->piece;
    unsigned side = piece->side;
    direction->offset += size;
    for (; piece && (piece->side != side || direction->offset >= piece->size); piece = piece->next)
        direction->offset -= piece->side == side ? piece->size : 0;
    direction->piece = piece;
}

static json_t *time_json(int64_t microseconds)
{
    char text[GH_DATETIME_TEXT_SIZE];
    if (microseconds == 0)
        return json_null();
    gh_datetime_format(gh_datetime_from_seconds(microseconds / MILLION), text);
    return json_sprintf("%s.%06dZ", text, (int)(microseconds % MILLION));
}

static gh_status take_frame(void *context, json_t *explained, gh_error *err)
{
    struct direction *direction = context;
    const struct capture_piece *piece = direction->piece;
    json_t *origin = json_pack("{sI so ss ss}", "packet", (json_int_t)piece->stamp.number, "time",
                               time_json(piece->stamp.microseconds), "source",
                               piece->flow->ends[piece->side]->name, "destination",
                               piece->flow->ends[!piece->side]->name);
    pass_bytes(direction, json_string_length(json_object_get(explained, "hex")) / 2);
    if (json_object_update_new(explained, origin) != 0)
        return FAIL_MEMORY(err);
    return direction->pattern->frame(direction->pattern->context, explained, err);
}

static void take_noise(void *context, const uint8_t *bytes, size_t size)
{
    struct direction *direction = context;
    pass_bytes(direction, size);
    direction->pattern->noise(direction->pattern->context, bytes, size);
}

static gh_status begin_reading(struct capture_flow *flow, const struct transcript *pattern,
                               struct capture_options options, gh_error *err)
{
    unsigned host_side = capture_host_side(flow, options);
    struct capture_end *device = flow->ends[!host_side];
    if (!device->talk) {
        device->talk = malloc(sizeof *device->talk);
        if (!device->talk)
            return FAIL_MEMORY(err);
        *device->talk = pattern->talk;
        device->talk->last_decoder = flow->decoder ? flow->decoder : device->decoder;
    }
    struct capture_reading *reading = flow->reading = calloc(1, sizeof *reading);
    if (!reading)
        return FAIL_MEMORY(err);
    reading->host_side = host_side;
    reading->talk = device->talk;
    reading->due = flow->first;
    for (unsigned side = 0; side < 2; side++) {
        struct direction *direction = &reading->directions[side];
        *direction = (struct direction){
            pattern, {.frame = take_frame, .noise = take_noise, .context = direction}, flow->first};
        while (direction->piece && direction->piece->side != side)
            direction->piece = direction->piece->next;
    }
    return GH_OK;
}

/* Each direction may hold half a frame of its own, but the two are one conversation. */
static gh_status feed(struct capture_reading *reading, unsigned side, const struct pasted *bytes,
                      gh_error *err)
{
    struct transcript *transcript = &reading->directions[side].transcript;
    transcript->talk = *reading->talk;
    gh_status status =
        bytes ? transcript_add(transcript, bytes, err) : transcript_end(transcript, err);
    *reading->talk = transcript->talk;
    return status;
}

/* Explains a piece, along with those that follow it at once. */
static gh_status explain_turn(const struct capture_piece *piece, gh_error *err)
{
    struct capture_reading *reading = piece->flow->reading;
    unsigned side = piece->side;
    struct pasted turn = {.from = side == reading->host_side ? SENDER_HOST : SENDER_DEVICE};
    if (piece->flow->transport == CAPTURE_UDP)
        TRY(feed(reading, !side, NULL, err));
    if (piece->after_gap)
        TRY(feed(reading, side, NULL, err));
    for (size_t offset = 0; offset < piece->size;) {
        piece = capture_gather(piece, &offset, &turn);
        TRY(feed(reading, side, &turn, err));
    }
    reading->due = piece->next;
    if (piece->missing > 0 || !piece->next)
        TRY(feed(reading, side, NULL, err));
    return piece->next ? GH_OK : feed(reading, !side, NULL, err);
}

static gh_status explain_piece(const struct capture_piece *piece, const struct transcript *pattern,
                               struct capture_options options, gh_error *err)
{
    struct capture_flow *flow = piece->flow;
    if (piece == flow->first)
        TRY(begin_reading(flow, pattern, options, err));
    if (piece == flow->reading->due)
        TRY(explain_turn(piece, err));
    if (piece == flow->last) {
        free(flow->reading);
        flow->reading = NULL;
    }
    return GH_OK;
}

struct piece_list {
    ARRAY_OF(const struct capture_piece *);
};

static int by_order(const void *a, const void *b)
{
    return COMPARE((*(const struct capture_piece *const *)a)->order,
                   (*(const struct capture_piece *const *)b)->order);
}

/* Records in `trouble` the first thing missing from a device's flow, unless `trouble` is set. */
static gh_status list_pieces(const struct capture_flows *flows, struct piece_list *pieces,
                             gh_error *trouble, gh_error *err)
{
    for (size_t i = 0; i < flows->count; i++) {
        const struct capture_flow *flow = flows->items[i];
        if (!capture_flow_is_wanted(flow, flows->options))
            continue;
        if (trouble->status == GH_OK)
            *trouble = flow->loss;
        for (const struct capture_piece *piece = flow->first; piece; piece = piece->next)
            if (!ARRAY_PUSH(pieces, piece))
                return FAIL_MEMORY(err);
    }
    if (pieces->count > 0)
        qsort((void *)pieces->items, pieces->count, sizeof(const struct capture_piece *), by_order);
    return GH_OK;
}

static gh_status say_why_none(const struct survey *survey, gh_error *err)
{
    if (survey->has_unknown_link && survey->readable == 0)
        return FAIL(err, GH_INVALID,
                    "the capture's link type %u cannot be read: capture on Ethernet, 'any', "
                    "loopback or USB",
                    survey->unknown_link);
    if (survey->has_cut_packets)
        return FAIL(err, GH_INVALID,
                    "found no whole frame, and the capture cuts its packets short: capture with a "
                    "larger snapshot length");
    return FAIL(err, GH_INVALID,
                "found no device's frames in %llu packets: give the device's port with --port to "
                "see what it sent",
                (unsigned long long)survey->packets);
}

static gh_status take_packet(void *context, const struct capture_packet *packet, gh_error *err)
{
    struct survey *survey = context;
    struct capture_segment segment;
    capture_segment_of(packet, &segment);
    survey->packets++;
    survey->has_cut_packets |= packet->missing > 0;
    if (segment.transport == CAPTURE_UNKNOWN_LINK) {
        survey->has_unknown_link = true;
        survey->unknown_link = packet->link_type;
        return GH_OK;
    }
    survey->readable++;
    return segment.transport == CAPTURE_NOTHING ? GH_OK
                                                : capture_flows_add(&survey->flows, &segment, err);
}

gh_status capture_decode(FILE *file, const struct transcript *pattern,
                         struct capture_options options, gh_error *err)
{
    struct survey survey = {{&pattern->talk, options}};
    struct piece_list pieces = {0};
    gh_error trouble = {0};
    trouble.status = capture_file_read(file, take_packet, &survey, &trouble);
    capture_flows_finish(&survey.flows);
    gh_status status = list_pieces(&survey.flows, &pieces, &trouble, err);
    for (size_t i = 0; status == GH_OK && i < pieces.count; i++)
        status = explain_piece(pieces.items[i], pattern, options, err);
    if (status == GH_OK && trouble.status != GH_OK) {
        *err = trouble;
        status = trouble.status;
    } else if (status == GH_OK && pieces.count == 0) {
        status = say_why_none(&survey, err);
    }
    ARRAY_FREE(&pieces);
    capture_flows_free(&survey.flows);
    return status;
}
