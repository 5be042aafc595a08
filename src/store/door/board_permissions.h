/* The permissions that each door board should hold, and those that it is known to hold. */
#ifndef STORE_DOOR_BOARD_PERMISSIONS_H
#define STORE_DOOR_BOARD_PERMISSIONS_H

#include "store/door/board_sync.h"

/* How urgently an entry must be sent. Higher values go first. */
enum urgency {
    URGENCY_NONE,
    URGENCY_ADD,
    URGENCY_CHANGE,
    URGENCY_REVOKE,
    URGENCY_REVOKE_FIRST,
};

struct permission_row {
    struct entry_key key;
    struct packed want, have;
    bool unsure, reserved, inherited, urgent;
    enum urgency urgency; /* Read only: it is derived from the other members. */
};

struct permission_rows {
    ARRAY_OF(struct permission_row);
};

/* Each appends rows in the order of their keys: all, or those of the changed cards. */
gh_status store_permissions_load(struct db *db, const struct board_sync *board, bool whole,
                                 struct permission_rows *list);
gh_status store_permissions_inherited(struct db *db, int64_t device_id, uint32_t after_card,
                                      unsigned most_cards, struct permission_rows *list);
/* A key that has no row reads as neither wanted nor held. */
gh_status store_permission_get(struct db *db, int64_t device_id, struct entry_key key,
                               struct permission_row *row);

struct permission_tally {
    int64_t wanted, reserved, inherited;
    /* The board holds at least `held` entries, and at most `held + unsure`. */
    int64_t held, unsure;
    int64_t staying; /* Held now, and wanted in some form. */
    int64_t pending, revocations;
    enum urgency most_urgent;
};

/* The tally is stored with the rows, so reading it costs the same however many rows there are. */
gh_status store_permissions_tally(struct db *db, int64_t device_id, struct permission_tally *tally);

/*
 * A run of changes to one board's rows: `struct permission_edit edit = {db, device_id};`, any of
 * the calls below, and then store_permissions_end(), which brings the tally up to date.
 */
struct permission_edit {
    struct db *db;
    int64_t device_id;
    struct permission_tally change;
};

/* Finishes the edit if `status` is GH_OK, and returns the final status. */
gh_status store_permissions_end(struct permission_edit *edit, gh_status status);

/* These are for planning. A `reserved` entry has room set aside, but is not sent yet. */
gh_status store_permission_set_want(struct permission_edit *edit, struct entry_key key,
                                    const struct packed *want, bool reserved);
/*
 * Moves an unwanted entry's deletion ahead of the others. `suspected` means that the board may hold
 * the entry although no read has shown it.
 */
gh_status store_permission_prioritize(struct permission_edit *edit, struct entry_key key,
                                      bool suspected);

/*
 * These are for sending. A claim appends up to `limit` rows past `after`, ordered by door and then
 * card. It then marks the stored rows unsure, since they are about to be written.
 */
gh_status store_permissions_claim(struct permission_edit *edit, enum urgency urgency,
                                  struct entry_key after, unsigned limit,
                                  struct permission_rows *list);
gh_status store_permissions_doubt_card(struct permission_edit *edit, uint32_t card);
gh_status store_permission_set_unsure(struct permission_edit *edit, struct entry_key key,
                                      bool unsure);
gh_status store_permission_set_have(struct permission_edit *edit, struct held_entry entry);

/*
 * Takes control of the inherited entries whose cards the site has blocked, removed or given a door
 * of this board, or whose holder has left. `whole` is as for store_permissions_load.
 */
gh_status store_permissions_release_governed(struct permission_edit *edit,
                                             const struct board_sync *board, bool whole);

/* These change all of a board's rows, outside any edit. */
gh_status store_permissions_set_cleared(struct db *db, int64_t device_id);
gh_status store_permissions_doubt_all(struct db *db, int64_t device_id);

/*
 * Inheriting keeps the entries that a board holds and the site does not want, until they are
 * released.
 */
gh_status store_permissions_inherit(struct db *db, int64_t device_id);
gh_status store_permissions_release_all(struct db *db, int64_t device_id);
gh_status store_permissions_card_is_inherited(struct db *db, uint32_t number, bool *inherited);

#endif
