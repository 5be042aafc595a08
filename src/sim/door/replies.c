/* What a board answers to each function. */
#include <string.h>

#include "base/base.h"
#include "base/cursor.h"
#include "sim/door/board.h"

enum {
    DONE = 1,
    UNWRITTEN = 0xFF,
    CLASSIC_PARAMS_PER_READ = 20,
    VERSION_REST_AT = 10,
};

struct exchange {
    struct sim_board *board;
    gh_door_message in;
    gh_door_message out; /* The reply starts as an echo of the request, with DONE as its value. */
    bool guarded;        /* The request holds 55 AA 55 AA. */
    bool silent;
    uint8_t page[GH_DOOR_PAGE_SIZE];
};

static bool is_classic(const struct exchange *x)
{
    return x->board->layout == GH_DOOR_CLASSIC;
}

static uint32_t record_index(const struct exchange *x)
{
    return x->in.index == 0 || x->in.index == UINT32_MAX ? sim_log_count(x->board) : x->in.index;
}

static void status(struct exchange *x)
{
    const struct sim_board *board = x->board;
    const gh_door_record *record = sim_log_record(board, record_index(x));
    gh_door_status *out = &x->out.status;
    *out = (gh_door_status){
        board->layout,        sim_board_clock(board),
        sim_log_count(board), (uint32_t)board->permissions.count,
        .relays_known = true, .faults = board->clock_broken ? GH_DOOR_FAULT_CLOCK : 0};
    if (record)
        out->record = *record;
    for (unsigned door = 0; door < GH_DOOR_DOORS; door++) {
        const struct board_door *state = &board->doors[door];
        out->relays |=
            (uint8_t)((door < board->door_count && sim_door_is_unlocked(board, door)) << door);
        out->buttons |= (uint8_t)(sim_door_is_pressed(board, door) << door);
        out->sensors |= (uint8_t)((state->open || !state->wired) << door);
        if (state->alarms && !out->alarms)
            out->alarm_door = (uint8_t)(door + 1);
        out->alarms |= state->alarms;
    }
}

static void version(struct exchange *x)
{
    x->out.version = (gh_door_version){{2008, 10, 6}, 30, 0x64};
}

/* Real boards go on after the version. What the bytes mean is not known, so the codec has none. */
static void add_rest_of_version(gh_door_frame *frame)
{
    static const uint8_t rest[] = {0x01, 0x24, 0x01, 0xCF, 0xFF, 0xF0, 0xFF, 0xFF, 0xFF, 0xFF, 0x00,
                                   0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x64, 0x88, 0x74, 0x00};
    struct writer out = writer_of(frame->bytes + VERSION_REST_AT, frame->size - VERSION_REST_AT);
    write_bytes(&out, rest, sizeof rest);
    unsigned sum = 0;
    for (size_t i = 1; i < VERSION_REST_AT + sizeof rest; i++)
        sum += frame->bytes[i];
    write_le16(&out, sum);
}

static void set_time(struct exchange *x)
{
    struct sim_board *board = x->board;
    if (gh_datetime_valid(x->in.time)) {
        sim_set_clock(board->device, x->in.time);
        board->clock_broken = false;
        board->tasks_done_until = gh_datetime_to_seconds(x->in.time);
        sim_note(board->device, "clock_set", NULL);
    } else {
        x->out.time = sim_board_clock(board);
    }
}

static void count_records(struct exchange *x)
{
    x->out.index = sim_log_count(x->board);
}

static void read_records(struct exchange *x)
{
    x->silent = !is_classic(x);
    for (uint32_t i = 0; i < COUNT_OF(x->out.records); i++) {
        const gh_door_record *record = sim_log_record(x->board, record_index(x) + i);
        if (record) {
            x->out.records[i] = *record;
            x->out.addresses[i] = sim_log_address(x->board, record_index(x) + i);
        }
    }
}

static void delete_records(struct exchange *x)
{
    bool by_address = is_classic(x) && x->in.index == 1 && x->in.addresses[0].page != 0;
    sim_log_delete(x->board,
                   by_address ? sim_log_index_at(x->board, x->in.addresses[0]) : x->in.index,
                   "host");
    x->out.value = 0;
}

static void set_control(struct exchange *x)
{
    unsigned door = x->in.door - 1U;
    if (door >= GH_DOOR_DOORS)
        return;
    sim_board_set_param(x->board, GH_DOOR_AT_MODE + door, x->in.value);
    sim_board_set_param(x->board, GH_DOOR_AT_DELAY + 2 * door, x->in.delay);
    sim_board_set_param(x->board, GH_DOOR_AT_DELAY + 2 * door + 1, x->in.delay >> 8);
    x->out.value = x->in.value;
}

static void open_door(struct exchange *x)
{
    if (sim_door_release(x->board, x->in.door - 1U))
        sim_log_at_door(x->board, GH_DOOR_REMOTE_OPEN, x->in.door - 1U);
}

static void reset_alarm(struct exchange *x)
{
    for (unsigned door = 0; door < GH_DOOR_DOORS; door++)
        x->board->doors[door].alarms = 0;
    sim_note(x->board->device, "alarm_reset", NULL);
}

static void clear_permissions(struct exchange *x)
{
    sim_permissions_clear(x->board);
}

static void read_permission(struct exchange *x)
{
    if (x->in.index >= 1 && x->in.index <= x->board->permissions.count)
        x->out.permission = x->board->permissions.items[x->in.index - 1];
}

static void append_permission(struct exchange *x)
{
    x->out.value = sim_permission_append(x->board, x->in.index, &x->in.permission);
}

static void put_permission(struct exchange *x)
{
    x->out.value = sim_permission_put(x->board, &x->in.permission);
}

static void delete_permission(struct exchange *x)
{
    const gh_door_permission *named = &x->in.permission;
    bool every_door = !is_classic(x) &&
                      (x->board->deletes_all_doors || x->board->keys_by_card || named->door == 0);
    x->out.value = 0;
    for (unsigned number = 1; number <= GH_DOOR_DOORS; number++)
        if ((every_door || number == named->door) &&
            sim_permission_delete(x->board, named->card, number))
            x->out.value = DONE;
}

static void read_profile(struct exchange *x)
{
    if (x->in.index <= GH_DOOR_LAST_PROFILE)
        x->out.profile = x->board->profiles[x->in.index];
}

static void write_profile(struct exchange *x)
{
    if (x->in.index > GH_DOOR_LAST_PROFILE) {
        x->out.index = 0;
        return;
    }
    x->board->profiles[x->in.index] = x->in.profile;
    sim_note(x->board->device, "profile_set", json_pack("{si}", "profile", (int)x->in.index));
    if (x->in.profile.next < GH_DOOR_LAST_PROFILE)
        sim_profile_check(x->board, x->in.profile.next, "link");
}

static void read_parameters(struct exchange *x)
{
    size_t address = x->in.index % GH_DOOR_PARAMETER_SPACE,
           count = is_classic(x) ? CLASSIC_PARAMS_PER_READ : 1;
    memcpy(x->out.parameters, &x->board->params[address],
           MIN(count, GH_DOOR_PARAMETER_SPACE - address));
}

static void write_parameter(struct exchange *x)
{
    sim_board_set_param(x->board, x->in.index % GH_DOOR_PARAMETER_SPACE, x->in.value);
    x->out.value = x->board->acks_with_one ? DONE : x->in.value;
}

static void erase_tasks(struct exchange *x)
{
    x->board->task_count = 0;
    x->board->tasks_started = false;
}

/* An unwritten task ends the list, so one that is written past it never runs. */
static void write_task(struct exchange *x)
{
    struct sim_board *board = x->board;
    x->silent = x->in.index >= GH_DOOR_MAX_TASKS;
    if (x->silent)
        return;
    board->tasks[x->in.index] = x->in.task;
    board->task_count += x->in.index == board->task_count;
}

static void start_tasks(struct exchange *x)
{
    struct sim_board *board = x->board;
    board->tasks_started = true;
    sim_note(board->device, "tasks_started", json_pack("{si}", "count", (int)board->task_count));
}

static void read_page(struct exchange *x)
{
    const struct sim_board *board = x->board;
    x->silent = !board->pages || !is_classic(x) || !x->guarded;
    x->out.page = memset(x->page, UNWRITTEN, sizeof x->page);
    for (unsigned slot = 0; slot < GH_DOOR_RECORDS_PER_PAGE; slot++) {
        const gh_door_record *record = sim_log_slot(board, x->in.index, slot);
        if (record)
            memcpy(&x->page[slot * GH_DOOR_CLASSIC_RECORD_SIZE], record->raw,
                   GH_DOOR_CLASSIC_RECORD_SIZE);
    }
    if (x->in.index < GH_DOOR_FIRST_PERMISSION_PAGE)
        return;
    size_t first = (x->in.index - GH_DOOR_FIRST_PERMISSION_PAGE) * GH_DOOR_PERMISSIONS_PER_PAGE;
    for (size_t i = 0; i < GH_DOOR_PERMISSIONS_PER_PAGE && first + i < board->permissions.count;
         i++)
        gh_door_permission_pack(board->layout, &board->permissions.items[first + i],
                                &x->page[i * GH_DOOR_PERMISSION_SIZE]);
}

static void format(struct exchange *x)
{
    x->silent = true;
    if (x->guarded)
        sim_board_reset(x->board);
}

static void read_network(struct exchange *x)
{
    x->out.network = x->board->network;
}

/* The settings are only kept: the simulator goes on answering where it was started. */
static void set_network(struct exchange *x)
{
    x->board->network = x->in.network;
}

static const struct {
    gh_door_function function;
    void (*answer)(struct exchange *x);
} functions[] = {
    {GH_DOOR_STATUS, status},
    {GH_DOOR_VERSION, version},
    {GH_DOOR_SET_TIME, set_time},
    {GH_DOOR_COUNT_RECORDS, count_records},
    {GH_DOOR_READ_RECORDS, read_records},
    {GH_DOOR_DELETE_RECORDS, delete_records},
    {GH_DOOR_SET_CONTROL, set_control},
    {GH_DOOR_CLEAR_PERMISSIONS, clear_permissions},
    {GH_DOOR_READ_PERMISSION, read_permission},
    {GH_DOOR_READ_PROFILE, read_profile},
    {GH_DOOR_WRITE_PROFILE, write_profile},
    {GH_DOOR_RESET_ALARM, reset_alarm},
    {GH_DOOR_APPEND_PERMISSION, append_permission},
    {GH_DOOR_OPEN, open_door},
    {GH_DOOR_READ_PARAMETERS, read_parameters},
    {GH_DOOR_ERASE_TASKS, erase_tasks},
    {GH_DOOR_WRITE_PARAMETER, write_parameter},
    {GH_DOOR_WRITE_TASK, write_task},
    {GH_DOOR_READ_PAGE, read_page},
    {GH_DOOR_FORMAT, format},
    {GH_DOOR_READ_NETWORK, read_network},
    {GH_DOOR_PUT_PERMISSION, put_permission},
    {GH_DOOR_DELETE_PERMISSION, delete_permission},
    {GH_DOOR_START_TASKS, start_tasks},
    {GH_DOOR_SET_NETWORK, set_network},
};

void sim_board_receive(struct sim_device *device, const uint8_t *frame, size_t size)
{
    static const uint8_t guard[] = {0x55, 0xAA, 0x55, 0xAA};
    struct exchange x = {sim_board_of(device), .guarded = memmem(frame, size, guard, sizeof guard)};
    gh_door_layout layout = x.board->layout;
    if (gh_door_decode(layout, GH_DOOR_FROM_HOST, frame, size, &x.in, NULL) != GH_OK)
        return;
    x.out = x.in;
    x.out.serial = x.board->serial;
    x.out.value = DONE;
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (functions[i].function == x.in.function)
            functions[i].answer(&x);

    gh_door_frame reply;
    if (x.silent || gh_door_encode(layout, GH_DOOR_FROM_BOARD, &x.out, &reply, NULL) != GH_OK)
        return;
    if (x.in.function == GH_DOOR_VERSION)
        add_rest_of_version(&reply);
    sim_reply(device, reply.bytes, reply.size);
}
