/* The time profiles that each door board should hold, and those that it is known to hold. */
#ifndef STORE_DOOR_BOARD_PROFILES_H
#define STORE_DOOR_BOARD_PROFILES_H

#include "rules/door/profile_table.h"
#include "store/store.h"

/* The loader fills a zeroed table, which the caller frees. The saver writes the changed slots. */
gh_status store_profiles_load(struct db *db, int64_t device_id, struct profile_table *table);
gh_status store_profiles_save(struct db *db, int64_t device_id, const struct profile_table *table);

struct profile_row {
    unsigned number; /* 0 when there is no such row. */
    struct packed want, have;
};

struct profile_rows {
    struct profile_row items[PROFILE_COUNT];
    size_t count;
};

/* The chain that begins at `head`, as the board is known to link it. */
gh_status store_profiles_follow(struct db *db, int64_t device_id, unsigned head,
                                struct profile_rows *chain);
/* Finds the next wanted profile after that number. */
gh_status store_profile_wanted_after(struct db *db, int64_t device_id, unsigned number,
                                     struct profile_row *row);

/* These count the profiles that are wanted or inherited, and the profiles not yet sent. */
gh_status store_profiles_count(struct db *db, int64_t device_id, int64_t *count);
gh_status store_profiles_pending(struct db *db, int64_t device_id, int64_t *count);
/* Picks the profile to write next. Its content counts as unknown until store_profile_set_have(). */
gh_status store_profile_claim(struct db *db, int64_t device_id, struct profile_row *row);
gh_status store_profile_set_have(struct db *db, int64_t device_id, unsigned number,
                                 const struct packed *have);
gh_status store_profiles_doubt_all(struct db *db, int64_t device_id);

/*
 * These count and free the numbers that nothing on the board points to. Free them only when the
 * board is in step.
 */
gh_status store_profiles_count_spare(struct db *db, int64_t device_id, int64_t *count);
gh_status store_profiles_drop_spare(struct db *db, int64_t device_id);

/* Forgets every profile, and keeps instead those that a newly met board was found to use. */
gh_status store_profiles_inherit(struct db *db, int64_t device_id,
                                 const struct packed found[PROFILE_COUNT]);
gh_status store_profiles_retire_inherited(struct db *db, int64_t device_id);

#endif
