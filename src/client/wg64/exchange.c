/*
 * A request and its reply. Frames have no checksum, and most replies do not say what they answer.
 * So until a board has echoed a sequence number, each request goes from a new UDP port or over a
 * new TCP connection, where no earlier reply can arrive.
 */
#include "client/wg64/exchange.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/cursor.h"
#include "proto/wg64/layout.h"

enum {
    ERASE_MS = 2000,
    TRIAL_RETRIES = 1,
};

gh_link_defaults gh_wg64_link_defaults(void)
{
    return (gh_link_defaults){.port = GH_WG64_PORT};
}

gh_status gh_wg64_new(gh_link *link, uint32_t serial, gh_wg64 **board, gh_error *err)
{
    *board = NULL;
    if (!gh_wg64_is_serial(serial))
        return FAIL_FIELD(err, GH_INVALID, "serial",
                          "a 64-byte board's serial number has nine digits, unlike %u",
                          (unsigned)serial);
    if (gh_link_get_address(link)->kind == GH_LINK_SERIAL)
        return FAIL_FIELD(
            err, GH_INVALID, "link",
            "a 64-byte board has no serial port: give udp://HOST or tcp://HOST:60000");
    *board = malloc(sizeof **board);
    if (!*board)
        return FAIL_MEMORY(err);
    /* This makes successive handles on one link start from different sequence numbers. */
    **board = (gh_wg64){link, serial, (uint32_t)gh_link_get_counters(link)->frames_sent};
    gh_link_set_echo(link, GH_ECHO_NO);
    return GH_OK;
}

void gh_wg64_free(gh_wg64 *board)
{
    free(board);
}

uint32_t gh_wg64_serial(const gh_wg64 *board)
{
    return board->serial;
}

gh_wg64_proof gh_wg64_proof_of(const gh_wg64 *board, gh_wg64_shortcut shortcut)
{
    return shortcut < COUNT_OF(board->proofs) ? board->proofs[shortcut] : GH_WG64_ABSENT;
}

void gh_wg64_try_again(gh_wg64 *board, gh_wg64_shortcut shortcut)
{
    if (shortcut < COUNT_OF(board->proofs) && board->proofs[shortcut] == GH_WG64_ABSENT)
        board->proofs[shortcut] = GH_WG64_UNTRIED;
}

void gh_wg64_forget(gh_wg64 *board)
{
    *board = (gh_wg64){board->link, board->serial, board->sequence};
}

uint8_t wg64_byte(unsigned value)
{
    return (uint8_t)MIN(value, UINT8_MAX);
}

uint32_t wg64_next_sequence(gh_wg64 *board)
{
    board->sequence = board->sequence % INT32_MAX + 1;
    return board->sequence;
}

static void ignore(void *context, const uint8_t *bytes, size_t size)
{
    (void)context;
    (void)bytes;
    (void)size;
}

/* Once a board drops or ignores a reused connection, every later request gets a new connection. */
static gh_status exchange_over_tcp(gh_wg64 *board, const gh_request *request, gh_frame *reply,
                                   gh_error *err)
{
    gh_wg64_proof *keep_alive = &board->proofs[GH_WG64_KEEP_ALIVE];
    if (board->proofs[GH_WG64_ECHO] != GH_WG64_PROVEN || *keep_alive == GH_WG64_ABSENT ||
        !request->repeatable || gh_link_fd(board->link) < 0) {
        gh_link_close(board->link);
        return gh_link_exchange(board->link, request, reply, err);
    }
    uint64_t reopenings = gh_link_get_counters(board->link)->reopenings;
    if (gh_link_exchange(board->link, request, reply, NULL) == GH_OK) {
        if (reopenings == gh_link_get_counters(board->link)->reopenings)
            *keep_alive = GH_WG64_PROVEN;
        return GH_OK;
    }
    gh_link_close(board->link);
    TRY(gh_link_exchange(board->link, request, reply, err));
    *keep_alive = *keep_alive == GH_WG64_PROVEN ? GH_WG64_UNTRIED : GH_WG64_ABSENT;
    return GH_OK;
}

gh_status wg64_exchange(gh_wg64 *board, gh_request *request, gh_frame *reply, gh_error *err)
{
    request->tag = board->sequence;
    if (board->proofs[GH_WG64_ECHO] == GH_WG64_PROVEN || board->keeps_port)
        request->unasked = ignore; /* The link then keeps its UDP port. */
    gh_status status = gh_link_get_address(board->link)->kind == GH_LINK_TCP
                           ? exchange_over_tcp(board, request, reply, err)
                           : gh_link_exchange(board->link, request, reply, err);
    /* A board that was silent may have been restarting, and may now be empty. */
    if (status != GH_OK || reply->sent > 1)
        board->profiles_seen_until_ms = 0;
    if (status != GH_OK) {
        gh_link_close(board->link);
        gh_error_prefix(err, TEXT("board %u"), (unsigned)board->serial);
    }
    return status;
}

gh_status wg64_try_exchange(gh_wg64 *board, gh_request *request, gh_frame *reply, gh_error *err)
{
    unsigned retries = gh_link_retries(board->link);
    gh_link_set_retries(board->link, MIN(retries, TRIAL_RETRIES));
    gh_status status = wg64_exchange(board, request, reply, err);
    gh_link_set_retries(board->link, retries);
    return status;
}

static uint32_t number_at(const uint8_t *frame, size_t at)
{
    struct reader in = reader_of(frame + at, sizeof(uint32_t));
    return read_le32(&in);
}

/* A few replies say what they answer. Those replies must name what was asked, or name nothing. */
static bool names_another(const uint8_t *request, const uint8_t *reply)
{
    uint32_t asked = number_at(request, WG64_DATA_AT), named = number_at(reply, WG64_DATA_AT);
    switch (request[WG64_FUNCTION_AT]) {
    case GH_WG64_READ_EVENT:
        return asked != GH_WG64_OLDEST_EVENT && asked != GH_WG64_NEWEST_EVENT && named != 0 &&
               named != asked;
    case GH_WG64_FIND_CARD:
        return named != 0 && named != GH_WG64_DELETED_CARD && named != asked;
    case GH_WG64_GET_PROFILE:
    case GH_WG64_GET_DOOR:
    case GH_WG64_SET_DOOR:
        return reply[WG64_DATA_AT] != 0 && reply[WG64_DATA_AT] != request[WG64_DATA_AT];
    default:
        return false;
    }
}

struct awaited {
    const uint8_t *request;
    size_t size;
    bool enciphered; /* A reply came that only the vendor's program can decipher. */
};

static gh_scan scan(void *context, const uint8_t *bytes, size_t size, bool quiet, size_t *length)
{
    (void)quiet;
    struct awaited *awaited = context;
    const uint8_t *request = awaited->request;
    if (size < GH_WG64_FRAME_SIZE)
        return GH_SCAN_MORE;
    /* A datagram is one frame or one batch: nothing inside it starts another. */
    bool batch = size == GH_WG64_BATCH_SIZE && awaited->size == GH_WG64_BATCH_SIZE;
    *length = batch ? GH_WG64_BATCH_SIZE : GH_WG64_FRAME_SIZE;
    awaited->enciphered |= bytes[0] == (GH_WG64_START | WG64_ENCIPHERED);
    if (bytes[0] != GH_WG64_START &&
        (bytes[0] != GH_WG64_OLD_START || bytes[WG64_FUNCTION_AT] != GH_WG64_STATUS))
        return GH_SCAN_CORRUPT;
    uint32_t sent = number_at(request, WG64_SEQUENCE_AT),
             echoed = number_at(bytes, WG64_SEQUENCE_AT);
    bool ours = bytes[WG64_FUNCTION_AT] == request[WG64_FUNCTION_AT] &&
                number_at(bytes, WG64_SERIAL_AT) == number_at(request, WG64_SERIAL_AT) &&
                (echoed == sent || echoed == 0) && !names_another(request, bytes);
    return ours ? GH_SCAN_FRAME : GH_SCAN_OTHER;
}

static bool holds_secret(const gh_wg64_message *request)
{
    for (size_t i = 0; i < GH_WG64_PARAMETERS_PER_WRITE; i++) {
        const gh_door_parameter *named =
            gh_door_setting_at(request->parameters[i].address).parameter;
        if (named && named->secret)
            return true;
    }
    return false;
}

/* The hidden span is contiguous, so in a batch it covers everything from the first PIN on. */
static void hide_secrets(const gh_wg64_message *message, gh_request *request)
{
    gh_span pins = {WG64_PIN_AT, request->size > GH_WG64_FRAME_SIZE ? SIZE_MAX : WG64_PIN_SIZE};
    unsigned function = message->function;
    if (function == GH_WG64_PUT_CARD || function == GH_WG64_UPLOAD_CARD)
        request->secret = pins;
    else if (function == GH_WG64_FIND_CARD || function == GH_WG64_READ_SLOT)
        request->reply_secret = pins;
    else if (function == GH_WG64_SET_PASSCODES ||
             (function == GH_WG64_WRITE_PARAMETERS && holds_secret(message)))
        request->secret = (gh_span){WG64_AFTER_KEY_AT, WG64_SEQUENCE_AT - WG64_AFTER_KEY_AT};
}

/*
 * A copy of one of these requests is never a reply. It is the request itself, which a broadcast can
 * bring back.
 */
static bool is_unlike_reply(unsigned function)
{
    return function == GH_WG64_STATUS || function == GH_WG64_IDENTIFY ||
           function == GH_WG64_FIND_CARD || function == GH_WG64_PUT_CARD;
}

static bool erases(const gh_wg64_message *request)
{
    return request->function == GH_WG64_CLEAR_CARDS || request->function == GH_WG64_FACTORY_RESET ||
           (request->function == GH_WG64_UPLOAD_CARD && request->index == request->total);
}

/* Silence may mean a reset, so the profile must be checked again before such a write is resent. */
static bool names_profile(const gh_wg64_message *request)
{
    for (size_t door = 0; request->function == GH_WG64_PUT_CARD && door < GH_DOOR_DOORS; door++)
        if (request->card.profiles[door] >= GH_DOOR_FIRST_PROFILE)
            return true;
    return request->function == GH_WG64_SET_PROFILE && request->profile.next != 0;
}

static gh_status send_frames(gh_wg64 *board, const gh_wg64_message *last, const uint8_t *frames,
                             size_t size, gh_frame *answer, gh_error *err)
{
    struct awaited awaited = {frames, size};
    gh_request request = {
        frames,
        size,
        scan,
        &awaited,
        .repeatable = !wg64_command_for(last->function)->sent_once && !names_profile(last),
        .reply_size = size,
        .extra_ms = erases(last) ? ERASE_MS : 0,
        .unlike_reply = is_unlike_reply(last->function),
    };
    hide_secrets(last, &request);
    bool trial = size > GH_WG64_FRAME_SIZE && board->proofs[GH_WG64_BATCHES] != GH_WG64_PROVEN;
    gh_status status = (trial ? wg64_try_exchange : wg64_exchange)(board, &request, answer, err);
    if (status == GH_TIMEOUT && awaited.enciphered && answer->damaged == answer->sent)
        return FAIL(err, GH_TIMEOUT,
                    "board %u answers in cipher: clear its link password with the vendor's program",
                    (unsigned)board->serial);
    TRY(status);
    /* One reply without the number is enough to stop relying on it. */
    if (number_at(answer->bytes, WG64_SEQUENCE_AT) == 0)
        board->proofs[GH_WG64_ECHO] = GH_WG64_ABSENT;
    else if (board->proofs[GH_WG64_ECHO] == GH_WG64_UNTRIED)
        board->proofs[GH_WG64_ECHO] = GH_WG64_PROVEN;
    return GH_OK;
}

gh_status wg64_call_batch(gh_wg64 *board, const gh_wg64_message *requests, size_t count,
                          gh_wg64_message *replies, gh_error *err)
{
    assert(count >= 1 && count <= GH_WG64_BATCH);
    uint8_t frames[GH_WG64_BATCH_SIZE];
    size_t size = count > 1 ? GH_WG64_BATCH_SIZE : GH_WG64_FRAME_SIZE;
    memset(frames, 0, size);
    for (size_t i = 0; i < count; i++) {
        gh_wg64_message request = requests[i];
        request.serial = board->serial;
        request.sequence = wg64_next_sequence(board);
        TRY(gh_wg64_encode(GH_DOOR_FROM_HOST, &request, frames + i * GH_WG64_FRAME_SIZE, err));
    }
    gh_frame answer;
    TRY(send_frames(board, &requests[count - 1], frames, size, &answer, err));
    for (size_t i = 0, at = 0; i < count; i++, at += GH_WG64_FRAME_SIZE) {
        if (at >= answer.size ||
            gh_wg64_decode(GH_DOOR_FROM_BOARD, answer.bytes + at, GH_WG64_FRAME_SIZE, &replies[i],
                           NULL) != GH_OK ||
            replies[i].function != requests[i].function || replies[i].serial != board->serial ||
            names_another(frames + at, answer.bytes + at))
            return FAIL(err, GH_UNSUPPORTED, "board %u does not answer a batch of requests in full",
                        (unsigned)board->serial);
    }
    return GH_OK;
}

gh_status gh_wg64_call(gh_wg64 *board, const gh_wg64_message *request, gh_wg64_message *reply,
                       gh_error *err)
{
    if (request->function == GH_WG64_CLEAR_PROFILES || request->function == GH_WG64_FACTORY_RESET)
        board->profiles_seen_until_ms = 0;
    return wg64_call_batch(board, request, 1, reply, err);
}

gh_status wg64_refused(const gh_wg64 *board, unsigned function, gh_error *err)
{
    return FAIL(err, GH_REFUSED, "board %u refused the command '%s'", (unsigned)board->serial,
                gh_wg64_function_name(function));
}

gh_status wg64_command(gh_wg64 *board, const gh_wg64_message *request, gh_error *err)
{
    gh_wg64_message reply;
    TRY(gh_wg64_call(board, request, &reply, err));
    return reply.value == GH_WG64_DONE ? GH_OK : wg64_refused(board, request->function, err);
}
