/* Text files that are named on the command line. */
#ifndef CLI_TEXT_INPUT_H
#define CLI_TEXT_INPUT_H

#include "cli/command.h"
#include "files/encoding.h"

/* Fills an empty buffer with the file as UTF-8, and tells the user if its code page was guessed. */
gh_status cli_read_text(struct cli *cli, const char *path, size_t limit, struct buffer *text);

/* Names a guessed encoding on standard error, even with --json. A certain one is not mentioned. */
void cli_name_encoding(const char *path, const struct encoding *encoding);

#endif
