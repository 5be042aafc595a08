/* How each door board stands with the site, and the grants from which its plan is made. */
#ifndef STORE_DOOR_BOARD_SYNC_H
#define STORE_DOOR_BOARD_SYNC_H

#include "rules/door/board_plan.h"
#include "store/access/people.h"

enum sync_phase {
    PHASE_STEADY,   /* Only the difference is sent. */
    PHASE_CLEARING, /* A reload has been decided on. */
    PHASE_LOADING,  /* The board was cleared, and is being filled in order. */
};

enum {
    NOT_PLANNED = NO_FIRST_DAY
};

struct board_sync {
    int64_t device_id;
    enum sync_phase phase;
    bool doubted;
    uint32_t serial;
    struct board_shape shape; /* Its bits are read only. Classic, until the board has been read. */
    int64_t surplus;
    int32_t planned_day;
};

/* A board of which nothing has been kept yet is steady, with serial 0, and not planned. */
gh_status board_sync_get(struct db *db, int64_t device_id, struct board_sync *board);
gh_status board_sync_save(struct db *db, const struct board_sync *board);

/* The ids of the site's door boards. */
gh_status board_sync_devices(struct db *db, struct id_list *ids);

/* Asks for a new plan of every board. */
gh_status board_sync_outdate_all(struct db *db);

/* Has every board read back, and its profiles written again. */
gh_status board_sync_doubt_all(struct db *db);

/* Whether the site has devices that read cards, and all of them see 32 bits. */
gh_status board_sync_all_see_32_bits(struct db *db, bool *all);
/* A card that 24 bits do not tell from another, or from a button; or 0. */
gh_status board_sync_ambiguous_card(struct db *db, uint32_t *number);

/* The cards that this transaction has changed. */
gh_status changed_cards_count(struct db *db, int64_t *count);
gh_status changed_cards_clear(struct db *db);

/* Appends the grants on a board's doors: all, or those of the changed cards. */
gh_status grants_load(struct db *db, int64_t device_id, bool whole, struct grants *grants);

#endif
