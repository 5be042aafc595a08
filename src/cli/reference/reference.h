/* Man pages and shell completions, made from the command table as --help is. */
#ifndef CLI_REFERENCE_REFERENCE_H
#define CLI_REFERENCE_REFERENCE_H

#include <stdio.h>

#include "cli/command.h"

enum {
    LEVEL_WORDS_SIZE = 128
};

/* A place that a command line can reach: "", "door", "door permissions", and so on. */
struct level {
    char words[LEVEL_WORDS_SIZE];
    const struct command *command; /* Never NULL; a blank heading where the table has none. */
    enum section section;
};

/* Each level once, in the table's order, and before those below it. The first is "". */
struct outline {
    ARRAY_OF(struct level);
};

/* outline.c. Free the outline with ARRAY_FREE, after a failure too. */
gh_status outline_make(const struct command_table *table, struct outline *outline, gh_error *err);
/* The one word that leads from `parent` to `level`; or NULL if it is not directly below. */
const char *level_word_below(const struct level *level, const struct level *parent);
/* As command_option, but a heading has none. */
const struct cli_option *level_option(const struct level *level, size_t index);

/* manual.c: gatehouse.1, and a page for each first word. */
gh_status manual_write(const struct outline *outline, const char *folder, gh_date date,
                       gh_error *err);

/* completion.c */
void completion_print_bash(FILE *out, const struct outline *outline);
void completion_print_zsh(FILE *out, const struct outline *outline);

#endif
