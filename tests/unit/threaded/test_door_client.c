/* The library's door calls that no command of the program uses, against a simulated board. */
#include <gatehouse/door.h>

#include "sim/sim.h"
#include "support/check.h"
#include "util/json.h"

enum {
    SERIAL = 60001,
    PATIENCE_MS = 30000,
};

static void records_are_counted_and_deleted_through_an_address(void **state)
{
    (void)state;
    struct sim *sim;
    json_t *added;
    gh_link *link;
    gh_door *board;
    gh_door_record records[2];
    gh_door_address addresses[2];
    gh_door_status oldest;
    uint32_t count;

    assert_ok(sim_start(&(struct sim_config){1, "UTC"}, &sim, &why));
    assert_ok(sim_runf(sim, &added, &why, "add door serial=%d", SERIAL));
    assert_ok(sim_run(sim, "fill 10 card=10100001", NULL, &why));
    assert_ok(gh_link_new(member_text(added, "link"), NULL, &link, &why));
    gh_link_set_timeout(link, PATIENCE_MS);
    assert_ok(gh_door_new(link, SERIAL, GH_DOOR_AUTO, &board, &why));

    assert_ok(gh_door_read_pair(board, 4, records, addresses, &why));
    assert_ok(gh_door_delete_records_through(board, addresses[0], &why));
    assert_ok(gh_door_count_records(board, &count, &why));
    assert_int_equal(count, 6);
    assert_ok(gh_door_get_status(board, 1, &oldest, &why));
    assert_true(gh_door_record_equal(&oldest.record, &records[1]));

    gh_door_free(board);
    gh_link_free(link);
    json_decref(added);
    sim_stop(sim);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(records_are_counted_and_deleted_through_an_address),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
