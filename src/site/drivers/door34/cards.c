/* A board's permissions and profiles, read and written in the site's terms. */
#include <assert.h>
#include <string.h>

#include "rules/card_number.h"
#include "site/drivers/door34/door34.h"

enum {
    EXCHANGE_BITS = 2 * GH_DOOR_FRAME_SIZE * 10,
    NETWORK_EXCHANGE_MS = 10,
    CLASSIC_LAST_DAY = 29584, /* 2050-12-31 */
    V80_LAST_DAY = 47481,     /* 2099-12-31 */
};

static_assert(sizeof(gh_door_read_back) <= READING_SCRATCH_SIZE, "it is kept in the scratch");
static_assert((int)GH_DOOR_PERMISSIONS_PER_PAGE <= MOST_ENTRIES_A_READ, "a step reads a page");

const struct board_limits *door34_limits(unsigned variant)
{
    static const struct board_limits classic = {
        .card_bits = CARD_BITS_WIEGAND26,
        .entries = GH_DOOR_MAX_PERMISSIONS,
        .entry_form = ENTRY_PER_DOOR,
        .group_form = GROUP_OWN_FIELD,
        .last_profile = GH_DOOR_LAST_PROFILE,
        .first_day = BOARD_FIRST_DAY,
        .last_day = CLASSIC_LAST_DAY,
        .has_first_day = true,
        .entries_per_read = 3,
    };
    static const struct board_limits v80 = {
        .card_bits = CARD_BITS_WIEGAND34,
        .entries = GH_DOOR_MAX_PERMISSIONS,
        .entry_form = ENTRY_PER_DOOR_FOR_ALL,
        .group_form = GROUP_ONE_IS_FIRST_CARD,
        .last_profile = GH_DOOR_LAST_PROFILE,
        .first_day = BOARD_FIRST_DAY,
        .last_day = V80_LAST_DAY,
        .delete_takes_all_doors = true,
        .entries_per_read = 1,
    };
    static const struct board_limits v80_by_card = {
        .card_bits = CARD_BITS_WIEGAND34,
        .entries = GH_DOOR_MAX_PERMISSIONS,
        .entry_form = ENTRY_PER_CARD,
        .group_form = GROUP_ONE_IS_FIRST_CARD,
        .last_profile = GH_DOOR_LAST_PROFILE,
        .first_day = BOARD_FIRST_DAY,
        .last_day = V80_LAST_DAY,
        .entries_per_read = 1,
    };

    if (variant == DOOR34_V80_BY_CARD)
        return &v80_by_card;
    return variant == DOOR34_CLASSIC ? &classic : &v80;
}

static bool keys_by_card(const struct device *device)
{
    return board_of(device)->status.variant == DOOR34_V80_BY_CARD;
}

static struct entry_key key_of(const struct device *device, const gh_door_permission *theirs)
{
    return (struct entry_key){theirs->card, keys_by_card(device) ? 0 : theirs->door};
}

double door34_usual_write_ms(struct device *device)
{
    bool serial = device->row.bus[0] == '/';

    return serial ? 1000.0 * EXCHANGE_BITS / gh_door_usual_baud(device->row.address)
                  : NETWORK_EXCHANGE_MS;
}

/* The site asks for a count when the poll's count was unexpected, and before it reads the table. */
gh_status door34_count_entries(struct device *device, int64_t *count, gh_error *err)
{
    gh_door_status status;

    TRY(door34_check_keying(device, err));
    TRY(gh_door_get_status(door34_of(device)->client, 0, &status, err));
    *count = status.permissions;
    return GH_OK;
}

static gh_door_permission permission_for_board(const struct permission *ours)
{
    gh_door_permission theirs = {
        .card = ours->key.card,
        .door = (uint8_t)ours->key.door,
        .first_day = gh_date_from_days(ours->first_day),
        .last_day = gh_date_from_days(ours->last_day),
        .pin = ours->pin,
        .first_card = ours->first_card,
        .group = ours->multi_group,
    };

    memcpy(theirs.profiles, ours->profiles, sizeof theirs.profiles);
    /* An entry for all of a card's doors names the first of them. */
    for (uint8_t door = 1; theirs.door == 0; door++)
        if (theirs.profiles[door - 1] != PROFILE_NEVER || door == GH_DOOR_DOORS)
            theirs.door = door;
    return theirs;
}

static bool has_other_doors(const struct permission *entry)
{
    for (unsigned door = 1; door <= BOARD_DOORS; door++)
        if (door != entry->key.door && entry->profiles[door - 1] != PROFILE_NEVER)
            return true;
    return false;
}

/*
 * A table that was loaded before the board's kind was known has a card once for each door. A put
 * would change only one of those, and leave the others to admit the card on its old terms.
 */
static gh_status remove_doubles(struct device *device, uint32_t card, gh_error *err)
{
    struct board_sync stored;
    struct db *db;

    TRY(store_read_briefly(device->store, &db, err));
    TRY(store_finish(db, store_board_get(db, device->row.id, &stored)));
    return stored.surplus ? door34_delete_entry(device, (struct entry_key){card}, err) : GH_OK;
}

gh_status door34_put_entry(struct device *device, const struct permission *entry, gh_error *err)
{
    gh_door_permission permission = permission_for_board(entry);

    if (entry->key.door == 0)
        TRY(remove_doubles(device, entry->key.card, err));
    door34_of(device)->put_shared_card |= has_other_doors(entry);
    return gh_door_put_permission(door34_of(device)->client, &permission, err);
}

gh_status door34_delete_entry(struct device *device, struct entry_key key, gh_error *err)
{
    /* An entry for all of a card's doors may name any of them. */
    unsigned last = key.door ? key.door : gh_door_count_doors(device->row.address);

    for (unsigned door = MAX(key.door, 1); door <= last; door++) {
        gh_status status =
            gh_door_delete_permission(door34_of(device)->client, key.card, door, err);

        if (status != GH_OK && status != GH_NOT_FOUND)
            return status;
    }
    return GH_OK;
}

gh_status door34_clear_entries(struct device *device, gh_error *err)
{
    return gh_door_clear_permissions(door34_of(device)->client, err);
}

gh_status door34_append_entry(struct device *device, int64_t slot, const struct permission *entry,
                              gh_error *err)
{
    gh_door_permission permission = permission_for_board(entry);

    if (entry->key.door == 0) /* These entries come in order of card, unlike the table. */
        return gh_door_put_permission(door34_of(device)->client, &permission, err);
    return gh_door_append_permission(door34_of(device)->client, (unsigned)slot, &permission, err);
}

gh_status door34_read_key(struct device *device, int64_t slot, struct entry_key *key, gh_error *err)
{
    gh_door_permission permission;

    TRY(gh_door_read_permission(door34_of(device)->client, (unsigned)slot, &permission, err));
    *key = key_of(device, &permission);
    return GH_OK;
}

/* Another program may have written an invalid date, which counts as earlier than any real date. */
static int32_t day_of(gh_date date)
{
    return gh_date_valid(date) ? MIN(gh_date_to_days(date), UINT16_MAX) : 0;
}

static void add_entry(struct device *device, struct entry_reading *reading,
                      const gh_door_permission *theirs)
{
    bool v80 = door34_of(device)->status.layout == GH_DOOR_V80;
    struct permission ours = {
        .key = key_of(device, theirs),
        .first_day = v80 ? BOARD_FIRST_DAY : day_of(theirs->first_day),
        .last_day = day_of(theirs->last_day),
        .pin = theirs->pin,
        .first_card = theirs->first_card,
        .multi_group = theirs->group,
    };

    if (theirs->card <= GH_DOOR_LAST_RESERVED_CARD || theirs->door < 1 ||
        theirs->door > GH_DOOR_DOORS)
        return;
    memcpy(ours.profiles, theirs->profiles, sizeof ours.profiles);
    reading->entries[reading->count++] = (struct held_entry){ours.key, permission_pack(&ours)};
}

gh_status door34_read_entries(struct device *device, struct entry_reading *reading, gh_error *err)
{
    gh_door_read_back list;

    memcpy(&list, reading->scratch, sizeof list);
    list.next = reading->next;
    list.last = reading->last;

    gh_status status = gh_door_read_back_step(door34_of(device)->client, &list, err);
    /* The slot is empty or the table has shrunk. The count will show which. */
    if (status == GH_NOT_FOUND) {
        list = (gh_door_read_back){list.next + 1};
        status = GH_OK;
    }
    memcpy(reading->scratch, &list, sizeof list);
    reading->next = list.next;
    reading->count = 0;
    for (size_t i = 0; status == GH_OK && i < list.count; i++)
        add_entry(device, reading, &list.entries[i]);
    return status;
}

gh_status door34_put_profile(struct device *device, unsigned number, const struct profile *profile,
                             gh_error *err)
{
    gh_door_profile theirs = {
        .weekdays = profile->days,
        .next = profile->next,
        .first_day = gh_date_from_days(profile->first_day),
        .last_day = gh_date_from_days(profile->last_day),
    };

    for (size_t i = 0; i < GH_DOOR_PERIODS; i++)
        theirs.periods[i] =
            (gh_door_period){(uint32_t)profile->spans[i].first, (uint32_t)profile->spans[i].last};
    return gh_door_write_profile(door34_of(device)->client, number, &theirs, err);
}

gh_status door34_read_profile(struct device *device, unsigned number, struct profile *profile,
                              gh_error *err)
{
    gh_door_profile theirs;

    TRY(gh_door_read_profile(door34_of(device)->client, number, &theirs, err));
    *profile = (struct profile){
        .days = theirs.any_time ? PROFILE_UNRESTRICTED : theirs.weekdays,
        .next = theirs.next,
        .first_day = day_of(theirs.first_day),
        .last_day = day_of(theirs.last_day),
    };
    for (size_t i = 0; i < GH_DOOR_PERIODS; i++)
        profile->spans[i] =
            (struct time_span){(int32_t)theirs.periods[i].start, (int32_t)theirs.periods[i].end};
    return GH_OK;
}
