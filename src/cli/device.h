/* What every command that goes straight at a device shares. */
#ifndef CLI_DEVICE_H
#define CLI_DEVICE_H

#include <gatehouse/link.h>

#include "cli/command.h"

/* clang-format off */
#define CLI_EXCHANGE_OPTIONS                                                                       \
    {"timeout", OPTION_INT, "MS", "How long the device may take to answer.",                       \
     .min = 1, .max = 600000},                                                                     \
    {"retries", OPTION_INT, "N", "How many more times to ask, where that is safe.", .max = 100},   \
    {"trace", OPTION_FLAG, NULL, "Show frames on standard error, without PINs or keys."}

#define CLI_DEVICE_OPTIONS                                                                         \
    {"link", OPTION_TEXT, "L", "udp://HOST[:PORT], tcp://HOST:PORT, or a serial port's path, "     \
     "with ?baud=N if need be.", .required = true},                                                \
    CLI_EXCHANGE_OPTIONS

#define CLI_OPTION_TIME                                                                            \
    {"time", OPTION_DATETIME, "T", "The wall-clock time; this machine's own unless given."}
/* clang-format on */

/* The command's --time if it was given, or else this machine's wall clock. */
gh_status cli_time_or_now(struct cli *cli, gh_datetime *time);

/* Reads an option as an IPv4 address. One with no value leaves `address` as it is. */
gh_status cli_ipv4(struct cli *cli, const char *name, uint8_t address[4]);

/*
 * Makes a link with the command's --timeout, --retries and --trace. `text` is NULL for its --link.
 * Nothing is opened or sent yet. The caller frees it with gh_link_free.
 */
gh_status cli_link_new(struct cli *cli, const char *text, const gh_link_defaults *defaults,
                       gh_link **link);

#endif
