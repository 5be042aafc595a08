/* What a board answers to each function. */
#include <string.h>

#include "base/base.h"
#include "base/cursor.h"
#include "sim/door/board.h"

enum {
    FRAME_START = 0x7E,
    FRAME_END = 0x0D,
    FRAME_SIZE = 34,
    HEAD_SIZE = 5,
    TAIL_SIZE = 3,
    DATA_SIZE = FRAME_SIZE - HEAD_SIZE - TAIL_SIZE,
    PAGE_DATA_SIZE = 4 + PAGE_SIZE,
    EVERY_BOARD = 0xFFFF,
    FUNCTION_NETWORK = 0x1101,
    DONE = 1,
    CLASSIC_PARAMS_PER_READ = 20,
    FAULT_CLOCK = 1 << 2,
    ODD_SECOND_IN_DATE = 0x8000,
    OPTION_LONG_CARD = 1 << 0,
    OPTION_V80 = 1 << 2,
    OPTION_ODD_SECOND = 1 << 3,
    V80_RECORD_SIZE = 10,
    TASK_SIZE = 6,
};

#define GUARD 0xAA55AA55U

/* A request's data, and its reply's. */
struct exchange {
    struct board *board;
    struct reader in;
    struct writer out;
    size_t size; /* Of the reply's data; 0 for no reply. */
};

static void echo(struct exchange *x)
{
    write_bytes(&x->out, x->in.bytes, x->in.size);
}

static void write_clock(struct writer *out, gh_datetime time)
{
    write_bcd(out, time.date.year);
    write_bcd(out, time.date.month);
    write_bcd(out, time.date.day);
    write_bcd(out, gh_date_valid(time.date) ? gh_date_weekday(time.date) % 7 : 0);
    write_bcd(out, time.hour);
    write_bcd(out, time.minute);
    write_bcd(out, time.second);
}

static void write_classic_record(struct writer *out, const struct record *record)
{
    if (!record) {
        write_fill(out, UNWRITTEN, CLASSIC_RECORD_SIZE);
        return;
    }
    write_le24(out, record->card);
    write_u8(out, record->status);
    write_le16(out, pack_date(record->time.date) | record->time.second % 2U * ODD_SECOND_IN_DATE);
    write_le16(out, pack_time(record->time));
}

/* All but the last byte, the option, which it returns. */
static unsigned write_v80_record(struct writer *out, const struct record *record)
{
    if (!record) {
        write_fill(out, UNWRITTEN, V80_RECORD_SIZE - 1);
        return UNWRITTEN;
    }
    write_le32(out, record->card);
    write_le16(out, pack_date(record->time.date));
    write_le16(out, pack_time(record->time));
    write_u8(out, record->status);
    return OPTION_V80 | record->time.second % 2U * OPTION_ODD_SECOND |
           (record->card > LOW_24_BITS ? OPTION_LONG_CARD : 0);
}

static uint32_t read_index(struct exchange *x)
{
    uint32_t index = read_le32(&x->in);
    return index == 0 || index == UINT32_MAX ? log_count(x->board) : index;
}

static void write_relays_and_inputs(struct writer *out, const struct board *board)
{
    unsigned relays = 0, inputs = 0;
    for (unsigned door = 0; door < DOORS; door++) {
        const struct board_door *state = &board->doors[door];
        relays |= (unsigned)(door < board->door_count && door_is_unlocked(board, door)) << door;
        inputs |= (unsigned)!door_is_pressed(board, door) << door;
        inputs |= (unsigned)(state->open || !state->wired) << (DOORS + door);
    }
    write_u8(out, relays);
    write_u8(out, inputs);
}

static void status(struct exchange *x)
{
    const struct board *board = x->board;
    const struct record *record = log_record(board, read_index(x));
    unsigned faults = board->clock_broken ? FAULT_CLOCK : 0, alarms = 0, alarm_door = 0;
    write_clock(&x->out, board_clock(board));
    write_le24(&x->out, log_count(board));
    write_le16(&x->out, (unsigned)board->permissions.count);
    if (board->v80) {
        unsigned option = write_v80_record(&x->out, record);
        write_relays_and_inputs(&x->out, board);
        write_le16(&x->out, faults);
        write_u8(&x->out, option);
        return;
    }
    for (unsigned door = DOORS; door > 0; door--) {
        alarms |= board->doors[door - 1].alarms;
        alarm_door = board->doors[door - 1].alarms ? door : alarm_door;
    }
    write_classic_record(&x->out, record);
    write_relays_and_inputs(&x->out, board);
    write_u8(&x->out, alarms);
    write_u8(&x->out, faults);
    write_u8(&x->out, alarm_door);
}

static void version(struct exchange *x)
{
    /* 2008-10-06, version 30, model 64; the rest is as seen, and its meaning is not known. */
    static const uint8_t firmware[] = {0x08, 0x10, 0x06, 0x1E, 0x64, 0x01, 0x24, 0x01, 0xCF,
                                       0xFF, 0xF0, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, 0x00, 0x00,
                                       0x00, 0x00, 0x00, 0x00, 0x64, 0x88, 0x74, 0x00};
    write_bytes(&x->out, firmware, sizeof firmware);
}

static void set_clock(struct exchange *x)
{
    struct board *board = x->board;
    gh_datetime time = {{(uint16_t)(2000 + read_bcd(&x->in))}};
    time.date.month = read_bcd(&x->in);
    time.date.day = read_bcd(&x->in);
    read_skip(&x->in, 1); /* The weekday. */
    time.hour = read_bcd(&x->in);
    time.minute = read_bcd(&x->in);
    time.second = read_bcd(&x->in);
    if (gh_datetime_valid(time) && time.date.year < 2100) {
        sim_set_clock(board->device, time);
        board->clock_broken = false;
        board->tasks_done_until = gh_datetime_to_seconds(time);
        sim_note(board->device, "clock_set", NULL);
    }
    write_clock(&x->out, board_clock(board));
}

static void count_records(struct exchange *x)
{
    write_le32(&x->out, log_count(x->board));
}

static void read_records(struct exchange *x)
{
    uint32_t index = read_index(x);
    if (x->board->v80)
        x->size = 0;
    for (uint32_t i = index; i - index < 2; i++) {
        const struct record *record = log_record(x->board, i);
        write_classic_record(&x->out, record);
        write_le32(&x->out, record ? log_address(x->board, i) : UINT32_MAX);
    }
}

static void delete_records(struct exchange *x)
{
    uint32_t count = read_le32(&x->in), address = read_le32(&x->in);
    if (!x->board->v80 && count == 1 && address != 0)
        count = log_index_at(x->board, address);
    log_delete(x->board, count, "host");
}

static void set_door(struct exchange *x)
{
    unsigned door = read_u8(&x->in) - 1U;
    if (door >= DOORS)
        return;
    board_set_param(x->board, PARAM_MODE + door, read_u8(&x->in));
    board_set_param(x->board, PARAM_DELAY + 2 * door, read_u8(&x->in));
    board_set_param(x->board, PARAM_DELAY + 2 * door + 1, read_u8(&x->in));
    echo(x);
}

static void open_door(struct exchange *x)
{
    unsigned door = read_u8(&x->in) - 1U;
    if (door_release(x->board, door))
        log_add(x->board, door, STATUS_REMOTE_OPEN);
}

static void reset_alarm(struct exchange *x)
{
    for (unsigned door = 0; door < DOORS; door++)
        x->board->doors[door].alarms = 0;
    sim_note(x->board->device, "alarm_reset", NULL);
    write_u8(&x->out, DONE);
}

static void clear_permissions(struct exchange *x)
{
    permissions_clear(x->board);
    write_u8(&x->out, DONE);
}

static void write_permission(struct exchange *x, size_t place)
{
    if (place < x->board->permissions.count)
        write_bytes(&x->out, x->board->permissions.items[place].bytes, PERMISSION_SIZE);
    else
        write_fill(&x->out, UNWRITTEN, PERMISSION_SIZE);
}

static void get_permission(struct exchange *x)
{
    write_permission(x, (size_t)read_le16(&x->in) - 1);
}

static struct permission read_permission(struct exchange *x, size_t *index)
{
    uint8_t bytes[PERMISSION_SIZE];
    *index = read_le16(&x->in);
    read_bytes(&x->in, bytes, sizeof bytes);
    return permission_read(bytes, x->board->v80);
}

static void append_permission(struct exchange *x)
{
    size_t index;
    struct permission permission = read_permission(x, &index);
    write_u8(&x->out, permission_append(x->board, index, &permission));
}

static void put_permission(struct exchange *x)
{
    struct permission permission = read_permission(x, &(size_t){0});
    write_u8(&x->out, permission_put(x->board, &permission));
}

static void delete_permission(struct exchange *x)
{
    struct board *board = x->board;
    struct permission named = read_permission(x, &(size_t){0});
    bool every_door = board->v80 && (board->deletes_all_doors || named.door_number == 0);
    bool deleted = false;
    for (unsigned number = 1; number <= DOORS; number++)
        if (every_door || number == named.door_number)
            deleted |= permission_delete(board, named.card, number);
    write_u8(&x->out, deleted);
}

static void get_profile(struct exchange *x)
{
    unsigned number = read_le16(&x->in);
    if (number >= PROFILE_COUNT)
        return;
    write_le16(&x->out, number);
    write_bytes(&x->out, x->board->profiles[number], PROFILE_SIZE);
}

static void set_profile(struct exchange *x)
{
    unsigned number = read_le16(&x->in);
    if (number >= PROFILE_COUNT)
        return;
    read_bytes(&x->in, x->board->profiles[number], PROFILE_SIZE);
    sim_note(x->board->device, "profile_set", json_pack("{si}", "profile", (int)number));
    echo(x);
}

static void get_params(struct exchange *x)
{
    size_t address = read_u8(&x->in), count = x->board->v80 ? 1 : CLASSIC_PARAMS_PER_READ;
    write_bytes(&x->out, &x->board->params[address], MIN(count, PARAM_COUNT - address));
}

static void set_param(struct exchange *x)
{
    unsigned address = read_le16(&x->in) % PARAM_COUNT, value = read_u8(&x->in);
    board_set_param(x->board, address, value);
    write_u8(&x->out, x->board->acks_with_one ? DONE : value);
}

static void erase_tasks(struct exchange *x)
{
    x->board->task_count = 0;
    x->board->tasks_started = false;
    write_u8(&x->out, DONE);
}

/* Keeps the list in order of time. A task that is written again replaces itself. */
static void keep_task(struct board *board, struct board_task task)
{
    unsigned count = 0;
    for (unsigned i = 0; i < board->task_count; i++)
        if (board->tasks[i].number != task.number)
            board->tasks[count++] = board->tasks[i];
    board->task_count = count + 1;
    for (; count > 0 && board->tasks[count - 1].second > task.second; count--)
        board->tasks[count] = board->tasks[count - 1];
    board->tasks[count] = task;
}

static void write_task(struct exchange *x)
{
    read_skip(&x->in, 2); /* The page. */
    struct board_task task = {.number = read_le16(&x->in) / TASK_SIZE};
    read_skip(&x->in, 1); /* The size. */
    unsigned time = read_le16(&x->in);
    task.second = (int32_t)((time >> 11) * SECONDS_PER_HOUR +
                            (time >> 5 & 0x3F) * SECONDS_PER_MINUTE + (time & 0x1F) * 2);
    task.weekdays = read_u8(&x->in);
    task.target = read_u8(&x->in);
    task.value = read_u8(&x->in);
    if (task.number >= TASK_COUNT)
        return;
    keep_task(x->board, task);
    echo(x);
}

static void start_tasks(struct exchange *x)
{
    struct board *board = x->board;
    board->tasks_started = true;
    sim_note(board->device, "tasks_started", json_pack("{si}", "count", (int)board->task_count));
    write_u8(&x->out, DONE);
}

static void read_page(struct exchange *x)
{
    unsigned page = read_le16(&x->in);
    read_skip(&x->in, 2);
    bool answers = x->board->pages && !x->board->v80 && read_le32(&x->in) == GUARD;
    x->size = answers ? PAGE_DATA_SIZE : 0;
    write_le16(&x->out, 0);
    write_le16(&x->out, page);
    if (page >= FIRST_PERMISSION_PAGE && page < FIRST_RECORD_PAGE) {
        for (size_t i = 0; i < PERMISSIONS_PER_PAGE; i++)
            write_permission(x, (page - FIRST_PERMISSION_PAGE) * PERMISSIONS_PER_PAGE + i);
        return;
    }
    for (unsigned slot = 0; slot < RECORDS_PER_PAGE; slot++)
        write_classic_record(&x->out, log_slot(x->board, page, slot));
}

static void format(struct exchange *x)
{
    x->size = 0;
    if (read_le32(&x->in) == GUARD)
        board_reset(x->board);
}

static void get_network(struct exchange *x)
{
    write_bytes(&x->out, x->board->network, NETWORK_SIZE);
}

/* The settings are only kept: the simulator goes on answering where it was started. */
static void set_network(struct exchange *x)
{
    read_bytes(&x->in, x->board->network, NETWORK_SIZE);
    write_u8(&x->out, DONE);
}

static const struct {
    uint16_t function;
    void (*answer)(struct exchange *x);
} functions[] = {
    {0x1081, status},
    {0x1082, version},
    {0x108B, set_clock},
    {0x108C, count_records},
    {0x108D, read_records},
    {0x108E, delete_records},
    {0x108F, set_door},
    {0x1093, clear_permissions},
    {0x1095, get_permission},
    {0x1096, get_profile},
    {0x1097, set_profile},
    {0x1099, reset_alarm},
    {0x109B, append_permission},
    {0x109D, open_door},
    {0x10F1, get_params},
    {0x10F3, erase_tasks},
    {0x10F4, set_param},
    {0x10F5, write_task},
    {0x10F8, read_page},
    {0x10FF, format},
    {FUNCTION_NETWORK, get_network},
    {0x1107, put_permission},
    {0x1108, delete_permission},
    {0x1109, start_tasks},
    {0x11F2, set_network},
};

/* Of everything between the start byte and the tail. */
static unsigned checksum(const uint8_t *frame, size_t size)
{
    unsigned sum = 0;
    for (size_t i = 1; i < size - TAIL_SIZE; i++)
        sum += frame[i];
    return sum & UINT16_MAX;
}

gh_scan board_scan(void *context, const uint8_t *bytes, size_t size, bool quiet, size_t *length)
{
    (void)context;
    (void)quiet;
    if (bytes[0] != FRAME_START)
        return GH_SCAN_NOISE;
    if (size < FRAME_SIZE)
        return GH_SCAN_MORE;
    struct reader tail = reader_of(bytes + FRAME_SIZE - TAIL_SIZE, TAIL_SIZE);
    if (read_le16(&tail) != checksum(bytes, FRAME_SIZE) || read_u8(&tail) != FRAME_END)
        return GH_SCAN_CORRUPT;
    *length = FRAME_SIZE;
    return GH_SCAN_FRAME;
}

static unsigned read_head(const uint8_t *frame, size_t size, unsigned *function)
{
    struct reader in = reader_of(frame, size);
    read_skip(&in, 1);
    unsigned serial = read_le16(&in);
    *function = read_le16(&in);
    return serial;
}

bool board_is_addressed(struct sim_device *device, const uint8_t *frame, size_t size)
{
    const struct board *board = sim_state(device);
    unsigned function, serial = read_head(frame, size, &function);
    return serial == board->serial || (serial == EVERY_BOARD && function == FUNCTION_NETWORK);
}

void board_receive(struct sim_device *device, const uint8_t *frame, size_t size)
{
    uint8_t reply[HEAD_SIZE + PAGE_DATA_SIZE + TAIL_SIZE] = {0};
    struct exchange x = {board_of(device), reader_of(frame + HEAD_SIZE, DATA_SIZE),
                         writer_of(reply, sizeof reply)};
    unsigned function;
    read_head(frame, size, &function);
    write_u8(&x.out, FRAME_START);
    write_le16(&x.out, x.board->serial);
    write_le16(&x.out, function);
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        if (functions[i].function == function) {
            x.size = DATA_SIZE;
            functions[i].answer(&x);
        }
    }
    if (x.size == 0)
        return;
    x.out.at = HEAD_SIZE + x.size;
    write_le16(&x.out, checksum(reply, x.out.at + TAIL_SIZE));
    write_u8(&x.out, FRAME_END);
    sim_reply(device, reply, x.out.at);
}
