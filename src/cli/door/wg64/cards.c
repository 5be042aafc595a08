/*
 * gatehouse door permissions, at a 64-byte board. A permission is still one card at one door, but
 * the board keeps a card's doors in one entry, with one pair of dates and one PIN.
 */
#include <inttypes.h>
#include <stdlib.h>

#include "base/base.h"
#include "cli/door/entries.h"
#include "cli/terminal.h"
#include "decode/wg64/wg64.h"

enum {
    CHANGES_WORTH_AN_UPLOAD = 50 /* The vendor's advice. */
};

struct cards {
    ARRAY_OF(gh_wg64_card);
};

static gh_status read_cards(struct cli *cli, gh_wg64 *board, struct cards *cards)
{
    uint32_t total;
    TRY(gh_wg64_count_cards(board, &total, cli->err));
    struct cli_progress progress = {"permissions"};
    gh_wg64_read_back read = {0};
    gh_status status = GH_OK;
    for (unsigned silences = 0; status == GH_OK && !read.done;) {
        status =
            door_forgive_silence(cli, gh_wg64_read_back_step(board, &read, cli->err), &silences);
        for (size_t i = 0; status == GH_OK && i < read.count; i++)
            status = ARRAY_PUSH(cards, read.cards[i]) ? GH_OK : FAIL_MEMORY(cli->err);
        cli_progress_show(&progress, cards->count, MAX(total, cards->count));
    }
    cli_progress_end(&progress);
    return status;
}

static gh_status print_card(struct cli_table *table, const gh_wg64_card *card, size_t index)
{
    for (unsigned door = 0; door < GH_DOOR_DOORS; door++)
        if (card->profiles[door] != GH_DOOR_PROFILE_NEVER)
            TRY(cli_table_add(table,
                              json_pack("{sI ss si ss ss si sb sb si}", "index", (json_int_t)index,
                                        "card", wg64_card_words(card->number).text, "door",
                                        (int)door + 1, "from", door_day_words(card->first_day).text,
                                        "to", door_day_words(card->last_day).text, "profile",
                                        card->profiles[door], "has_pin", card->pin != 0,
                                        "first_card", card->first_card >> door & 1, "group", 0)));
    return GH_OK;
}

gh_status wg64_cli_list_cards(struct cli *cli, gh_wg64 *board)
{
    struct cards cards = {0};
    struct cli_table table = {cli};
    size_t only = cli_unsigned(cli, "index");
    gh_status status = read_cards(cli, board, &cards);
    if (status == GH_OK && only > cards.count)
        status = FAIL(cli->err, GH_NOT_FOUND, "the board holds only %" PRIu32 " permissions",
                      (uint32_t)cards.count);
    for (size_t i = 0; status == GH_OK && i < cards.count; i++)
        if (only == 0 || only == i + 1)
            status = print_card(&table, &cards.items[i], i + 1);
    cli_table_end(&table);
    if (status == GH_OK && cards.count == 0)
        cli_say(cli, "The board holds no permissions.");
    ARRAY_FREE(&cards);
    return status;
}

static gh_status card_of_entry(const gh_door_permission *entry, gh_wg64_card *card, gh_error *err)
{
    if (entry->group != 0)
        return FAIL_FIELD(err, GH_INVALID, "group", "a 64-byte board has no multi-card groups");
    *card = (gh_wg64_card){entry->card, entry->first_day, entry->last_day, .pin = entry->pin,
                           (uint8_t)(entry->first_card << (entry->door - 1))};
    card->profiles[entry->door - 1] = entry->profiles[entry->door - 1];
    if (card->first_day.year < GH_WG64_FIRST_YEAR)
        card->first_day = (gh_date){GH_WG64_FIRST_YEAR, 1, 1};
    if (card->last_day.year == 0)
        card->last_day = (gh_date){GH_WG64_LAST_YEAR, 12, 31};
    return gh_wg64_card_check(card, err);
}

static void remove_door(gh_wg64_card *card, unsigned door)
{
    card->profiles[door - 1] = GH_DOOR_PROFILE_NEVER;
    card->first_card &= (uint8_t) ~(1U << (door - 1));
}

static void add_doors(gh_wg64_card *card, const gh_wg64_card *other)
{
    for (size_t door = 0; door < GH_DOOR_DOORS; door++)
        card->profiles[door] |= other->profiles[door];
    card->first_card |= other->first_card;
}

static bool has_doors(const gh_wg64_card *card)
{
    return card->profiles[0] || card->profiles[1] || card->profiles[2] || card->profiles[3];
}

/* A card's other doors share its dates and PIN, so those change only when they are given. */
gh_status wg64_cli_put_card(struct cli *cli, gh_wg64 *board)
{
    gh_door_permission entry;
    gh_wg64_card card, held;
    TRY(door_entry_from_options(cli, GH_DOOR_AUTO, &entry));
    TRY(card_of_entry(&entry, &card, cli->err));
    TRY(gh_wg64_find_card(board, card.number, &held, cli->err));
    remove_door(&held, entry.door);
    if (has_doors(&held)) {
        add_doors(&card, &held);
        if (!cli_has(cli, "from") && held.first_day.year >= GH_WG64_FIRST_YEAR)
            card.first_day = held.first_day;
        card.last_day = cli_has(cli, "to") ? card.last_day : held.last_day;
        card.pin = cli_has(cli, "pin") ? card.pin : held.pin;
    }
    return gh_wg64_put_card(board, &card, cli->err);
}

gh_status wg64_cli_delete_card(struct cli *cli, gh_wg64 *board)
{
    unsigned door = cli_unsigned(cli, "door");
    uint32_t number;
    gh_wg64_card card, held;
    TRY(door_card_from_text(cli, cli_text(cli, "card"), &number));
    TRY(door_check_number(cli, door));
    TRY(gh_wg64_find_card(board, number, &card, cli->err));
    if (card.number == 0 || (has_doors(&card) && !card.profiles[door - 1]))
        return FAIL(cli->err, GH_NOT_FOUND, "the board has no such permission");
    remove_door(&card, door);
    if (has_doors(&card)) {
        if (card.first_day.year < GH_WG64_FIRST_YEAR)
            card.first_day = (gh_date){GH_WG64_FIRST_YEAR, 1, 1};
        TRY(gh_wg64_put_card(board, &card, cli->err));
        TRY(gh_wg64_find_card(board, number, &held, cli->err));
        if (held.profiles[door - 1])
            return FAIL(cli->err, GH_REFUSED, "the board still lets card %s through door %u",
                        wg64_card_words(number).text, door);
    } else {
        TRY(gh_wg64_delete_card(board, number, cli->err));
    }
    return cli_print(cli, json_pack("{si}", "deleted", 1));
}

gh_status wg64_cli_clear_cards(struct cli *cli, gh_wg64 *board)
{
    TRY(cli_confirm(cli, "Delete every card from board %u?", (unsigned)gh_wg64_serial(board)));
    return gh_wg64_clear_cards(board, cli->err);
}

static int by_number(const void *a, const void *b)
{
    return COMPARE(((const gh_wg64_card *)a)->number, ((const gh_wg64_card *)b)->number);
}

static void sort_cards(struct cards *cards)
{
    if (cards->count > 0)
        qsort(cards->items, cards->count, sizeof *cards->items, by_number);
}

static const gh_wg64_card *card_among(const struct cards *cards, const gh_wg64_card *card)
{
    return cards->count ? bsearch(card, cards->items, cards->count, sizeof *card, by_number) : NULL;
}

/* Joins each card's rows into one entry. */
static gh_status join_rows(const struct door_entries *rows, struct cards *cards, gh_error *err)
{
    if (!ARRAY_RESERVE(cards, rows->count))
        return FAIL_MEMORY(err);
    for (size_t i = 0; i < rows->count; i++) {
        if (card_of_entry(&rows->items[i], &cards->items[cards->count++], err) != GH_OK) {
            gh_error_prefix(err, TEXT("card %s"), wg64_card_words(rows->items[i].card).text);
            return GH_INVALID;
        }
    }
    sort_cards(cards);
    cards->count = 0;
    for (size_t i = 0; i < rows->count; i++) {
        gh_wg64_card row = cards->items[i];
        if (cards->count == 0 || cards->items[cards->count - 1].number != row.number) {
            cards->items[cards->count++] = row;
            continue;
        }
        gh_wg64_card *joined = &cards->items[cards->count - 1];
        add_doors(joined, &row);
        add_doors(&row, joined);
        if (!gh_wg64_card_equal(joined, &row))
            return FAIL(err, GH_INVALID,
                        "the rows of card %s differ in their dates or PIN, and a 64-byte board "
                        "keeps those once for all doors",
                        wg64_card_words(row.number).text);
    }
    return GH_OK;
}

/* Refuses a missing profile before anything is changed. */
static gh_status check_profiles(gh_wg64 *board, const struct cards *cards, gh_error *err)
{
    bool seen[UINT8_MAX + 1] = {true, true};
    for (size_t i = 0; i < cards->count * GH_DOOR_DOORS; i++) {
        gh_wg64_profile profile;
        unsigned number = cards->items[i / GH_DOOR_DOORS].profiles[i % GH_DOOR_DOORS];
        if (seen[number])
            continue;
        TRY(gh_wg64_get_profile(board, number, &profile, err));
        if (profile.number == 0)
            return FAIL_FIELD(err, GH_CONFLICT, "profile",
                              "board %u has no profile %u, and would take that for all hours: "
                              "write the profile first",
                              (unsigned)gh_wg64_serial(board), number);
        seen[number] = true;
    }
    return GH_OK;
}

/* Lists the cards to delete, each with no doors, and then those to put. */
static bool list_changes(const struct cards *held, const struct cards *wanted,
                         struct cards *changes)
{
    if (!ARRAY_RESERVE(changes, held->count + wanted->count))
        return false;
    for (size_t i = 0; i < held->count; i++)
        if (!card_among(wanted, &held->items[i]))
            changes->items[changes->count++] = (gh_wg64_card){held->items[i].number};
    for (size_t i = 0; i < wanted->count; i++) {
        const gh_wg64_card *there = card_among(held, &wanted->items[i]);
        if (!there || !gh_wg64_card_equal(there, &wanted->items[i]))
            changes->items[changes->count++] = wanted->items[i];
    }
    return true;
}

static gh_status send_changes(struct cli *cli, gh_wg64 *board, const struct cards *changes)
{
    struct cli_progress progress = {"permissions"};
    gh_status status = GH_OK;
    size_t done = 0;
    for (unsigned silences = 0; status == GH_OK && done < changes->count;) {
        const gh_wg64_card *card = &changes->items[done];
        status = card->last_day.year ? gh_wg64_put_card(board, card, cli->err)
                                     : gh_wg64_delete_card(board, card->number, cli->err);
        done += status == GH_OK;
        status = door_forgive_silence(cli, status, &silences);
        cli_progress_show(&progress, done, changes->count);
    }
    cli_progress_end(&progress);
    if (status != GH_OK)
        gh_error_prefix(cli->err, TEXT("only %zu of %zu were loaded, so load it again"), done,
                        changes->count);
    return status;
}

/* A failed upload is harmless, since the caller then sends whatever still differs. */
static bool try_upload(gh_wg64 *board, const struct cards *wanted)
{
    gh_wg64_upload upload = {wanted->items, wanted->count};
    while (!upload.done && gh_wg64_upload_step(board, &upload, NULL) == GH_OK)
        continue;
    return upload.done;
}

static gh_status find_changes(struct cli *cli, gh_wg64 *board, const struct cards *wanted,
                              struct cards *held, struct cards *changes)
{
    held->count = changes->count = 0;
    TRY(read_cards(cli, board, held));
    sort_cards(held);
    return list_changes(held, wanted, changes) ? GH_OK : FAIL_MEMORY(cli->err);
}

static gh_status replace_cards(struct cli *cli, gh_wg64 *board, const struct cards *wanted,
                               struct cards *held, struct cards *changes)
{
    TRY(check_profiles(board, wanted, cli->err));
    TRY(find_changes(cli, board, wanted, held, changes));
    if (held->count > 0)
        TRY(cli_confirm(cli, "Replace the board's %zu cards with these %zu?", held->count,
                        wanted->count));
    /* On an empty board, the count shows whether the upload worked. Any other board is read
     * again. */
    if (changes->count > MAX(CHANGES_WORTH_AN_UPLOAD, 2 * wanted->count / GH_WG64_BATCH) &&
        gh_wg64_proof_of(board, GH_WG64_BATCHES) != GH_WG64_ABSENT) {
        if (try_upload(board, wanted) && held->count == 0)
            return GH_OK;
        TRY(find_changes(cli, board, wanted, held, changes));
    }
    TRY(send_changes(cli, board, changes));
    uint32_t count;
    TRY(gh_wg64_count_cards(board, &count, cli->err));
    if (count != wanted->count)
        return FAIL(cli->err, GH_REFUSED,
                    "the board holds %" PRIu32 " permissions after a load of %zu", count,
                    wanted->count);
    return GH_OK;
}

gh_status wg64_cli_load_cards(struct cli *cli, gh_wg64 *board)
{
    struct door_entries rows = {0};
    struct cards wanted = {0}, held = {0}, changes = {0};
    gh_status status = door_entries_from_file(cli, GH_DOOR_AUTO, cli_text(cli, "file"), &rows);
    if (status == GH_OK)
        status = join_rows(&rows, &wanted, cli->err);
    if (status == GH_OK)
        status = replace_cards(cli, board, &wanted, &held, &changes);
    if (status == GH_OK)
        status = cli_print(cli, json_pack("{sI}", "loaded", (json_int_t)rows.count));
    ARRAY_FREE(&rows);
    ARRAY_FREE(&wanted);
    ARRAY_FREE(&held);
    ARRAY_FREE(&changes);
    return status;
}
