/*
 * In idle time, compares a board with the store a little at a time. This finds what the count
 * cannot: an entry or a profile that another program changed in place. The audit writes nothing
 * unless it finds such a change.
 */
#include "site/doors/sync/state.h"
#include "store/door/board_profiles.h"
#include "util/clock.h"

enum {
    STEP_MS = 1000,
    REST_MS = 20000,
};

struct audit {
    unsigned profile; /* The last profile read. Profiles come first, as each affects many cards. */
    struct entry_reading list;
    uint64_t writes;  /* The count of writes at the last step. */
    unsigned repairs; /* The count of repairs when this round began. */
    bool mismatch;    /* A mismatch was seen once. It may be a stray reply, so it is read again. */
};

static gh_status compare_entries(struct device *device, struct db *db,
                                 const struct entry_reading *list, bool *same)
{
    for (size_t i = 0; i < list->count && *same; i++) {
        struct held_entry entry = list->entries[i];
        struct permission_row row;

        TRY(store_permission_get(db, device->row.id, entry.key, &row));
        *same = packed_equal(&row.have, &entry.have);
    }
    return GH_OK;
}

static gh_status check_permissions(struct device *device, struct audit *audit, gh_error *err)
{
    struct entry_reading *list = &audit->list;
    uint32_t from = list->next;
    struct db *db;
    bool same = true;

    TRY(family_of(device)->read_entries(device, list, err));
    if (list->count == 0) /* The count of entries detects a missing entry. */
        return GH_OK;
    TRY(store_read_briefly(device->store, &db, err));
    TRY(store_finish(db, compare_entries(device, db, list, &same)));
    audit->mismatch = !same && !audit->mismatch;
    if (audit->mismatch)
        reading_move(list, from, list->last);
    return same || audit->mismatch ? GH_OK : sync_commit(device, sync_doubt, NULL, err);
}

static gh_status record_profile(struct device *device, struct db *db, void *context)
{
    const struct profile_row *row = context;
    json_t *detail = json_pack("{si}", "profile", (int)row->number);
    struct event event = {EVENT_PERMISSIONS_DIFFER, "profile", .device_id = device->row.id,
                          .detail = detail, .alarm = true};
    gh_status status = store_event_add(db, &event, NULL);

    json_decref(detail);
    TRY(status);
    return store_profiles_doubt_all(db, device->row.id);
}

static gh_status check_profile(struct device *device, struct audit *audit, gh_error *err)
{
    struct profile_row row;
    struct profile held;
    struct db *db;

    TRY(store_read_briefly(device->store, &db, err));
    TRY(store_finish(db, store_profile_wanted_after(db, device->row.id, audit->profile, &row)));
    if (!row.number) {
        audit->profile = PROFILE_COUNT;
        return GH_OK;
    }
    TRY(family_of(device)->read_profile(device, row.number, &held, err));
    audit->profile = row.number;

    struct packed packed = profile_pack(&held);
    if (!row.have.present || packed_equal(&row.have, &packed))
        return GH_OK;

    /*
     * The count is checked first, so that a reset is reported as a reset and not as a changed
     * profile.
     */
    int64_t count;
    TRY(family_of(device)->count_entries(device, &count, err));
    if (!sync_count_is_expected(sync_of(device), count))
        return sync_commit(device, sync_doubt, NULL, err);
    sync_note_repair(sync_of(device));
    return sync_commit(device, record_profile, &row, err);
}

static gh_status audit_step(struct device *device, void *state, gh_error *err)
{
    struct sync *sync = sync_of(device);
    struct audit *audit = state;

    if (!sync_is_idle(device) || clock_steady_ms() < sync->next_read_back_ms)
        return GH_OK;
    if (audit->profile < PROFILE_COUNT)
        return check_profile(device, audit, err);
    /* A write may have moved the entries that were partly read. */
    if (audit->writes != sync->writes || audit->list.next == 0)
        reading_move(&audit->list, MAX(audit->list.next, 1), UINT32_MAX);
    audit->writes = sync->writes;
    if (!limits_of(device)->has_holes)
        audit->list.last = (uint32_t)(sync->tally.held + sync->board.surplus);
    if (audit->list.next <= audit->list.last)
        return check_permissions(device, audit, err);
    /* A whole round needed no repair, so the last repair has held. */
    if (audit->repairs == sync->repairs)
        sync->repairs = 0;
    *audit = (struct audit){.repairs = sync->repairs};
    device_again(device, REST_MS);
    return GH_OK;
}

const struct duty board_audit_duty = {
    .name = "audit permissions",
    .priority = PRIORITY_AUDIT,
    .interval_ms = STEP_MS,
    .state_size = sizeof(struct audit),
    .step = audit_step,
};
