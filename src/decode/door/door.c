/* Explains a door board's frames. They say neither who sent them nor which layout they are in. */
#include <string.h>

#include "base/base.h"
#include "base/cursor.h"
#include "base/text.h"
#include "decode/door/fields.h"
#include "decode/door/words.h"
#include "decode/wg64/wg64.h"

static bool is_wg64(const struct decoding *frame)
{
    return wg64_decoder.claims(frame) ||
           (text_equal(frame->layout, "wg64") && frame->bytes[0] != GH_DOOR_START);
}

static bool claims(const struct decoding *frame)
{
    return frame->bytes[0] == GH_DOOR_START || wg64_decoder.claims(frame);
}

static size_t measure(const struct decoding *frame)
{
    static const uint8_t guard[] = {0x55, 0xAA, 0x55, 0xAA};
    if (is_wg64(frame))
        return wg64_decoder.measure(frame);
    struct reader in = reader_of(frame->bytes, frame->size);
    read_skip(&in, GH_DOOR_FUNCTION_AT);
    if (read_le16(&in) != GH_DOOR_READ_PAGE || frame->from == SENDER_HOST)
        return GH_DOOR_FRAME_SIZE;
    size_t size = MIN(frame->size, GH_DOOR_FRAME_SIZE);
    bool is_request = memmem(frame->bytes, size, guard, sizeof guard) ||
                      gh_door_check_frame(frame->bytes, size, NULL) == GH_OK;
    return is_request ? GH_DOOR_FRAME_SIZE : GH_DOOR_PAGE_FRAME_SIZE;
}

/* Reads as much as possible, even from a bad frame. */
static gh_door_message read_anyway(gh_door_layout layout, gh_door_sender from, const uint8_t *bytes,
                                   size_t size)
{
    gh_door_message message;
    return gh_door_decode(layout, from, bytes, size, &message, NULL) == GH_INVALID
               ? (gh_door_message){0}
               : message;
}

static bool is_zero(const struct decoding *frame, size_t from, size_t to)
{
    while (from < MIN(to, frame->size) && frame->bytes[from] == 0)
        from++;
    return from >= MIN(to, frame->size);
}

/* A request has nothing after its parts, and asks for something that a board could do. */
static bool could_be_request(const struct decoding *frame, gh_door_layout layout)
{
    gh_door_message message = read_anyway(layout, GH_DOOR_FROM_HOST, frame->bytes, frame->size);
    const gh_door_command *command = gh_door_command_for(message.function);
    size_t end = GH_DOOR_HEAD_SIZE;
    for (const gh_door_part *part = command->request; *part; part++)
        end += gh_door_part_size(*part);
    bool names_nothing = (message.function == GH_DOOR_WRITE_PARAMETER ||
                          message.function == GH_DOOR_READ_PARAMETERS) &&
                         message.index < GH_DOOR_AT_DELAY;
    gh_door_frame again;
    /* Serial 0 is a board whose doors are not known, so that any door number is accepted. */
    message.serial = 0;
    return frame->size <= GH_DOOR_FRAME_SIZE && !names_nothing &&
           is_zero(frame, end, GH_DOOR_FRAME_SIZE - GH_DOOR_TAIL_SIZE) &&
           gh_door_encode(layout, GH_DOOR_FROM_HOST, &message, &again, NULL) == GH_OK;
}

/* The replies to these functions can look just like requests, so only their order tells them
 * apart. */
static bool may_be_answered_in_kind(const gh_door_command *command)
{
    switch (command->function) {
    case GH_DOOR_SET_TIME:
    case GH_DOOR_SET_CONTROL:
    case GH_DOOR_COUNT_RECORDS:
    case GH_DOOR_WRITE_PROFILE:
    case GH_DOOR_READ_PARAMETERS:
    case GH_DOOR_WRITE_PARAMETER:
    case GH_DOOR_ERASE_TASKS:
    case GH_DOOR_WRITE_TASK:
    case GH_DOOR_START_TASKS:
        return true;
    default:
        return false;
    }
}

static enum sender guess_sender(const struct door_walk *walk, const gh_door_command *command)
{
    if (walk->request.function && may_be_answered_in_kind(command))
        return SENDER_DEVICE;
    return could_be_request(walk->frame, GH_DOOR_CLASSIC) ||
                   could_be_request(walk->frame, GH_DOOR_V80)
               ? SENDER_HOST
               : SENDER_DEVICE;
}

static gh_door_sender sender_of(const struct decoding *frame)
{
    return frame->from == SENDER_HOST ? GH_DOOR_FROM_HOST : GH_DOOR_FROM_BOARD;
}

/* Guesses v80 if a permission is valid in that layout and not in the classic one. */
static gh_door_layout guess_layout(const struct door_walk *walk)
{
    const struct decoding *frame = walk->frame;
    gh_door_permission classic =
        read_anyway(GH_DOOR_CLASSIC, sender_of(frame), frame->bytes, frame->size).permission;
    gh_door_permission v80 =
        read_anyway(GH_DOOR_V80, sender_of(frame), frame->bytes, frame->size).permission;
    bool v80_door = v80.door >= 1 && v80.door <= GH_DOOR_DOORS;
    return v80_door && gh_door_permission_check(GH_DOOR_CLASSIC, &classic, NULL) != GH_OK
               ? GH_DOOR_V80
               : GH_DOOR_CLASSIC;
}

static void summarise(const struct door_walk *walk, const gh_door_command *command, bool guessed)
{
    const gh_door_message *message = &walk->message;
    const gh_door_record *record =
        message->function == GH_DOOR_STATUS ? &message->status.record : &message->records[0];
    char about[160] = "";
    if (record->raw_size > 0)
        text_format(about, sizeof about, "; %s", door_record_words(message->serial, record).text);
    else if (message->permission.card)
        text_format(about, sizeof about, "; card %s%s%s",
                    door_card_words(message->permission.card).text, guessed ? ", taken as " : "",
                    guessed ? gh_door_layout_name(walk->layout) : "");
    else if (message->door)
        text_format(about, sizeof about, "; door %u", message->door);
    if (message->serial == GH_DOOR_ANY_SERIAL)
        decoding_summary(walk->frame, "%s, every board", command->name);
    else
        decoding_summary(walk->frame, "%s, board %u%s", command->name, message->serial, about);
}

static void explain_data(struct door_walk *walk, const gh_door_command *command)
{
    struct decoding *frame = walk->frame;
    if (frame->from == SENDER_UNKNOWN)
        frame->from = guess_sender(walk, command);
    walk->message = read_anyway(walk->layout, sender_of(frame), frame->bytes, frame->size);
    bool guessed = walk->layout == GH_DOOR_AUTO && walk->message.permission.card != 0;
    if (guessed) {
        walk->layout = guess_layout(walk);
        walk->message = read_anyway(walk->layout, sender_of(frame), frame->bytes, frame->size);
    }
    if (walk->message.status.layout != GH_DOOR_AUTO)
        frame->layout = gh_door_layout_name(walk->message.status.layout);
    const gh_door_part *part = frame->from == SENDER_HOST ? command->request : command->reply;
    for (; *part; part++)
        door_part_fields(walk, *part);
    summarise(walk, command, guessed);
}

static void explain_tail(struct door_walk *walk, bool good)
{
    const struct decoding *frame = walk->frame;
    size_t end =
        (frame->size > GH_DOOR_FRAME_SIZE ? frame->size : GH_DOOR_FRAME_SIZE) - GH_DOOR_TAIL_SIZE;
    bool zero = is_zero(frame, walk->at, end);
    if (walk->at < end)
        door_field(walk, end - walk->at, zero ? "padding" : "rest", zero ? "unused" : "not known");
    walk->at = end;
    door_field(walk, 2, "checksum", good ? "right" : "of a bad frame");
    door_field(walk, 1, "end", "0D ends a frame");
}

static gh_status explain(struct decoding *frame, gh_error *err)
{
    if (is_wg64(frame))
        return wg64_decoder.explain(frame, err);
    struct door_walk walk = {frame, 0, gh_door_layout_named(frame->layout)};
    gh_status status = gh_door_check_frame(frame->bytes, frame->size, err);
    if (!claims(frame) || frame->size < GH_DOOR_HEAD_SIZE)
        return status;
    walk.message = read_anyway(walk.layout, GH_DOOR_FROM_HOST, frame->bytes, frame->size);
    if (frame->request)
        walk.request =
            read_anyway(walk.layout, GH_DOOR_FROM_HOST, frame->request, frame->request_size);
    if (walk.request.function != walk.message.function ||
        walk.request.serial != walk.message.serial)
        walk.request = (gh_door_message){0};

    const gh_door_command *command = gh_door_command_for(walk.message.function);
    door_field(&walk, 1, "start", "door board");
    door_field(&walk, 2, "serial", "%u", walk.message.serial);
    door_field(&walk, 2, "function", "%04X, %s", walk.message.function,
               command ? command->name : "not known");
    if (command)
        explain_data(&walk, command);
    else
        decoding_summary(frame, "unknown function %04X, board %u", walk.message.function,
                         walk.message.serial);
    explain_tail(&walk, status == GH_OK);
    return status;
}

const struct decoder door_decoder = {"door", claims, measure, explain};
