/* gatehouse door, at a 64-byte board: reading and watching its events. */
#include <inttypes.h>

#include "base/base.h"
#include "cli/door/session.h"
#include "cli/terminal.h"
#include "decode/wg64/wg64.h"
#include "util/json.h"

json_t *wg64_cli_record_json(const gh_wg64 *board, const gh_wg64_event *event)
{
    if (!gh_wg64_event_exists(event))
        return json_null();
    gh_wg64_meaning meaning = gh_wg64_event_meaning(gh_wg64_serial(board), event);
    return json_pack("{ss ss ss? so so ss?}", "time", door_time_words(event->time).text, "kind",
                     gh_door_kind_name(meaning.kind), "card",
                     meaning.number ? wg64_card_words(meaning.number).text : NULL, "reader",
                     number_or_null(meaning.reader), "door", number_or_null(meaning.door), "reason",
                     meaning.reason);
}

static gh_status print_step(struct cli_table *table, gh_wg64 *board, gh_wg64_download *download)
{
    TRY(gh_wg64_download_step(board, download, table->cli->err));
    if (download->overwritten > 0)
        cli_say(table->cli, "The board has overwritten records %" PRIu32 " to %" PRIu32 ".",
                download->next - download->overwritten, download->next - 1);
    for (size_t i = 0; i < download->count; i++)
        TRY(cli_table_add(table, wg64_cli_record_json(board, &download->events[i])));
    return GH_OK;
}

gh_status wg64_cli_records(struct cli *cli, gh_wg64 *board)
{
    gh_wg64_status now;
    TRY(gh_wg64_get_status(board, &now, cli->err));
    gh_wg64_download download = {cli_unsigned(cli, "from"), now.event.index};
    if (cli_has(cli, "last") && cli_unsigned(cli, "last") < download.last)
        download.next = MAX(download.next, download.last - cli_unsigned(cli, "last") + 1);
    struct cli_table table = {cli, DOOR_RECORD_COLUMNS};
    struct cli_progress progress = {"records"};
    gh_status status = GH_OK;
    for (unsigned silences = 0; status == GH_OK && download.next <= download.last;) {
        status = door_forgive_silence(cli, print_step(&table, board, &download), &silences);
        cli_progress_show(&progress, download.next - 1, download.last);
    }
    cli_progress_end(&progress);
    cli_table_end(&table);
    if (status == GH_OK && download.last == 0)
        cli_say(cli, "The board holds no records.");
    return status;
}

gh_status wg64_cli_count_records(struct cli *cli, gh_wg64 *board)
{
    gh_wg64_status now;
    TRY(gh_wg64_get_status(board, &now, cli->err));
    return cli_print(cli, json_pack("{sI}", "records", (json_int_t)now.event.index));
}

gh_status wg64_cli_delete_records(struct cli *cli, gh_wg64 *board)
{
    (void)board;
    return FAIL(cli->err, GH_UNSUPPORTED,
                "a 64-byte board cannot delete its records: it overwrites the oldest by itself");
}

static gh_status print_news(struct cli_table *table, gh_wg64 *board, gh_wg64_download *download)
{
    gh_wg64_status now;
    TRY(gh_wg64_get_status(board, &now, table->cli->err));
    if (now.event.index < download->next - 1) {
        cli_say(table->cli, "The board has been reset, and numbers its records from 1 again.");
        download->next = 1;
    }
    for (download->last = now.event.index; download->next <= download->last && !cli_interrupted();)
        TRY(print_step(table, board, download));
    return GH_OK;
}

gh_status wg64_cli_watch(struct cli *cli, gh_wg64 *board)
{
    gh_wg64_status now;
    TRY(gh_wg64_get_status(board, &now, cli->err));
    gh_wg64_download download = {now.event.index + 1};
    struct cli_table table = {cli, DOOR_RECORD_COLUMNS, true};
    cli_catch_interrupts();
    cli_say(cli, "Watching board %u. Ctrl-C stops it.", (unsigned)gh_wg64_serial(board));
    gh_status status = GH_OK, before = GH_OK;
    while (status != GH_STORAGE && status != GH_NO_MEMORY &&
           cli_pause(cli_unsigned(cli, "every"))) {
        status = print_news(&table, board, &download);
        if (status != before && !cli_interrupted())
            cli_say(cli, "%s",
                    status == GH_OK ? TEXT("The board answers again.") : cli->err->message);
        before = status;
    }
    cli_table_end(&table);
    return cli_interrupted() ? GH_OK : status;
}
