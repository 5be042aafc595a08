/* --help, made from the command table. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include <stdio.h>

#include "cli/command.h"

#define HELP_PROGRAM_SUMMARY "Doors, car park and card desk for a one-card site."

enum {
    HELP_LABEL_SIZE = 64,
    HELP_TEXT_SIZE = 1536,
};

extern const char *const help_first_examples[];

/* Help for a command, for a heading, or with "" for the whole program. */
void help_print(FILE *out, const struct command_table *table, const char *words);

/* An option as a usage line shows it, such as "--door N" or "FILE". Returns `text`. */
const char *help_option_label(const struct cli_option *option, char *text, size_t size);
/* What it means, with its choices, range and default. Returns `text`. */
const char *help_option_text(const struct cli_option *option, char text[HELP_TEXT_SIZE]);
/* Such as "gatehouse door open --door N [OPTION...]". Returns `line`. */
const char *help_usage(const struct command *command, char line[HELP_TEXT_SIZE]);

const char *help_section_title(enum section section);

#endif
