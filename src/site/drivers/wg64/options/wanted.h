/* The site's plan for a board's options, in the terms of a 64-byte board. */
#ifndef SITE_DRIVERS_WG64_OPTIONS_WANTED_H
#define SITE_DRIVERS_WG64_OPTIONS_WANTED_H

#include <gatehouse/wg64_proto.h>

#include "site/doors/options/plan.h"

enum {
    WG64_MOST_TASKS = 84, /* Their limit is not known, so the older boards' limit is used. */
};

/*
 * The items that the site keeps in step, in the order of writing. Add a door's index to a door's
 * item.
 */
enum wg64_item {
    WG64_ITEM_DOOR,
    WG64_ITEM_PASSCODES = WG64_ITEM_DOOR + BOARD_DOORS,
    WG64_ITEM_TASKS = WG64_ITEM_PASSCODES + BOARD_DOORS,
    WG64_ITEM_PC_CONTROL,
    WG64_ITEM_KEYPADS,
    WG64_ITEM_INTERLOCK,
    WG64_ITEM_RECORDING,
    WG64_ITEM_ANTI_PASSBACK,
    WG64_ITEM_PARAMETERS,
    WG64_ITEM_COUNT,
};

#define WG64_ITEM_BIT(item) (UINT32_C(1) << (item))

/* The options that exist only as parameters, which not every board has. */
#define WG64_PARAMETER_OPTIONS                                                                     \
    (OPTION_BIT(OPTION_TYPED_CARD) | OPTION_BIT(OPTION_MULTI_CARDS) | OPTION_BIT(OPTION_ALARMS) |  \
     OPTION_BIT(OPTION_HELD_OPEN_MS) | OPTION_BIT(OPTION_MULTI_CARD_GAP_MS) |                      \
     OPTION_BIT(OPTION_DURESS_PIN) | OPTION_BIT(OPTION_RECORD_ALARMS) |                            \
     OPTION_BIT(OPTION_OUTPUTS))

/* A member that is 0 leaves the board's value unchanged. */
struct wg64_wanted_door {
    uint8_t mode, mode_after_first_card, seconds;
    bool changing; /* The board's own tasks are changing its mode about now. */
};

struct wg64_wanted {
    uint32_t items; /* The WG64_ITEM_BITs of what the site is in charge of. */
    struct wg64_wanted_door doors[BOARD_DOORS];
    uint32_t passcodes[BOARD_DOORS][GH_WG64_PASSCODES];
    uint8_t values[WG64_ITEM_COUNT]; /* The values of the one-byte items. */

    gh_wg64_task tasks[WG64_MOST_TASKS];
    gh_wg64_first_card first_cards[BOARD_DOORS];
    size_t task_count, first_card_count;

    /* By address: the bits that the site is in charge of, and their values. */
    uint8_t masks[GH_DOOR_PARAMETER_SPACE], parameters[GH_DOOR_PARAMETER_SPACE];

    /* The first option that the board cannot hold as it is given, and why; or GH_OK. */
    gh_error fault;
};

void wg64_want(const struct options_plan *plan, struct wg64_wanted *wanted);
gh_status wg64_check_options(const struct options_plan *plan, gh_error *err);

#endif
