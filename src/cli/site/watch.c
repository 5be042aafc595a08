/* gatehouse events watch */
#include <inttypes.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/output.h"
#include "cli/site/site_command.h"
#include "cli/terminal.h"

#define DATA_LINE "data:"

struct watch {
    struct cli_table table;
    struct buffer unread;
    int64_t left; /* Events still wanted. */
    gh_status status;
};

static bool on_stream(void *context, const char *bytes, size_t size)
{
    struct watch *watch = context;
    buffer_append(&watch->unread, bytes, size);
    if (watch->unread.failed)
        watch->status = FAIL_MEMORY(watch->table.cli->err);
    const char *line = buffer_text(&watch->unread), *end;
    for (; watch->status == GH_OK && watch->left > 0 && (end = strchr(line, '\n'));
         line = end + 1) {
        if (!text_starts_with(line, DATA_LINE))
            continue;
        line += strlen(DATA_LINE);
        watch->status =
            cli_table_add(&watch->table, json_loadb(line, (size_t)(end - line), 0, NULL));
        watch->left--;
    }
    buffer_drop(&watch->unread, (size_t)(line - buffer_text(&watch->unread)));
    return watch->status == GH_OK && watch->left > 0;
}

static gh_status watch_events(struct cli *cli)
{
    struct watch watch = {
        {cli, "id:6 time kind:14 device:10 door:12 card:10 person:18 reason", .live = true},
        .left = cli_has(cli, "count") ? cli_int(cli, "count") : INT64_MAX,
    };
    char path[64] = "/events/stream";
    const char *folder;
    TRY(site_command_folder(cli, &folder));
    if (cli_has(cli, "after"))
        text_append(path, sizeof path, "?after=%" PRId64, cli_int(cli, "after"));

    cli_catch_interrupts();
    gh_status status = site_client_call(
        folder, &(struct site_call){"GET", path, .receive = on_stream, .context = &watch}, NULL,
        cli->err);
    cli_table_end(&watch.table);
    buffer_free(&watch.unread);
    if (cli_interrupted() || watch.left == 0 || watch.status != GH_OK)
        return watch.status;
    return status != GH_OK ? status : FAIL(cli->err, GH_LINK, "the server has stopped");
}

static const struct command commands[] = {
    {"events watch", "Show events as they happen, until Ctrl-C.", watch_events,
     CLI_OPTIONS({"after", OPTION_INT, "ID", "First show those past this id."},
                 {"count", OPTION_INT, "N", "Stop after this many.", .min = 1, .max = INT32_MAX},
                 CLI_OPTION_DATA),
     CLI_STRINGS("gatehouse events watch --data site")},
    {0},
};

const struct command_group watch_commands = {SECTION_SITE, commands};
