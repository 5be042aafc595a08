/* The routes that keep the devices' cards in step with the site's. */
#include "api/answers/devices.h"
#include "api/route.h"
#include "site/access/ops.h"

/* clang-format off */
#define BOARD_FIELD {"device", FIELD_NAME, "The door board's name."}
/* clang-format on */

static const struct route routes[] = {
    {"GET", "/devices/{device}/sync", FOR_EVERY_ROLE, sync_show,
     "Show how a board's permissions stand, and how full it is.", FIELDS(BOARD_FIELD),
     .answer = &sync_answer, .command = "sync show", .example = "lobby"},
    {"GET", "/devices/{device}/inherited", FOR_EVERY_ROLE, sync_inherited,
     "List the cards that came with a board, and that the site leaves alone.",
     FIELDS(BOARD_FIELD, PAGE_FIELDS), .columns = "card doors to has_pin",
     .answer = &inherited_card_answer, .command = "sync inherited", .example = "lobby"},
    {"POST", "/devices/{device}/adopt", FOR_MANAGERS, sync_adopt,
     "Make the cards that came with a board the site's own, with their doors and hours.",
     FIELDS(BOARD_FIELD), .answer = &adoption_answer, .command = "sync adopt", .example = "lobby"},
    {"POST", "/devices/{device}/discard", FOR_MANAGERS, sync_discard,
     "Delete from a board the cards that came with it.", FIELDS(BOARD_FIELD), .snapshot = sync_show,
     .answer = &sync_answer, .command = "sync discard", .example = "lobby",
     .confirm = "Delete the cards that came with the board? They will stop opening its doors."},
    {"POST", "/devices/{device}/verify", FOR_MANAGERS, sync_verify,
     "Read a board's permissions back now, and repair what differs.", FIELDS(BOARD_FIELD),
     .answer = &sync_answer, .command = "sync verify", .example = "lobby"},
    {"POST", "/devices/{device}/reload", FOR_MANAGERS, sync_reload,
     "Clear a board's permissions, and load them all again.", FIELDS(BOARD_FIELD),
     .answer = &sync_answer, .command = "sync reload", .example = "lobby",
     .confirm = "Reload the board? Each card is shut out until its turn comes."},
    {0},
};

const struct route_group sync_routes = {
    "sync", HEADINGS({"sync", "See that door boards hold the site's cards, and adopt theirs."}),
    routes};
