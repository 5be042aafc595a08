/* A car's entries and exits lie on one timeline, and an entry and an exit form one stay when
 * nothing lies between them. The order in which they arrive does not matter, but a late record
 * can split a pair. Money belongs to the exit, so it is always the entry that moves. */
#include "site/parking/late_passage.h"

#include <stdlib.h>

#include "base/text.h"
#include "site/parking/record_fee.h"
#include "store/parking/exceptions.h"
#include "store/parking/ledger.h"

/* Lists one missing end of a stay, or settles that exception because the record has come. */
static gh_status note_end(const struct late_passage *late, const struct stay *stay,
                          const char *kind, bool missing)
{
    struct exception_state last;
    TRY(store_exception_of_stay(late->db, stay->id, kind, &last));
    if (!missing)
        return store_exception_settle(late->db, last.id,
                                      (struct settlement){SETTLED_BY_RECORD, late->now});
    if (last.id && last.settled != SETTLED_BY_RECORD)
        return GH_OK;
    return store_exception_add(
        late->db, &(struct parking_exception){kind, stay->left ? stay->left : stay->entered,
                                              stay->lot_id, stay->id, stay->card,
                                              stay->left ? stay->exit_lane : stay->entry_lane});
}

gh_status late_passage_save(const struct late_passage *late, struct stay *stay)
{
    TRY(store_stay_save(late->db, stay));
    if (stay_is_open(stay))
        return GH_OK;
    if (stay->left)
        TRY(record_fee_check(late->db, late->time, stay));
    TRY(note_end(late, stay, "no_entry", !stay->entered));
    return note_end(late, stay, "no_exit", stay->entered && !stay->left);
}

/* Moves a stay's entry into a stay of its own, which has no exit. */
static gh_status part(const struct late_passage *late, struct stay *stay, struct stay *entry)
{
    *entry = late->fresh;
    entry->state = STAY_ENDED;
    entry->tariff_version = stay->tariff_version;
    entry->entered = stay->entered;
    text_copy(entry->entry_lane, sizeof entry->entry_lane, stay->entry_lane);
    entry->entry_read = stay->entry_read;
    stay->entered = stay->entry_read = 0;
    stay->entry_lane[0] = '\0';
    struct ledger_sums sums;
    TRY(store_ledger_sums(late->db, stay->id, &sums));
    stay->fixed_fee |= sums.paid + sums.forgiven && stay->kind != PASS_STORED_VALUE;
    return late_passage_save(late, stay);
}

/* The stay of the car's last entry up to this record, which now has no exit after the record. */
static gh_status entry_before(const struct late_passage *late, int64_t until, struct stay *before)
{
    TRY(store_stay_entered_by(late->db, &late->fresh, until, before));
    if (before->left <= late->time)
        return GH_OK;
    struct stay later = *before;
    return part(late, &later, before);
}

static bool claim_fits(int64_t claimed, int64_t entered)
{
    return !claimed || llabs(claimed - entered) <= CLOCKS_DIFFER_SECONDS;
}

/* A cashier may have made the stay already, not knowing when it began. */
static gh_status stay_still_inside(const struct late_passage *late, struct stay *stay)
{
    const struct stay *fresh = &late->fresh;
    TRY(fresh->card ? store_stay_open(late->db, fresh->lot_id, fresh->card, stay)
                    : store_stay_open_by_plate(late->db, fresh->lot_id, fresh->plate, 0, stay));
    if (!stay->id) {
        *stay = late->fresh;
        stay->state = STAY_INSIDE;
    }
    return GH_OK;
}

gh_status late_passage_entry(const struct late_passage *late, struct stay *stay)
{
    struct db *db = late->db;
    const struct stay *fresh = &late->fresh;
    struct stay before, next_exit, last_entry;
    TRY(entry_before(late, late->time - 1, &before));
    if (before.id ? stay_is_open(&before) : before.entered != 0) {
        before.state = STAY_ENDED;
        TRY(late_passage_save(late, &before));
    }
    /* An exit in the same second ends this stay only if it does not end the previous stay. */
    int64_t from = late->time + (before.left == late->time);
    TRY(store_stay_left_from(db, fresh, from, &next_exit));
    TRY(store_stay_entered_by(db, fresh, next_exit.id ? next_exit.left : INT64_MAX, &last_entry));
    *stay = last_entry;
    if (last_entry.entered == late->time)
        return GH_OK; /* The site has it already, from another source. */

    bool is_last = last_entry.entered < late->time;
    bool pairs = next_exit.id && is_last && claim_fits(next_exit.claimed_entry, late->time);
    *stay = pairs ? next_exit : *fresh;
    if (!pairs && is_last && !next_exit.id)
        TRY(stay_still_inside(late, stay));
    else if (!pairs)
        stay->state = STAY_ENDED;
    stay->entered = late->time;
    stay->entry_read = late->read_id;
    stay->doubt = late->timeless ? DOUBT_CLOCK : stay->doubt;
    text_copy(stay->entry_lane, sizeof stay->entry_lane, late->lane.name);
    return late_passage_save(late, stay);
}

gh_status late_passage_exit(const struct late_passage *late, int64_t claimed_entry,
                            struct stay *stay)
{
    struct stay before, first_exit;
    TRY(entry_before(late, late->time, &before));
    TRY(store_stay_left_from(late->db, &late->fresh, before.entered + 1, &first_exit));
    bool unpaired = before.entered && !before.left;
    bool pairs = unpaired && !(first_exit.id && first_exit.left < late->time) &&
                 claim_fits(claimed_entry, before.entered);
    before.state = STAY_ENDED;
    if (unpaired && !pairs)
        TRY(late_passage_save(late, &before));

    *stay = pairs ? before : late->fresh;
    stay->state = STAY_ENDED;
    stay->left = late->time;
    stay->claimed_entry = claimed_entry <= late->time ? claimed_entry : 0;
    stay->doubt = late->timeless ? DOUBT_CLOCK : stay->doubt;
    stay->exit_read = late->read_id;
    text_copy(stay->exit_lane, sizeof stay->exit_lane, late->lane.name);
    return GH_OK;
}

gh_status late_passage_find_other_half(struct db *db, const struct crossing_query *query,
                                       bool has_card, struct stay *stay)
{
    for (unsigned rank = 0;; rank++) {
        TRY(store_stay_through(db, query, rank, stay));
        bool has_read = (query->exit ? stay->exit_read : stay->entry_read) != 0;
        if (!stay->id || (has_card ? has_read && !stay->card : !has_read && stay->card))
            return GH_OK;
    }
}
