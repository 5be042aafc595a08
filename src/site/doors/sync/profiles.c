/*
 * Sends and checks time profiles. A board treats a missing profile as "open at all hours", and a
 * board can be reset between two writes, so the store's knowledge is not enough. A card or a link
 * that names a profile is sent only after that profile has just been read from the board.
 */
#include "site/doors/sync/state.h"
#include "store/door/board_profiles.h"

/* If the profile is missing, the board is read back and every profile is written again. */
static gh_status require_profile(struct device *device, unsigned number, gh_error *err)
{
    struct profile held;

    TRY(family_of(device)->read_profile(device, number, &held, err));
    if (!(held.days & PROFILE_UNRESTRICTED))
        return GH_OK;
    TRY(sync_commit(device, sync_doubt, NULL, err));
    return FAIL(err, GH_REFUSED, "the board has lost time profile %u", number);
}

gh_status profiles_check_entry(struct device *device, struct held_entry entry, bool *ready,
                               gh_error *err)
{
    bool *seen = sync_of(device)->batch.seen_profiles;
    struct permission permission = permission_unpack(entry.key, &entry.have);

    *ready = false;
    for (size_t door = 0; door < BOARD_DOORS; door++) {
        unsigned number = permission.profiles[door];

        if (number < PROFILE_FIRST || seen[number])
            continue;
        TRY(require_profile(device, number, err));
        seen[number] = true;
        return GH_OK;
    }
    *ready = true;
    return GH_OK;
}

static gh_status claim_profile(struct device *device, struct db *db, void *row)
{
    return store_profile_claim(db, device->row.id, row);
}

static gh_status confirm_profile(struct device *device, struct db *db, void *context)
{
    const struct profile_row *row = context;

    return store_profile_set_have(db, device->row.id, row->number, &row->want);
}

gh_status profiles_send_next(struct device *device, gh_error *err)
{
    struct profile_row row;

    TRY(sync_commit(device, claim_profile, &row, err));
    if (!row.number)
        return GH_OK;

    struct profile profile = profile_unpack(&row.want);
    if (profile.next)
        TRY(require_profile(device, profile.next, err));
    TRY(family_of(device)->put_profile(device, row.number, &profile, err));
    return sync_commit(device, confirm_profile, &row, err);
}
