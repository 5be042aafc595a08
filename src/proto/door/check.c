/* Refuses a request that a board could not hold, or would take for something else. */
#include <inttypes.h>

#include "base/base.h"
#include "proto/door/fields.h"

enum {
    LAST_CLOCK_YEAR = 2099,
    LAST_CLASSIC_YEAR = 2063, /* Classic firmware reads six bits of a year. */
    LAST_24_BIT_CARD = 0xFFFFFF,
};

static gh_status check_door(unsigned door, gh_error *err)
{
    if (door < 1 || door > GH_DOOR_DOORS)
        return FAIL_FIELD(err, GH_INVALID, "door", "there is no door %u: doors are 1 to 4", door);
    return GH_OK;
}

static gh_status check_own_door(unsigned serial, unsigned door, gh_error *err)
{
    TRY(check_door(door, err));
    if (door > gh_door_count_doors(serial))
        return FAIL_FIELD(err, GH_INVALID, "door", "board %u has no door %u: its last is door %u",
                          serial, door, gh_door_count_doors(serial));
    return GH_OK;
}

static gh_status check_date(gh_date date, unsigned last_year, gh_error *err)
{
    char text[GH_DATE_TEXT_SIZE];
    if (!gh_date_valid(date) || date.year < DOOR_FIRST_YEAR || date.year > last_year)
        return FAIL(err, GH_INVALID, "the board cannot hold the date %s: it takes %d to %u",
                    gh_date_format(date, text), DOOR_FIRST_YEAR, last_year);
    return GH_OK;
}

static unsigned last_year_of(gh_door_layout layout)
{
    return layout == GH_DOOR_CLASSIC ? LAST_CLASSIC_YEAR : LAST_CLOCK_YEAR;
}

static gh_status check_days(gh_door_layout layout, gh_date first, gh_date last, gh_error *err)
{
    TRY(check_date(first, last_year_of(layout), err));
    TRY(check_date(last, last_year_of(layout), err));
    if (gh_date_to_days(last) < gh_date_to_days(first))
        return FAIL(err, GH_INVALID, "the last day is before the first");
    return GH_OK;
}

static gh_status check_card(gh_door_layout layout, uint32_t card, gh_error *err)
{
    if (card <= GH_DOOR_LAST_RESERVED_CARD || card == UINT32_MAX)
        return FAIL_FIELD(
            err, GH_INVALID, "card",
            "boards keep the number %" PRIu32 " for their own use, so it cannot be a card", card);
    if (layout == GH_DOOR_CLASSIC && card > LAST_24_BIT_CARD)
        return FAIL_FIELD(err, GH_INVALID, "card",
                          "a classic board holds 24 bits of a card, and "
                          "%010" PRIu32 " has more",
                          card);
    return GH_OK;
}

gh_status gh_door_permission_check(gh_door_layout layout, const gh_door_permission *entry,
                                   gh_error *err)
{
    TRY(check_card(layout, entry->card, err));
    TRY(check_door(entry->door, err));
    if (entry->pin > GH_DOOR_MAX_PIN)
        return FAIL_FIELD(err, GH_INVALID, "pin", "a PIN has at most six digits");
    if (entry->group > GH_DOOR_GROUPS)
        return FAIL_FIELD(err, GH_INVALID, "group", "multi-card groups are 1 to 8");
    if (layout != GH_DOOR_V80)
        return check_days(layout, entry->first_day, entry->last_day, err);
    if (entry->first_card && entry->group > 1)
        return FAIL_FIELD(err, GH_INVALID, "group",
                          "on a v80 board, a first card can be in no multi-card group but 1");
    return check_date(entry->last_day, last_year_of(layout), err);
}

static gh_status check_profile(gh_door_layout layout, const gh_door_message *request, gh_error *err)
{
    const gh_door_profile *profile = &request->profile;
    if (request->index < GH_DOOR_FIRST_PROFILE || request->index > GH_DOOR_LAST_PROFILE)
        return FAIL(err, GH_INVALID, "the profiles that can be written are 2 to 255");
    if (profile->next == request->index && profile->next != GH_DOOR_LAST_PROFILE)
        return FAIL(err, GH_INVALID, "a profile cannot link to itself");
    for (size_t i = 0; i < GH_DOOR_PERIODS; i++)
        if (profile->periods[i].start > profile->periods[i].end ||
            profile->periods[i].end >= SECONDS_PER_DAY)
            return FAIL(err, GH_INVALID, "a period must end after it starts, and by 23:59:59");
    return check_days(layout, profile->first_day, profile->last_day, err);
}

static gh_status check_mode(unsigned mode, gh_error *err)
{
    if (mode < GH_DOOR_UNLOCKED || mode > GH_DOOR_CONTROLLED)
        return FAIL(err, GH_INVALID, "a door's mode is unlocked, locked or controlled");
    return GH_OK;
}

static gh_status check_task(const gh_door_message *request, gh_error *err)
{
    const gh_door_task *task = &request->task;
    if (request->index >= GH_DOOR_MAX_TASKS)
        return FAIL(err, GH_INVALID, "a board holds at most %d tasks", GH_DOOR_MAX_TASKS);
    if (task->time >= SECONDS_PER_DAY)
        return FAIL(err, GH_INVALID, "a task's time must be before 24:00");
    return task->target <= GH_DOOR_DOORS ? check_mode(task->value, err) : GH_OK;
}

static gh_status check_index(uint32_t index, uint32_t first, uint32_t last, gh_error *err)
{
    if (index < first || index > last)
        return FAIL(err, GH_INVALID,
                    "%" PRIu32 " is out of range: it must be from %" PRIu32 " to %" PRIu32, index,
                    first, last);
    return GH_OK;
}

static gh_status check_entry(gh_door_layout layout, const gh_door_message *request, gh_error *err)
{
    const gh_door_permission *entry = &request->permission;
    if (request->function == GH_DOOR_APPEND_PERMISSION)
        TRY(check_index(request->index, 1, GH_DOOR_MAX_PERMISSIONS, err));
    /* Whatever a board holds can be deleted, even what it should never have been given. */
    if (request->function == GH_DOOR_DELETE_PERMISSION)
        return layout == GH_DOOR_CLASSIC && entry->card > LAST_24_BIT_CARD
                   ? check_card(layout, entry->card, err)
                   : check_door(entry->door, err);
    TRY(gh_door_permission_check(layout, entry, err));
    return check_own_door(request->serial, entry->door, err);
}

gh_status door_check_request(gh_door_layout layout, const gh_door_message *request, gh_error *err)
{
    switch (request->function) {
    case GH_DOOR_OPEN:
        return check_own_door(request->serial, request->door, err);
    case GH_DOOR_SET_CONTROL:
        TRY(check_mode(request->value, err));
        return check_own_door(request->serial, request->door, err);
    case GH_DOOR_SET_TIME:
        TRY(check_date(request->time.date, last_year_of(layout), err));
        return gh_datetime_valid(request->time) ? GH_OK
                                                : FAIL(err, GH_INVALID, "that is no time of day");
    case GH_DOOR_APPEND_PERMISSION:
    case GH_DOOR_PUT_PERMISSION:
    case GH_DOOR_DELETE_PERMISSION:
        return check_entry(layout, request, err);
    case GH_DOOR_READ_PERMISSION:
        return check_index(request->index, 1, UINT16_MAX, err);
    case GH_DOOR_READ_PAGE:
        return check_index(request->index, 0, UINT16_MAX, err);
    case GH_DOOR_READ_PROFILE:
    case GH_DOOR_READ_PARAMETERS:
    case GH_DOOR_WRITE_PARAMETER:
        return check_index(request->index, 0, UINT8_MAX, err);
    case GH_DOOR_DELETE_RECORDS:
        return check_index(request->index, 1, INT32_MAX, err);
    case GH_DOOR_WRITE_PROFILE:
        return check_profile(layout, request, err);
    case GH_DOOR_WRITE_TASK:
        return check_task(request, err);
    default:
        return GH_OK;
    }
}
