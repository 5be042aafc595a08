/* gatehouse door permissions */
#include <inttypes.h>

#include "base/base.h"
#include "cli/door/entries.h"
#include "cli/door/shared_entry.h"
#include "cli/terminal.h"
#include "decode/door/words.h"
#include "rules/card_number.h"

static json_t *permission_json(const gh_door_permission *entry, size_t index)
{
    unsigned profile = entry->profiles[(entry->door - 1U) % GH_DOOR_DOORS];
    return json_pack("{sI ss si ss? ss si sb sb si}", "index", (json_int_t)index, "card",
                     door_card_words(entry->card).text, "door", entry->door, "from",
                     entry->first_day.year ? door_day_words(entry->first_day).text : NULL, "to",
                     door_day_words(entry->last_day).text, "profile", (int)profile, "has_pin",
                     entry->pin != 0, "first_card", entry->first_card, "group", entry->group);
}

static gh_status list(struct cli *cli, gh_door *board)
{
    gh_door_status now;
    TRY(gh_door_get_status(board, 0, &now, cli->err));
    gh_door_read_back read = {1, now.permissions};
    if (cli_has(cli, "index")) {
        read.next = read.last = cli_unsigned(cli, "index");
        if (read.next > now.permissions)
            return FAIL(cli->err, GH_NOT_FOUND, "the board holds only %" PRIu32 " permissions",
                        now.permissions);
    }
    struct cli_table table = {cli};
    struct cli_progress progress = {"permissions"};
    gh_status status = GH_OK;
    for (unsigned silences = 0; status == GH_OK && read.next <= read.last;) {
        status =
            door_forgive_silence(cli, gh_door_read_back_step(board, &read, cli->err), &silences);
        for (size_t i = 0; status == GH_OK && i < read.count; i++)
            status = cli_table_add(&table,
                                   permission_json(&read.entries[i], read.next - read.count + i));
        cli_progress_show(&progress, read.next - 1, read.last);
    }
    cli_progress_end(&progress);
    cli_table_end(&table);
    if (now.permissions == 0)
        cli_say(cli, "The board holds no permissions.");
    return status;
}

static gh_status take_entry(struct cli *cli, gh_door *board, gh_door_permission *entry)
{
    gh_door_layout layout;
    TRY(door_entry_from_options(cli, gh_door_known_layout(board), entry));
    TRY(gh_door_detect(board, &layout, cli->err));
    return door_entry_fit(layout, entry, cli->err);
}

static gh_status put(struct cli *cli, gh_door *board)
{
    gh_door_permission entry;
    TRY(take_entry(cli, board, &entry));
    return door_put_keeping_others(cli, board, entry);
}

/* A board searches its table as a sorted one, so an entry out of order would hide cards. */
static gh_status append(struct cli *cli, gh_door *board)
{
    gh_door_permission entry, last = {0};
    gh_door_status now;
    TRY(take_entry(cli, board, &entry));
    TRY(gh_door_get_status(board, 0, &now, cli->err));
    if (now.permissions > 0)
        TRY(gh_door_read_permission(board, now.permissions, &last, cli->err));
    if (entry.door != last.door ? entry.door < last.door : entry.card <= last.card)
        return FAIL(cli->err, GH_CONFLICT,
                    "the table ends with card %s at door %u, and must stay sorted by door and then "
                    "card: use 'put'",
                    door_card_words(last.card).text, last.door);
    return gh_door_append_permission(board, now.permissions + 1, &entry, cli->err);
}

/* The counts before and after show what was deleted. The reply cannot: a retry after a lost
 * reply finds nothing, and a v80 board may delete more than one entry. */
static gh_status delete_one(struct cli *cli, gh_door *board)
{
    uint32_t card;
    gh_door_status before, after;
    TRY(card_number_parse(cli_text(cli, "card"), CARD_FORMAT_AUTO, &card, cli->err));
    gh_door_permission others;
    TRY(door_find_shared_entry(cli, board, card, cli_unsigned(cli, "door"), &others));
    if (others.card) {
        TRY(door_replace_shared_entry(board, others, cli->err));
        return cli_print(cli, json_pack("{si}", "deleted", 1));
    }
    TRY(gh_door_get_status(board, 0, &before, cli->err));
    gh_status status = gh_door_delete_permission(board, card, cli_unsigned(cli, "door"), cli->err);
    if (status != GH_OK && status != GH_NOT_FOUND)
        return status;
    TRY(gh_door_get_status(board, 0, &after, cli->err));
    json_int_t gone = (json_int_t)before.permissions - after.permissions;
    if (status == GH_NOT_FOUND && gone <= 0)
        return status;
    if (gone > 1)
        cli_say(cli, "The board took the card off its other doors too.");
    return cli_print(cli, json_pack("{sI}", "deleted", MAX(gone, 1)));
}

static gh_status clear(struct cli *cli, gh_door *board)
{
    TRY(cli_confirm(cli, "Delete every card from board %u?", gh_door_serial(board)));
    return gh_door_clear_permissions(board, cli->err);
}

static gh_status append_all(struct cli *cli, gh_door *board, const struct door_entries *entries)
{
    struct cli_progress progress = {"permissions"};
    gh_status status = GH_OK;
    size_t done = 0;
    for (unsigned silences = 0; status == GH_OK && done < entries->count;) {
        status =
            gh_door_append_permission(board, (unsigned)done + 1, &entries->items[done], cli->err);
        done += status == GH_OK;
        status = door_forgive_silence(cli, status, &silences);
        cli_progress_show(&progress, done, entries->count);
    }
    cli_progress_end(&progress);
    if (status != GH_OK)
        gh_error_prefix(cli->err, TEXT("only %zu of %zu were loaded, so load it again"), done,
                        entries->count);
    return status;
}

static gh_status replace_table(struct cli *cli, gh_door *board, struct door_entries *entries)
{
    gh_door_status now;
    TRY(gh_door_get_status(board, 0, &now, cli->err));
    for (size_t i = 0; i < entries->count; i++) {
        if (door_entry_fit(now.layout, &entries->items[i], cli->err) != GH_OK) {
            gh_error_prefix(cli->err, TEXT("card %s"),
                            door_card_words(entries->items[i].card).text);
            return GH_INVALID;
        }
    }
    if (now.permissions > 0)
        TRY(cli_confirm(cli,
                        "Replace the board's %" PRIu32 " permissions with these %zu? People are "
                        "locked out until theirs is loaded.",
                        now.permissions, entries->count));
    TRY(gh_door_clear_permissions(board, cli->err));
    TRY(append_all(cli, board, entries));
    TRY(gh_door_get_status(board, 0, &now, cli->err));
    if (now.permissions != entries->count)
        return FAIL(cli->err, GH_REFUSED,
                    "the board holds %" PRIu32 " permissions after a load of %zu", now.permissions,
                    entries->count);
    return cli_print(cli, json_pack("{sI}", "loaded", (json_int_t)entries->count));
}

static gh_status load(struct cli *cli, gh_door *board)
{
    struct door_entries entries = {0};
    gh_status status =
        door_entries_from_file(cli, gh_door_known_layout(board), cli_text(cli, "file"), &entries);
    if (status == GH_OK)
        status = replace_table(cli, board, &entries);
    ARRAY_FREE(&entries);
    return status;
}

/* clang-format off */
#define CARD_OPTION {"card", OPTION_TEXT, "NUMBER", "As 25409969, 254,09969, 0016656113 or 0xFE26F1.", true}
/* clang-format on */

static const struct cli_option entry_options[] = {
    CARD_OPTION,
    DOOR_OPTION,
    {"from", OPTION_DATE, "DATE", "Its first day. A v80 board holds none."},
    {"to", OPTION_DATE, "DATE", "Its last day, if it has one."},
    {"profile", OPTION_INT, "N", "Its time profile: 0 is never, and 1 always.",
     .max = GH_DOOR_LAST_PROFILE, .fallback = "1"},
    {"pin", OPTION_TEXT, "PIN", "Up to six digits, for readers with a keypad."},
    {"first-card", OPTION_FLAG, NULL, "It is a first card."},
    {"group", OPTION_INT, "N", "Its multi-card group.", .max = GH_DOOR_GROUPS},
    {0},
};

static const struct command commands[] = {
    {"door permissions", "List, add and delete the cards that a board admits."},
    {"door permissions list", "List them, without their PINs.", door_run,
     CLI_OPTIONS({"index", OPTION_INT, "N", "Only this one.", .min = 1, .max = UINT16_MAX}),
     CLI_STRINGS("gatehouse door permissions list --link /dev/ttyUSB0 --serial 21001"),
     DOOR_ACTION(list, wg64_cli_list_cards)},
    {"door permissions put", "Give a card a door, or change its terms there.", door_run,
     entry_options,
     CLI_STRINGS("gatehouse door permissions put --card 25409969 --door 1 --to 2030-12-31 --link "
                 "/dev/ttyUSB0 --serial 21001"),
     DOOR_ACTION(put, wg64_cli_put_card)},
    {"door permissions delete", "Take a door from a card.", door_run,
     CLI_OPTIONS(CARD_OPTION, DOOR_OPTION),
     CLI_STRINGS("gatehouse door permissions delete --card 25409969 --door 1 --link /dev/ttyUSB0 "
                 "--serial 21001"),
     DOOR_ACTION(delete_one, wg64_cli_delete_card)},
    {"door permissions clear", "Delete them all.", door_run, CLI_OPTIONS(CLI_OPTION_YES),
     CLI_STRINGS("gatehouse door permissions clear --link /dev/ttyUSB0 --serial 21001"),
     DOOR_ACTION(clear, wg64_cli_clear_cards)},
    {"door permissions append", "Add one at the end of the sorted table.", door_run, entry_options,
     CLI_STRINGS("gatehouse door permissions append --card 25409969 --door 2 --link /dev/ttyUSB0 "
                 "--serial 21001"),
     DOOR_ACTION(append, wg64_cli_put_card)},
    {"door permissions load", "Replace them all with those in a file.", door_run,
     CLI_OPTIONS(
         {"file", OPTION_PATH, "FILE", "CSV, TSV, xlsx or xls; - for standard input.", true, true},
         CLI_OPTION_YES),
     CLI_STRINGS("gatehouse door permissions load cards.csv --link /dev/ttyUSB0 --serial 21001"),
     "The file has a row for each card at each door, in any order. Its columns are card and door, "
     "and any of from, to, profile, pin, first_card and group. It is checked in full before the "
     "board is cleared. At 9600 baud, 1,000 rows take over a minute.",
     DOOR_ACTION(load, wg64_cli_load_cards)},
    {0},
};

const struct command_group door_permission_commands = {SECTION_DEVICE, commands,
                                                       door_shared_options};
