/*
 * The frames of the desk reader's serial bridge, to structs and back, in both directions.
 * docs/protocols/reader.md says which facts are the vendor's and which are inferred.
 *
 * Ownership: plain values and the caller's buffers; names are in static storage.
 * Blocking:  nothing here blocks, allocates or reads a clock.
 * Threads:   safe from any thread.
 * Errors:    encoders fail with GH_INVALID, and decoders with GH_PROTOCOL.
 */
#ifndef GATEHOUSE_READER_PROTO_H
#define GATEHOUSE_READER_PROTO_H

#include <gatehouse/mifare.h>

GH_BEGIN_DECLS

#define GH_READER_BAUD      9600 /* Not documented: the usual speed of such bridges. */
#define GH_READER_MAX_FRAME 20

enum {
    GH_READER_START = 0x7F,
    GH_READER_END = 0xF7, /* Of a request, and of a reply that says "done". */
    GH_READER_FAILED = 0x55,
    GH_READER_MODE_CHOSEN = 0xAA,
};

/* Each is sent as one bare byte. */
typedef enum gh_reader_mode {
    GH_READER_NORMAL_MODE = 0x01,
    GH_READER_TEST_MODE = 0x02,
} gh_reader_mode;

typedef enum gh_reader_function {
    GH_READER_RESET,
    GH_READER_ANTENNA_ON,
    GH_READER_ANTENNA_OFF,
    GH_READER_REQUEST,
    GH_READER_ANTICOLLISION,
    GH_READER_SELECT,
    GH_READER_AUTHENTICATE,
    GH_READER_READ,
    GH_READER_WRITE,
    GH_READER_VALUE,
    GH_READER_COPY,
    GH_READER_HALT, /* The bridge then leaves its mode. */
    GH_READER_FUNCTIONS,
} gh_reader_function;

/* Beside the function, only the fields that name it count. */
typedef struct gh_reader_request {
    gh_reader_function function;
    bool halted_too;                    /* REQUEST */
    uint8_t uid[GH_MIFARE_UID_SIZE];    /* SELECT, AUTHENTICATE */
    gh_mifare_key key;                  /* AUTHENTICATE */
    uint8_t block;                      /* AUTHENTICATE, READ, WRITE, VALUE, COPY */
    uint8_t data[GH_MIFARE_BLOCK_SIZE]; /* WRITE */
    bool increment;                     /* VALUE */
    uint32_t amount;                    /* VALUE */
    uint8_t target;                     /* COPY */
} gh_reader_request;

/* A reply does not name its function. Its fields count only if it is `done`. */
typedef struct gh_reader_reply {
    bool done;
    uint16_t type;                      /* REQUEST */
    uint8_t uid[GH_MIFARE_UID_SIZE];    /* ANTICOLLISION */
    uint8_t data[GH_MIFARE_BLOCK_SIZE]; /* READ */
} gh_reader_reply;

typedef struct gh_reader_frame {
    size_t size;
    uint8_t bytes[GH_READER_MAX_FRAME];
} gh_reader_frame;

/* NULL, and 0, for a code that is no function. */
GH_API const char *gh_reader_function_name(unsigned function);
GH_API size_t gh_reader_request_size(unsigned function);
/* With its value. A failure can also come as GH_READER_BARE_REPLY bytes, without one. */
GH_API size_t gh_reader_reply_size(unsigned function);
#define GH_READER_BARE_REPLY 2

GH_API gh_status gh_reader_encode_request(const gh_reader_request *request, gh_reader_frame *frame,
                                          gh_error *err);
GH_API gh_status gh_reader_decode_request(const uint8_t *bytes, size_t size,
                                          gh_reader_request *request, gh_error *err);

/* A failure is encoded at full length only if `padded`. */
GH_API void gh_reader_encode_reply(gh_reader_function function, const gh_reader_reply *reply,
                                   bool padded, gh_reader_frame *frame);
GH_API gh_status gh_reader_decode_reply(gh_reader_function function, const uint8_t *bytes,
                                        size_t size, gh_reader_reply *reply, gh_error *err);

GH_END_DECLS

#endif
