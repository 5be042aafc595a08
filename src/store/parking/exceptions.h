/* What went wrong around stays and drawers, for somebody to look into. */
#ifndef STORE_PARKING_EXCEPTIONS_H
#define STORE_PARKING_EXCEPTIONS_H

#include "store/parking/stays.h"

struct parking_exception {
    const char *kind;
    int64_t time, lot_id, stay_id;
    uint32_t card;
    const char *lane, *who, *reason;
    int64_t amount; /* The money that it is about, or 0. */
    int64_t shift_id;
    int64_t read_id; /* The first read of a car that is known only by that. */
};

enum settled_how {
    SETTLED_NOT,
    SETTLED_BY_LEDGER, /* A payment, waiver or correction has put it right. */
    SETTLED_BY_RECORD, /* A controller's late record has explained it. */
    SETTLED_BY_HAND,
};

struct settlement {
    enum settled_how how;
    int64_t time;
    const char *who, *reason; /* Or NULL. */
};

/* Where an exception stands. Its `id` is 0 if there is none. */
struct exception_state {
    int64_t id, stay_id, amount;
    enum settled_how settled;
    bool is_unpaid;
};

gh_status store_exception_add(struct db *db, const struct parking_exception *exception);
gh_status store_exception_set_amount(struct db *db, int64_t id, int64_t amount);

/* GH_NOT_FOUND if there is none. */
gh_status store_exception_get(struct db *db, int64_t id, struct exception_state *state);
/* The stay's newest of that kind. */
gh_status store_exception_of_stay(struct db *db, int64_t stay_id, const char *kind,
                                  struct exception_state *state);
/* Whether its stay has one of its kind at its lane, even a settled one. */
gh_status store_exception_is_listed(struct db *db, const struct parking_exception *exception,
                                    bool *listed);
/* The open one with the same kind, lane and shift whose time is from `from` until `to`. */
gh_status store_exception_like(struct db *db, const struct parking_exception *exception,
                               int64_t from, int64_t to, struct exception_state *state);

/* These leave alone one that is settled already. */
gh_status store_exception_settle(struct db *db, int64_t id, struct settlement settlement);
gh_status store_exceptions_settle_of_stay(struct db *db, int64_t stay_id, const char *kind,
                                          struct settlement settlement);
/* The "no_entry" of a card that was shown at an exit of that lot, and had no stay. */
gh_status store_exceptions_settle_no_entry(struct db *db, int64_t lot_id, uint32_t card,
                                           struct settlement settlement);
/* Likewise for a plate, by its first read there. */
gh_status store_exceptions_settle_of_read(struct db *db, int64_t read_id,
                                          struct settlement settlement);
/* Gives a stay the doubts about its plate, since its entry, that came before the stay was known. */
gh_status store_exceptions_adopt(struct db *db, const struct stay *stay);

/* Adds a "restored" for each open shift, whose drawer may hold cash that the backup lacks. */
gh_status store_exceptions_add_after_restore(struct db *db, int64_t now);

gh_status store_exceptions(struct db *db, const struct parking_filter *filter, json_t **list);
gh_status store_exception_describe(struct db *db, int64_t id, json_t **exception);

#endif
