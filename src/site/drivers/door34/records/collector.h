/*
 * Brings each of a board's records into the store exactly once. docs/records.md has the reasoning.
 *
 * Records are numbered by their place, so deleting the oldest moves all the rest. The last stored
 * record is the anchor: a batch counts only if the anchor is still in its place afterwards.
 */
#ifndef SITE_DRIVERS_DOOR34_RECORDS_COLLECTOR_H
#define SITE_DRIVERS_DOOR34_RECORDS_COLLECTOR_H

#include "site/drivers/door34/door34.h"

enum {
    CURSOR_TAIL = 4
};

/*
 * Every record up to `top` is stored, except those in the hole. A zeroed cursor covers no records.
 */
struct cursor {
    uint32_t top;
    /* The records at top, top - 1 and so on. They locate the position again when records move. */
    gh_door_record tail[CURSOR_TAIL];
    uint32_t hole_first, hole_last;
    uint32_t purge;
    int64_t last_time;
};

/* Records that have been read, and not yet stored. */
struct record_batch {
    uint32_t first;
    int64_t began_ms;
    gh_door_download download;
    ARRAY_OF(gh_door_record);
};

/* The search for the anchor. */
struct search {
    bool running;
    uint32_t guesses[3]; /* Shifts to try first. */
    unsigned guessed;
    uint32_t at;      /* The index being tried. */
    unsigned matched; /* How many records of the tail match at that index. */
    unsigned older;   /* How many records older than the anchor the search has passed. */
};

struct collector {
    bool loaded;
    int64_t quiet_at_ms;  /* The cursor is not loaded before this time. */
    struct cursor cursor; /* As it is in the store. */
    uint32_t count;       /* The board's last reported count of records. */
    struct search search;

    struct record_batch *recent, *old; /* Each NULL between batches. */
    uint32_t backlog_end;              /* The last index of a long download, or 0. */
    int64_t backlog_ms_left;
    unsigned batch_halvings;
    int64_t next_purge_ms;
};

extern const struct duty door_records_duty, door_backlog_duty;

static inline struct collector *collector_of(struct device *device)
{
    return device_duty_state(device, &door_records_duty);
}

/* cursor.c */
gh_status cursor_load(struct device *device, gh_error *err);
/* These functions commit first, and only then update the collector's cursor. */
gh_status cursor_save(struct device *device, struct cursor cursor, const struct event *gap,
                      gh_error *err);
gh_status cursor_add_batch(struct device *device, const struct record_batch *batch, gh_error *err);

/* batch.c. A step reads on from `first`, or stores what has been read, and frees the batch then. */
gh_status batch_step(struct device *device, struct record_batch **batch, uint32_t first,
                     uint32_t last, gh_error *err);
bool batch_is_complete(const struct collector *collector, const struct record_batch *batch);
void batch_drop(struct record_batch **batch);

/* search.c. `deleted` says that the board has just confirmed the cursor's purge. */
void search_begin(struct device *device, bool deleted);
gh_status search_step(struct device *device, gh_error *err);
gh_status search_record_is_at(struct device *device, uint32_t index, const gh_door_record *record,
                              bool *there, gh_error *err);

#endif
