/* The table of commands, and the frame around their data. */
#include "base/base.h"
#include "proto/door/fields.h"

#define P(name) GH_DOOR_PART_##name

/*
 * Opening twice only keeps a door unlocked a little longer, and a repeated append is refused, so
 * both are repeatable. Deleting records is not: it takes as many again.
 */
const gh_door_command gh_door_commands[] = {
    {GH_DOOR_STATUS, "status", true, {P(INDEX32)}, {P(STATUS)}},
    {GH_DOOR_VERSION, "version", true, {0}, {P(VERSION)}},
    {GH_DOOR_SET_TIME, "set time", true, {P(TIME)}, {P(TIME)}},
    {GH_DOOR_COUNT_RECORDS, "count records", true, {0}, {P(INDEX32)}},
    {GH_DOOR_READ_RECORDS, "read records", true, {P(INDEX32)}, {P(RECORDS)}},
    {GH_DOOR_DELETE_RECORDS, "delete records", false, {P(INDEX32), P(ADDRESS)}, {P(VALUE)}},
    {GH_DOOR_SET_CONTROL,
     "set mode and delay",
     true,
     {P(DOOR), P(VALUE), P(DELAY)},
     {P(DOOR), P(VALUE), P(DELAY)}},
    {GH_DOOR_CLEAR_PERMISSIONS, "clear permissions", true, {0}, {P(VALUE)}},
    {GH_DOOR_READ_PERMISSION, "read permission", true, {P(INDEX16)}, {P(PERMISSION)}},
    {GH_DOOR_READ_PROFILE, "read profile", true, {P(INDEX16)}, {P(INDEX16), P(PROFILE)}},
    {GH_DOOR_WRITE_PROFILE,
     "write profile",
     true,
     {P(INDEX16), P(PROFILE)},
     {P(INDEX16), P(PROFILE)}},
    {GH_DOOR_RESET_ALARM, "reset alarm", true, {0}, {P(VALUE)}},
    {GH_DOOR_APPEND_PERMISSION, "append permission", true, {P(INDEX16), P(PERMISSION)}, {P(VALUE)}},
    {GH_DOOR_OPEN, "open", true, {P(DOOR), P(VALUE)}, {0}},
    {GH_DOOR_READ_PARAMETERS, "read parameters", true, {P(INDEX16)}, {P(PARAMETERS)}},
    {GH_DOOR_ERASE_TASKS, "erase tasks", true, {P(TASK_PAGE)}, {P(VALUE)}},
    {GH_DOOR_WRITE_PARAMETER, "write parameter", true, {P(INDEX16), P(VALUE)}, {P(VALUE)}},
    {GH_DOOR_WRITE_TASK, "write task", true, {P(TASK_PAGE), P(TASK)}, {P(TASK_PAGE), P(TASK)}},
    {GH_DOOR_READ_PAGE,
     "read page",
     true,
     {P(PAGE_NUMBER), P(GUARD)},
     {P(SPARE), P(INDEX16), P(PAGE)}},
    {GH_DOOR_FORMAT, "format", false, {P(GUARD)}, {0}},
    {GH_DOOR_READ_NETWORK, "read network settings", true, {P(VALUE)}, {P(NETWORK)}},
    {GH_DOOR_PUT_PERMISSION, "put permission", true, {P(INDEX16), P(PERMISSION)}, {P(VALUE)}},
    {GH_DOOR_DELETE_PERMISSION, "delete permission", true, {P(SPARE), P(PERMISSION)}, {P(VALUE)}},
    {GH_DOOR_START_TASKS, "start tasks", true, {0}, {P(VALUE)}},
    {GH_DOOR_SET_NETWORK, "set network settings", false, {P(NETWORK)}, {P(VALUE)}},
    {0},
};

const gh_door_command *gh_door_command_for(unsigned function)
{
    for (const gh_door_command *command = gh_door_commands; command->function; command++)
        if (command->function == function)
            return command;
    return NULL;
}

static gh_status find_parts(unsigned function, gh_door_sender from, const gh_door_part **parts,
                            gh_error *err)
{
    const gh_door_command *command = gh_door_command_for(function);
    if (!command)
        return FAIL(err, GH_UNSUPPORTED, "function %04X is not known", function);
    *parts = from == GH_DOOR_FROM_HOST ? command->request : command->reply;
    return GH_OK;
}

/* Of everything between the start byte and the sum itself. */
static uint16_t sum_of(const uint8_t *frame, size_t size)
{
    unsigned sum = 0;
    for (size_t i = 1; i < size - GH_DOOR_TAIL_SIZE; i++)
        sum += frame[i];
    return (uint16_t)sum;
}

static bool has_part(const gh_door_part *parts, gh_door_part wanted)
{
    while (*parts && *parts != wanted)
        parts++;
    return *parts == wanted;
}

gh_status gh_door_encode(gh_door_layout layout, gh_door_sender from, const gh_door_message *message,
                         gh_door_frame *frame, gh_error *err)
{
    const gh_door_part *parts;
    TRY(find_parts(message->function, from, &parts, err));
    if (from == GH_DOOR_FROM_HOST)
        TRY(door_check_request(layout, message, err));
    /* Both layouts' permissions have sixteen bytes, so a board would take the wrong one. */
    if (layout == GH_DOOR_AUTO && has_part(parts, GH_DOOR_PART_PERMISSION))
        return FAIL(err, GH_UNSUPPORTED,
                    "a permission cannot be written until the layout is known");

    frame->size = has_part(parts, GH_DOOR_PART_PAGE) ? GH_DOOR_PAGE_FRAME_SIZE : GH_DOOR_FRAME_SIZE;
    struct writer out = writer_of(frame->bytes, frame->size);
    write_u8(&out, GH_DOOR_START);
    write_le16(&out, message->serial);
    write_le16(&out, message->function);
    for (; *parts; parts++)
        door_write_part(&out, layout, *parts, message);
    write_fill(&out, 0, frame->size - GH_DOOR_TAIL_SIZE - out.at);
    write_le16(&out, sum_of(frame->bytes, frame->size));
    write_u8(&out, GH_DOOR_END);
    return GH_OK;
}

gh_status gh_door_check_frame(const uint8_t *bytes, size_t size, gh_error *err)
{
    struct reader in = reader_of(bytes, size);
    uint8_t start = read_u8(&in);
    read_skip(&in, GH_DOOR_FUNCTION_AT - 1);
    bool may_be_page = read_le16(&in) == GH_DOOR_READ_PAGE;
    if (start != GH_DOOR_START)
        return FAIL(err, GH_PROTOCOL, "a frame starts with 7E, not %02X", start);
    if (size != GH_DOOR_FRAME_SIZE && !(may_be_page && size == GH_DOOR_PAGE_FRAME_SIZE))
        return FAIL(err, GH_PROTOCOL, "a frame has 34 bytes, or 524 for a page, and this has %zu",
                    size);

    read_skip(&in, size - GH_DOOR_HEAD_SIZE - GH_DOOR_TAIL_SIZE);
    uint16_t sum = read_le16(&in);
    uint8_t end = read_u8(&in);
    if (end != GH_DOOR_END)
        return FAIL(err, GH_PROTOCOL, "a frame ends with 0D, not %02X", end);
    if (sum != sum_of(bytes, size))
        return FAIL(err, GH_PROTOCOL, "the checksum is %04X, but the bytes add up to %04X", sum,
                    sum_of(bytes, size));
    return GH_OK;
}

gh_status gh_door_decode(gh_door_layout layout, gh_door_sender from, const uint8_t *bytes,
                         size_t size, gh_door_message *message, gh_error *err)
{
    struct reader in = reader_of(bytes, size);
    read_skip(&in, 1);
    *message = (gh_door_message){.serial = read_le16(&in)};
    message->function = read_le16(&in);

    const gh_door_part *parts = NULL;
    gh_status known = find_parts(message->function, from, &parts, err);
    for (; known == GH_OK && *parts; parts++)
        door_read_part(&in, layout, *parts, message);
    TRY(gh_door_check_frame(bytes, size, err));
    if (in.overrun)
        return FAIL(err, GH_PROTOCOL, "a page has 524 bytes, and this has %zu", size);
    return known;
}
