/* The desk reader's frames, field by field. */
#include <inttypes.h>

#include <gatehouse/reader_proto.h>

#include "base/base.h"
#include "base/text.h"
#include "decode/decoder.h"

enum {
    FUNCTION_AT = 1,
    ARGUMENTS_AT = 2,
    VALUE_AT = 1,
    UNKNOWN_FUNCTION = GH_READER_FUNCTIONS,
};

static bool is_mode(uint8_t byte)
{
    return byte == GH_READER_NORMAL_MODE || byte == GH_READER_TEST_MODE;
}

static bool is_bare_byte(const struct decoding *frame)
{
    return is_mode(frame->bytes[0]) || frame->bytes[0] == GH_READER_MODE_CHOSEN;
}

static unsigned function_of(const uint8_t *bytes, size_t size)
{
    bool named = size > FUNCTION_AT && bytes[0] == GH_READER_START;

    return named ? MIN(bytes[FUNCTION_AT], UNKNOWN_FUNCTION) : UNKNOWN_FUNCTION;
}

/* A single byte could start anything, so it is claimed only when it stands alone, or before what
 * would normally follow it. */
static bool claims(const struct decoding *frame)
{
    if (!is_bare_byte(frame))
        return frame->bytes[0] == GH_READER_START;
    return frame->size == 1 || frame->bytes[1] == GH_READER_START ||
           (is_mode(frame->bytes[0]) && frame->bytes[1] == GH_READER_MODE_CHOSEN);
}

/* Whether a frame of that size ends as one should, and the next could begin after it. */
static bool ends_at(const struct decoding *frame, size_t size, bool may_fail)
{
    if (size == 0 || size > frame->size)
        return false;
    uint8_t last = frame->bytes[size - 1];
    struct decoding next = {frame->bytes + size, frame->size - size};
    return (last == GH_READER_END || (may_fail && last == GH_READER_FAILED)) &&
           (next.size == 0 || claims(&next));
}

/* Returns the size of the reply that starts here, taken as a reply to the previous request or
 * else to any request. */
static size_t reply_size(const struct decoding *frame)
{
    unsigned asked = function_of(frame->request, frame->request_size);

    if (asked != UNKNOWN_FUNCTION && ends_at(frame, gh_reader_reply_size(asked), true))
        return gh_reader_reply_size(asked);
    if (asked != UNKNOWN_FUNCTION)
        return ends_at(frame, GH_READER_BARE_REPLY, true) ? GH_READER_BARE_REPLY : 0;
    size_t found = 0;
    for (unsigned function = 0; function < GH_READER_FUNCTIONS; function++) {
        size_t size = gh_reader_reply_size(function);
        if (ends_at(frame, size, true) && (!found || size == frame->size))
            found = size;
    }
    return found;
}

static size_t request_size(const struct decoding *frame)
{
    return gh_reader_request_size(function_of(frame->bytes, frame->size));
}

static enum sender sender_of(const struct decoding *frame)
{
    gh_reader_request request;

    if (frame->from != SENDER_UNKNOWN)
        return frame->from;
    if (is_bare_byte(frame))
        return is_mode(frame->bytes[0]) ? SENDER_HOST : SENDER_DEVICE;
    bool awaited = function_of(frame->request, frame->request_size) != UNKNOWN_FUNCTION;
    bool asks =
        ends_at(frame, request_size(frame), false) &&
        gh_reader_decode_request(frame->bytes, request_size(frame), &request, NULL) == GH_OK;
    return reply_size(frame) && (awaited || !asks) ? SENDER_DEVICE : SENDER_HOST;
}

static size_t measure(const struct decoding *frame)
{
    if (is_bare_byte(frame))
        return 1;
    return sender_of(frame) == SENDER_HOST ? request_size(frame) : reply_size(frame);
}

static void explain_block_number(struct decoding *frame, size_t at, const char *name,
                                 unsigned block)
{
    decoding_field(frame, at, 1, name,
                   gh_mifare_is_trailer(block) ? "%u, the trailer of sector %u"
                                               : "%u, in sector %u",
                   block, gh_mifare_sector_of(block));
}

static void explain_hex(struct decoding *frame, size_t at, const char *name, const uint8_t *bytes,
                        size_t size)
{
    char hex[2 * GH_MIFARE_BLOCK_SIZE + 1];

    decoding_field(frame, at, size, name, "%s", hex_format(bytes, size, hex, sizeof hex));
}

static void explain_trailer(struct decoding *frame, size_t at, const uint8_t *data)
{
    gh_mifare_trailer trailer = gh_mifare_decode_trailer(data);
    size_t access_at = at + offsetof(gh_mifare_trailer, access);
    gh_mifare_access access;
    const uint8_t *is = access.conditions;

    decoding_field(frame, at, GH_MIFARE_KEY_SIZE, "key A", "a secret; it always reads as zeros");
    if (gh_mifare_decode_access(trailer.access, &access))
        decoding_field(frame, access_at, GH_MIFARE_ACCESS_SIZE, "access",
                       "blocks %s, %s, %s; trailer %s", gh_mifare_data_conditions[is[0]],
                       gh_mifare_data_conditions[is[1]], gh_mifare_data_conditions[is[2]],
                       gh_mifare_trailer_conditions[is[GH_MIFARE_TRAILER_GROUP]]);
    else
        decoding_field(frame, access_at, GH_MIFARE_ACCESS_SIZE, "access",
                       "inconsistent: this locks the sector for good");
    decoding_field(frame, at + offsetof(gh_mifare_trailer, spare), 1, "spare", "%u", trailer.spare);
    decoding_field(frame, at + offsetof(gh_mifare_trailer, key_b), GH_MIFARE_KEY_SIZE, "key B",
                   "a secret, unless the conditions let it be read");
}

static void explain_data(struct decoding *frame, size_t at, bool is_trailer, const uint8_t *data)
{
    int32_t value;

    if (is_trailer)
        explain_trailer(frame, at, data);
    else if (gh_mifare_decode_value(data, &value))
        decoding_field(frame, at, GH_MIFARE_BLOCK_SIZE, "data", "a value block of %" PRId32, value);
    else
        explain_hex(frame, at, "data", data, GH_MIFARE_BLOCK_SIZE);
}

static void explain_arguments(struct decoding *frame, const gh_reader_request *request)
{
    const size_t at = ARGUMENTS_AT;

    switch (request->function) {
    case GH_READER_REQUEST:
        decoding_field(frame, at, 1, "wake", request->halted_too ? "all cards" : "idle cards");
        break;
    case GH_READER_SELECT:
        explain_hex(frame, at, "uid", request->uid, sizeof request->uid);
        break;
    case GH_READER_AUTHENTICATE:
        decoding_field(frame, at, 1, "key type", request->key.type == GH_MIFARE_KEY_B ? "B" : "A");
        explain_block_number(frame, at + 1, "block", request->block);
        decoding_field(frame, at + 2, GH_MIFARE_KEY_SIZE, "key", "a secret");
        explain_hex(frame, at + 2 + GH_MIFARE_KEY_SIZE, "uid", request->uid, sizeof request->uid);
        break;
    case GH_READER_READ:
        explain_block_number(frame, at, "block", request->block);
        break;
    case GH_READER_WRITE:
        explain_block_number(frame, at, "block", request->block);
        explain_data(frame, at + 1, gh_mifare_is_trailer(request->block), request->data);
        break;
    case GH_READER_VALUE:
        decoding_field(frame, at, 1, "change", request->increment ? "increment" : "decrement");
        explain_block_number(frame, at + 1, "block", request->block);
        decoding_field(frame, at + 2, sizeof request->amount, "amount", "%" PRIu32,
                       request->amount);
        break;
    case GH_READER_COPY:
        explain_block_number(frame, at, "from", request->block);
        explain_block_number(frame, at + 1, "to", request->target);
        break;
    default:
        break;
    }
}

static gh_status explain_request(struct decoding *frame, gh_error *err)
{
    const char *name = gh_reader_function_name(function_of(frame->bytes, frame->size));
    gh_reader_request request;
    gh_status status = gh_reader_decode_request(frame->bytes, frame->size, &request, err);

    if (!name)
        return status;
    if (request.function >= GH_READER_AUTHENTICATE && request.function <= GH_READER_COPY)
        decoding_summary(frame, "%s, block %u", name, request.block);
    else
        decoding_summary(frame, "%s", name);
    decoding_field(frame, FUNCTION_AT, 1, "function", "%s", name);
    explain_arguments(frame, &request);
    if (status == GH_OK)
        decoding_field(frame, frame->size - 1, 1, "end", "end of frame");
    return status;
}

/* With no request to go by, the size tells which value a reply carries. */
static gh_reader_function function_by_size(size_t size)
{
    for (unsigned function = 0; function < GH_READER_FUNCTIONS; function++)
        if (gh_reader_reply_size(function) == size)
            return function;
    return GH_READER_READ;
}

static gh_status explain_reply(struct decoding *frame, gh_error *err)
{
    gh_reader_request request = {0};
    gh_reader_reply reply;
    bool asked = frame->request && gh_reader_decode_request(frame->request, frame->request_size,
                                                            &request, NULL) == GH_OK;
    gh_reader_function function = asked ? request.function : function_by_size(frame->size);

    TRY(gh_reader_decode_reply(function, frame->bytes, frame->size, &reply, err));
    const char *result = reply.done ? "done" : "failed";
    if (asked || frame->size > GH_READER_BARE_REPLY)
        decoding_summary(frame, "%s: %s", gh_reader_function_name(function), result);
    else
        decoding_summary(frame, "%s", result);
    if (reply.done && function == GH_READER_REQUEST)
        decoding_field(frame, VALUE_AT, sizeof reply.type, "type", "%s",
                       gh_mifare_type_name(reply.type));
    if (reply.done && function == GH_READER_ANTICOLLISION)
        explain_hex(frame, VALUE_AT, "uid", reply.uid, sizeof reply.uid);
    if (reply.done && function == GH_READER_READ)
        explain_data(frame, VALUE_AT, gh_mifare_is_trailer(request.block), reply.data);
    decoding_field(frame, frame->size - 1, 1, "result", "%s", result);
    return GH_OK;
}

static gh_status explain(struct decoding *frame, gh_error *err)
{
    static const char *const choices[] = {"mode chosen", "choose normal mode", "choose test mode"};

    frame->from = sender_of(frame);
    if (frame->size == 1 && is_bare_byte(frame)) {
        const char *meaning = choices[is_mode(frame->bytes[0]) ? frame->bytes[0] : 0];
        decoding_summary(frame, "%s", meaning);
        decoding_field(frame, 0, 1, "mode", "%s", meaning);
        return GH_OK;
    }
    if (frame->bytes[0] == GH_READER_START)
        decoding_field(frame, 0, 1, "start", "start of frame");
    return frame->from == SENDER_HOST ? explain_request(frame, err) : explain_reply(frame, err);
}

const struct decoder reader_decoder = {"reader", claims, measure, explain};
