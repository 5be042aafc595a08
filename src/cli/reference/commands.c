/* gatehouse completions, gatehouse man-pages */
#include "base/text.h"
#include "cli/reference/reference.h"
#include "util/clock.h"

static gh_status print_completions(struct cli *cli)
{
    struct outline outline = {0};
    gh_status status = outline_make(cli->table, &outline, cli->err);
    if (status == GH_OK && text_equal(cli_text(cli, "shell"), "bash"))
        completion_print_bash(stdout, &outline);
    else if (status == GH_OK)
        completion_print_zsh(stdout, &outline);
    ARRAY_FREE(&outline);
    return status;
}

static gh_status write_man_pages(struct cli *cli)
{
    gh_date date =
        cli_has(cli, "date") ? cli_date(cli, "date") : gh_datetime_from_seconds(clock_now()).date;
    struct outline outline = {0};
    gh_status status = outline_make(cli->table, &outline, cli->err);
    if (status == GH_OK)
        status = manual_write(&outline, cli_text(cli, "folder"), date, cli->err);
    ARRAY_FREE(&outline);
    return status;
}

static const struct command commands[] = {
    {"completions", "Print a script with which a shell completes these commands.",
     print_completions,
     CLI_OPTIONS({"shell", OPTION_CHOICE, "SHELL", "The shell.", .required = true,
                  .positional = true, .choices = CLI_STRINGS("bash", "zsh")}),
     CLI_STRINGS("gatehouse completions bash"),
     "An installed Gatehouse has both already. Otherwise: source <(gatehouse completions bash)"},
    {"man-pages", "Write the man pages into a folder.", write_man_pages,
     CLI_OPTIONS({"folder", OPTION_PATH, "DIR", "A folder that exists.", .required = true,
                  .positional = true},
                 {"date", OPTION_DATE, "DATE", "The date that they bear, if not today's."}),
     CLI_STRINGS("gatehouse man-pages /usr/local/share/man/man1")},
    {0},
};

const struct command_group reference_commands = {SECTION_TOOL, commands};
