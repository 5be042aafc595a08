/* --help, made from the command table. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include <stdio.h>

#include "cli/command.h"

/* Help for a command, for a heading, or with "" for the whole program. */
void help_print(FILE *out, const struct command_table *table, const char *words);

/* An option as a usage line shows it, such as "--door N" or "FILE". Returns `text`. */
const char *help_option_label(const struct cli_option *option, char *text, size_t size);

const char *help_section_title(enum section section);

#endif
