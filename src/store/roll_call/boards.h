/* The door boards whose swipes a roll-call may lack. */
#ifndef STORE_ROLL_CALL_BOARDS_H
#define STORE_ROLL_CALL_BOARDS_H

#include "store/store.h"
#include "util/array.h"

struct roll_call_board {
    int64_t device_id;
    bool offline;
    int64_t last_seen; /* Or 0. */
    int64_t unread;    /* Records on the board that are not stored yet. */
    int64_t doubtful;  /* Swipes that did not count, because its clock was wrong. */
};

struct roll_call_boards {
    ARRAY_OF(struct roll_call_board);
};

/* Appends each board that has a door, with its doubtful swipes since that time. */
gh_status store_roll_call_survey(struct db *db, int64_t since, struct roll_call_boards *boards);
gh_status store_roll_call_board_add(struct db *db, int64_t id, const struct roll_call_board *board);

#endif
