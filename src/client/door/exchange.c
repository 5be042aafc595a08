/* Sends a request and finds its reply on the line, keeping secrets out of traces. */
#include "client/door/exchange.h"

#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/cursor.h"
#include "client/door/strays.h"

enum {
    QUICK_PERMISSIONS = 1000,
    PERMISSIONS_PER_EXTRA_MS = 10,
    ERASE_MS = 2000,
    DELETE_RECORDS_MS = 100,

    /* Where secrets start in a frame. */
    PIN_AT = 9, /* In a permission of either layout. */
    REQUEST_PERMISSION_AT = 7,
    REQUEST_VALUE_AT = 7,
    PAGE_AT = 9,
};

gh_link_defaults gh_door_link_defaults(unsigned serial)
{
    return (gh_link_defaults){gh_door_usual_baud(serial), GH_DOOR_UDP_PORT};
}

gh_status gh_door_new(gh_link *link, unsigned serial, gh_door_layout layout, gh_door **board,
                      gh_error *err)
{
    if (serial < 1 || serial >= GH_DOOR_ANY_SERIAL)
        return FAIL_FIELD(err, GH_INVALID, "serial", "a serial number is 1 to 65534, not %u",
                          serial);
    bool gets_strays = gh_link_get_address(link)->kind != GH_LINK_UDP;
    struct door_strays *strays = gets_strays ? door_strays_new() : NULL;
    *board = gets_strays && !strays ? NULL : malloc(sizeof **board);
    if (!*board) {
        free(strays);
        return FAIL_MEMORY(err);
    }
    **board = (gh_door){link,   (uint16_t)serial,        layout,
                        layout, GH_DOOR_MAX_PERMISSIONS, .strays = strays};
    return GH_OK;
}

void gh_door_free(gh_door *board)
{
    if (board)
        free(board->strays);
    free(board);
}

unsigned gh_door_serial(const gh_door *board)
{
    return board->serial;
}

gh_door_layout gh_door_known_layout(const gh_door *board)
{
    return board->layout;
}

void gh_door_forget(gh_door *board)
{
    board->layout = board->given_layout;
    board->pages = PAGES_UNTRIED;
}

/* A few replies say which request they answer. Those replies must name the current request. */
static bool names_another(const gh_door_message *request, struct reader *in)
{
    if (request->function == GH_DOOR_READ_PAGE && in->size > GH_DOOR_FRAME_SIZE)
        read_skip(in, 2);
    else if (request->function != GH_DOOR_READ_PROFILE || request->index < GH_DOOR_FIRST_PROFILE)
        return false;
    return read_le16(in) != request->index;
}

gh_scan door_scan(void *context, const uint8_t *bytes, size_t size, bool quiet, size_t *length)
{
    (void)quiet; /* A device server can delay the rest of a reply for longer than the quiet time. */
    const gh_door_message *request = context;
    struct reader in = reader_of(bytes, size);
    if (read_u8(&in) != GH_DOOR_START)
        return GH_SCAN_NOISE;
    if (size < GH_DOOR_FRAME_SIZE)
        return GH_SCAN_MORE;
    unsigned serial = read_le16(&in), function = read_le16(&in);
    bool ours = function == request->function &&
                (serial == request->serial || request->serial == GH_DOOR_ANY_SERIAL);

    in.size = GH_DOOR_FRAME_SIZE;
    if (function == GH_DOOR_READ_PAGE && gh_door_check_frame(bytes, in.size, NULL) != GH_OK)
        in.size = GH_DOOR_PAGE_FRAME_SIZE;
    if (size < in.size)
        return GH_SCAN_MORE;
    if (gh_door_check_frame(bytes, in.size, NULL) != GH_OK)
        return ours ? GH_SCAN_CORRUPT : GH_SCAN_NOISE;
    *length = in.size;
    return ours && !names_another(request, &in) ? GH_SCAN_FRAME : GH_SCAN_OTHER;
}

/* Everything up to the end byte is hidden, since the checksum would give a secret away. */
static gh_span hidden_from(size_t at, size_t frame_size)
{
    return (gh_span){at, frame_size - 1 - at};
}

static bool holds_secret(unsigned address, unsigned count)
{
    for (unsigned at = address; at < address + count; at++) {
        const gh_door_parameter *parameter = gh_door_setting_at(at).parameter;
        if (parameter && parameter->secret)
            return true;
    }
    return false;
}

static void hide_secrets(const gh_door_message *message, gh_request *request)
{
    /* Records lie past the last page that permissions can fill. */
    bool page_of_permissions =
        message->index <=
        GH_DOOR_FIRST_PERMISSION_PAGE + GH_DOOR_MAX_PERMISSIONS / GH_DOOR_PERMISSIONS_PER_PAGE;
    switch (message->function) {
    case GH_DOOR_APPEND_PERMISSION:
    case GH_DOOR_PUT_PERMISSION:
        request->secret = hidden_from(REQUEST_PERMISSION_AT + PIN_AT, GH_DOOR_FRAME_SIZE);
        break;
    case GH_DOOR_READ_PERMISSION:
        request->reply_secret = hidden_from(GH_DOOR_HEAD_SIZE + PIN_AT, GH_DOOR_FRAME_SIZE);
        break;
    case GH_DOOR_WRITE_PARAMETER:
        if (holds_secret(message->index, 1)) {
            request->secret = hidden_from(REQUEST_VALUE_AT, GH_DOOR_FRAME_SIZE);
            request->reply_secret = hidden_from(GH_DOOR_HEAD_SIZE, GH_DOOR_FRAME_SIZE);
        }
        break;
    case GH_DOOR_READ_PARAMETERS:
        if (holds_secret(message->index, GH_DOOR_DATA_SIZE))
            request->reply_secret = hidden_from(GH_DOOR_HEAD_SIZE, GH_DOOR_FRAME_SIZE);
        break;
    case GH_DOOR_READ_PAGE:
        if (page_of_permissions)
            request->reply_secret = hidden_from(PAGE_AT, GH_DOOR_PAGE_FRAME_SIZE);
        break;
    default:
        break;
    }
}

static unsigned extra_ms(const gh_door *board, unsigned function)
{
    switch (function) {
    case GH_DOOR_PUT_PERMISSION:
    case GH_DOOR_DELETE_PERMISSION:
        return board->permissions > QUICK_PERMISSIONS
                   ? MIN(board->permissions, GH_DOOR_MAX_PERMISSIONS) / PERMISSIONS_PER_EXTRA_MS
                   : 0;
    case GH_DOOR_CLEAR_PERMISSIONS:
        return ERASE_MS;
    case GH_DOOR_DELETE_RECORDS:
        return DELETE_RECORDS_MS;
    default:
        return 0;
    }
}

/* The replies to these requests do not say which index they answer. */
static bool reads_by_index(const gh_door_message *request)
{
    return request->function == GH_DOOR_STATUS || request->function == GH_DOOR_READ_RECORDS ||
           request->function == GH_DOOR_READ_PERMISSION ||
           request->function == GH_DOOR_READ_PARAMETERS;
}

static gh_status exchange(gh_door *board, gh_door_message request, gh_door_message *reply,
                          gh_error *err)
{
    gh_door_frame frame;
    request.serial = board->serial;
    TRY(gh_door_encode(board->layout, GH_DOOR_FROM_HOST, &request, &frame, err));
    gh_request sent = {
        frame.bytes,
        frame.size,
        door_scan,
        &request,
        .repeatable = gh_door_command_for(request.function)->repeatable,
        .reply_size =
            request.function == GH_DOOR_READ_PAGE ? GH_DOOR_PAGE_FRAME_SIZE : GH_DOOR_FRAME_SIZE,
        .extra_ms = extra_ms(board, request.function),
        .tag = (uint32_t)request.serial << 16 | request.function,
        .distinct = reads_by_index(&request),
        .unlike_reply = request.function == GH_DOOR_STATUS,
    };
    hide_secrets(&request, &sent);

    gh_frame answer;
    gh_status status = gh_link_exchange(board->link, &sent, &answer, err);
    if (status == GH_OK)
        status = gh_door_decode(board->layout, GH_DOOR_FROM_BOARD, answer.bytes, answer.size, reply,
                                err);
    if (status != GH_OK)
        gh_error_prefix(err, TEXT("board %u"), board->serial);
    else if (request.function == GH_DOOR_STATUS)
        board->permissions = reply->status.permissions;
    door_strays_note(board, &request, status == GH_OK ? reply : NULL);
    return status;
}

gh_status gh_door_detect(gh_door *board, gh_door_layout *layout, gh_error *err)
{
    if (board->layout == GH_DOOR_AUTO) {
        gh_door_message reply;
        TRY(exchange(
            board, (gh_door_message){.function = GH_DOOR_STATUS, .index = GH_DOOR_PAST_ANY_RECORD},
            &reply, err));
        board->layout = reply.status.layout;
    }
    *layout = board->layout;
    return GH_OK;
}

static bool depends_on_layout(unsigned function)
{
    return function == GH_DOOR_STATUS || function == GH_DOOR_READ_PERMISSION ||
           function == GH_DOOR_APPEND_PERMISSION || function == GH_DOOR_PUT_PERMISSION ||
           function == GH_DOOR_DELETE_PERMISSION || function == GH_DOOR_WRITE_PROFILE;
}

/* Until the link knows whether it echoes, it cannot tell these replies from an echo. */
static bool may_equal_request(unsigned function)
{
    return function == GH_DOOR_SET_TIME || function == GH_DOOR_SET_CONTROL ||
           function == GH_DOOR_WRITE_PROFILE || function == GH_DOOR_COUNT_RECORDS ||
           function == GH_DOOR_ERASE_TASKS || function == GH_DOOR_WRITE_TASK ||
           function == GH_DOOR_START_TASKS;
}

/* Refuses a request that no layout could hold, before anything is read from the board. */
static gh_status check_early(const gh_door *board, gh_door_message request, gh_error *err)
{
    gh_door_frame frame;
    request.serial = board->serial;
    if (board->layout != GH_DOOR_AUTO)
        return gh_door_encode(board->layout, GH_DOOR_FROM_HOST, &request, &frame, err);
    if (gh_door_encode(GH_DOOR_CLASSIC, GH_DOOR_FROM_HOST, &request, &frame, NULL) == GH_OK)
        return GH_OK;
    return gh_door_encode(GH_DOOR_V80, GH_DOOR_FROM_HOST, &request, &frame, err);
}

gh_status door_prepare(gh_door *board, const gh_door_message *request, gh_error *err)
{
    gh_door_layout layout;
    gh_door_message reply;
    TRY(check_early(board, *request, err));
    if (depends_on_layout(request->function))
        TRY(gh_door_detect(board, &layout, err));
    if (may_equal_request(request->function) && gh_link_echo(board->link) == GH_ECHO_UNKNOWN)
        TRY(exchange(board, (gh_door_message){.function = GH_DOOR_STATUS}, &reply, err));
    return GH_OK;
}

gh_status gh_door_call(gh_door *board, const gh_door_message *request, gh_door_message *reply,
                       gh_error *err)
{
    TRY(door_prepare(board, request, err));
    return exchange(board, *request, reply, err);
}

gh_status door_refused(const gh_door *board, unsigned function, gh_error *err)
{
    return FAIL(err, GH_REFUSED, "board %u refused the command '%s'", board->serial,
                gh_door_command_for(function)->name);
}

gh_status door_command(gh_door *board, const gh_door_message *request, gh_error *err)
{
    gh_door_message reply;
    TRY(gh_door_call(board, request, &reply, err));
    return reply.value == DOOR_DONE ? GH_OK : door_refused(board, request->function, err);
}

gh_status door_echoed(gh_door *board, const gh_door_message *request, gh_error *err)
{
    gh_door_message reply;
    gh_door_frame wanted, got;
    TRY(gh_door_call(board, request, &reply, err));
    reply.serial = request->serial;
    TRY(gh_door_encode(board->layout, GH_DOOR_FROM_BOARD, request, &wanted, err));
    TRY(gh_door_encode(board->layout, GH_DOOR_FROM_BOARD, &reply, &got, err));
    bool taken = memcmp(wanted.bytes, got.bytes, wanted.size) == 0;
    return taken ? GH_OK : door_refused(board, request->function, err);
}
