/* Permissions, and the time profiles that they name. */
#include <string.h>

#include "base/base.h"
#include "client/door/exchange.h"

enum {
    PROBED_DOORS = 2,
    PUT_AS_REAL_HOSTS_DO = 1, /* Classic hosts send this where the v80 document has zero. */
};

bool door_same_permission(gh_door_layout layout, const gh_door_permission *a,
                          const gh_door_permission *b)
{
    uint8_t packed[2][GH_DOOR_PERMISSION_SIZE];
    gh_door_permission_pack(layout, a, packed[0]);
    gh_door_permission_pack(layout, b, packed[1]);
    return memcmp(packed[0], packed[1], sizeof packed[0]) == 0;
}

gh_status gh_door_clear_permissions(gh_door *board, gh_error *err)
{
    return door_command(board, REQUEST(GH_DOOR_CLEAR_PERMISSIONS), err);
}

gh_status gh_door_read_permission(gh_door *board, unsigned index, gh_door_permission *entry,
                                  gh_error *err)
{
    gh_door_message reply;
    TRY(gh_door_call(board, REQUEST(GH_DOOR_READ_PERMISSION, .index = index), &reply, err));
    *entry = reply.permission;
    return GH_OK;
}

gh_status gh_door_append_permission(gh_door *board, unsigned index, const gh_door_permission *entry,
                                    gh_error *err)
{
    gh_door_message reply;
    gh_door_permission held;
    TRY(gh_door_call(board,
                     REQUEST(GH_DOOR_APPEND_PERMISSION, .index = index, .permission = *entry),
                     &reply, err));
    if (reply.value == DOOR_DONE)
        return GH_OK;
    TRY(gh_door_read_permission(board, index, &held, err));
    return door_same_permission(board->layout, entry, &held)
               ? GH_OK
               : door_refused(board, GH_DOOR_APPEND_PERMISSION, err);
}

gh_status gh_door_put_permission(gh_door *board, const gh_door_permission *entry, gh_error *err)
{
    gh_door_message request = {.function = GH_DOOR_PUT_PERMISSION, .permission = *entry};
    TRY(door_prepare(board, &request, err));
    request.index = board->layout == GH_DOOR_CLASSIC ? PUT_AS_REAL_HOSTS_DO : 0;
    return door_command(board, &request, err);
}

gh_status gh_door_delete_permission(gh_door *board, uint32_t card, unsigned door, gh_error *err)
{
    gh_door_message reply;
    gh_door_permission entry = {card, (uint8_t)MIN(door, UINT8_MAX)};
    TRY(gh_door_call(board, REQUEST(GH_DOOR_DELETE_PERMISSION, .permission = entry), &reply, err));
    if (reply.value != DOOR_DONE)
        return FAIL(err, GH_NOT_FOUND, "board %u does not hold that card at door %u", board->serial,
                    door);
    return GH_OK;
}

static gh_status put_probe(gh_door *board, gh_error *err)
{
    gh_door_permission probe = {GH_DOOR_PROBE_CARD, .last_day = {2000, 1, 1}};
    for (probe.door = 1; probe.door <= PROBED_DOORS; probe.door++)
        TRY(gh_door_put_permission(board, &probe, err));
    return GH_OK;
}

static gh_status delete_probe(gh_door *board, gh_error *err)
{
    for (unsigned door = 1; door <= PROBED_DOORS; door++) {
        gh_status status = gh_door_delete_permission(board, GH_DOOR_PROBE_CARD, door, err);
        if (status != GH_OK && status != GH_NOT_FOUND)
            return status;
    }
    return GH_OK;
}

/*
 * The test counts the entries that disappear, not those that appear, so a probe entry left by an
 * earlier try does no harm.
 */
gh_status gh_door_keys_by_card(gh_door *board, bool *by_card, gh_error *err)
{
    gh_door_layout layout;
    gh_door_status with = {0}, without;
    *by_card = false;
    TRY(gh_door_detect(board, &layout, err));
    if (layout != GH_DOOR_V80 || gh_door_count_doors(board->serial) < PROBED_DOORS)
        return GH_OK;
    gh_status status = put_probe(board, err);
    if (status == GH_OK)
        status = gh_door_get_status(board, 0, &with, err);
    gh_status cleared = delete_probe(board, status == GH_OK ? err : NULL);
    TRY(status);
    TRY(cleared);
    TRY(gh_door_get_status(board, 0, &without, err));
    *by_card = with.permissions == without.permissions + 1;
    if (!*by_card && with.permissions != without.permissions + PROBED_DOORS)
        return FAIL(err, GH_PROTOCOL,
                    "board %u's count of permissions does not show how it keeps a card's doors",
                    board->serial);
    return GH_OK;
}

gh_status gh_door_read_profile(gh_door *board, unsigned number, gh_door_profile *profile,
                               gh_error *err)
{
    gh_door_message reply;
    TRY(gh_door_call(board, REQUEST(GH_DOOR_READ_PROFILE, .index = number), &reply, err));
    *profile = reply.profile;
    return GH_OK;
}

gh_status gh_door_write_profile(gh_door *board, unsigned number, const gh_door_profile *profile,
                                gh_error *err)
{
    return door_echoed(board, REQUEST(GH_DOOR_WRITE_PROFILE, .index = number, .profile = *profile),
                       err);
}
