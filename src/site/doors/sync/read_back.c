/*
 * Reads all that a board holds: when the site first meets it, and whenever it is in doubt. Writes
 * go on meanwhile, so that a revocation never waits for a read-back.
 */
#include <stdlib.h>

#include "site/doors/sync/state.h"
#include "store/door/board_profiles.h"

enum {
    MOST_REREADS = 2,
};

struct read_back {
    struct entry_reading list; /* Its `next` is 0 before the start. */
    bool listed;               /* Only profiles are left to read. */
    unsigned rereads;
    struct findings found;
};

static void release(void *state)
{
    struct read_back *reading = state;

    ARRAY_FREE(&reading->found.entries);
    free(reading->found.profiles);
    *reading = (struct read_back){0};
}

void reading_move(struct entry_reading *reading, uint32_t next, uint32_t last)
{
    *reading = (struct entry_reading){next, last};
}

void read_back_abandon(struct device *device)
{
    release(device_duty_state(device, &board_read_back_duty));
    sync_of(device)->unread = 0;
}

static gh_status add_finding(struct read_back *reading, struct held_entry entry, gh_error *err)
{
    struct finding finding = {entry, reading->found.entries.count};

    return ARRAY_PUSH(&reading->found.entries, finding) ? GH_OK : FAIL_MEMORY(err);
}

gh_status read_back_note(struct device *device, struct held_entry entry, gh_error *err)
{
    struct read_back *reading = device_duty_state(device, &board_read_back_duty);
    uint32_t next = reading->list.next;

    if (next == 0)
        return GH_OK;
    /* A deletion moves the entries behind it up, by as many as a card has doors. */
    if (!entry.have.present && !limits_of(device)->has_holes)
        next -= MIN(next - 1, BOARD_DOORS);
    reading_move(&reading->list, next, reading->list.last);
    return add_finding(reading, entry, err);
}

static int compare_findings(const void *a, const void *b)
{
    const struct finding *x = a, *y = b;
    int order = entry_key_compare(&x->entry.key, &y->entry.key);

    return order ? order : COMPARE(x->order, y->order);
}

/* Keeps only the latest finding for each key, and drops the key if that finding was a deletion. */
static void keep_latest(struct findings *found)
{
    struct finding *items = found->entries.items;
    size_t count = found->entries.count, kept = 0;

    if (count)
        qsort(items, count, sizeof *items, compare_findings);
    for (size_t i = 0; i < count; i++) {
        bool latest =
            i + 1 == count || entry_key_compare(&items[i].entry.key, &items[i + 1].entry.key);

        if (latest && items[i].entry.have.present)
            items[kept++] = (struct finding){items[i].entry};
    }
    found->entries.count = kept;
}

static gh_status read_entries(struct device *device, struct read_back *reading, gh_error *err)
{
    TRY(family_of(device)->read_entries(device, &reading->list, err));
    for (size_t i = 0; i < reading->list.count; i++)
        TRY(add_finding(reading, reading->list.entries[i], err));
    return GH_OK;
}

/*
 * Replies do not say which index they answer, so the list is read again if it disagrees with the
 * count.
 */
static gh_status check_end(struct device *device, struct read_back *reading, gh_error *err)
{
    struct findings *found = &reading->found;

    TRY(family_of(device)->count_entries(device, &found->count, err));
    if (!limits_of(device)->has_holes)
        reading_move(&reading->list, MAX(reading->list.next, 1), (uint32_t)found->count);
    else if (reading->list.next == 0)
        reading_move(&reading->list, 1, UINT32_MAX);
    if (reading->list.next <= reading->list.last)
        return GH_OK;
    keep_latest(found);
    found->surplus = found->count - (int64_t)found->entries.count;
    reading->listed = found->surplus == 0 || reading->rereads++ == MOST_REREADS;
    if (!reading->listed) {
        reading_move(&reading->list, 0, 0);
        found->entries.count = 0;
    }
    return GH_OK;
}

static bool is_unread(const struct findings *found, unsigned number)
{
    return number >= PROFILE_FIRST && !found->profiles[number].present;
}

/* A profile that a permission or another profile points to, and that has yet to be read; or 0. */
static unsigned next_profile(const struct findings *found)
{
    for (unsigned number = PROFILE_FIRST; number < PROFILE_COUNT; number++) {
        unsigned next = profile_unpack(&found->profiles[number]).next;

        if (next != PROFILE_UNLINKABLE && is_unread(found, next))
            return next;
    }
    for (size_t i = 0; i < found->entries.count; i++) {
        const struct held_entry *entry = &found->entries.items[i].entry;
        struct permission permission = permission_unpack(entry->key, &entry->have);

        for (size_t door = 0; door < BOARD_DOORS; door++)
            if (is_unread(found, permission.profiles[door]))
                return permission.profiles[door];
    }
    return 0;
}

static gh_status read_profile(struct device *device, unsigned number, struct packed *packed,
                              gh_error *err)
{
    struct profile profile;

    TRY(family_of(device)->read_profile(device, number, &profile, err));
    *packed = profile_pack(&profile);
    return GH_OK;
}

static gh_status finish(struct device *device, struct read_back *reading, gh_error *err)
{
    struct findings *found = &reading->found;

    if (!sync_knows_board(device)) {
        if (!found->profiles)
            found->profiles = calloc(PROFILE_COUNT, sizeof *found->profiles);
        if (!found->profiles)
            return FAIL_MEMORY(err);

        unsigned number = next_profile(found);
        if (number)
            return read_profile(device, number, &found->profiles[number], err);
    }
    keep_latest(found);
    TRY(findings_record(device, found, err));
    read_back_abandon(device);
    return GH_OK;
}

gh_status sync_doubt(struct device *device, struct db *db, void *context)
{
    struct board_sync board;

    (void)context;
    TRY(board_load(db, device->row.id, &board));
    board.doubted = true;
    TRY(store_board_save(db, &board));
    return store_profiles_doubt_all(db, device->row.id);
}

/* Decides whether a board is in doubt, and takes the next step of reading it back if it is. */
static gh_status advance(struct device *device, struct read_back *reading, gh_error *err)
{
    struct sync *sync = sync_of(device);

    /*
     * One unexpected count is only a suspicion, since it may be a late reply from before a write.
     * A read-back is slow, so the board is doubted only if a second count is wrong too.
     */
    if (sync->suspect) {
        int64_t count;

        TRY(family_of(device)->count_entries(device, &count, err));
        if (!sync_count_is_expected(sync, count))
            TRY(sync_commit(device, sync_doubt, NULL, err));
        sync->suspect = false;
        return GH_OK;
    }
    /* Only a doubted board, or one that is new to the site, needs to be read. */
    if (!sync->board.doubted && sync_knows_board(device)) {
        read_back_abandon(device);
        return GH_OK;
    }
    if (reading->listed)
        return finish(device, reading, err);
    if (reading->list.next == 0 || reading->list.next > reading->list.last)
        return check_end(device, reading, err);
    sync->unread = MAX(reading->found.count - (int64_t)reading->found.entries.count, 0) /
                   limits_of(device)->entries_per_read;
    return read_entries(device, reading, err);
}

static gh_status read_back_step(struct device *device, void *state, gh_error *err)
{
    if (!sync_of(device)->loaded)
        return GH_OK;
    TRY(advance(device, state, err));
    sync_dispatch(device);
    return GH_OK;
}

const struct duty board_read_back_duty = {
    .name = "read permissions",
    .priority = PRIORITY_CHANGE,
    .syncs = true,
    .state_size = sizeof(struct read_back),
    .step = read_back_step,
    .release = release,
};
