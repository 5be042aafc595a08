/* gatehouse door: reading, watching and deleting records. */
#include <inttypes.h>

#include "base/base.h"
#include "cli/door/session.h"
#include "cli/terminal.h"

static gh_status print_records(struct cli_table *table, gh_door *board, gh_door_download *download)
{
    struct cli_progress progress = {"records"};
    gh_status status = GH_OK;
    size_t older = 0;
    for (unsigned silences = 0; status == GH_OK && download->next <= download->last;) {
        status = gh_door_download_step(board, download, table->cli->err);
        status = door_forgive_silence(table->cli, status, &silences);
        for (size_t i = 0; status == GH_OK && i < download->count; i++) {
            older += gh_door_record_is_older(&download->records[i]);
            status = cli_table_add(table, door_record_json(board, &download->records[i]));
        }
        cli_progress_show(&progress, download->next - 1, download->last);
    }
    cli_progress_end(&progress);
    if (older > 0)
        cli_say(table->cli, "%zu records are of an older format, and may be misread.", older);
    return status;
}

static gh_status list_records(struct cli *cli, gh_door *board)
{
    gh_door_status now;
    TRY(gh_door_get_status(board, 0, &now, cli->err));
    gh_door_download download = {cli_unsigned(cli, "from"), now.records};
    if (cli_has(cli, "last") && cli_unsigned(cli, "last") < now.records)
        download.next = MAX(download.next, now.records - cli_unsigned(cli, "last") + 1);
    struct cli_table table = {cli, DOOR_RECORD_COLUMNS};
    gh_status status = print_records(&table, board, &download);
    cli_table_end(&table);
    if (status == GH_OK && now.records == 0)
        cli_say(cli, "The board holds no records.");
    return status;
}

static gh_status count_records(struct cli *cli, gh_door *board)
{
    gh_door_status now;
    TRY(gh_door_get_status(board, 0, &now, cli->err));
    return cli_print(cli, json_pack("{sI}", "records", (json_int_t)now.records));
}

/* The command is never repeated. With no answer, the board's count tells whether it ran. */
static gh_status delete_records(struct cli *cli, gh_door *board)
{
    gh_door_status before, after;
    if (cli_has(cli, "count") == cli_has(cli, "all"))
        return FAIL(cli->err, GH_INVALID, "give either --count or --all");
    TRY(gh_door_get_status(board, 0, &before, cli->err));
    uint32_t count = cli_has(cli, "all") ? before.records : cli_unsigned(cli, "count");
    if (count > before.records)
        return FAIL(cli->err, GH_REFUSED, "the board holds only %" PRIu32 " records",
                    before.records);
    if (count > 0) {
        TRY(cli_confirm(cli, "Delete the oldest %" PRIu32 " of the board's %" PRIu32 " records?",
                        count, before.records));
        gh_status status = gh_door_delete_records(board, count, cli->err);
        if (status != GH_OK &&
            (status != GH_UNSURE || gh_door_get_status(board, 0, &after, NULL) != GH_OK ||
             after.records >= before.records))
            return status;
    }
    return cli_print(cli, json_pack("{sI}", "deleted", (json_int_t)count));
}

struct watch {
    struct cli_table table;
    gh_door *board;
    gh_door_status seen; /* Its count and record are those of the last record that was printed. */
};

enum {
    LOOK_BACK = 64 /* How far from the end a watch looks for its place, after a board has moved. */
};

/* Finds the present index of the last record printed. Deleting and wrapping both renumber
 * records. */
static gh_status find_place(struct watch *watch, const gh_door_status *now, uint32_t *place)
{
    uint32_t highest = MIN(watch->seen.records, now->records);
    for (*place = highest; *place > 0 && highest - *place < LOOK_BACK; --*place) {
        gh_door_status there = *now;
        if (*place != now->records)
            TRY(gh_door_get_status(watch->board, *place, &there, watch->table.cli->err));
        if (gh_door_record_equal(&there.record, &watch->seen.record))
            return GH_OK;
    }
    if (*place > 0)
        cli_say(watch->table.cli, "The board's records have moved, so some may be left out here.");
    return GH_OK;
}

static gh_status print_news(struct watch *watch)
{
    gh_error *err = watch->table.cli->err;
    gh_door_status now;
    gh_door_download download = {0};
    TRY(gh_door_get_status(watch->board, 0, &now, err));
    TRY(find_place(watch, &now, &download.next));
    watch->seen.records = download.next++;
    for (download.last = now.records; download.next <= download.last && !cli_interrupted();) {
        TRY(gh_door_download_step(watch->board, &download, err));
        for (size_t i = 0; i < download.count; i++) {
            TRY(cli_table_add(&watch->table, door_record_json(watch->board, &download.records[i])));
            watch->seen.record = download.records[i];
            watch->seen.records++;
        }
    }
    return GH_OK;
}

static gh_status watch_records(struct cli *cli, gh_door *board)
{
    struct watch watch = {{cli, DOOR_RECORD_COLUMNS, true}, board};
    TRY(gh_door_get_status(board, 0, &watch.seen, cli->err));
    cli_catch_interrupts();
    cli_say(cli, "Watching board %u. Ctrl-C stops it.", gh_door_serial(board));
    gh_status status = GH_OK, before = GH_OK;
    while (status != GH_STORAGE && status != GH_NO_MEMORY &&
           cli_pause(cli_unsigned(cli, "every"))) {
        status = print_news(&watch);
        if (status != before && !cli_interrupted())
            cli_say(cli, "%s",
                    status == GH_OK ? TEXT("The board answers again.") : cli->err->message);
        before = status;
    }
    cli_table_end(&watch.table);
    return cli_interrupted() ? GH_OK : status;
}

static const struct command commands[] = {
    {"door records", "List the records, oldest first. It deletes nothing.", door_run,
     CLI_OPTIONS(
         {"from", OPTION_INT, "N", "Start at this one.", .min = 1, .max = INT32_MAX,
          .fallback = "1"},
         {"last", OPTION_INT, "N", "Only this many of the newest.", .min = 1, .max = INT32_MAX}),
     CLI_STRINGS("gatehouse door records --link /dev/ttyUSB0 --serial 21001 --json > records.json",
                 "gatehouse door records --last 20 --link /dev/ttyUSB0 --serial 21001"),
     DOOR_ACTION(list_records, wg64_cli_records)},
    {"door records count", "Count the records.", door_run, NULL,
     CLI_STRINGS("gatehouse door records count --link /dev/ttyUSB0 --serial 21001"),
     DOOR_ACTION(count_records, wg64_cli_count_records)},
    {"door records delete", "Delete the oldest records.", door_run,
     CLI_OPTIONS({"count", OPTION_INT, "N", "How many.", .min = 1, .max = INT32_MAX},
                 {"all", OPTION_FLAG, NULL, "All that it holds now."}, CLI_OPTION_YES),
     CLI_STRINGS("gatehouse door records delete --count 5000 --link /dev/ttyUSB0 --serial 21001"),
     "Save them first with 'door records', and give the count that you saved: any made since then "
     "stay.",
     DOOR_ACTION(delete_records, wg64_cli_delete_records)},
    {"door watch", "Print each new record as it is made.", door_run,
     CLI_OPTIONS({"every", OPTION_INT, "MS", "The pause between polls.", .min = 1, .max = 60000,
                  .fallback = "200"}),
     CLI_STRINGS("gatehouse door watch --link /dev/ttyUSB0 --serial 21001"),
     "It goes on through an outage, and then catches up.",
     DOOR_ACTION(watch_records, wg64_cli_watch)},
    {0},
};

const struct command_group door_record_commands = {SECTION_DEVICE, commands, door_shared_options};
