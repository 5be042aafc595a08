/*
 * What a family of door boards gives the site. With it, the site polls a board, keeps its clock,
 * cards and profiles, adopts its cards, opens its doors and resets its alarm. The driver's own
 * duties do the two things that no two protocols do alike:
 *
 * - Events. Store each once, with board_event_add(), in one transaction with the driver's cursor
 *   (store/door/record_cursors.h); and store a gap for what is lost. See site/doors/events.h.
 * - Options. Keep the board to board_plan_load(), which includes the lock-down, and say how that
 *   stands with board_confirm_lockdown(). See site/doors/options/live_plan.h.
 *
 * The driver is
 *
 *     struct state { struct board board; ... };      the board comes first
 *     const struct driver NAME_driver = {
 *         BOARD_DRIVER_FIELDS, .protocol = "NAME", .lowest_address = ..., .highest_address = ...,
 *         .doors = &family, .settings = ...,         with BOARD_POLL_SETTING, and "card_bits"
 *         .duties = {BOARD_DUTIES, its own..., NULL},
 *         .start = ...,                              which sets board.family
 *     };
 *
 * and it passes tests/program/test_door_families.py.
 *
 * Functions that take a device run on its worker, make about one exchange, and unless they say
 * otherwise are called again after any failure, so they must be safe to repeat.
 */
#ifndef SITE_DOORS_FAMILY_H
#define SITE_DOORS_FAMILY_H

#include <stddef.h>

#include "rules/door/board_entry.h"
#include "site/driver.h"

/* In each set of doors, bit 0 is door 1. */
struct board_status {
    unsigned variant;  /* See `limits`. */
    gh_datetime clock; /* It may be an invalid time. */
    uint32_t records;  /* The index of its newest record. */
    /* A poll may leave this out. The count is how a reset is noticed, so give it every few seconds.
     */
    bool entries_known;
    int64_t entries;
    bool unlocked_known;
    uint8_t unlocked;
    uint8_t sensors; /* The sensors that read 1. */
    uint8_t faults;  /* The family's own bits, which are only shown. */
    /* The fire input, if the board reports it. If not, give any sign that its fire alarm is up. */
    bool fire_known, fire;
    bool fire_alarm;
};

enum {
    MOST_ENTRIES_A_READ = 32,
    READING_SCRATCH_SIZE = 1024,
};

/* A walk through a board's table, whose slots count from 1. */
struct entry_reading {
    uint32_t next, last;
    size_t count; /* How many entries the last step found. */
    struct held_entry entries[MOST_ENTRIES_A_READ];
    uint8_t
        /* For the driver's use. The site zeroes it whenever it moves `next`. */
        scratch[READING_SCRATCH_SIZE];
};

struct board_find {
    uint32_t serial;
    const char *sender; /* HOST:PORT */
    uint8_t mac[6];
};

typedef void board_found(void *context, const struct board_find *find);

struct options_plan;

struct door_family {
    /* Any thread. A variant is the driver's own number for a generation of its boards, from 0. It
     * is stored, and a board that changes it is taken for a new one. */
    const struct board_limits *(*limits)(unsigned variant);
    const char *(*layout_name)(unsigned variant);
    unsigned (*likely_variant)(const struct device_row *row); /* Before any poll. Optional. */
    unsigned (*count_doors)(uint32_t serial);
    /* Any thread. Calls `found` for each board that answers on the link within its time-out. */
    gh_status (*discover)(gh_link *link, board_found *found, void *context, gh_error *err);

    /* OPTION_BITs of what it can do (site/doors/options/values.h). The rest are refused by name. */
    uint32_t options;
    size_t most_tasks;
    const struct duty *plan_duty; /* The driver's duty that calls board_plan_load(). */
    /* Optional; any thread. Refuses values that it cannot hold, naming the option as the field. */
    gh_status (*check_options)(const struct options_plan *plan, gh_error *err);

    /* The probe, which makes no retries. The status is zeroed beforehand. */
    gh_status (*poll)(struct device *device, struct board_status *status, gh_error *err);
    /* Optional. After a good poll, once the clock has been judged: wake the duties that have work.
     * To poll at once, as when the board has pushed an event, wake board_poll_duty. */
    void (*polled)(struct device *device);
    gh_status (*set_clock)(struct device *device, gh_datetime time, gh_error *err);
    gh_status (*open)(struct device *device, unsigned door, gh_error *err); /* Never repeated. */
    gh_status (*reset_alarm)(struct device *device, gh_error *err);         /* Optional. */

    /*
     * Profiles. One that the board does not hold reads as present, with PROFILE_UNRESTRICTED. The
     * site reads a profile just before it sends a card or a link that names it, and never deletes
     * one. A span's last second is included: 08:00 to 18:00 is 08:00:00 to 17:59:58. A board that
     * keeps minutes drops the seconds, and reads an end back as the 58th second of its minute.
     */
    gh_status (*put_profile)(struct device *device, unsigned number, const struct profile *profile,
                             gh_error *err);
    gh_status (*read_profile)(struct device *device, unsigned number, struct profile *profile,
                              gh_error *err);

    /* Entries. Success means that the board has confirmed it. Deleting what is not there succeeds.
     */
    double (*usual_write_ms)(struct device *device); /* A guess, until a write has been timed. */
    gh_status (*count_entries)(struct device *device, int64_t *count, gh_error *err);
    /* GH_CONFLICT if it finds that the entry leads to a profile that the board does not hold. */
    gh_status (*put_entry)(struct device *device, const struct permission *entry, gh_error *err);
    /* Optional. Reads an entry that has just been changed, since that may have taken a door away.
     */
    gh_status (*confirm_entry)(struct device *device, const struct permission *entry,
                               gh_error *err);
    gh_status (*delete_entry)(struct device *device, struct entry_key key, gh_error *err);
    /*
     * Reads from `next`, not past `last`, moves `next` on, and sets `count`, which may be 0. An
     * entry that the site could not even ask to have deleted is left out. With limits.has_holes,
     * `last` begins at UINT32_MAX: on finding the table's end, set it to `next` - 1.
     */
    gh_status (*read_entries)(struct device *device, struct entry_reading *reading, gh_error *err);

    /* Optional, all three: a reload that clears the table and appends in order of door, then card.
     * Appending gives GH_REFUSED unless the slot is the one past the end. */
    gh_status (*clear_entries)(struct device *device, gh_error *err);
    gh_status (*append_entry)(struct device *device, int64_t slot, const struct permission *entry,
                              gh_error *err);
    gh_status (*read_key)(struct device *device, int64_t slot, struct entry_key *key,
                          gh_error *err);

    /*
     * Optional, both: a reload that swaps the whole table at its last step, and shuts nobody out.
     * The rate is how many entries an exchange carries; or 0 if this board cannot do it. A step
     * sends on from entries[*sent] and adds to `sent`, which reaches `count` only when the board
     * has confirmed the new table. They are in order of card, and there is at least one. The site
     * may break off after any step, and always does before another write; it then begins again at
     * 0. After three failures, or GH_UNSUPPORTED, it writes entries singly.
     */
    unsigned (*replace_rate)(struct device *device);
    gh_status (*replace_step)(struct device *device, const struct held_entry *entries, size_t count,
                              size_t *sent, gh_error *err);
};

#endif
