/* Whole boards are planned behind the operations' backs, and must never undo one. */
#include <stdlib.h>
#include <unistd.h>

#include "base/text.h"
#include "site/doors/plan/draft.h"
#include "site/doors/plan/plan.h"
#include "site/doors/stored.h"
#include "store/access/calendar.h"
#include "store/access/groups.h"
#include "store/door/board_permissions.h"
#include "store/door/board_profiles.h"
#include "store/doors.h"
#include "support/check.h"

enum {
    TODAY = 21000,
    FIRST_CARD = 1000,
    CARDS = 1500, /* More than a slice. */
    LAST_CARD = FIRST_CARD + CARDS - 1,
    DOOR = 1,
};

struct fixture {
    char folder[32];
    struct store *store;
    struct db *db;
    int64_t board, group, schedule;
    struct draft *draft;
};

static void give_door(struct fixture *f, int64_t schedule)
{
    assert_ok(store_group_set_door(f->db, f->group, (struct door_grant){DOOR, schedule}));
    assert_ok(plan_changes(f->db, TODAY));
}

static void add_people(struct fixture *f)
{
    for (uint32_t number = FIRST_CARD; number <= LAST_CARD; number++) {
        struct person person = {0};
        bool joined = false;
        assert_ok(store_person_save(f->db, &person));
        assert_ok(store_person_join_group(f->db, person.id, f->group, &joined));
        assert_ok(store_card_add(f->db, &(struct card){number, person.id, .terms = OPEN_TERMS}));
    }
    assert_ok(plan_changes(f->db, TODAY));
}

static int set_up(void **state)
{
    struct fixture *f = *state = calloc(1, sizeof *f);
    char path[64];
    struct device_row row = {
        .name = "board", .kind = DOOR_KIND, .address = 40001, .settings = json_object()};
    struct period hours = {PROFILE_EVERY_DAY, 8 * 60, 18 * 60, NO_FIRST_DAY, NO_LAST_DAY};

    assert_non_null(f);
    text_copy(f->folder, sizeof f->folder, "/tmp/gatehouse-XXXXXX");
    assert_non_null(mkdtemp(f->folder));
    text_format(path, sizeof path, "%s/db", f->folder);
    assert_ok(store_open(path, &f->store, &why));
    assert_ok(store_write(f->store, &f->db, &why));
    assert_ok(store_device_save(f->db, &row));
    store_device_row_free(&row);
    f->board = row.id;
    assert_ok(store_door_save(f->db, &(struct door_row){0, f->board, DOOR, "Front"}));
    assert_ok(plan_board_anew(f->db, f->board, TODAY));
    assert_ok(store_catalogue_add(f->db, &store_groups_catalogue, "Staff", &f->group));
    assert_ok(store_schedule_add(f->db, "Days", &f->schedule));
    assert_ok(store_schedule_set_periods(f->db, f->schedule, &(struct period_list){&hours, 1}));
    add_people(f);
    give_door(f, f->schedule);
    assert_ok(draft_make(f->db, f->board, TODAY, &f->draft));
    return 0;
}

static int tear_down(void **state)
{
    struct fixture *f = *state;
    char path[64];

    draft_free(f->draft);
    assert_int_equal(store_finish(f->db, GH_REFUSED), GH_REFUSED);
    store_close(f->store);
    text_format(path, sizeof path, "%s/db", f->folder);
    int failed = unlink(path) | rmdir(f->folder);
    free(f);
    return failed;
}

static bool save_slice(struct fixture *f)
{
    bool over;
    assert_ok(draft_save_slice(f->db, f->draft, &over));
    return over;
}

static bool is_planned(struct fixture *f)
{
    struct board_sync board;
    assert_ok(board_load(f->db, f->board, &board));
    return board.planned_day == TODAY;
}

static int64_t wanted(struct fixture *f)
{
    struct permission_tally tally;
    assert_ok(store_permissions_tally(f->db, f->board, &tally));
    return tally.wanted;
}

static void a_card_that_is_blocked_before_its_slice_stays_off(void **state)
{
    struct fixture *f = *state;
    struct card card;
    struct permission_row row;

    assert_false(save_slice(f));
    assert_false(is_planned(f));
    assert_ok(store_card_get(f->db, LAST_CARD, &card));
    card.blocked = true;
    assert_ok(store_card_update(f->db, &card));
    assert_ok(plan_changes(f->db, TODAY));
    assert_true(save_slice(f));
    assert_true(is_planned(f));
    assert_int_equal(wanted(f), CARDS - 1);
    assert_ok(store_permission_get(f->db, f->board, (struct entry_key){LAST_CARD, DOOR}, &row));
    assert_false(row.want.present);
}

static void a_larger_change_makes_the_draft_useless(void **state)
{
    struct fixture *f = *state;

    give_door(f, 0);
    assert_true(save_slice(f));
    assert_false(is_planned(f));
    assert_int_equal(wanted(f), 0);
}

static void a_holiday_plans_profiles_and_no_card(void **state)
{
    struct fixture *f = *state;
    struct named_holiday holiday = {.days = {TODAY + 9, TODAY + 9, DAY_HOLIDAY}};
    int64_t profiles;

    while (!save_slice(f))
        continue;
    assert_ok(store_holiday_save(f->db, &holiday));
    assert_ok(plan_changes(f->db, TODAY));
    assert_true(is_planned(f));
    assert_ok(store_profiles_count(f->db, f->board, &profiles));
    assert_int_equal(profiles, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_card_that_is_blocked_before_its_slice_stays_off, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(a_larger_change_makes_the_draft_useless, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_holiday_plans_profiles_and_no_card, set_up, tear_down),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
