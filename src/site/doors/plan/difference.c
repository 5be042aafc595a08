#include "site/doors/plan/difference.h"

#include <stdlib.h>

#include "base/base.h"
#include "store/door/board_profiles.h"

gh_status difference_plan(struct db *db, const struct board_sync *board, struct rule_book *rules,
                          enum card_scope scope, struct difference **difference)
{
    struct plan_request request = {rules, board->limits, scope != CARDS_CHANGED};
    /*
     * This is on the heap, because every board's thread comes here each night and would keep the
     * stack pages that it touched.
     */
    struct difference *made = *difference = calloc(1, sizeof *made);

    if (!made)
        return FAIL_MEMORY(db_error(db));
    TRY(store_profiles_load(db, board->device_id, &made->profiles));
    TRY(store_grants_load(db, board->device_id, scope, &made->grants));
    return board_plan(&request, &made->grants, &made->profiles, &made->planned, db_error(db));
}

gh_status difference_compare(struct db *db, const struct board_sync *board, bool whole,
                             struct difference *difference)
{
    static const struct permission_row no_row;
    static const struct planned no_plan;
    const struct permission_rows *rows = &difference->rows;
    const struct planned_list *plan = &difference->planned;

    TRY(store_permissions_load(db, board, whole, &difference->rows));
    for (size_t r = 0, n = 0; r < rows->count || n < plan->count;) {
        int order = r == rows->count ? 1
                    : n == plan->count
                        ? -1
                        : entry_key_compare(&rows->items[r].key, &plan->items[n].key);
        const struct permission_row *row = order <= 0 ? &rows->items[r++] : &no_row;
        const struct planned *planned = order >= 0 ? &plan->items[n++] : &no_plan;
        struct want_change change = {order <= 0 ? row->key : planned->key, planned->want,
                                     order >= 0 && !planned->want.present};

        if (packed_equal(&row->want, &change.want) && row->reserved == change.reserved)
            continue;
        difference->growth += (order >= 0) - (row->want.present || row->reserved || row->inherited);
        if (!ARRAY_PUSH(&difference->changes, change))
            return FAIL_MEMORY(db_error(db));
    }
    return GH_OK;
}

bool difference_changes_profiles(const struct difference *difference)
{
    for (size_t number = 0; number < PROFILE_COUNT; number++)
        if (difference->profiles.slots[number].changed)
            return true;
    return false;
}

void difference_free(struct difference *difference)
{
    if (!difference)
        return;
    profile_table_free(&difference->profiles);
    ARRAY_FREE(&difference->grants);
    ARRAY_FREE(&difference->planned);
    ARRAY_FREE(&difference->rows);
    ARRAY_FREE(&difference->changes);
    free(difference);
}
