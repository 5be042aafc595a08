#include "site/doors/plan/draft.h"

#include <stdlib.h>

#include "rules/card_number.h"
#include "site/doors/plan/difference.h"
#include "site/doors/stored.h"
#include "store/access/calendar.h"
#include "store/door/board_profiles.h"

enum {
    SLICE_SIZE = 1024
};

struct draft {
    struct board_sync board; /* As the snapshot had it. */
    int32_t today;
    int64_t cards_mark;
    struct difference *difference;
    size_t saved;
};

void draft_free(struct draft *draft)
{
    if (draft)
        difference_free(draft->difference);
    free(draft);
}

gh_status draft_make(struct db *db, int64_t device_id, int32_t today, struct draft **draft)
{
    struct draft *made = *draft = calloc(1, sizeof *made);
    struct calendar calendar;
    struct rule_book rules = {&calendar, today};

    if (!made)
        return FAIL_MEMORY(db_error(db));
    made->today = today;
    TRY(board_load(db, device_id, &made->board));
    TRY(store_planned_cards_mark(db, &made->cards_mark));

    gh_status status = store_calendar_load(db, &calendar);
    if (status == GH_OK)
        status = difference_plan(db, &made->board, &rules, CARDS_ALL, &made->difference);
    rule_book_free(&rules);
    calendar_free(&calendar);
    TRY(status);
    TRY(difference_compare(db, &made->board, true, made->difference));
    ARRAY_FREE(&made->difference->grants);
    ARRAY_FREE(&made->difference->planned);
    ARRAY_FREE(&made->difference->rows);
    return GH_OK;
}

static bool is_among(const struct id_list *cards, uint32_t seen, unsigned card_bits)
{
    for (size_t i = 0; i < cards->count; i++)
        if (card_number_view((uint32_t)cards->items[i], card_bits) == seen)
            return true;
    return false;
}

static gh_status save_changes(struct permission_edit *edit, struct draft *draft,
                              const struct id_list *newer_cards)
{
    size_t end = MIN(draft->saved + SLICE_SIZE, draft->difference->changes.count);

    for (; draft->saved < end; draft->saved++) {
        const struct want_change *change = &draft->difference->changes.items[draft->saved];

        if (!is_among(newer_cards, change->key.card, draft->board.limits.card_bits))
            TRY(store_permission_set_want(edit, change->key, &change->want, change->reserved));
    }
    return GH_OK;
}

static gh_status save_slice(struct db *db, struct draft *draft, const struct id_list *newer_cards,
                            bool *over)
{
    const struct difference *difference = draft->difference;
    struct permission_edit edit = {db, draft->board.device_id};
    struct board_sync board;

    *over = true;
    TRY(board_load(db, edit.device_id, &board));
    if (board.plan_version != draft->board.plan_version)
        return GH_OK;
    if (draft->saved == 0) {
        /* A newer card may have started to use a rule that the draft retires. */
        if (newer_cards->count > 0 && difference_changes_profiles(difference))
            return GH_OK;
        TRY(store_profiles_save(db, board.device_id, &difference->profiles));
    }
    /* No change announces that a holder's last day has passed, so the daily draft handles it. */
    if (draft->saved == 0)
        TRY(store_permissions_release_governed(&edit, &board, true));
    TRY(store_permissions_end(&edit, save_changes(&edit, draft, newer_cards)));
    *over = draft->saved == difference->changes.count;
    board.planned_day = *over ? draft->today : NOT_PLANNED;
    board.has_empty_rule = difference->planned.has_empty_rule;
    return store_board_save(db, &board);
}

gh_status draft_save_slice(struct db *db, struct draft *draft, bool *over)
{
    struct id_list newer_cards = {0};
    gh_status status = store_planned_cards_since(db, draft->cards_mark, &newer_cards);

    if (status == GH_OK)
        status = save_slice(db, draft, &newer_cards, over);
    ARRAY_FREE(&newer_cards);
    return status;
}
