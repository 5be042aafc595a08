/* Each part of a frame's data: its size, and how it is read and written. */
#include <string.h>

#include "base/base.h"
#include "proto/door/fields.h"

enum {
    ANY_TIME = 0x80,
    LOW_DOORS = 0x0F,
    TASK_PAGE = 0x0100,
    RELAYS_UNKNOWN = 0xFF,
    STATUS_TAIL_SIZE = 14, /* From the record on. */
};

#define GUARD UINT32_C(0x55AA55AA)

size_t gh_door_part_size(gh_door_part part)
{
    static const uint16_t sizes[] = {
        [GH_DOOR_PART_INDEX16] = 2,
        [GH_DOOR_PART_INDEX32] = 4,
        [GH_DOOR_PART_DOOR] = 1,
        [GH_DOOR_PART_VALUE] = 1,
        [GH_DOOR_PART_DELAY] = 2,
        [GH_DOOR_PART_TIME] = 7,
        [GH_DOOR_PART_PERMISSION] = GH_DOOR_PERMISSION_SIZE,
        [GH_DOOR_PART_PROFILE] = 24,
        [GH_DOOR_PART_TASK] = 3 + GH_DOOR_TASK_SIZE,
        [GH_DOOR_PART_NETWORK] = 20,
        [GH_DOOR_PART_VERSION] = 5,
        [GH_DOOR_PART_STATUS] = GH_DOOR_DATA_SIZE,
        [GH_DOOR_PART_RECORDS] = 24,
        [GH_DOOR_PART_ADDRESS] = 4,
        [GH_DOOR_PART_PARAMETERS] = GH_DOOR_DATA_SIZE,
        [GH_DOOR_PART_PAGE] = GH_DOOR_PAGE_SIZE,
        [GH_DOOR_PART_PAGE_NUMBER] = 4,
        [GH_DOOR_PART_SPARE] = 2,
        [GH_DOOR_PART_TASK_PAGE] = 2,
        [GH_DOOR_PART_GUARD] = 4,
    };
    return part < COUNT_OF(sizes) ? sizes[part] : 0;
}

static void read_profile(struct reader *in, gh_door_profile *profile)
{
    uint8_t days = read_u8(in);
    profile->weekdays = days & GH_DOOR_EVERY_DAY;
    profile->any_time = days & ANY_TIME;
    profile->next = read_u8(in);
    read_skip(in, 2);
    for (size_t i = 0; i < GH_DOOR_PERIODS; i++) {
        profile->periods[i].start = door_read_time_of_day(in);
        profile->periods[i].end = door_read_time_of_day(in);
    }
    profile->first_day = door_read_date(in);
    profile->last_day = door_read_date(in);
    read_skip(in, 4);
}

static void write_profile(struct writer *out, const gh_door_profile *profile)
{
    write_u8(out, (profile->weekdays & GH_DOOR_EVERY_DAY) | (profile->any_time ? ANY_TIME : 0));
    write_u8(out, profile->next);
    write_fill(out, 0, 2);
    for (size_t i = 0; i < GH_DOOR_PERIODS; i++) {
        door_write_time_of_day(out, profile->periods[i].start);
        door_write_time_of_day(out, profile->periods[i].end);
    }
    door_write_date(out, profile->first_day);
    door_write_date(out, profile->last_day);
    write_fill(out, 0, 4);
}

/* A task goes as bytes to write: their offset in the page, their length, and the bytes. */
static void read_task(struct reader *in, gh_door_message *message)
{
    message->index = read_le16(in) / GH_DOOR_TASK_SIZE;
    read_skip(in, 1);
    message->task.time = door_read_time_of_day(in);
    message->task.weekdays = read_u8(in);
    message->task.target = read_u8(in);
    message->task.value = read_u8(in);
    read_skip(in, 1);
}

static void write_task(struct writer *out, const gh_door_message *message)
{
    write_le16(out, message->index * GH_DOOR_TASK_SIZE);
    write_u8(out, GH_DOOR_TASK_SIZE);
    door_write_time_of_day(out, message->task.time);
    write_u8(out, message->task.weekdays);
    write_u8(out, message->task.target);
    write_u8(out, message->task.value);
    write_u8(out, 0);
}

static void read_network(struct reader *in, gh_door_network *network)
{
    read_bytes(in, network->mac, sizeof network->mac);
    read_bytes(in, network->ip, sizeof network->ip);
    read_bytes(in, network->mask, sizeof network->mask);
    read_bytes(in, network->gateway, sizeof network->gateway);
    network->port = read_le16(in);
}

static void write_network(struct writer *out, const gh_door_network *network)
{
    write_bytes(out, network->mac, sizeof network->mac);
    write_bytes(out, network->ip, sizeof network->ip);
    write_bytes(out, network->mask, sizeof network->mask);
    write_bytes(out, network->gateway, sizeof network->gateway);
    write_le16(out, network->port);
}

static void read_version(struct reader *in, gh_door_version *version)
{
    version->date.year = DOOR_FIRST_YEAR + read_bcd(in);
    version->date.month = read_bcd(in);
    version->date.day = read_bcd(in);
    version->version = read_u8(in);
    version->model = read_u8(in);
}

static void write_version(struct writer *out, const gh_door_version *version)
{
    write_bcd(out, version->date.year);
    write_bcd(out, version->date.month);
    write_bcd(out, version->date.day);
    write_u8(out, version->version);
    write_u8(out, version->model);
}

/* A v80 status has nine bytes of its record in one place, and the tenth at the very end. */
static void read_status_tail(struct reader *in, gh_door_status *status)
{
    bool v80 = status->layout == GH_DOOR_V80;
    uint8_t record[GH_DOOR_V80_RECORD_SIZE] = {0};
    read_bytes(in, record, v80 ? GH_DOOR_V80_RECORD_SIZE - 1 : GH_DOOR_CLASSIC_RECORD_SIZE);
    uint8_t relays = read_u8(in), inputs = read_u8(in);
    status->relays_known = relays <= LOW_DOORS;
    status->relays = status->relays_known ? relays : 0;
    status->sensors = inputs >> 4;
    status->buttons = ~inputs & LOW_DOORS;
    status->alarms = v80 ? 0 : read_u8(in);
    status->faults = read_u8(in);
    uint8_t alarm_door = read_u8(in);
    status->alarm_door = v80 ? 0 : alarm_door;
    record[GH_DOOR_V80_RECORD_SIZE - 1] = read_u8(in);
    status->record = gh_door_record_unpack(status->layout, record);
}

static void read_status(struct reader *in, gh_door_layout layout, gh_door_status *status)
{
    status->clock = door_read_clock(in);
    uint32_t records = read_le16(in), high_bits = read_u8(in), permissions = read_le16(in);
    status->records = (high_bits & 0x0F) << 16 | records;
    status->permissions = (high_bits >> 4) << 16 | permissions;

    /* The last byte is always zero on a classic board. On a v80 it is FF, or a record's options. */
    struct reader ahead = *in;
    read_skip(&ahead, STATUS_TAIL_SIZE - 1);
    gh_door_layout apparent = read_u8(&ahead) == 0 ? GH_DOOR_CLASSIC : GH_DOOR_V80;
    status->layout = layout == GH_DOOR_AUTO ? apparent : layout;
    read_status_tail(in, status);
}

static void write_record(struct writer *out, const gh_door_record *record, size_t from, size_t size)
{
    if (record->raw_size > 0)
        write_bytes(out, record->raw + from, size);
    else
        write_fill(out, DOOR_UNWRITTEN, size);
}

static void write_status(struct writer *out, gh_door_layout layout, const gh_door_status *status)
{
    bool v80 = layout == GH_DOOR_V80;
    door_write_clock(out, status->clock);
    write_le16(out, status->records);
    write_u8(out, (status->records >> 16 & 0x0F) | (status->permissions >> 16 & 0x0F) << 4);
    write_le16(out, status->permissions);
    write_record(out, &status->record, 0,
                 v80 ? GH_DOOR_V80_RECORD_SIZE - 1 : GH_DOOR_CLASSIC_RECORD_SIZE);
    write_u8(out, status->relays_known ? status->relays : RELAYS_UNKNOWN);
    write_u8(out, (unsigned)status->sensors << 4 | (~status->buttons & LOW_DOORS));
    if (!v80)
        write_u8(out, status->alarms);
    write_u8(out, status->faults);
    write_u8(out, v80 ? 0 : status->alarm_door);
    if (v80)
        write_record(out, &status->record, GH_DOOR_V80_RECORD_SIZE - 1, 1);
    else
        write_u8(out, 0);
}

static void read_address(struct reader *in, gh_door_address *address)
{
    address->offset = read_le16(in);
    address->page = read_le16(in);
}

static void write_address(struct writer *out, gh_door_address address)
{
    write_le16(out, address.offset);
    write_le16(out, address.page);
}

static void read_records(struct reader *in, gh_door_message *message)
{
    static const uint8_t zeros[GH_DOOR_CLASSIC_RECORD_SIZE];
    for (size_t i = 0; i < COUNT_OF(message->records); i++) {
        uint8_t record[GH_DOOR_CLASSIC_RECORD_SIZE];
        read_bytes(in, record, sizeof record);
        read_address(in, &message->addresses[i]);
        /* A board that follows the vendor's document gives one record, and fills up with zeros. */
        if (i == 0 || memcmp(record, zeros, sizeof record) != 0)
            message->records[i] = gh_door_record_unpack(GH_DOOR_CLASSIC, record);
    }
}

static void write_records(struct writer *out, const gh_door_message *message)
{
    for (size_t i = 0; i < COUNT_OF(message->records); i++) {
        write_record(out, &message->records[i], 0, GH_DOOR_CLASSIC_RECORD_SIZE);
        write_address(out, message->addresses[i]);
    }
}

static void read_permission(struct reader *in, gh_door_layout layout, gh_door_permission *entry)
{
    uint8_t bytes[GH_DOOR_PERMISSION_SIZE];
    read_bytes(in, bytes, sizeof bytes);
    *entry = gh_door_permission_unpack(layout, bytes);
}

static void write_permission(struct writer *out, gh_door_layout layout,
                             const gh_door_permission *entry)
{
    uint8_t bytes[GH_DOOR_PERMISSION_SIZE];
    gh_door_permission_pack(layout, entry, bytes);
    if (entry->door)
        write_bytes(out, bytes, sizeof bytes);
    else
        write_fill(out, DOOR_UNWRITTEN, sizeof bytes);
}

void door_read_part(struct reader *in, gh_door_layout layout, gh_door_part part,
                    gh_door_message *message)
{
    /* clang-format off */
    switch (part) {
    case GH_DOOR_PART_INDEX16:     message->index = read_le16(in); break;
    case GH_DOOR_PART_INDEX32:     message->index = read_le32(in); break;
    case GH_DOOR_PART_PAGE_NUMBER: message->index = read_le32(in) & UINT16_MAX; break;
    case GH_DOOR_PART_DOOR:        message->door = read_u8(in); break;
    case GH_DOOR_PART_VALUE:       message->value = read_u8(in); break;
    case GH_DOOR_PART_DELAY:       message->delay = read_le16(in); break;
    case GH_DOOR_PART_TIME:        message->time = door_read_clock(in); break;
    case GH_DOOR_PART_PERMISSION:  read_permission(in, layout, &message->permission); break;
    case GH_DOOR_PART_PROFILE:     read_profile(in, &message->profile); break;
    case GH_DOOR_PART_TASK:        read_task(in, message); break;
    case GH_DOOR_PART_NETWORK:     read_network(in, &message->network); break;
    case GH_DOOR_PART_VERSION:     read_version(in, &message->version); break;
    case GH_DOOR_PART_STATUS:      read_status(in, layout, &message->status); break;
    case GH_DOOR_PART_RECORDS:     read_records(in, message); break;
    case GH_DOOR_PART_ADDRESS:     read_address(in, &message->addresses[0]); break;
    case GH_DOOR_PART_PARAMETERS:  read_bytes(in, message->parameters, GH_DOOR_DATA_SIZE); break;
    case GH_DOOR_PART_PAGE:
        message->page = reader_left(in) >= GH_DOOR_PAGE_SIZE ? in->bytes + in->at : NULL;
        read_skip(in, GH_DOOR_PAGE_SIZE);
        break;
    default:                       read_skip(in, gh_door_part_size(part));
    }
    /* clang-format on */
}

void door_write_part(struct writer *out, gh_door_layout layout, gh_door_part part,
                     const gh_door_message *message)
{
    /* clang-format off */
    switch (part) {
    case GH_DOOR_PART_INDEX16:     write_le16(out, message->index); break;
    case GH_DOOR_PART_INDEX32:     write_le32(out, message->index); break;
    case GH_DOOR_PART_PAGE_NUMBER: write_le32(out, message->index << 16 | message->index); break;
    case GH_DOOR_PART_DOOR:        write_u8(out, message->door); break;
    case GH_DOOR_PART_VALUE:       write_u8(out, message->value); break;
    case GH_DOOR_PART_DELAY:       write_le16(out, message->delay); break;
    case GH_DOOR_PART_TIME:        door_write_clock(out, message->time); break;
    case GH_DOOR_PART_PERMISSION:  write_permission(out, layout, &message->permission); break;
    case GH_DOOR_PART_PROFILE:     write_profile(out, &message->profile); break;
    case GH_DOOR_PART_TASK:        write_task(out, message); break;
    case GH_DOOR_PART_NETWORK:     write_network(out, &message->network); break;
    case GH_DOOR_PART_VERSION:     write_version(out, &message->version); break;
    case GH_DOOR_PART_STATUS:      write_status(out, layout, &message->status); break;
    case GH_DOOR_PART_RECORDS:     write_records(out, message); break;
    case GH_DOOR_PART_ADDRESS:     write_address(out, message->addresses[0]); break;
    case GH_DOOR_PART_PARAMETERS:  write_bytes(out, message->parameters, GH_DOOR_DATA_SIZE); break;
    case GH_DOOR_PART_TASK_PAGE:   write_le16(out, TASK_PAGE); break;
    case GH_DOOR_PART_GUARD:       write_be32(out, GUARD); break;
    case GH_DOOR_PART_PAGE:
        if (message->page)
            write_bytes(out, message->page, GH_DOOR_PAGE_SIZE);
        else
            write_fill(out, DOOR_UNWRITTEN, GH_DOOR_PAGE_SIZE);
        break;
    default:                       write_fill(out, 0, gh_door_part_size(part));
    }
    /* clang-format on */
}
