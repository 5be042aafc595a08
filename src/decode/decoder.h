/* Explains frames field by field, for `gatehouse decode` and the live trace of a link. */
#ifndef DECODE_DECODER_H
#define DECODE_DECODER_H

#include <jansson.h>

#include <gatehouse/error.h>

enum {
    DECODE_MAX_FRAME = 1044 /* A 64-byte board's parameters. */
};

enum sender {
    SENDER_UNKNOWN,
    SENDER_HOST,
    SENDER_DEVICE,
};

/* One frame being explained. */
struct decoding {
    const uint8_t *bytes;
    size_t size;
    enum sender from; /* If this is unknown, a decoder that can tell sets it. */
    /* The host's frame before this one, if there was one: many replies mean nothing alone. */
    const uint8_t *request;
    size_t request_size;
    bool follows; /* The frame before this one was of the same family. */
    /* A family's variant ("classic", "v80"), or NULL. A decoder may set it, to a static string,
     * for the frames that follow. */
    const char *layout;

    char summary[256];
    json_t *fields;
    bool out_of_memory;
};

struct decoder {
    const char *family; /* The device kind: "door", "tcc202", "lanehub" or "reader". */
    /* Whether a frame of this family could start with these bytes. There is at least one. */
    bool (*claims)(const struct decoding *frame);
    /* The length of the frame that starts here, which may be more than there is; or 0 if only
     * the end of the bytes can tell. */
    size_t (*measure)(const struct decoding *frame);
    /* Adds the summary and the fields. For a bad frame: what it can, then GH_PROTOCOL and why. */
    gh_status (*explain)(struct decoding *frame, gh_error *err);
};

extern const struct decoder *const decoders[];

GH_PRINTF(2, 3) void decoding_summary(struct decoding *frame, const char *format, ...);
/* Says what `size` bytes at `offset` mean. Bytes past the frame's end are left out. */
GH_PRINTF(5, 6)
void decoding_field(struct decoding *frame, size_t offset, size_t size, const char *name,
                    const char *format, ...);

/* The frames of one link or log, in order. Zero it, and set what is known. */
struct conversation {
    const struct decoder *decoder; /* NULL to go by each frame's first bytes. */
    const char *layout;

    const char *learnt_layout;
    const struct decoder *last_decoder;
    uint8_t request[DECODE_MAX_FRAME];
    size_t request_size;
};

const struct decoder *decoder_for(const char *family);

/* As decoder.measure, for the conversation's next frame. */
size_t conversation_measure(const struct conversation *talk, const uint8_t *bytes, size_t size,
                            enum sender from);
/* Whether a frame of any family that it expects could start with these bytes. */
bool conversation_claims(const struct conversation *talk, const uint8_t *bytes, size_t size,
                         enum sender from);

/*
 * {"family","from","hex","ok","error","summary","fields":[{"offset","hex","name","value"}]};
 * NULL when out of memory.
 */
json_t *conversation_explain(struct conversation *talk, const uint8_t *bytes, size_t size,
                             enum sender from);

/* Adjusts the explanation of a frame whose secrets a trace left out: shows those bytes as XX,
 * and marks the frame good, since its checksum cannot be verified. `hidden` has a flag for each
 * byte. Returns false when out of memory. */
bool explanation_hide(json_t *explained, const bool *hidden);

#endif
