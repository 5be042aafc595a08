#include "decode/door/fields.h"

#include <inttypes.h>

#include "base/base.h"
#include "base/text.h"
#include "decode/door/words.h"

enum {
    CLOCK_SIZE = 7,
    ADDRESS_SIZE = 4,
};

void door_field(struct door_walk *walk, size_t size, const char *name, const char *format, ...)
{
    char value[256];
    va_list args;
    va_start(args, format);
    text_vformat(value, sizeof value, format, args);
    va_end(args);
    decoding_field(walk->frame, walk->at, size, name, "%s", value);
    walk->at += size;
}

static void words(struct door_walk *walk, size_t size, const char *name, struct door_words value)
{
    door_field(walk, size, name, "%s", value.text);
}

static void spare(struct door_walk *walk, size_t size)
{
    door_field(walk, size, "spare", "unused");
}

static void clock_field(struct door_walk *walk, gh_datetime time)
{
    door_field(walk, CLOCK_SIZE, "clock", "%s%s", door_time_words(time).text,
               gh_datetime_valid(time) ? "" : ", which is no real time");
}

static void record_field(struct door_walk *walk, size_t size, const gh_door_record *record)
{
    words(walk, size, "record", door_record_words(walk->message.serial, record));
}

static void address_field(struct door_walk *walk, gh_door_address address)
{
    if (address.page == 0 || address.page == UINT16_MAX)
        door_field(walk, ADDRESS_SIZE, "address", "none");
    else
        door_field(walk, ADDRESS_SIZE, "address", "page %04X, offset %X", address.page,
                   address.offset);
}

static void permission_fields(struct door_walk *walk, const gh_door_permission *entry)
{
    const uint8_t *profiles = entry->profiles;
    bool classic = walk->layout != GH_DOOR_V80;
    if (entry->card == 0 && entry->door == 0) {
        door_field(walk, GH_DOOR_PERMISSION_SIZE, "permission", "none");
        return;
    }
    words(walk, classic ? 3 : 4, "card", door_card_words(entry->card));
    if (!classic) {
        door_field(walk, 2, "group", "%u%s", entry->group, entry->first_card ? ", first card" : "");
        words(walk, 2, "last day", door_day_words(entry->last_day));
    }
    door_field(walk, 1, "door", "%u", entry->door);
    if (walk->message.function == GH_DOOR_DELETE_PERMISSION)
        return;
    if (classic) {
        words(walk, 2, "first day", door_day_words(entry->first_day));
        words(walk, 2, "last day", door_day_words(entry->last_day));
        door_field(walk, 1, "profile", "%u", profiles[0] | profiles[1] | profiles[2] | profiles[3]);
    }
    door_field(walk, 3, "PIN", "%" PRIu32, entry->pin);
    if (classic) {
        door_field(walk, 1, "first card", entry->first_card ? "yes" : "no");
        door_field(walk, 1, "group", "%u", entry->group);
    } else {
        door_field(walk, GH_DOOR_DOORS, "profiles", "%u, %u, %u and %u for doors 1 to 4",
                   profiles[0], profiles[1], profiles[2], profiles[3]);
    }
}

static void profile_fields(struct door_walk *walk, const gh_door_profile *profile)
{
    door_field(walk, 1, "weekdays", "%s",
               profile->any_time ? "any day, at any time"
                                 : door_weekday_words(profile->weekdays).text);
    door_field(walk, 1, "next profile", "%u", profile->next);
    spare(walk, 2);
    for (size_t i = 0; i < GH_DOOR_PERIODS; i++) {
        gh_door_period period = profile->periods[i];
        door_field(walk, 4, "period", "%s", period.end ? door_period_words(period).text : "unused");
    }
    words(walk, 2, "first day", door_day_words(profile->first_day));
    words(walk, 2, "last day", door_day_words(profile->last_day));
}

static void task_fields(struct door_walk *walk, const gh_door_task *task)
{
    unsigned mode = task->target - (unsigned)GH_DOOR_TASK_MODE;
    unsigned first_card = task->target - (unsigned)GH_DOOR_TASK_FIRST_CARD;
    unsigned address = mode < GH_DOOR_DOORS         ? GH_DOOR_AT_MODE + mode
                       : first_card < GH_DOOR_DOORS ? GH_DOOR_AT_FIRST_CARD + first_card
                                                    : 0;
    door_field(walk, 2, "task", "number %" PRIu32, walk->message.index + 1);
    door_field(walk, 1, "length", "%d", GH_DOOR_TASK_SIZE);
    words(walk, 2, "time", door_time_of_day_words(task->time));
    words(walk, 1, "weekdays", door_weekday_words(task->weekdays));
    if (address == 0) {
        door_field(walk, 2, "target", "not known");
        return;
    }
    words(walk, 1, "target", door_setting_words(gh_door_setting_at(address)));
    words(walk, 1, "value", door_value_words(address, task->value));
}

static void network_fields(struct door_walk *walk, const gh_door_network *network)
{
    words(walk, sizeof network->mac, "MAC", door_mac_words(network->mac));
    words(walk, sizeof network->ip, "IP address", door_ip_words(network->ip));
    words(walk, sizeof network->mask, "mask", door_ip_words(network->mask));
    words(walk, sizeof network->gateway, "gateway", door_ip_words(network->gateway));
    door_field(walk, 2, "port", "%u", network->port);
}

static void status_fields(struct door_walk *walk, const gh_door_status *status)
{
    bool v80 = status->layout == GH_DOOR_V80;
    clock_field(walk, status->clock);
    door_field(walk, 3, "records", "%" PRIu32, status->records);
    door_field(walk, 2, "permissions", "%" PRIu32, status->permissions);
    record_field(walk, v80 ? GH_DOOR_V80_RECORD_SIZE - 1 : GH_DOOR_CLASSIC_RECORD_SIZE,
                 &status->record);
    door_field(walk, 1, "unlocked", "%s",
               status->relays_known ? door_set_words(status->relays).text : "not known");
    door_field(walk, 1, "inputs", "sensors at 1: %s; buttons pressed: %s",
               door_set_words(status->sensors).text, door_set_words(status->buttons).text);
    if (!v80)
        words(walk, 1, "alarms", door_value_words(GH_DOOR_AT_ALARMS, status->alarms));
    words(walk, 1, "faults", door_fault_words(status->faults));
    if (v80)
        spare(walk, 1);
    else
        door_field(walk, 1, "alarm door", "%u", status->alarm_door);
    door_field(walk, 1, v80 ? "record option" : "layout", "%s",
               gh_door_layout_name(status->layout));
}

/* Explains one byte of a parameter. Its value is put in words only for a one-byte parameter. */
static void parameter_field(struct door_walk *walk, unsigned address, unsigned value)
{
    gh_door_setting setting = gh_door_setting_at(address);
    if (!setting.parameter)
        door_field(walk, 1, "parameter", "%02X = %u", address, value);
    else if (gh_door_setting_address(setting, 1) != 0)
        door_field(walk, 1, "parameter", "%02X = %u, part of %s", address, value,
                   door_setting_words(setting).text);
    else
        door_field(walk, 1, "parameter", "%s = %s", door_setting_words(setting).text,
                   door_value_words(address, value).text);
}

static void parameters_fields(struct door_walk *walk)
{
    unsigned count = walk->layout == GH_DOOR_V80 ? 1 : GH_DOOR_PARAMETERS_PER_READ;
    if (!walk->request.function)
        door_field(walk, count, "parameters", "from the address that was asked for");
    for (unsigned i = 0; walk->request.function && i < count; i++)
        parameter_field(walk, walk->request.index + i, walk->message.parameters[i]);
}

/* A field for each entry, and one for each stretch of unwritten space. */
static void page_fields(struct door_walk *walk, const uint8_t *page)
{
    bool permissions = walk->message.index - GH_DOOR_FIRST_PERMISSION_PAGE <=
                       GH_DOOR_MAX_PERMISSIONS / GH_DOOR_PERMISSIONS_PER_PAGE;
    size_t size = permissions ? GH_DOOR_PERMISSION_SIZE : GH_DOOR_CLASSIC_RECORD_SIZE, blank = 0;
    for (size_t at = 0; page && at < GH_DOOR_PAGE_SIZE; at += size) {
        gh_door_record record = gh_door_record_unpack(GH_DOOR_CLASSIC, page + at);
        if (record.raw_size == 0) {
            blank += size;
            continue;
        }
        if (blank > 0)
            door_field(walk, blank, "space", "unwritten");
        blank = 0;
        if (permissions) {
            gh_door_permission entry = gh_door_permission_unpack(GH_DOOR_CLASSIC, page + at);
            door_field(walk, size, "permission", "card %s at door %u, until %s",
                       door_card_words(entry.card).text, entry.door,
                       door_day_words(entry.last_day).text);
        } else {
            record_field(walk, size, &record);
        }
    }
    if (blank > 0)
        door_field(walk, blank, "space", "unwritten");
}

static void index_field(struct door_walk *walk, size_t size)
{
    uint32_t index = walk->message.index;
    gh_door_setting setting = gh_door_setting_at(index);
    switch (walk->message.function) {
    case GH_DOOR_READ_PARAMETERS:
    case GH_DOOR_WRITE_PARAMETER:
        door_field(walk, size, "address", "%02" PRIX32 "%s%s", index, setting.parameter ? ", " : "",
                   setting.parameter ? door_setting_words(setting).text : "");
        break;
    case GH_DOOR_READ_PAGE:
        door_field(walk, size, "page", "%04" PRIX32, index);
        break;
    case GH_DOOR_READ_PROFILE:
    case GH_DOOR_WRITE_PROFILE:
        door_field(walk, size, "profile", "%" PRIu32, index);
        break;
    case GH_DOOR_COUNT_RECORDS:
    case GH_DOOR_DELETE_RECORDS:
        door_field(walk, size, "count", "%" PRIu32, index);
        break;
    default:
        if (size == sizeof index && (index == 0 || index == UINT32_MAX))
            door_field(walk, size, "index", "the newest");
        else
            door_field(walk, size, "index", "%" PRIu32, index);
    }
}

static void value_field(struct door_walk *walk)
{
    unsigned function = walk->message.function, value = walk->message.value;
    bool from_host = walk->frame->from == SENDER_HOST;
    if (function == GH_DOOR_SET_CONTROL)
        words(walk, 1, "mode", door_value_words(GH_DOOR_AT_MODE, value));
    else if (function == GH_DOOR_WRITE_PARAMETER && from_host)
        parameter_field(walk, walk->message.index, value);
    else if (from_host)
        door_field(walk, 1, "flag", "%u; real hosts often send 1", value);
    else if (function == GH_DOOR_WRITE_PARAMETER)
        door_field(walk, 1, "result", "%u: the value that was set, or 1", value);
    else if (function == GH_DOOR_ERASE_TASKS || function == GH_DOOR_START_TASKS)
        door_field(walk, 1, "result", "%u, whose meaning is not known", value);
    else
        door_field(walk, 1, "result",
                   value == (function != GH_DOOR_DELETE_RECORDS) ? "done" : "failed");
}

static void version_fields(struct door_walk *walk, const gh_door_version *version)
{
    words(walk, 3, "firmware date", door_day_words(version->date));
    door_field(walk, 1, "version", "%u", version->version);
    door_field(walk, 1, "model", "%02X", version->model);
}

static void records_fields(struct door_walk *walk)
{
    for (size_t i = 0; i < COUNT_OF(walk->message.records); i++) {
        record_field(walk, GH_DOOR_CLASSIC_RECORD_SIZE, &walk->message.records[i]);
        address_field(walk, walk->message.addresses[i]);
    }
}

void door_part_fields(struct door_walk *walk, gh_door_part part)
{
    const gh_door_message *message = &walk->message;
    size_t size = gh_door_part_size(part);
    /* clang-format off */
    switch (part) {
    case GH_DOOR_PART_INDEX16:
    case GH_DOOR_PART_INDEX32:
    case GH_DOOR_PART_PAGE_NUMBER: index_field(walk, size); break;
    case GH_DOOR_PART_DOOR:        door_field(walk, size, "door", "%u", message->door); break;
    case GH_DOOR_PART_VALUE:       value_field(walk); break;
    case GH_DOOR_PART_TIME:        clock_field(walk, message->time); break;
    case GH_DOOR_PART_PERMISSION:  permission_fields(walk, &message->permission); break;
    case GH_DOOR_PART_PROFILE:     profile_fields(walk, &message->profile); break;
    case GH_DOOR_PART_TASK:        task_fields(walk, &message->task); break;
    case GH_DOOR_PART_NETWORK:     network_fields(walk, &message->network); break;
    case GH_DOOR_PART_VERSION:     version_fields(walk, &message->version); break;
    case GH_DOOR_PART_STATUS:      status_fields(walk, &message->status); break;
    case GH_DOOR_PART_RECORDS:     records_fields(walk); break;
    case GH_DOOR_PART_ADDRESS:     address_field(walk, message->addresses[0]); break;
    case GH_DOOR_PART_PARAMETERS:  parameters_fields(walk); break;
    case GH_DOOR_PART_PAGE:        page_fields(walk, message->page); break;
    case GH_DOOR_PART_TASK_PAGE:   door_field(walk, size, "page", "that of the tasks"); break;
    case GH_DOOR_PART_GUARD:       door_field(walk, size, "guard", "should be 55 AA 55 AA"); break;
    case GH_DOOR_PART_DELAY:
        door_field(walk, size, "delay", "%s s", door_value_words(GH_DOOR_AT_DELAY, message->delay).text);
        break;
    default:                       spare(walk, size);
    }
    /* clang-format on */
}
