/* The scheduler on a bus whose clock is a number: every step takes one exchange, or a time-out. */
#include "site/fleet/worker.h"
#include "support/check.h"
#include "util/clock.h"

enum {
    BOARDS = 3,
    EXCHANGE_MS = 71,
    TIMEOUT_MS = 571,
    MINUTE_MS = 60000,
};

enum {
    POLL,
    REVOKE,
    LOAD,
    AUDIT,
    DUTIES
};

static const struct duty duties[DUTIES] = {
    [POLL] = {.priority = PRIORITY_POLL, .interval_ms = 200, .probe = true},
    [REVOKE] = {.priority = PRIORITY_REVOKE},
    [LOAD] = {.priority = PRIORITY_BULK},
    [AUDIT] = {.priority = PRIORITY_AUDIT},
};

static struct bus {
    struct worker worker;
    struct member members[BOARDS];
    struct task tasks[BOARDS][DUTIES];
    unsigned replies_to_lose[BOARDS];
    bool endless[BOARDS][DUTIES];
    int64_t now_ms, spent_ms[BOARDS][DUTIES];
} bus;

static void step(void)
{
    int64_t next_ms, began_ms = bus.now_ms;
    struct task *task = schedule_pick(&bus.worker, began_ms, &next_ms);
    if (!task) {
        bus.now_ms = next_ms;
        return;
    }
    ptrdiff_t board = task->member - bus.members, duty = task->duty - duties;
    bool lost = bus.replies_to_lose[board] > 0;
    bus.replies_to_lose[board] -= lost;
    schedule_begin(task);
    bus.now_ms += lost ? TIMEOUT_MS : EXCHANGE_MS;
    bus.spent_ms[board][duty] += bus.now_ms - began_ms;
    if (bus.endless[board][duty])
        task->due_ms = bus.now_ms;
    schedule_end(task, lost ? GH_TIMEOUT : GH_OK, &(gh_error){.message = "no answer"}, began_ms,
                 bus.now_ms);
}

static void run_for(int64_t ms)
{
    for (int64_t end_ms = bus.now_ms + ms; bus.now_ms < end_ms;)
        step();
}

static int settled_bus(void **state)
{
    (void)state;
    bus = (struct bus){.worker.members = bus.members};
    for (int board = 0; board < BOARDS; board++) {
        struct member *member = &bus.members[board];
        *member =
            (struct member){.worker = &bus.worker, .items = bus.tasks[board], .count = DUTIES};
        member->next = board + 1 < BOARDS ? member + 1 : NULL;
        member->probe = &bus.tasks[board][POLL];
        for (int duty = 0; duty < DUTIES; duty++)
            bus.tasks[board][duty] = (struct task){&duties[duty], member};
    }
    run_for(MINUTE_MS);
    return 0;
}

static void start_endless(int board, int duty)
{
    bus.endless[board][duty] = true;
    bus.tasks[board][duty].due_ms = bus.now_ms;
}

/* In hundredths of the next ten minutes. */
static int64_t share_of(int board, int duty)
{
    int64_t before_ms = bus.spent_ms[board][duty];
    run_for(10 * MINUTE_MS);
    return (bus.spent_ms[board][duty] - before_ms) * 100 / (10 * MINUTE_MS);
}

static void a_few_lost_replies_are_no_outage(void **state)
{
    (void)state;
    for (bus.replies_to_lose[1] = 3; bus.replies_to_lose[1] > 0;) {
        step();
        assert_int_equal(bus.members[1].presence, PRESENCE_ONLINE);
    }
}

static void a_dead_board_takes_under_a_tenth_and_comes_back(void **state)
{
    (void)state;
    bus.replies_to_lose[1] = UINT32_MAX;
    run_for(10000);
    assert_int_equal(bus.members[1].presence, PRESENCE_OFFLINE);
    assert_in_range(share_of(1, POLL), 1, 9);
    bus.replies_to_lose[1] = 0;
    run_for(10000);
    assert_int_equal(bus.members[1].presence, PRESENCE_ONLINE);
}

static void a_load_takes_most_of_the_line_and_starves_nothing(void **state)
{
    (void)state;
    start_endless(0, LOAD);
    start_endless(2, AUDIT);
    assert_in_range(share_of(0, LOAD), 85, 95);
    assert_true(share_of(1, POLL) >= 2);
    int64_t audited_ms = bus.spent_ms[2][AUDIT];
    run_for(MINUTE_MS);
    assert_true(bus.spent_ms[2][AUDIT] > audited_ms);
}

static void a_revocation_goes_next_during_a_load(void **state)
{
    (void)state;
    start_endless(0, LOAD);
    for (int round = 0; round < 50; round++) {
        run_for(1000 + 37 * round);
        int64_t next_ms;
        bus.tasks[1][REVOKE].due_ms = bus.now_ms;
        assert_ptr_equal(schedule_pick(&bus.worker, bus.now_ms, &next_ms), &bus.tasks[1][REVOKE]);
    }
}

static void the_steps_of_a_revocation_follow_each_other(void **state)
{
    (void)state;
    start_endless(0, LOAD);
    start_endless(2, AUDIT);
    for (int round = 0; round < 50; round++) {
        run_for(3000 + 37 * round);
        int64_t before_ms = bus.spent_ms[1][REVOKE];
        start_endless(1, REVOKE);
        run_for(3 * EXCHANGE_MS);
        assert_int_equal(bus.spent_ms[1][REVOKE] - before_ms, 3 * EXCHANGE_MS);
        bus.endless[1][REVOKE] = false;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_few_lost_replies_are_no_outage, settled_bus),
        cmocka_unit_test_setup(a_dead_board_takes_under_a_tenth_and_comes_back, settled_bus),
        cmocka_unit_test_setup(a_load_takes_most_of_the_line_and_starves_nothing, settled_bus),
        cmocka_unit_test_setup(a_revocation_goes_next_during_a_load, settled_bus),
        cmocka_unit_test_setup(the_steps_of_a_revocation_follow_each_other, settled_bus),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
