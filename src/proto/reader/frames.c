#include <gatehouse/reader_proto.h>

#include "base/base.h"
#include "base/cursor.h"

enum {
    REQUEST_FRAMING = 3, /* Start, function and end. */
    WAKE_IDLE = 0x26,
    WAKE_ALL = 0x52,
    WITH_KEY_A = 0x60,
    WITH_KEY_B = 0x61,
    DECREMENT = 0xC0,
    INCREMENT = 0xC1,
};

static const struct {
    const char *name;
    size_t data_size, value_size;
} functions[GH_READER_FUNCTIONS] = {
    [GH_READER_RESET] = {"reset"},
    [GH_READER_ANTENNA_ON] = {"antenna on"},
    [GH_READER_ANTENNA_OFF] = {"antenna off"},
    [GH_READER_REQUEST] = {"request", 1, 2},
    [GH_READER_ANTICOLLISION] = {"anticollision", 0, GH_MIFARE_UID_SIZE},
    [GH_READER_SELECT] = {"select", GH_MIFARE_UID_SIZE},
    [GH_READER_AUTHENTICATE] = {"authenticate", 2 + GH_MIFARE_KEY_SIZE + GH_MIFARE_UID_SIZE},
    [GH_READER_READ] = {"read", 1, GH_MIFARE_BLOCK_SIZE},
    [GH_READER_WRITE] = {"write", 1 + GH_MIFARE_BLOCK_SIZE},
    [GH_READER_VALUE] = {"value", 2 + sizeof(uint32_t)},
    [GH_READER_COPY] = {"copy", 2},
    [GH_READER_HALT] = {"halt"},
};

const char *gh_reader_function_name(unsigned function)
{
    return function < GH_READER_FUNCTIONS ? functions[function].name : NULL;
}

size_t gh_reader_request_size(unsigned function)
{
    return function < GH_READER_FUNCTIONS ? REQUEST_FRAMING + functions[function].data_size : 0;
}

size_t gh_reader_reply_size(unsigned function)
{
    return function < GH_READER_FUNCTIONS ? GH_READER_BARE_REPLY + functions[function].value_size
                                          : 0;
}

static void write_arguments(struct writer *out, const gh_reader_request *request)
{
    switch (request->function) {
    case GH_READER_REQUEST:
        write_u8(out, request->halted_too ? WAKE_ALL : WAKE_IDLE);
        break;
    case GH_READER_SELECT:
        write_bytes(out, request->uid, sizeof request->uid);
        break;
    case GH_READER_AUTHENTICATE:
        write_u8(out, request->key.type == GH_MIFARE_KEY_B ? WITH_KEY_B : WITH_KEY_A);
        write_u8(out, request->block);
        write_bytes(out, request->key.bytes, sizeof request->key.bytes);
        write_bytes(out, request->uid, sizeof request->uid);
        break;
    case GH_READER_READ:
        write_u8(out, request->block);
        break;
    case GH_READER_WRITE:
        write_u8(out, request->block);
        write_bytes(out, request->data, sizeof request->data);
        break;
    case GH_READER_VALUE:
        write_u8(out, request->increment ? INCREMENT : DECREMENT);
        write_u8(out, request->block);
        write_le32(out, request->amount);
        break;
    case GH_READER_COPY:
        write_u8(out, request->block);
        write_u8(out, request->target);
        break;
    default:
        break;
    }
}

gh_status gh_reader_encode_request(const gh_reader_request *request, gh_reader_frame *frame,
                                   gh_error *err)
{
    struct writer out = writer_of(frame->bytes, sizeof frame->bytes);

    if (!gh_reader_function_name(request->function))
        return FAIL(err, GH_INVALID, "the reader has no function %02X", request->function);
    write_u8(&out, GH_READER_START);
    write_u8(&out, request->function);
    write_arguments(&out, request);
    write_u8(&out, GH_READER_END);
    frame->size = out.at;
    return GH_OK;
}

/* Reads a byte that has two meanings. Any other value clears *valid. */
static bool read_choice(struct reader *in, uint8_t no, uint8_t yes, bool *valid)
{
    uint8_t code = read_u8(in);

    *valid = code == no || code == yes;
    return code == yes;
}

static bool read_arguments(struct reader *in, gh_reader_request *request)
{
    bool valid = true;

    switch (request->function) {
    case GH_READER_REQUEST:
        request->halted_too = read_choice(in, WAKE_IDLE, WAKE_ALL, &valid);
        break;
    case GH_READER_SELECT:
        read_bytes(in, request->uid, sizeof request->uid);
        break;
    case GH_READER_AUTHENTICATE:
        request->key.type =
            read_choice(in, WITH_KEY_A, WITH_KEY_B, &valid) ? GH_MIFARE_KEY_B : GH_MIFARE_KEY_A;
        request->block = read_u8(in);
        read_bytes(in, request->key.bytes, sizeof request->key.bytes);
        read_bytes(in, request->uid, sizeof request->uid);
        break;
    case GH_READER_READ:
        request->block = read_u8(in);
        break;
    case GH_READER_WRITE:
        request->block = read_u8(in);
        read_bytes(in, request->data, sizeof request->data);
        break;
    case GH_READER_VALUE:
        request->increment = read_choice(in, DECREMENT, INCREMENT, &valid);
        request->block = read_u8(in);
        request->amount = read_le32(in);
        break;
    case GH_READER_COPY:
        request->block = read_u8(in);
        request->target = read_u8(in);
        break;
    default:
        break;
    }
    return valid;
}

gh_status gh_reader_decode_request(const uint8_t *bytes, size_t size, gh_reader_request *request,
                                   gh_error *err)
{
    struct reader in = reader_of(bytes, size);

    *request = (gh_reader_request){0};
    if (read_u8(&in) != GH_READER_START || size < REQUEST_FRAMING)
        return FAIL(err, GH_PROTOCOL, "a request is 7F, a function, its data and F7");
    unsigned function = read_u8(&in);
    if (!gh_reader_function_name(function))
        return FAIL(err, GH_PROTOCOL, "the reader has no function %02X", function);
    request->function = function;
    bool valid = read_arguments(&in, request);
    if (size != gh_reader_request_size(function))
        return FAIL(err, GH_PROTOCOL, "a request for function %02X has %zu bytes, not %zu",
                    function, gh_reader_request_size(function), size);
    if (read_u8(&in) != GH_READER_END)
        return FAIL(err, GH_PROTOCOL, "a request ends with F7");
    if (!valid)
        return FAIL(err, GH_PROTOCOL, "function %02X has no such mode", function);
    return GH_OK;
}

void gh_reader_encode_reply(gh_reader_function function, const gh_reader_reply *reply, bool padded,
                            gh_reader_frame *frame)
{
    struct writer out = writer_of(frame->bytes, sizeof frame->bytes);
    bool with_value = reply->done || padded;

    write_u8(&out, GH_READER_START);
    if (with_value && function == GH_READER_REQUEST)
        write_be16(&out, reply->type);
    else if (with_value && function == GH_READER_ANTICOLLISION)
        write_bytes(&out, reply->uid, sizeof reply->uid);
    else if (with_value && function == GH_READER_READ)
        write_bytes(&out, reply->data, sizeof reply->data);
    write_u8(&out, reply->done ? GH_READER_END : GH_READER_FAILED);
    frame->size = out.at;
}

gh_status gh_reader_decode_reply(gh_reader_function function, const uint8_t *bytes, size_t size,
                                 gh_reader_reply *reply, gh_error *err)
{
    struct reader in = reader_of(bytes, size);
    bool whole = size == gh_reader_reply_size(function);

    *reply = (gh_reader_reply){0};
    if (read_u8(&in) != GH_READER_START)
        return FAIL(err, GH_PROTOCOL, "a reply starts with 7F");
    if (whole && function == GH_READER_REQUEST)
        reply->type = read_be16(&in);
    else if (whole && function == GH_READER_ANTICOLLISION)
        read_bytes(&in, reply->uid, sizeof reply->uid);
    else if (whole && function == GH_READER_READ)
        read_bytes(&in, reply->data, sizeof reply->data);

    uint8_t end = read_u8(&in);
    if (!whole && (size != GH_READER_BARE_REPLY || end != GH_READER_FAILED))
        return FAIL(err, GH_PROTOCOL, "a reply to function %02X has %zu bytes, not %zu", function,
                    gh_reader_reply_size(function), size);
    if (end != GH_READER_END && end != GH_READER_FAILED)
        return FAIL(err, GH_PROTOCOL, "a reply ends with F7 or 55, not %02X", end);
    reply->done = end == GH_READER_END;
    return GH_OK;
}
