/* Answers a lane's questions from the store, and stores what the lane reports. Call all of these
 * in a write transaction. */
#ifndef SITE_PARKING_GATE_H
#define SITE_PARKING_GATE_H

#include "rules/parking/pass.h"
#include "site/parking/journal.h"
#include "store/parking/lanes.h"

struct gate {
    struct db *db;
    int64_t now;
    const struct lane_row *lane;
    /* The lane's current memory. The row holds it as it was last stored. */
    const struct lane_memory *memory;
    car_id read;     /* The car that the lane asks about, or 0. */
    car_id plate;    /* The plate of the car at the reader, or 0. */
    const char *who; /* The operator who ordered this, or NULL. */
};

/* The read that stands for the car at the reader. It is zeroed if no camera saw the car. */
gh_status gate_seen(const struct gate *gate, struct read_row *read);
/* Returns the car_id by which the lane knows a stay's car. */
car_id gate_car(const struct gate *gate, const struct stay *stay);

gh_status gate_ticket(const struct gate *gate, struct lane_verdict *verdict);
/* `typed` is the plate as the cashier typed it, which may be empty; or NULL if no cashier did. */
gh_status gate_entry_plate(const struct gate *gate, const char *typed,
                           struct lane_verdict *verdict);
/* `issued`: the card may have just come out of the dispenser. */
gh_status gate_entry_card(const struct gate *gate, uint32_t seen, bool issued,
                          struct lane_verdict *verdict);
gh_status gate_exit_card(const struct gate *gate, uint32_t seen, struct lane_verdict *verdict);
gh_status gate_exit_plate(const struct gate *gate, struct lane_verdict *verdict);
/* The same, for a car that the cashier has named. */
gh_status gate_exit_stay(const struct gate *gate, int64_t stay_id, struct lane_verdict *verdict);

/* A card and a plate of one car are one stay. These add the second to the stay of the first. */
gh_status gate_entry_join_plate(const struct gate *gate, int64_t stay_id,
                                const struct read_row *read);
gh_status gate_entry_join_card(const struct gate *gate, uint32_t seen, bool *joined);
gh_status gate_exit_is_own_card(const struct gate *gate, uint32_t seen, bool *own);

/* A barrier opened on an operator's word. */
struct opening {
    const char *who, *reason;
    int64_t stay_id;   /* At an exit: the car, if it is not the one that waits there. */
    const char *plate; /* At an entry: begins a stay with no card. */
};

gh_status gate_entry_by_hand(const struct gate *gate, const struct opening *opening,
                             struct stay *stay);
/* Whatever the car owes is waived. */
gh_status gate_exit_by_hand(const struct gate *gate, const struct opening *opening,
                            struct stay *stay);
gh_status gate_open_by_hand(const struct gate *gate, const struct opening *opening,
                            struct lane_verdict *verdict);

gh_status gate_note(const struct gate *gate, const struct lane_note *note);

/* Lists a passage here as unseen after all, unless the lane has loops that watched it. */
gh_status gate_doubt_unwatched(const struct gate *gate, const struct stay *stay);
/* Puts a verdict on the read of the car at the reader, if there is one. */
gh_status gate_conclude(const struct gate *gate, const struct lane_verdict *verdict);

/* Turns a car away, and says why in an event. */
gh_status gate_refuse(const struct gate *gate, uint32_t card, struct admission refusal,
                      struct lane_verdict *verdict);

#endif
