#include "cli/door/shared_entry.h"

#include "base/base.h"
#include "cli/door/session.h"
#include "cli/terminal.h"
#include "decode/door/words.h"

enum {
    /* Reading this many entries costs about as much as asking how the board keeps them. */
    FEW_ENTRIES = 16,
};

static unsigned first_door(const gh_door_permission *entry)
{
    for (unsigned door = 1; door <= GH_DOOR_DOORS; door++)
        if (entry->profiles[door - 1] != GH_DOOR_PROFILE_NEVER)
            return door;
    return 0;
}

static void add_doors(gh_door_permission *all, const gh_door_permission *entry)
{
    if (!all->card)
        *all = *entry;
    for (size_t i = 0; i < GH_DOOR_DOORS; i++)
        all->profiles[i] = all->profiles[i] ? all->profiles[i] : entry->profiles[i];
}

/* A board cannot be asked for a card, so this reads its whole table. */
static gh_status read_other_doors(struct cli *cli, gh_door *board, uint32_t count, uint32_t card,
                                  unsigned door, gh_door_permission *others)
{
    gh_door_read_back read = {1, count};
    struct cli_progress progress = {"permissions"};
    gh_status status = GH_OK;
    for (unsigned silences = 0; status == GH_OK && read.next <= read.last;) {
        status =
            door_forgive_silence(cli, gh_door_read_back_step(board, &read, cli->err), &silences);
        for (size_t i = 0; status == GH_OK && i < read.count; i++)
            if (read.entries[i].card == card)
                add_doors(others, &read.entries[i]);
        cli_progress_show(&progress, read.next - 1, read.last);
    }
    cli_progress_end(&progress);
    others->profiles[door - 1] = GH_DOOR_PROFILE_NEVER;
    others->card = first_door(others) ? card : 0;
    return status;
}

gh_status door_find_shared_entry(struct cli *cli, gh_door *board, uint32_t card, unsigned door,
                                 gh_door_permission *others)
{
    gh_door_status now;
    bool by_card;
    *others = (gh_door_permission){0};
    TRY(gh_door_get_status(board, 0, &now, cli->err));
    if (now.layout != GH_DOOR_V80 || door < 1 || door > GH_DOOR_DOORS)
        return GH_OK;
    bool is_small = now.permissions <= FEW_ENTRIES;
    if (is_small)
        TRY(read_other_doors(cli, board, now.permissions, card, door, others));
    if (is_small && !others->card)
        return GH_OK;
    gh_status status = gh_door_keys_by_card(board, &by_card, cli->err);
    /* The table is full, which shows that the board keeps an entry for each door. */
    if (status == GH_REFUSED)
        by_card = false;
    else if (status != GH_OK)
        return status;
    if (!by_card)
        *others = (gh_door_permission){0};
    else if (!is_small)
        TRY(read_other_doors(cli, board, now.permissions, card, door, others));
    return GH_OK;
}

/* Even on such a board, a bulk load gives a card one entry for each door, and a put would change
 * only one of them. */
gh_status door_replace_shared_entry(gh_door *board, gh_door_permission entry, gh_error *err)
{
    for (unsigned door = 1; door <= gh_door_count_doors(gh_door_serial(board)); door++) {
        gh_status status = gh_door_delete_permission(board, entry.card, door, err);
        if (status != GH_OK && status != GH_NOT_FOUND)
            return status;
    }
    entry.door = (uint8_t)first_door(&entry);
    gh_status status = gh_door_put_permission(board, &entry, err);
    if (status != GH_OK)
        gh_error_prefix(err, TEXT("card %s may have lost all its doors, so put them again"),
                        door_card_words(entry.card).text);
    return status;
}

static unsigned group_of(const gh_door_permission *entry)
{
    return entry->group ? entry->group : entry->first_card;
}

gh_status door_put_keeping_others(struct cli *cli, gh_door *board, gh_door_permission entry)
{
    gh_door_permission others;
    TRY(door_find_shared_entry(cli, board, entry.card, entry.door, &others));
    if (!others.card)
        return gh_door_put_permission(board, &entry, cli->err);
    if (others.pin != entry.pin || group_of(&others) != group_of(&entry) ||
        gh_date_to_days(others.last_day) != gh_date_to_days(entry.last_day))
        return FAIL(cli->err, GH_CONFLICT,
                    "this board keeps one last day, PIN and group for all of a card's doors, and "
                    "the card has others at door %u: give the same, or delete that door first",
                    first_door(&others));
    others.profiles[entry.door - 1] = entry.profiles[entry.door - 1];
    TRY(door_replace_shared_entry(board, others, cli->err));
    cli_say(cli, "This board keeps one entry for a card. Its other doors were kept in it.");
    return GH_OK;
}
