/* A capture's packets, sorted into flows between two ends, each with its bytes in order. */
#ifndef DECODE_CAPTURE_FLOW_H
#define DECODE_CAPTURE_FLOW_H

#include "decode/capture/capture.h"
#include "decode/capture/segment.h"
#include "util/array.h"

/* An address and port, or one end of a USB cable. */
struct capture_end {
    char name[CAPTURE_END_SIZE];
    unsigned port;
    /* Summed over all its flows. Below zero, this end looks like a host. */
    int64_t device_votes;
    const struct decoder *decoder; /* Set if any of its flows holds a device's frames. */
    /* Kept at the device's end, since a host may use a new port for each request. */
    struct conversation *talk;
};

/* The bytes that one packet adds to one side of a flow. */
struct capture_piece {
    struct capture_flow *flow;
    struct capture_piece *next; /* In its flow. */
    uint64_t order;             /* In the capture, once TCP's segments are in their order. */
    struct capture_stamp stamp;
    unsigned side;  /* Which of the flow's ends sent it. */
    bool after_gap; /* Bytes are missing between that side's previous piece and this one. */
    uint32_t sequence;
    size_t size, missing;
    uint8_t bytes[];
};

/* What one end of a flow has sent. */
struct capture_side {
    bool begun, has_gap;
    uint32_t next_sequence;
    struct {
        ARRAY_OF(struct capture_piece *);
    } early; /* TCP segments that wait for one before them. */
    uint8_t usb_endpoint;
};

struct capture_flow {
    enum capture_transport transport;
    struct capture_end *ends[2]; /* The first is the one that was heard first. */
    struct capture_side sides[2];
    struct capture_piece *first, *last;
    size_t size;
    bool has_ftdi_status;

    bool judged, foreign;          /* A large foreign flow is judged early, and then not kept. */
    const struct decoder *decoder; /* NULL if it shows no family's frames. */
    /* Above 0 if the frames show that ends[0] is the host; below 0 if ends[1] is. */
    int first_is_host;
    gh_error loss; /* The first thing that it lacks. */
    struct capture_reading *reading;
};

/* Zero it, and set the first two members. */
struct capture_flows {
    const struct conversation *wanted;
    struct capture_options options;
    ARRAY_OF(struct capture_flow *);
    struct {
        ARRAY_OF(struct capture_end *);
    } ends;
    json_t *places; /* Maps the name of each flow and end to its index in its array. */
    uint64_t pieces, kept_bytes;
};

gh_status capture_flows_add(struct capture_flows *flows, const struct capture_segment *segment,
                            gh_error *err);
/* Gives up waiting for missing segments, and judges every flow. */
void capture_flows_finish(struct capture_flows *flows);
void capture_flows_free(struct capture_flows *flows);

/* judge.c: whose frames a flow holds, and which end is the host. */

void capture_judge(struct capture_flow *flow, const struct conversation *wanted);
/* These two are valid only after every flow has been judged. */
bool capture_flow_is_wanted(const struct capture_flow *flow, struct capture_options options);
unsigned capture_host_side(const struct capture_flow *flow, struct capture_options options);

/*
 * Copies a piece from `offset` on, and those of its side that follow at once in a stream, as far as
 * they fit. Returns the last piece that it reached, and leaves in `offset` how far into that.
 */
const struct capture_piece *capture_gather(const struct capture_piece *piece, size_t *offset,
                                           struct pasted *bytes);

#endif
