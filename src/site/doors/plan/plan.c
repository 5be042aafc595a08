#include "site/doors/plan/plan.h"

#include <inttypes.h>
#include <stdlib.h>

#include "site/doors/plan/difference.h"
#include "site/doors/stored.h"
#include "store/access/calendar.h"
#include "store/door/board_profiles.h"

enum {
    MOST_CARDS_PRIORITIZED = 20,
    MOST_ENTRIES_AT_ONCE = 4000, /* Changed cards times doors. Workers plan anything larger. */
    LARGEST_USEFUL_SAMPLE = 2000,
};

struct planning {
    struct db *db;
    struct calendar calendar;
    struct rule_book rules;
    int64_t changed_cards;
    bool too_many_cards;
    bool scope_chosen;
    /* The cards from which a board's rules and its need for room are worked out. */
    enum card_scope scope;
};

static gh_status begin(struct planning *p, struct db *db, int32_t today)
{
    *p = (struct planning){db, .rules = {&p->calendar, today}};
    return store_calendar_load(db, &p->calendar);
}

static gh_status end(struct planning *p, gh_status status)
{
    rule_book_free(&p->rules);
    calendar_free(&p->calendar);
    return status;
}

static gh_status check_room(struct db *db, const struct board_sync *board, int64_t needed)
{
    if (needed <= board->limits.entries)
        return GH_OK;
    if (board->limits.entry_form == ENTRY_PER_CARD)
        return FAIL(db_error(db), GH_LIMIT,
                    "this would take %" PRId64 " cards, and the board holds %d", needed,
                    (int)board->limits.entries);
    return FAIL(db_error(db), GH_LIMIT,
                "this would take %" PRId64 " permissions, one for each card and door, and the "
                "board holds %d",
                needed, (int)board->limits.entries);
}

/* Sampling reads every card of the site, which costs more than reading one board's cards. */
static void expect_one_board(struct planning *p)
{
    p->scope = CARDS_ALL;
    p->scope_chosen = true;
}

/* Where most cards have doors of their own, a sample is no smaller than a board's own cards. */
static gh_status choose_scope(struct planning *p)
{
    int64_t count;

    if (p->scope_chosen)
        return GH_OK;
    TRY(store_cards_sample(p->db, p->rules.today, &count));
    p->scope_chosen = true;
    p->scope = count <= LARGEST_USEFUL_SAMPLE ? CARDS_SAMPLED : CARDS_ALL;
    return GH_OK;
}

/*
 * Plans the board's profiles, and leaves its permissions to the worker. `room` is the number of
 * entries that they need.
 */
static gh_status defer_to_worker(struct planning *p, struct board_sync *board, int64_t *room)
{
    struct permission_edit edit = {p->db, board->device_id};
    struct difference *plan;

    TRY(choose_scope(p));

    gh_status status = difference_plan(p->db, board, &p->rules, p->scope, &plan);
    if (status == GH_OK) {
        *room = plan->planned.room;
        board->has_empty_rule = plan->planned.has_empty_rule;
        status = store_profiles_save(p->db, board->device_id, &plan->profiles);
    }
    difference_free(plan);
    TRY(status);
    TRY(store_permissions_end(&edit, store_permissions_release_governed(&edit, board, true)));
    db_touch(p->db, TOPIC_ACCESS);
    board->planned_day = NOT_PLANNED;
    board->plan_version++;
    return GH_OK;
}

/* A board that is over its limit already may still lose cards. */
static gh_status defer_within_room(struct planning *p, struct board_sync *board, bool grown)
{
    struct permission_tally tally;
    int64_t room;

    TRY(defer_to_worker(p, board, &room));
    TRY(store_permissions_tally(p->db, board->device_id, &tally));
    grown |= room > tally.wanted + tally.reserved;
    return grown ? check_room(p->db, board, room + tally.inherited) : GH_OK;
}

/* Leaves `done` false if some card's permissions must change too. */
static gh_status plan_calendar(struct planning *p, struct board_sync *board, bool *done)
{
    struct plan_request request = {&p->rules, board->limits};
    struct profile_table *table = calloc(1, sizeof *table);

    if (!table)
        return FAIL_MEMORY(db_error(p->db));

    gh_status status = store_profiles_load(p->db, board->device_id, table);
    if (status == GH_OK && !board->has_empty_rule)
        status = board_plan_calendar(&request, table, done, db_error(p->db));
    if (status == GH_OK && *done)
        status = store_profiles_save(p->db, board->device_id, table);
    profile_table_free(table);
    free(table);
    board->plan_version++;
    return status;
}

/*
 * Reading a new board may take half an hour, and the deletion of a blocked card cannot wait so
 * long.
 */
static gh_status prioritize(struct permission_edit *edit, const struct board_sync *board,
                            struct entry_key key)
{
    bool suspected = false;

    if (!board->serial)
        TRY(store_card_is_stopped(edit->db, key.card, &suspected));
    if (board->limits.entry_form == ENTRY_PER_CARD && !board->serial)
        key.door = 0;
    return store_permission_prioritize(edit, key, suspected);
}

static gh_status save_cards(const struct planning *p, struct permission_edit *edit,
                            const struct board_sync *board, const struct difference *plan)
{
    bool hurried = p->changed_cards <= MOST_CARDS_PRIORITIZED;

    for (size_t i = 0; i < plan->changes.count; i++) {
        const struct want_change *change = &plan->changes.items[i];

        TRY(store_permission_set_want(edit, change->key, &change->want, change->reserved));
    }
    TRY(store_permissions_release_governed(edit, board, false));
    for (size_t i = 0; hurried && i < plan->rows.count; i++)
        TRY(prioritize(edit, board, plan->rows.items[i].key));
    for (size_t i = 0; hurried && !board->serial && i < plan->grants.count; i++)
        TRY(prioritize(edit, board, plan->grants.items[i].key));
    return store_profiles_save(p->db, board->device_id, &plan->profiles);
}

static gh_status plan_changed_cards(struct planning *p, struct board_sync *board, int64_t *growth)
{
    struct permission_edit edit = {p->db, board->device_id};
    struct difference *plan;
    gh_status status = difference_plan(p->db, board, &p->rules, CARDS_CHANGED, &plan);

    if (status == GH_OK)
        status = difference_compare(p->db, board, false, plan);
    if (status == GH_OK) {
        status = store_permissions_end(&edit, save_cards(p, &edit, board, plan));
        *growth = plan->growth;
        board->has_empty_rule |= plan->planned.has_empty_rule;
        board->plan_version += plan->planned.has_empty_rule || difference_changes_profiles(plan);
    }
    difference_free(plan);
    return status;
}

static gh_status follow_cards(struct planning *p, struct board_sync *board)
{
    struct permission_tally tally;
    int64_t growth = 0;
    gh_status status = plan_changed_cards(p, board, &growth);

    if (status == GH_LIMIT) { /* Only planning all cards can free unused profiles. */
        TRY(defer_within_room(p, board, false));
        status = plan_changed_cards(p, board, &growth);
    }
    if (status != GH_OK || growth <= 0)
        return status;
    if (board->planned_day == NOT_PLANNED) /* The tally lags behind an earlier change. */
        return defer_within_room(p, board, true);
    TRY(store_permissions_tally(p->db, board->device_id, &tally));
    return check_room(p->db, board, tally.wanted + tally.reserved + tally.inherited);
}

static gh_status follow_changes(struct planning *p, int64_t device_id)
{
    struct board_sync board;

    TRY(board_load(p->db, device_id, &board));

    int64_t version = board.plan_version;
    bool profiles_suffice = board.change == BOARD_UNCHANGED;
    if (board.change == BOARD_NEW_CALENDAR)
        TRY(plan_calendar(p, &board, &profiles_suffice));
    if (!profiles_suffice || p->too_many_cards)
        TRY(defer_within_room(p, &board, false));
    if (p->changed_cards > 0 && !p->too_many_cards)
        TRY(follow_cards(p, &board));
    board.change = BOARD_UNCHANGED;
    return board.plan_version == version ? GH_OK : store_board_save(p->db, &board);
}

static gh_status name_the_board(struct db *db, int64_t device_id)
{
    struct device_row row;

    TRY(store_device_get(db, device_id, &row));
    gh_error_prefix(db_error(db), "%s", row.name);
    store_device_row_free(&row);
    return GH_LIMIT;
}

static gh_status plan_boards(struct planning *p, struct id_list *boards)
{
    int64_t doors, changed_boards;

    TRY(store_board_ids(p->db, boards));
    TRY(store_door_count(p->db, &doors));
    TRY(store_changed_cards_complete(p->db, &p->changed_cards));
    p->too_many_cards = p->changed_cards > MOST_CARDS_PRIORITIZED &&
                        p->changed_cards * doors > MOST_ENTRIES_AT_ONCE;
    TRY(store_boards_count_changed(p->db, &changed_boards));
    if (boards->count == 1 || (changed_boards == 1 && p->changed_cards == 0))
        expect_one_board(p);
    for (size_t i = 0; i < boards->count; i++) {
        gh_status status = follow_changes(p, boards->items[i]);

        TRY(status == GH_LIMIT ? name_the_board(p->db, boards->items[i]) : status);
    }
    return store_changed_cards_finish(p->db, !p->too_many_cards);
}

gh_status plan_changes(struct db *db, int32_t today)
{
    struct planning planning;
    struct id_list boards = {0};
    gh_status status = begin(&planning, db, today);

    if (status == GH_OK)
        status = plan_boards(&planning, &boards);
    ARRAY_FREE(&boards);
    return end(&planning, status);
}

static gh_status plan_one_board(struct planning *p, int64_t device_id)
{
    struct board_sync board;
    int64_t room;

    expect_one_board(p);
    TRY(board_load(p->db, device_id, &board));
    TRY(defer_to_worker(p, &board, &room));
    return store_board_save(p->db, &board);
}

gh_status plan_board_anew(struct db *db, int64_t device_id, int32_t today)
{
    struct planning planning;
    gh_status status = begin(&planning, db, today);

    return end(&planning, status == GH_OK ? plan_one_board(&planning, device_id) : status);
}
