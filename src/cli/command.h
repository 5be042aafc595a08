/*
 * The command table. Parsing, validation and help all come from it.
 *
 * Exit statuses follow from the gh_status that a command returns: GH_INVALID is 2 (bad usage);
 * GH_TIMEOUT, GH_UNSURE and GH_LINK are 3 (no answer); any other failure is 1.
 */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <gatehouse/datetime.h>

#include "util/array.h"

enum option_type {
    OPTION_FLAG,
    OPTION_TEXT,
    OPTION_PATH,
    OPTION_INT,    /* Decimal, or hex after 0x, from `min` to `max`. */
    OPTION_CHOICE, /* One of `choices`. */
    OPTION_DATE,
    OPTION_DATETIME,
};

/* A list of these ends with {0}. */
struct cli_option {
    const char *name; /* Without the dashes. */
    enum option_type type;
    const char *value; /* What help calls the value, such as "N". */
    const char *help;
    bool required;
    bool positional; /* Given as a bare word, in the order of the list; or by name. */
    bool repeats;
    int64_t min, max;
    const char *const *choices; /* Ends with NULL. */
    const char *fallback;       /* The value when none is given. */
};

#define CLI_OPTIONS(...) ((const struct cli_option[]){__VA_ARGS__, {0}})
#define CLI_STRINGS(...) ((const char *const[]){__VA_ARGS__, NULL})

struct cli;

/* A list of these ends with {0}. A command with no `run` is a heading for the commands below it. */
struct command {
    const char *words; /* "door permissions put" */
    const char *summary;
    gh_status (*run)(struct cli *cli);
    const struct cli_option *options;
    const char *const *examples;     /* Whole command lines, ending with NULL. */
    const char *details;             /* Paragraphs for --help; it wraps them. */
    const struct cli_option *shared; /* More options. If this is not set, the group's are used. */
    const void *data;                /* For a `run` that serves several commands. */
};

/* Where `gatehouse --help` lists a group's first words. */
enum section {
    SECTION_SERVER, /* Running a site. */
    /* This section and the next two hold site commands, which go through the server. */
    SECTION_SITE,
    SECTION_PEOPLE,
    SECTION_MONEY,
    SECTION_DEVICE, /* Straight at a device. */
    SECTION_TOOL,
    SECTION_COUNT,
};

struct command_entry {
    struct command command;
    enum section section;
};

struct command_table {
    ARRAY_OF(struct command_entry);
    struct {
        ARRAY_OF(void *);
    } owned;
};

struct command_group {
    enum section section;
    const struct command *commands;
    const struct cli_option *shared;
    /* For commands that are made at run time: calls command_table_add. */
    gh_status (*generate)(struct command_table *table, gh_error *err);
};

extern const struct command_group *const cli_command_groups[];

gh_status command_table_load(struct command_table *table, gh_error *err);
void command_table_free(struct command_table *table);
/* Copies the command. A second heading with the same words is dropped. */
gh_status command_table_add(struct command_table *table, enum section section,
                            const struct command *command, gh_error *err);
/* Zeroed memory that lives as long as the table, or NULL. */
void *command_table_alloc(struct command_table *table, size_t size);
const struct command_entry *command_table_find(const struct command_table *table,
                                               const char *words);
/* Whether `words` begins with `parent` and goes on. Every command is below "". */
bool command_is_below(const char *words, const char *parent);
/* Counting from 0: the command's own options, the shared ones, --json and --help; then NULL. */
const struct cli_option *command_option(const struct command *command, size_t index);

struct cli_argument {
    const struct cli_option *option;
    const char *text;
};

/* One run of a command. */
struct cli {
    const struct command_table *table;
    const struct command *command;
    bool json;     /* --json, which every command has. */
    gh_error *err; /* What a failing command leaves here is printed as one line. */
    ARRAY_OF(struct cli_argument);
};

/* Checks the words after the command's own against its options, and keeps them. */
gh_status cli_parse(struct cli *cli, int count, char *const words[]);

/* These read options that have already been checked. An option that was not given reads as its
 * fallback, or else as zero. */
bool cli_has(const struct cli *cli, const char *name); /* Also the value of a flag. */
const char *cli_text(const struct cli *cli, const char *name);
const char *cli_text_at(const struct cli *cli, const char *name, size_t index); /* Then NULL. */
int64_t cli_int(const struct cli *cli, const char *name);
unsigned cli_unsigned(const struct cli *cli, const char *name);
unsigned cli_choice(const struct cli *cli, const char *name); /* Its place among the choices. */
gh_date cli_date(const struct cli *cli, const char *name);
gh_datetime cli_datetime(const struct cli *cli, const char *name);

#endif
