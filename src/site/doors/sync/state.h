/* What the duties of this folder share. It all runs on the board's worker. */
#ifndef SITE_DOORS_SYNC_STATE_H
#define SITE_DOORS_SYNC_STATE_H

#include "site/doors/board.h"
#include "store/door/board_permissions.h"

/* Entries that are marked unsure in the store, and so may be written without a commit each. */
struct batch {
    struct permission_rows rows;
    enum urgency urgency;
    size_t confirmed; /* How many rows, from the first, the board has confirmed. */
    bool attempted;   /* The next row has also been sent, but is not confirmed. */
    /* The profiles that have been read from the board since the claim or the last failure. */
    bool seen_profiles[PROFILE_COUNT];

    /*
     * Used when the batch is sent as a whole new table: its entries, and how many have been sent.
     */
    struct {
        ARRAY_OF(struct held_entry);
    } table;
    size_t sent;
};

/* Where a reload has got to. */
struct load {
    bool located;
    int64_t count;
    struct entry_key last;
    unsigned failures;
};

enum {
    FEWEST_WRITES_WORTH_A_RELOAD = 200,
    MOST_RELOAD_FAILURES = 3,
};

struct sync {
    /*
     * Whether the members below have been loaded from the store. They are a copy as of the last
     * load.
     */
    bool loaded;
    struct board_sync board;
    struct permission_tally tally;
    int64_t unsent_profiles, spare_profiles;

    struct batch batch;
    struct load load;
    bool suspect;              /* A count or an entry was not as expected, and is to be checked. */
    int64_t unread;            /* How many reads the running read-back has left. */
    uint64_t writes;           /* How many writes have been tried. */
    double write_ms;           /* How long a write has lately taken. */
    unsigned repairs;          /* How many repairs since the board was last found to be right. */
    int64_t next_read_back_ms; /* Delays the next read-back when repairs keep failing. */
};

struct sync *sync_of(struct device *device);

static inline const struct door_family *family_of(const struct device *device)
{
    return board_of(device)->family;
}

/* Returns the limits of the board that is answering, which the store may not describe yet. */
static inline const struct board_limits *limits_of(const struct device *device)
{
    return family_of(device)->limits(board_of(device)->status.variant);
}

typedef gh_status sync_change(struct device *device, struct db *db, void *context);

/*
 * In one transaction, records the batch's results, makes the change (if any), and reloads the
 * state.
 */
gh_status sync_commit(struct device *device, sync_change *change, void *context, gh_error *err);

/* Shows what is pending, and wakes the duties that have work. */
void sync_dispatch(struct device *device);

/* Whether the store describes the board that is answering, rather than none or an earlier one. */
bool sync_knows_board(struct device *device);
bool sync_count_is_expected(const struct sync *sync, int64_t count);
bool sync_is_idle(struct device *device);
/* Whether the wanted permissions are up to date, and the board has every profile that they name. */
bool sync_may_send(const struct sync *sync);
bool sync_must_plan(struct device *device);
/*
 * Counts a repair. A board that keeps losing what it is sent is checked less and less often, so
 * that it is not worn out.
 */
void sync_note_repair(struct sync *sync);

gh_status sync_set_phase(struct device *device, struct db *db, enum sync_phase phase);

/* batch.c */
gh_status batch_settle(struct device *device, struct db *db);
gh_status batch_claim(struct device *device, enum urgency urgency, struct entry_key after,
                      gh_error *err);
void sync_batch_free(struct batch *batch);
/* The row to write next, or NULL. */
const struct permission_row *batch_next(const struct sync *sync);
/*
 * Writes the next row, and a few more on a quick link. With `append`, they go at the end of the
 * board's table.
 */
gh_status batch_send(struct device *device, bool append, gh_error *err);

/* profiles.c */
gh_status profiles_send_next(struct device *device, gh_error *err);
/*
 * Reads from the board one of the profiles that an entry names. Sets `ready` once all have been
 * seen.
 */
gh_status profiles_check_entry(struct device *device, struct held_entry entry, bool *ready,
                               gh_error *err);

/* replace.c */
bool replace_is_cheaper(struct device *device);
gh_status replace_step(struct device *device, gh_error *err);

/* reload.c */
bool reload_is_cheaper(struct device *device);
gh_status reload_step(struct device *device, gh_error *err);

/* read_back.c */
sync_change sync_doubt; /* Marks the board to be read back and to have its profiles rewritten. */
/* Tells a read-back in progress that an entry has just been written or deleted. */
gh_status read_back_note(struct device *device, struct held_entry entry, gh_error *err);
void read_back_abandon(struct device *device);
void reading_move(struct entry_reading *reading, uint32_t next, uint32_t last);

/* findings.c */
struct finding {
    struct held_entry entry;
    size_t order;
};

struct findings {
    struct {
        ARRAY_OF(struct finding);
    } entries;
    int64_t count;   /* The number of entries that the board reported. */
    int64_t surplus; /* How many of those entries the read-back could not identify. */
    /* Indexed by number. Read only from a board that is new to the site. */
    struct packed *profiles;
};

/* The entries are in the order of their keys, each once. */
gh_status findings_record(struct device *device, const struct findings *found, gh_error *err);

#endif
