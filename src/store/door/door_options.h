/* The options of doors and their boards, and the site's lock-down. Writes touch TOPIC_OPTIONS. */
#ifndef STORE_DOOR_DOOR_OPTIONS_H
#define STORE_DOOR_DOOR_OPTIONS_H

#include <jansson.h>

#include "rules/door/timetable.h"
#include "store/access/people.h"

/* `options` is an object, empty if nothing was ever set. After GH_OK the caller owns it. */
struct door_options {
    json_t *options;
    int64_t unlock_schedule_id, first_card_schedule_id; /* Or 0. */
};

struct board_options {
    json_t *options;
    unsigned own_modes; /* The doors whose modes the site has taken charge of; bit 0 is door 1. */
    bool own_tasks;
};

gh_status store_door_options_get(struct db *db, int64_t door_id, struct door_options *door);
gh_status store_door_options_set(struct db *db, int64_t door_id, const struct door_options *door);
/* {"unlock_schedule","first_card_schedule"}: each a name or null. */
gh_status store_door_schedule_names(struct db *db, const struct door_options *door, json_t **names);

/* Lists the boards with a door that unlocks, or waits for a first card, by that schedule. */
gh_status store_boards_following(struct db *db, int64_t schedule_id, struct id_list *boards);

gh_status store_board_options_get(struct db *db, int64_t device_id, struct board_options *board);
gh_status store_board_options_set(struct db *db, int64_t device_id,
                                  const struct board_options *board);

/* {"mode","since","by","reason"}, which the caller owns; NULL while there is no lock-down. */
gh_status store_lockdown_get(struct db *db, json_t **lockdown);
/* DOOR_MODE_NONE while there is no lock-down. */
gh_status store_lockdown_mode(struct db *db, enum door_mode *mode);
/* NULL releases it. Either way, the site takes charge of every board's modes and tasks. */
gh_status store_lockdown_set(struct db *db, const json_t *lockdown);

/*
 * Finds the newest alarm past `after` that the board itself raised. Gives 0 unless all such alarms
 * are acknowledged.
 */
gh_status store_settled_alarm(struct db *db, int64_t device_id, int64_t after, int64_t *id);

#endif
