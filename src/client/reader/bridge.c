/* Exchanges with the bridge, whose frames have no length, escaping or check. */
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "client/reader/handle.h"

enum {
    /*
     * How long to wait for more of a reply that stops at 7F 55, when 55 could be its first data
     * byte.
     */
    REST_OF_REPLY_MS = 120,
    KEY_AT = 4,          /* In a request to authenticate. */
    WRITTEN_DATA_AT = 3, /* In a request to write. */
    READ_DATA_AT = 1,
};

const gh_link_defaults gh_reader_link_defaults = {GH_READER_BAUD};

gh_status gh_reader_new(gh_link *link, gh_reader **reader, gh_error *err)
{
    *reader = malloc(sizeof **reader);
    if (!*reader)
        return FAIL_MEMORY(err);
    **reader = (gh_reader){link, GH_READER_NORMAL_MODE};
    return GH_OK;
}

void gh_reader_free(gh_reader *reader)
{
    if (reader)
        explicit_bzero(reader, sizeof *reader);
    free(reader);
}

/* Sends a request that is harmless to repeat, but whose repeat would get a different answer. */
static gh_status exchange_once(gh_link *link, const gh_request *request, gh_frame *reply,
                               gh_error *err)
{
    unsigned retries = gh_link_retries(link);

    gh_link_set_retries(link, 0);
    gh_status status = gh_link_exchange(link, request, reply, err);
    gh_link_set_retries(link, retries);
    return status;
}

static gh_scan scan_mode_answer(void *context, const uint8_t *bytes, size_t size, bool quiet,
                                size_t *length)
{
    (void)context, (void)size, (void)quiet;
    *length = 1;
    return bytes[0] == GH_READER_MODE_CHOSEN ? GH_SCAN_FRAME : GH_SCAN_NOISE;
}

static gh_status choose(gh_reader *reader, gh_error *err)
{
    uint8_t mode = (uint8_t)reader->mode;
    gh_request choice = {&mode, 1, scan_mode_answer, .repeatable = true, .reply_size = 1};
    gh_frame answer;

    return exchange_once(reader->link, &choice, &answer, err);
}

/*
 * A bridge that is in no mode may not answer the request to leave its mode, so no reply is awaited.
 */
static gh_status leave_and_choose(gh_reader *reader, bool flush, gh_error *err)
{
    static const uint8_t filler[GH_READER_MAX_FRAME];
    gh_reader_frame leave;

    if (flush) /* Spoils any half of a request that the bridge is waiting to complete. */
        TRY(gh_link_send(reader->link, filler, sizeof filler, (gh_span){0}, err));
    TRY(gh_reader_encode_request(&(gh_reader_request){GH_READER_HALT}, &leave, err));
    TRY(gh_link_send(reader->link, leave.bytes, leave.size, (gh_span){0}, err));
    TRY(gh_link_drain(reader->link, err));
    return choose(reader, err);
}

gh_status gh_reader_choose_mode(gh_reader *reader, gh_reader_mode mode, gh_error *err)
{
    if (mode != GH_READER_NORMAL_MODE && mode != GH_READER_TEST_MODE)
        return FAIL_FIELD(err, GH_INVALID, "mode", "the reader has no mode %u", mode);
    reader->mode = mode;
    reader->stage = CARD_UNKNOWN;

    gh_status status = leave_and_choose(reader, false, err);
    for (unsigned left = gh_link_retries(reader->link); status == GH_TIMEOUT && left > 0; left--)
        status = leave_and_choose(reader, true, err);
    reader->in_mode = status == GH_OK;
    return status;
}

static gh_scan scan_reply(void *context, const uint8_t *bytes, size_t size, bool quiet,
                          size_t *length)
{
    const gh_reader_function *function = context;
    size_t whole = gh_reader_reply_size(*function);
    gh_reader_reply reply;

    if (bytes[0] != GH_READER_START)
        return GH_SCAN_NOISE;
    if (size < whole && !quiet)
        return GH_SCAN_MORE;
    if (gh_reader_decode_reply(*function, bytes, MIN(size, whole), &reply, NULL) == GH_OK) {
        *length = MIN(size, whole);
        return GH_SCAN_FRAME;
    }
    if (size < whole)
        return GH_SCAN_MORE;
    /* A stray reply may lie in front of the real one. */
    return size > whole ? GH_SCAN_NOISE : GH_SCAN_CORRUPT;
}

static gh_scan scan_count(void *context, const uint8_t *bytes, size_t size, bool quiet,
                          size_t *length)
{
    (void)bytes, (void)quiet;
    *length = *(const size_t *)context;
    return size < *length ? GH_SCAN_MORE : GH_SCAN_FRAME;
}

/* Completes a reply that looked like a bare failure, if it had only paused. */
static void await_rest(gh_link *link, size_t whole, gh_reader_frame *reply)
{
    size_t missing = whole - reply->size;
    gh_frame rest;

    if (gh_link_receive(link, scan_count, &missing, REST_OF_REPLY_MS, &rest, NULL) != GH_OK &&
        (!gh_link_buffered(link) ||
         gh_link_receive(link, scan_count, &missing, gh_link_timeout(link), &rest, NULL) != GH_OK))
        return;
    memcpy(reply->bytes + reply->size, rest.bytes, missing);
    reply->size = whole;
}

static void hide_keys(const gh_reader_request *request, gh_request *sent)
{
    bool trailer = gh_mifare_is_trailer(request->block);

    if (request->function == GH_READER_AUTHENTICATE)
        sent->secret = (gh_span){KEY_AT, GH_MIFARE_KEY_SIZE};
    else if (request->function == GH_READER_WRITE && trailer)
        sent->secret = (gh_span){WRITTEN_DATA_AT, GH_MIFARE_BLOCK_SIZE};
    else if (request->function == GH_READER_READ && trailer)
        sent->reply_secret =
            (gh_span){READ_DATA_AT + offsetof(gh_mifare_trailer, key_b), GH_MIFARE_KEY_SIZE};
}

static gh_status exchange(gh_link *link, const gh_reader_request *request,
                          const gh_reader_frame *frame, gh_reader_reply *reply, gh_error *err)
{
    gh_reader_function function = request->function;
    gh_request sent = {frame->bytes,
                       frame->size,
                       scan_reply,
                       &function,
                       .repeatable = function != GH_READER_VALUE,
                       .reply_size = gh_reader_reply_size(function)};
    bool fetches = function == GH_READER_ANTICOLLISION || function == GH_READER_READ;
    bool stateless = fetches || function <= GH_READER_ANTENNA_OFF;
    gh_frame answer;

    hide_keys(request, &sent);
    TRY((stateless ? gh_link_exchange : exchange_once)(link, &sent, &answer, err));

    gh_reader_frame received = {answer.size};
    memcpy(received.bytes, answer.bytes, answer.size);
    /* A trailer always starts with zeros when it is read, so 55 cannot be its data. */
    if (fetches && received.size < sent.reply_size && sent.reply_secret.size == 0)
        await_rest(link, sent.reply_size, &received);
    if (gh_reader_decode_reply(function, received.bytes, received.size, reply, NULL) != GH_OK)
        return FAIL(err, GH_TIMEOUT,
                    "no answer from %s but damaged ones; check the speed and the wiring",
                    gh_link_name(link));
    return GH_OK;
}

static gh_status check_harmless(const gh_reader_request *request, gh_error *err)
{
    switch (request->function) {
    case GH_READER_WRITE:
        return gh_mifare_check_write(request->block, request->data,
                                     GH_MIFARE_PERMANENT | GH_MIFARE_ZERO_KEYS, err);
    case GH_READER_VALUE:
        return gh_mifare_check_value_block(request->block, err);
    case GH_READER_COPY:
        return gh_mifare_check_value_block(request->target, err);
    default:
        return GH_OK;
    }
}

static void note_outcome(gh_reader *reader, gh_reader_function function, gh_status status)
{
    bool answered = status == GH_OK || status == GH_REFUSED;

    if (status != GH_OK || function < GH_READER_READ || function == GH_READER_HALT)
        reader->stage = CARD_UNKNOWN;
    if (!answered || function == GH_READER_HALT)
        reader->in_mode = false;
    if (!answered || function == GH_READER_RESET || function == GH_READER_ANTENNA_OFF)
        reader->field_on = false;
}

/*
 * A halt also leaves the mode, and some bridges do not answer it. A bridge answers a choice of mode
 * only when it is in no mode, so such an answer proves that the halt arrived.
 */
static gh_status confirm_silent_halt(gh_reader *reader, gh_reader_reply *reply, gh_error *err)
{
    gh_status status = choose(reader, err);

    if (status == GH_TIMEOUT) /* The halt was lost. Choosing the mode again sends another halt. */
        status = gh_reader_choose_mode(reader, reader->mode, err);
    reply->done = reader->in_mode = status == GH_OK;
    return status;
}

gh_status gh_reader_call(gh_reader *reader, const gh_reader_request *request,
                         gh_reader_reply *reply, gh_error *err)
{
    gh_reader_reply unwanted;
    gh_reader_frame frame;

    reply = reply ? reply : &unwanted;
    *reply = (gh_reader_reply){0};
    TRY(check_harmless(request, err));
    TRY(gh_reader_encode_request(request, &frame, err));
    if (!reader->in_mode)
        TRY(gh_reader_choose_mode(reader, reader->mode, err));

    gh_status status = exchange(reader->link, request, &frame, reply, err);
    if (status == GH_OK && !reply->done)
        status = FAIL(err, GH_REFUSED, "the reader on %s answered that '%s' failed",
                      gh_link_name(reader->link), gh_reader_function_name(request->function));
    note_outcome(reader, request->function, status);
    if (status == GH_TIMEOUT && request->function == GH_READER_HALT)
        return confirm_silent_halt(reader, reply, err);
    return status;
}
