/* One car's visit to a lot, and the part of it that is charged for. */
#ifndef RULES_PARKING_STAY_H
#define RULES_PARKING_STAY_H

#include "rules/parking/pass.h"

enum {
    PARKING_NAME_SIZE = 257, /* 64 characters */
    /* A fee shown at an exit stands this long, so that it does not rise while it is being paid. */
    FEE_STANDS_SECONDS = 300,
    /* How far two clocks that are both right may differ, as a controller's and the site's do. */
    CLOCKS_DIFFER_SECONDS = 120,
};

enum stay_state {
    STAY_ENTERING, /* Admitted, or being given a card. It has its space. */
    STAY_INSIDE,
    STAY_LEAVING, /* Let out, and not yet seen to pass. */
    STAY_ENDED,
    STAY_CANCELLED, /* The car never came in. */
};

extern const char *const stay_state_names[]; /* Ends with NULL. */

/* Why the length of a stay is not known. */
enum stay_doubt {
    DOUBT_NONE,
    DOUBT_CLOCK,   /* A clock was wrong during it. */
    DOUBT_RESTORE, /* The stay was restored from a backup, and its car may have left since. */
};

extern const char *const stay_doubt_names[]; /* Ends with NULL. */

/* An instant of 0 is one that is not known, or has not come. */
struct stay {
    int64_t id, lot_id;
    int64_t tariff_version;
    enum stay_state state;
    enum pass_kind kind;
    int64_t pass_id; /* The pass on which it parks, and one of whose spaces it takes; or 0. */
    uint32_t card;   /* Or 0. */
    char plate[PLATE_SIZE];
    /* The plate was copied from the card and never seen, so no read matches it. */
    bool plate_is_note;
    enum plate_colour colour;
    int64_t entry_read, exit_read; /* What the cameras saw, with their pictures; or 0. */
    char entry_lane[PARKING_NAME_SIZE], exit_lane[PARKING_NAME_SIZE];
    int64_t entered, left;
    /* The entry time on a controller's exit record, if the entry's is missing. */
    int64_t claimed_entry;
    bool doubtful; /* The loops could not say whether the car came in. */

    enum stay_doubt doubt; /* From a restore or a record with no time, until somebody vouches. */
    int64_t clock_mark;    /* The site clock's mark when the stay was first saved. Read only. */
    bool vouched;          /* A cashier has accepted the stay's length. */
    int64_t vouched_mark;  /* The site clock's mark at that moment. */

    int64_t covered_until; /* A pass pays for the time up to here. */
    int64_t shown_at;      /* When an exit last showed the fee. */
    int64_t paid_at;       /* When it was last paid up. */
    int64_t charged_until; /* The end of the time that was then paid for. */
    int64_t overtimes;
    bool lost_card;
    bool fixed_fee; /* A cashier or a controller set `fee`, and the tariff plays no part. */
    int64_t fee;    /* As of the last payment; final once the car is let out. */
};

/* Whether a plate that is read can be matched to it. */
bool stay_has_plate(const struct stay *stay);

bool stay_is_open(const struct stay *stay);
/* Whether the car has yet to be let out, so that its fee may still rise. */
bool stay_is_running(const struct stay *stay);

/* Whether the fee that an exit showed still holds. */
bool stay_fee_stands(const struct stay *stay, int64_t now);
/* When the time to leave runs out, for a stay that has been paid up. */
int64_t stay_leave_by(const struct stay *stay, const struct tariff *tariff);

/* Whether the stay holds a time in the future, which means that a clock has gone back. */
bool stay_is_ahead_of(const struct stay *stay, int64_t now);

/* Returns the part of the stay that the tariff should price at `now`. */
struct tariff_stay stay_chargeable(const struct stay *stay, const struct tariff *tariff,
                                   int64_t now);

#endif
