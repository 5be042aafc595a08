/*
 * In idle time, compares a board with the store a little at a time. This finds what the count
 * cannot: an entry or a profile that another program changed in place. It writes nothing until then.
 */
#include "site/door/sync/state.h"
#include "store/board_profiles.h"
#include "util/clock.h"

enum {
    STEP_MS = 1000,
    REST_MS = 20000,
};

struct audit {
    int64_t checked;  /* Permissions, and after them... */
    unsigned profile; /* ...the last profile. */
    bool mismatch;    /* Seen once. It may have been a stray reply, so it is read again. */
    struct wire_reader reader;
};

static gh_status compare_entries(struct db *db, int64_t device_id, const struct held_entry *entries,
                                 size_t count, bool *same)
{
    for (size_t i = 0; i < count && *same; i++) {
        struct permission_row row;

        TRY(permission_get(db, device_id, entries[i].key, &row));
        *same = packed_equal(&row.have, &entries[i].have);
    }
    return GH_OK;
}

static gh_status check_permissions(struct device *device, struct audit *audit, gh_error *err)
{
    struct held_entry entries[WIRE_MOST_READ];
    struct db *db;
    size_t count;
    bool same = true;

    TRY(wire_read_some(device, &audit->reader, audit->checked + 1, sync_of(device)->tally.held,
                       entries, &count, err));
    TRY(store_read(device->store, &db, err));
    TRY(store_finish(db, compare_entries(db, device->row.id, entries, count, &same)));
    if (!same && audit->mismatch)
        TRY(sync_commit(device, sync_doubt, NULL, err));
    if (same || audit->mismatch)
        audit->checked += (int64_t)count;
    audit->mismatch = !same && !audit->mismatch;
    return GH_OK;
}

static gh_status record_profile(struct device *device, struct db *db, void *context)
{
    const struct profile_row *row = context;
    json_t *detail = json_pack("{si}", "profile", (int)row->number);
    struct event event = {"permissions_differ", "profile", .device_id = device->row.id,
                          .detail = detail, .alarm = true};
    gh_status status = store_event_add(db, &event, NULL);

    json_decref(detail);
    TRY(status);
    return profiles_doubt_all(db, device->row.id);
}

static gh_status check_profile(struct device *device, struct audit *audit, gh_error *err)
{
    struct profile_row row;
    struct packed held;
    struct db *db;

    TRY(store_read(device->store, &db, err));
    TRY(store_finish(db, profile_wanted_after(db, device->row.id, audit->profile, &row)));
    if (!row.number) {
        *audit = (struct audit){.reader = audit->reader};
        sync_of(device)->repairs = 0;
        device_again(device, REST_MS);
        return GH_OK;
    }
    TRY(wire_read_profile(device, row.number, &held, err));
    if (!row.have.present || packed_equal(&row.have, &held)) {
        audit->profile = row.number;
        return GH_OK;
    }
    sync_note_repair(sync_of(device));
    return sync_commit(device, record_profile, &row, err);
}

static gh_status audit_step(struct device *device, void *state, gh_error *err)
{
    const struct sync *sync = sync_of(device);
    struct audit *audit = state;

    if (!sync_is_idle(device) || clock_steady_ms() < sync->next_look_ms)
        return GH_OK;
    if (audit->checked < sync->tally.held)
        return check_permissions(device, audit, err);
    return check_profile(device, audit, err);
}

const struct duty door_audit_duty = {
    .kind = "door",
    .name = "audit permissions",
    .priority = PRIORITY_AUDIT,
    .interval_ms = STEP_MS,
    .state_size = sizeof(struct audit),
    .step = audit_step,
};
