/* What the `gatehouse reader` commands share. */
#ifndef CLI_READER_SESSION_H
#define CLI_READER_SESSION_H

#include <gatehouse/reader.h>

#include "cli/device.h"
#include "cli/output.h"

struct reader_session {
    struct cli *cli;
    gh_reader *reader;
    gh_reader_place place; /* From --block, --key and --key-type; the card once it is found. */
};

/* A command's `data`, when its `run` is reader_run. It checks its input before it finds a card. */
struct reader_verb {
    gh_status (*run)(struct reader_session *session);
};

#define READER_VERB(function) .data = (&(const struct reader_verb){function})

gh_status reader_run(struct cli *cli);
gh_status reader_find_card(struct reader_session *session); /* Waits as --wait says. */

/* Reads exactly `size` bytes of hex, without ever repeating them. */
gh_status reader_parse_hex(struct cli *cli, const char *option, const char *text, uint8_t *bytes,
                           size_t size);
unsigned reader_accepted_risks(const struct cli *cli);

extern const struct cli_option reader_link_options[];

/* clang-format off */
#define READER_WAIT_OPTION                                                                         \
    {"wait", OPTION_INT, "SECONDS", "How long to wait for a card.", .max = 86400, .fallback = "0"}
#define READER_KEY_OPTIONS                                                                         \
    {"key", OPTION_TEXT, "HEX", "The sector's key; the factory key unless given."},                \
    {"key-type", OPTION_CHOICE, NULL, "Which key that is.", .choices = CLI_STRINGS("a", "b"),      \
     .fallback = "a"},                                                                             \
    READER_WAIT_OPTION
#define READER_BLOCK_OPTIONS                                                                       \
    {"block", OPTION_INT, "N", "The block's number.", .required = true,                            \
     .max = GH_MIFARE_MAX_BLOCKS - 1},                                                             \
    READER_KEY_OPTIONS
#define READER_RISK_OPTIONS                                                                        \
    {"permanent", OPTION_FLAG, NULL, "Allow a trailer whose conditions can never be changed."},    \
    {"zero-keys", OPTION_FLAG, NULL, "Allow a trailer with a key of all zeros."}
/* clang-format on */

#endif
