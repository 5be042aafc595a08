/* The state of each door board's synchronisation with the site. */
#ifndef STORE_DOOR_BOARD_SYNC_H
#define STORE_DOOR_BOARD_SYNC_H

#include "rules/door/board_entry.h"
#include "store/access/people.h"

#define DOOR_KIND "door" /* The kind of every door board, whatever its family. */

enum sync_phase {
    PHASE_STEADY,   /* Only the difference is sent. */
    PHASE_CLEARING, /* A reload has been decided on. */
    PHASE_LOADING,  /* The board was cleared, and is being filled in order. */
};

/* What the open transaction has changed for a board, beside single cards. */
enum board_change {
    BOARD_UNCHANGED,
    BOARD_NEW_CALENDAR,
    BOARD_NEW_GRANTS,
};

enum {
    NOT_PLANNED = NO_FIRST_DAY
};

struct board_sync {
    int64_t device_id;
    uint32_t address; /* The serial number that the device has now. Read only. */
    /*
     * The board that this state describes. Until a board has been read, the serial is 0 and the
     * variant is a guess.
     */
    uint32_t serial;
    unsigned variant;
    /* The store gives only the device's card bits. board_load() fills in the rest. */
    struct board_limits limits;

    enum sync_phase phase;
    bool doubted;
    int64_t surplus;

    int32_t planned_day; /* NOT_PLANNED while the wanted permissions lag behind a change. */
    int64_t plan_version;
    enum board_change change;
    bool has_empty_rule;
};

/* A board with no stored state reads as steady and not planned, with serial 0. */
gh_status store_board_get(struct db *db, int64_t device_id, struct board_sync *board);
gh_status store_board_save(struct db *db, const struct board_sync *board);

/* The ids of the site's door boards. */
gh_status store_board_ids(struct db *db, struct id_list *ids);

gh_status store_boards_note_calendar(struct db *db);
gh_status store_boards_count_changed(struct db *db, int64_t *count);

/* Marks every board to be read back and to have its profiles written again. */
gh_status store_boards_doubt_all(struct db *db);

/* Whether the site has devices that admit by card, and all of them see 32 bits. */
gh_status store_board_sync_all_see_32_bits(struct db *db, bool *all);

#endif
