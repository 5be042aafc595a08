/* The simulated desk reader: its bridge, and every card that has ever lain on it. */
#ifndef SIM_READER_BRIDGE_H
#define SIM_READER_BRIDGE_H

#include "sim/model.h"
#include "sim/reader/card.h"
#include "util/array.h"

/* What happens at the chosen command. The order is that of the `cut` command's choices. */
enum cut {
    CUT_BEFORE, /* The card is pulled away before it runs. */
    CUT_DURING, /* Half way through it. */
    CUT_AFTER,  /* Once it has run, but before the card could say so. */
    CUT_REPLY,  /* It runs, and its reply is lost. */
    CUT_HANG,   /* The command runs, and the bridge then stops responding. */
    CUT_NONE,
};

struct bridge {
    uint8_t mode; /* 0 until one is chosen. */
    bool antenna, padded, hung;
    bool silent_halt; /* It halts the card and leaves its mode without a reply. */
    ARRAY_OF(struct chip *);
    struct chip *present; /* Or NULL. */

    enum cut cut;
    unsigned cut_in; /* Counts the commands to a sector down to the cut. 0 if there is none. */
};

extern const struct sim_verb bridge_verbs[];

/* The `present` command. */
gh_status bridge_present(struct sim_device *device, struct sim_call *call);
void bridge_remove_card(struct sim_device *device);
json_t *bridge_uid_json(const struct chip *chip); /* null for NULL. */

#define BRIDGE_TYPE_PARAM                                                                          \
    {                                                                                              \
        "type", SIM_CHOICE, "The type of a card that is new; s50 unless its UID has 7 bytes.",     \
            .choices = SIM_STRINGS("s50", "s70", "ultralight")                                     \
    }

#endif
