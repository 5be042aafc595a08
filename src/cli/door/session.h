/* What the `gatehouse door` commands share. */
#ifndef CLI_DOOR_SESSION_H
#define CLI_DOOR_SESSION_H

#include <gatehouse/door.h>

#include "cli/door/wg64/actions.h"
#include "cli/output.h"

/* A command's `run` is door_run, and its `data` one of these. */
struct door_action {
    gh_status (*run)(struct cli *cli, gh_door *board); /* NULL if only a 64-byte board can. */
    wg64_action *run_wg64;
};

#define DOOR_ACTION(...)                                                                           \
    .data = &(const struct door_action)                                                            \
    {                                                                                              \
        __VA_ARGS__                                                                                \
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
gh_status door_forgive_silence(const struct cli *cli, gh_status status, unsigned *silences);

/* Refuses a door that the board does not have. */
gh_status door_check_number(struct cli *cli, unsigned door);

/* Reads "mon,wed", "mon-fri", "all" or a mix of them. */
gh_status door_parse_weekdays(const char *text, uint8_t *weekdays, gh_error *err);
/* Reads HH:MM[:SS] as seconds. 24:00 is the day's last second. */
gh_status door_parse_time_of_day(const char *text, uint32_t *seconds, gh_error *err);
gh_status door_parse_period(const char *text, gh_door_period *period, gh_error *err);

/* What the commands read and print alike for boards of both protocols. */

gh_status door_profile_from_options(struct cli *cli, gh_door_profile *profile);
/* A name gives a setting; a number gives an address, and a setting with no parameter. */
gh_status door_find_setting(struct cli *cli, gh_door_setting *setting, unsigned *address);
gh_status door_parse_value(struct cli *cli, gh_door_setting setting, uint32_t *value);
gh_status door_check_shown(struct cli *cli, unsigned address); /* Refuses part of a secret. */
json_t *door_setting_json(struct cli *cli, gh_door_setting setting, uint32_t value);
/* Overlays the options that were given, of which there must be one. */
gh_status door_network_from_options(struct cli *cli, gh_door_network *network);
gh_status door_confirm_move(struct cli *cli, const gh_door_network *network);
json_t *door_network_json(unsigned serial, const gh_door_network *network);

#define DOOR_RECORD_COLUMNS "time:19 kind:14 card:10 reader door reason"

/* A RECORD of the interface, or null for no record. */
json_t *door_record_json(const gh_door *board, const gh_door_record *record);

#endif
