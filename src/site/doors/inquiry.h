/* Gathers from the store the facts by which rules/door/access.h judges cards at one door. */
#ifndef SITE_DOORS_INQUIRY_H
#define SITE_DOORS_INQUIRY_H

#include "rules/door/access.h"
#include "store/access/groups.h"
#include "store/door/board_permissions.h"
#include "store/doors.h"

struct door_inquiry {
    struct db *db;
    struct door_row door;
    struct board_sync board;
    struct calendar calendar; /* Loaded with the first card that has the door. */
    struct access_facts facts;

    /* The card that was last asked about. */
    struct card card;
    struct access_paths paths;
    struct id_list schedule_ids;
    struct permission_row entry; /* The board's entry for that card. */
};

/* Free the inquiry even after a failure. The door counts as controlled until facts.door is set. */
gh_status door_inquiry_begin(struct door_inquiry *inquiry, struct db *db,
                             const struct door_row *door, int64_t instant);
/* Fills in the facts about a card, except reads_more_bits, which only a swipe can show. */
gh_status door_inquiry_ask(struct door_inquiry *inquiry, uint32_t number);
bool door_inquiry_path_is_open(const struct door_inquiry *inquiry, const struct access_path *path);
void door_inquiry_free(struct door_inquiry *inquiry);

/* The real cause of a board's refusal that is about to be stored; or NULL. */
struct event;
gh_status door_refusal_cause(struct db *db, const struct event *event, const char **cause);

#endif
