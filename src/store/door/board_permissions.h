/* The permissions that each door board should hold, and those that it is known to hold. */
#ifndef STORE_DOOR_BOARD_PERMISSIONS_H
#define STORE_DOOR_BOARD_PERMISSIONS_H

#include "store/door/board_sync.h"

/* What must be sent for an entry. The higher goes first. */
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
    enum urgency urgency; /* Read only: it follows from the rest. */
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
    int64_t held, unsure; /* The board holds at least `held`, and at most both together. */
    int64_t staying;      /* Held now, and wanted in some form. */
    int64_t pending, revocations;
    enum urgency most_urgent;
};

/* It is kept with the rows, so it costs the same however many they are. */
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

/* Ends the edit if `status` is GH_OK. Returns how it ended. */
gh_status store_permissions_end(struct permission_edit *edit, gh_status status);

/* Planning. An entry that is `reserved` is withheld. */
gh_status store_permission_set_want(struct permission_edit *edit, struct entry_key key,
                                    const struct packed *want, bool reserved);
/* If it is unwanted, it goes before others. `suspected` says that the board may hold it unseen. */
gh_status store_permission_hurry(struct permission_edit *edit, struct entry_key key,
                                 bool suspected);

/* Sending. Claiming appends up to `limit` rows past `after`, by door and then card, as they were;
 * and marks them unsure, since they are about to be written. */
gh_status store_permissions_claim(struct permission_edit *edit, enum urgency urgency,
                                  struct entry_key after, unsigned limit,
                                  struct permission_rows *list);
gh_status store_permissions_doubt_card(struct permission_edit *edit, uint32_t card);
gh_status store_permission_set_unsure(struct permission_edit *edit, struct entry_key key,
                                      bool unsure);
gh_status store_permission_set_have(struct permission_edit *edit, struct held_entry entry);

/* Inherited entries of the cards that the site has blocked, removed, or given a door of this board
 * become the site's to decide, as do those whose holder has left. `whole` is as for loading. */
gh_status store_permissions_release_governed(struct permission_edit *edit,
                                             const struct board_sync *board, bool whole);

/* These change all of a board's rows, outside any edit. */
gh_status store_permissions_set_cleared(struct db *db, int64_t device_id);
gh_status store_permissions_doubt_all(struct db *db, int64_t device_id);

/* Inheritance: whatever a board holds unwanted is left alone, until it is released. */
gh_status store_permissions_inherit(struct db *db, int64_t device_id);
gh_status store_permissions_release_all(struct db *db, int64_t device_id);
gh_status store_permissions_card_is_inherited(struct db *db, uint32_t number, bool *inherited);

#endif
