/* What the `gatehouse door` commands share. */
#ifndef CLI_DOOR_SESSION_H
#define CLI_DOOR_SESSION_H

#include <gatehouse/door.h>

#include "cli/output.h"

/* A command's `run` is door_run, and its `data` one of these. */
struct door_action {
    gh_status (*run)(struct cli *cli, gh_door *board);
};

#define DOOR_ACTION(function)                                                                      \
    .data = &(const struct door_action)                                                            \
    {                                                                                              \
        function                                                                                   \
    }

/* Makes the link and the handle, which send nothing until the action uses them. */
gh_status door_run(struct cli *cli);

extern const struct cli_option door_shared_options[];

/* clang-format off */
#define DOOR_OPTION                                                                                \
    {"door", OPTION_INT, "N", "The door's number.", true, .min = 1, .max = GH_DOOR_DOORS}
/* clang-format on */

/*
 * For a step of a long transfer. Among thousands of exchanges, one will lose every try, so a few
 * silent steps in a row are forgiven, unless --retries was given. Zero `*silences` at first.
 */
gh_status door_persevere(const struct cli *cli, gh_status status, unsigned *silences);

/* Refuses a door that the board does not have. */
gh_status door_check_number(struct cli *cli, const gh_door *board, unsigned door);

/* Reads "mon,wed", "mon-fri", "all" or a mix of them. */
gh_status door_parse_weekdays(const char *text, uint8_t *weekdays, gh_error *err);
/* Reads HH:MM[:SS] as seconds. 24:00 is the day's last second. */
gh_status door_parse_time_of_day(const char *text, uint32_t *seconds, gh_error *err);

/* A RECORD of the interface, or null for no record. */
json_t *door_record_json(const gh_door *board, const gh_door_record *record);

#endif
