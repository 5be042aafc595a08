/* The car park on a real store: a controller's records in every order, and a wallet at the exit. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "site/parking/bill.h"
#include "site/parking/gate.h"
#include "site/parking/lane_port.h"
#include "store/desk/ledger.h"
#include "store/parking/lanes.h"
#include "store/sql/db.h"
#include "support/check.h"
#include "util/rng.h"

enum {
    NOON = 1800014400,
    HOUR = 3600,
    DEVICE = 1,
    HELD_CARD = 5001,
    MOST_RECORDS = 8,
    SUMMARY_SIZE = 512,
};

static char folder[] = "/tmp/gatehouse-car-park-XXXXXX", path[64];
static struct store *store;
static struct db *db;

static const char one_device[] =
    "INSERT INTO devices (id, name, kind, link, bus, address, settings)"
    " VALUES (1, 'gate', 'tcc202', 'x', 'x', 1, '{}')";
static const char hourly_tariff[] =
    "INSERT INTO tariff_versions VALUES (1, 't', '{\"grace_days\":2,\"periods\":[{\"steps\":"
    "[{\"unit_minutes\":60,\"price\":500}]}]}')";
static const char *const furniture[] = {
    one_device,
    hourly_tariff,
    "INSERT INTO tariffs VALUES (1, 't', '', 1)",
    "INSERT INTO lots VALUES (1, 'lot', 10, 0, 1, 1, 7)",
    "INSERT INTO people (id, name) VALUES (1, 'Sample Person 01')",
    "INSERT INTO cards (number, low24, person_id) VALUES (5001, 5001, 1), (5002, 5002, 1)",
};

static int open_store(void **state)
{
    assert_non_null(mkdtemp(folder));
    text_format(path, sizeof path, "%s/site.db", folder);
    assert_ok(store_open(path, &store, &why));
    assert_ok(store_write(store, &db, &why));
    for (size_t i = 0; i < COUNT_OF(furniture); i++)
        assert_ok(db_exec(db, SQL(furniture[i])));
    struct lane_row in = {0, 1, DEVICE, "in", 0};
    struct lane_row out = {0, 1, DEVICE, "out", 1, .config.exit = true};
    assert_ok(store_lane_save(db, &in));
    assert_ok(store_lane_save(db, &out));
    assert_ok(db_exec(db, SQL("SAVEPOINT furnished")));
    (void)state;
    return 0;
}

static int start_afresh(void **state)
{
    assert_ok(db_exec(db, SQL("ROLLBACK TO furnished")));
    (void)state;
    return 0;
}

static int close_store(void **state)
{
    assert_ok(store_finish(db, GH_OK));
    store_close(store);
    (void)state;
    return unlink(path) | rmdir(folder);
}

/* A letter an hour: i an entry, o an exit, c an exit that claims the hour before as its entry. */
static void apply(const char *timeline, size_t hour)
{
    uint8_t raw = (uint8_t)hour;
    int64_t time = NOON + (int64_t)hour * HOUR;
    struct lane_record record = {RECORD_ENTRY, .card = 777, .entered = time, .raw = &raw, 1};
    if (timeline[hour] != 'i')
        record = (struct lane_record){RECORD_EXIT,
                                      false,
                                      777,
                                      timeline[hour] == 'c' ? time - HOUR : 0,
                                      time,
                                      100 * ((int64_t)hour + 1),
                                      "",
                                      &raw,
                                      1};
    if (timeline[hour] != '-')
        assert_ok(lane_record_apply(db, DEVICE, &record, time));
}

/* Each stay as ENTRY-EXIT, with what was paid and its open exceptions; then the lot's count. */
static const char *summarise(char summary[SUMMARY_SIZE])
{
    assert_ok(db_get_text(
        db, summary, SUMMARY_SIZE,
        SQL("SELECT group_concat(line, ' ') || ' =' || (SELECT inside FROM lots) FROM (SELECT"
            " coalesce((entered_at - ?1) / 3600, '') || '-' || coalesce((left_at - ?1) / 3600, '')"
            " || coalesce((SELECT '$' || sum(amount) FROM parking_ledger WHERE stay_id = s.id), '')"
            " || coalesce((SELECT '!' || group_concat(kind || coalesce(amount, ''))"
            " FROM (SELECT * FROM parking_exceptions WHERE stay_id = s.id AND open ORDER BY "
            "kind)), '') AS line FROM stays s"
            " ORDER BY coalesce(entered_at, left_at))",
            db_int(NOON))));
    return summary;
}

static const char *apply_shuffled(const char *timeline, struct rng *rng, char summary[SUMMARY_SIZE])
{
    size_t order[MOST_RECORDS] = {0}, count = strlen(timeline);
    start_afresh(NULL);
    for (size_t i = 0; i < count; i++) {
        size_t place = rng ? rng_below(rng, (uint32_t)i + 1) : i;
        order[i] = order[place];
        order[place] = i;
    }
    for (size_t i = 0; i < count; i++)
        apply(timeline, order[i]);
    apply(timeline, order[0]);
    return summarise(summary);
}

static void records_become_stays_and_payments_once(void **state)
{
    static const char *const cases[][2] = {
        {"io", "0-1$200!unpaid300 =0"},
        {"-ioicio", "1-2$300!unpaid200 3-4$500 5-6$700!overpaid200 =0"},
        {"ioi", "0-1$200!unpaid300 2- =1"},
        {"iio", "0-!no_exit 1-2$300!unpaid200 =0"},
        {"ioo", "0-1$200!unpaid300 -2$300!no_entry =0"},
        {"oi", "-0$100!no_entry 1- =1"},
        {"i--c", "0-!no_exit -3$400!no_entry =0"},
    };
    char summary[SUMMARY_SIZE];
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(apply_shuffled(cases[i][0], NULL, summary), cases[i][1]);
    (void)state;
}

static void the_order_of_records_makes_no_difference(void **state)
{
    struct rng rng = {5};
    char timeline[MOST_RECORDS] = "", in_order[SUMMARY_SIZE], shuffled[SUMMARY_SIZE];
    for (unsigned trial = 0; trial < 60; trial++) {
        for (size_t i = 0; i < MOST_RECORDS - 1; i++)
            timeline[i] = "iiooc-"[rng_below(&rng, 6)];
        apply_shuffled(timeline, NULL, in_order);
        for (unsigned again = 0; again < 5; again++)
            if (!text_equal(apply_shuffled(timeline, &rng, shuffled), in_order))
                fail_msg("%s: '%s' in order, but '%s' shuffled", timeline, in_order, shuffled);
    }
    (void)state;
}

static void a_controller_holds_passes_with_their_grace_and_visitors_cards(void **state)
{
    assert_ok(db_exec(db, SQL("INSERT INTO passes (card, kind, lot_id, reserved, last_day,"
                              " monthly_fee) VALUES (5001, 'monthly', 1, 0, 20900, 0),"
                              " (5002, 'free', NULL, 0, NULL, 0)")));
    assert_ok(db_exec(db, SQL("UPDATE cards SET blocked = 1 WHERE number = 5002")));
    assert_ok(db_exec(db, SQL("INSERT INTO visitor_cards VALUES (7000, 7000, 'valid'),"
                              " (7001, 7001, 'lost')")));
    struct lane_holding holding;
    assert_ok(lane_holding_read(db, DEVICE, 100, &holding));
    assert_int_equal(holding.cards.count, 2);
    assert_int_equal(gh_date_to_days(holding.cards.items[0].to), 20902);
    assert_int_equal(holding.cards.items[1].number, 7000);
    assert_int_equal(holding.cards.items[1].to.year, 0);
    assert_true(holding.has_entry && holding.has_exit && holding.has_table);
    lane_holding_free(&holding);
    (void)state;
}

static void open_a_wallet(int64_t balance)
{
    struct wallet_entry opened;
    assert_ok(db_exec(db, SQL("INSERT INTO passes (card, kind, reserved, monthly_fee)"
                              " VALUES (5001, 'stored_value', 0, 0)")));
    assert_ok(store_wallet_add(db, &(struct wallet){HELD_CARD, .sector = 1}));
    assert_ok(store_wallet_open(db, &(struct wallet_request){"k", HELD_CARD, balance, NOON, "x"},
                                &opened));
}

/* The card enters at noon, and is then shown at the exit. */
static struct lane_verdict park_on_a_wallet(int64_t balance, int64_t hours)
{
    struct lane_row lane;
    struct lane_verdict verdict;
    open_a_wallet(balance);
    struct gate gate = {db, NOON, &lane, &lane.memory};
    assert_ok(store_lane_named(db, "in", &lane));
    assert_ok(gate_entry_card(&gate, HELD_CARD, false, &verdict));
    assert_int_equal(verdict.outcome, VERDICT_ADMIT);
    gate.now += hours * HOUR;
    assert_ok(store_lane_named(db, "out", &lane));
    assert_ok(gate_exit_card(&gate, HELD_CARD, &verdict));
    return verdict;
}

static int64_t balance(void)
{
    int64_t amount;
    assert_ok(bill_wallet_funds(db, HELD_CARD, &amount));
    return amount;
}

static void a_wallet_pays_at_the_exit_and_gets_its_correction(void **state)
{
    struct lane_verdict verdict = park_on_a_wallet(1200, 2);
    assert_true(verdict.outcome == VERDICT_ADMIT && !verdict.collect);
    assert_true(verdict.words.message == SAY_CHARGED && verdict.words.amount == 1000);
    assert_int_equal(balance(), 200);

    struct ledger_entry back = {0,    NOON,          ENTRY_CORRECTION, PAY_WALLET,
                                -300, .corrects = 1, HELD_CARD};
    assert_ok(bill_post_entry(db, &back));
    assert_int_equal(balance(), 500);
    (void)state;
}

static void a_wallet_that_is_short_is_left_alone(void **state)
{
    struct lane_verdict verdict = park_on_a_wallet(1200, 3);
    assert_true(verdict.outcome == VERDICT_HOLD && verdict.words.message == SAY_BALANCE_LOW);
    assert_int_equal(balance(), 1200);
    (void)state;
}

static void a_wallet_pays_for_what_a_controller_let_out_free(void **state)
{
    /* The first exit comes before its entry, and the second stay is more than is left. */
    static const uint8_t hours[] = {2, 0, 3, 4};
    char summary[SUMMARY_SIZE];
    open_a_wallet(1200);
    for (size_t i = 0; i < COUNT_OF(hours); i++) {
        int64_t time = NOON + (int64_t)hours[i] * HOUR;
        struct lane_record record = {RECORD_ENTRY, false, HELD_CARD, time, .raw = &hours[i], 1};
        if (hours[i] == 2 || hours[i] == 4)
            record =
                (struct lane_record){RECORD_EXIT, false, HELD_CARD, 0, time, .raw = &hours[i], 1};
        assert_ok(lane_record_apply(db, DEVICE, &record, time));
    }
    assert_string_equal(summarise(summary), "0-2$1000 3-4!unpaid500 =0");
    assert_int_equal(balance(), 200);
    (void)state;
}

static void an_exit_with_no_time_charges_no_wallet(void **state)
{
    char summary[SUMMARY_SIZE];
    struct lane_record in = {RECORD_ENTRY, false, HELD_CARD, NOON, .raw = (const uint8_t *)"i", 1};
    struct lane_record out = {RECORD_EXIT, false, HELD_CARD, .raw = (const uint8_t *)"o", 1};
    open_a_wallet(1200);
    assert_ok(lane_record_apply(db, DEVICE, &in, NOON));
    assert_ok(lane_record_apply(db, DEVICE, &out, NOON + 2 * HOUR));
    assert_string_equal(summarise(summary), "0-2!length_in_doubt1000,unpaid1000 =0");
    assert_int_equal(balance(), 1200);
    (void)state;
}

static void a_fee_at_the_edge_of_an_hour_is_the_controller_s_to_round(void **state)
{
    char summary[SUMMARY_SIZE];
    struct lane_record in = {RECORD_ENTRY, false, 777, NOON, .raw = (const uint8_t *)"i", 1};
    struct lane_record out = {
        RECORD_EXIT, false, 777, NOON, NOON + HOUR + 20, 1000, .raw = (const uint8_t *)"o", 1};
    assert_ok(lane_record_apply(db, DEVICE, &in, NOON));
    assert_ok(lane_record_apply(db, DEVICE, &out, out.left));
    assert_string_equal(summarise(summary), "0-1$1000 =0");
    (void)state;
}

static void cash_in_a_record_with_no_card_is_booked_and_listed(void **state)
{
    int64_t booked, listed;
    struct lane_record out = {RECORD_EXIT, .left = NOON, 700, .raw = (const uint8_t *)"o", 1};
    assert_ok(lane_record_apply(db, DEVICE, &out, NOON));
    assert_ok(db_get_int(db, &booked, SQL("SELECT sum(amount) FROM parking_ledger")));
    assert_ok(db_get_int(db, &listed,
                         SQL("SELECT amount FROM parking_exceptions"
                             " WHERE kind = 'cash_without_shift'")));
    assert_int_equal(booked, 700);
    assert_int_equal(listed, 700);
    (void)state;
}

static void the_ledger_only_grows(void **state)
{
    park_on_a_wallet(1200, 1);
    assert_fails(db_exec(db, SQL("UPDATE parking_ledger SET amount = 1")), GH_CONFLICT, "ledger");
    assert_fails(db_exec(db, SQL("DELETE FROM parking_ledger")), GH_CONFLICT, "ledger");
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(records_become_stays_and_payments_once, start_afresh),
        cmocka_unit_test_setup(the_order_of_records_makes_no_difference, start_afresh),
        cmocka_unit_test_setup(a_controller_holds_passes_with_their_grace_and_visitors_cards,
                               start_afresh),
        cmocka_unit_test_setup(a_wallet_pays_at_the_exit_and_gets_its_correction, start_afresh),
        cmocka_unit_test_setup(a_wallet_that_is_short_is_left_alone, start_afresh),
        cmocka_unit_test_setup(a_wallet_pays_for_what_a_controller_let_out_free, start_afresh),
        cmocka_unit_test_setup(an_exit_with_no_time_charges_no_wallet, start_afresh),
        cmocka_unit_test_setup(a_fee_at_the_edge_of_an_hour_is_the_controller_s_to_round,
                               start_afresh),
        cmocka_unit_test_setup(cash_in_a_record_with_no_card_is_booked_and_listed, start_afresh),
        cmocka_unit_test_setup(the_ledger_only_grows, start_afresh),
    };
    return cmocka_run_group_tests(tests, open_store, close_store);
}
