/* Finds the command that the arguments name, runs it, and turns its result into an exit status. */
#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/help.h"

enum exit_status {
    EXIT_DONE,
    EXIT_REFUSED,
    EXIT_USAGE,
    EXIT_NO_ANSWER,
};

enum {
    WORDS_SIZE = 128,
    MOST_WORDS = 4, /* In a command's name. */
};

static enum exit_status exit_status_of(gh_status status)
{
    switch (status) {
    case GH_OK:
        return EXIT_DONE;
    case GH_INVALID:
        return EXIT_USAGE;
    case GH_TIMEOUT:
    case GH_UNSURE:
    case GH_LINK:
        return EXIT_NO_ANSWER;
    default:
        return EXIT_REFUSED;
    }
}

static bool begins_a_command(const struct command_table *table, const char *words)
{
    for (size_t i = 0; i < table->count; i++) {
        const char *listed = table->items[i].command.words;
        if (text_equal(listed, words) || command_is_below(listed, words))
            return true;
    }
    return false;
}

/* Joins as many arguments as lead towards a command, and returns how many that was. */
static int match_words(const struct command_table *table, int count, char *const arguments[],
                       char words[WORDS_SIZE])
{
    words[0] = '\0';
    for (int used = 0; used < count; used++) {
        char longer[WORDS_SIZE];
        text_format(longer, sizeof longer, "%s%s%s", words, used ? " " : "", arguments[used]);
        if (!*arguments[used] || !begins_a_command(table, longer))
            return used;
        text_copy(words, WORDS_SIZE, longer);
    }
    return count;
}

static bool asks_for_help(int count, char *const arguments[])
{
    for (int i = 0; i < count && !text_equal(arguments[i], "--"); i++)
        if (text_equal(arguments[i], "--help") || text_equal(arguments[i], "-h"))
            return true;
    return false;
}

/* Returns the command that the arguments would name if their first word gained or lost an "s",
 * or NULL. "door" talks to a board and "doors" to a site, and likewise "tariff" and "tariffs". */
static const struct command *find_namesake(const struct command_table *table, int count,
                                           char *const arguments[], int *used)
{
    char first[WORDS_SIZE], words[WORDS_SIZE];
    char *other[MOST_WORDS] = {first};
    size_t size = strlen(arguments[0]);
    bool is_plural = size > 0 && arguments[0][size - 1] == 's';
    text_format(first, sizeof first, "%.*s%s", (int)size - is_plural, arguments[0],
                is_plural ? "" : "s");
    count = MIN(count, MOST_WORDS);
    for (int i = 1; i < count; i++)
        other[i] = arguments[i];
    *used = match_words(table, count, other, words);
    const struct command_entry *entry = command_table_find(table, words);
    return entry && entry->command.run ? &entry->command : NULL;
}

static bool takes_arguments(const struct command_table *table, const struct command *command,
                            int count, char *const arguments[])
{
    gh_error ignored;
    struct cli cli = {.table = table, .command = command, .err = &ignored};
    gh_status status = cli_parse(&cli, count, arguments);
    ARRAY_FREE(&cli);
    return status == GH_OK;
}

static void suggest(const struct command *meant, gh_error *err)
{
    if (meant)
        text_append(err->message, sizeof err->message, "; did you mean 'gatehouse %s'?",
                    meant->words);
}

/* The first `used` arguments are the command's own words. */
static gh_status run_command(const struct command_table *table, const struct command *command,
                             int count, char *const arguments[], int used, gh_error *err)
{
    struct cli cli = {.table = table, .command = command, .err = err};
    gh_status status = cli_parse(&cli, count - used, arguments + used);
    if (status == GH_OK) {
        status = command->run(&cli);
    } else {
        const struct command *namesake = find_namesake(table, count, arguments, &used);
        if (namesake && takes_arguments(table, namesake, count - used, arguments + used))
            suggest(namesake, err);
    }
    ARRAY_FREE(&cli);
    return status;
}

static gh_status dispatch(const struct command_table *table, int count, char *const arguments[],
                          gh_error *err)
{
    char words[WORDS_SIZE];
    bool help = count > 0 && text_equal(arguments[0], "help");
    int used = help + match_words(table, count - help, arguments + help, words);
    const struct command_entry *entry = command_table_find(table, words);
    bool runs = entry && entry->command.run;

    if (!runs && used < count && arguments[used][0] != '-') {
        gh_error_set(err, GH_INVALID, NULL, "there is no command '%s': see 'gatehouse %s%s--help'",
                     arguments[used], words, *words ? " " : "");
        suggest(find_namesake(table, count - help, arguments + help, &used), err);
        return GH_INVALID;
    }
    if (help || asks_for_help(count - used, arguments + used)) {
        help_print(stdout, table, words);
        return GH_OK;
    }
    if (runs)
        return run_command(table, &entry->command, count, arguments, used, err);
    if (used == count)
        help_print(stderr, table, words);
    return FAIL(err, GH_INVALID, "a command is missing: see 'gatehouse %s%s--help'", words,
                *words ? " " : "");
}

static gh_status run(int count, char *const arguments[], gh_error *err)
{
    if (count == 1 && text_equal(arguments[0], "--version")) {
        printf("gatehouse %s\n", gh_version());
        return GH_OK;
    }
    struct command_table table = {0};
    gh_status status = command_table_load(&table, err);
    if (status == GH_OK)
        status = dispatch(&table, count, arguments, err);
    command_table_free(&table);
    return status;
}

int main(int argc, char *argv[])
{
    /* All text is UTF-8, whatever the user's locale. If this locale is missing, only alignment
     * suffers. */
    setlocale(LC_CTYPE, "C.UTF-8");
    /* A file that reaches its size limit is a write error like any other. */
    signal(SIGXFSZ, SIG_IGN);

    gh_error err = {0};
    gh_status status = run(argc - 1, argv + 1, &err);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == GH_OK)
        status = FAIL(&err, GH_STORAGE, "cannot write the output: %s", strerror(errno));
    if (status != GH_OK)
        fprintf(stderr, "gatehouse: %s\n", err.message);
    return (int)exit_status_of(status);
}
