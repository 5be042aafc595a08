/* gatehouse tcc202: a controller's records and its status. */
#include <stdio.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/device.h"
#include "cli/tcc202/session.h"
#include "cli/terminal.h"

static json_t *time_json(gh_datetime time)
{
    char text[GH_DATETIME_TEXT_SIZE];
    return gh_datetime_valid(time) ? json_string(gh_datetime_format(time, text)) : json_null();
}

static gh_status count_records(struct cli *cli, gh_tcc202 *controller)
{
    unsigned count;
    TRY(gh_tcc202_count_records(controller, &count, cli->err));
    return cli_print(cli, json_pack("{si}", "records", (int)count));
}

/* The one-way firmware has no direction byte, so the user's word comes first, then the times. */
static const char *way_of(const struct cli *cli, const gh_tcc202_record *record)
{
    const char *serves = cli_text(cli, "serves"), *firmware = cli_text(cli, "firmware");
    if (serves && !text_equal(serves, "both"))
        return serves;
    gh_tcc202_way way = gh_tcc202_way_of(record);
    if (!serves && !text_equal(firmware, "two_way") && way != GH_TCC202_WAY_UNKNOWN)
        return way == GH_TCC202_WAY_EXIT ? "exit" : "entry";
    if (text_equal(firmware, "one_way"))
        return NULL;
    return record->exit ? "exit" : "entry";
}

static json_t *record_json(const struct cli *cli, const uint8_t *raw, gh_datetime now)
{
    gh_tcc202_record record;
    char plate[GH_TCC202_PLATE_TEXT_SIZE], hex[2 * GH_TCC202_RECORD_SIZE + 1];
    gh_tcc202_decode_record(raw, now, &record);
    gh_tcc202_plate_format(record.plate, plate);
    return json_pack(
        "{ss? so ss si so so si so ss? ss}", "way", way_of(cli, &record), "card",
        tcc202_card_json(record.card), "class",
        gh_tcc202_name_of(gh_tcc202_classes, gh_tcc202_class_of(record.type)), "type", record.type,
        "entered", time_json(record.entered), "left", time_json(record.left), "fee", record.fee,
        "balance", record.balance < 0 ? json_null() : json_integer(record.balance), "plate",
        *plate ? plate : NULL, "raw", hex_format(raw, GH_TCC202_RECORD_SIZE, hex, sizeof hex));
}

/* A record is acknowledged only after it has been written out, since the controller then forgets
 * it. */
static gh_status acknowledge(struct cli *cli, gh_tcc202 *controller)
{
    if (fflush(stdout) != 0)
        return FAIL(cli->err, GH_STORAGE, "cannot write a record, so no more were taken");
    gh_tcc202_set_ack(controller, (gh_tcc202_ack)cli_choice(cli, "acknowledge"));
    return gh_tcc202_acknowledge(controller, cli->err);
}

static gh_status poll_once(struct cli *cli, gh_tcc202 *controller)
{
    gh_datetime now;
    gh_tcc202_polled polled;
    TRY(cli_time_or_now(cli, &now));
    TRY(gh_tcc202_poll(controller, &polled, cli->err));
    const gh_tcc202_state *state = &polled.state;
    TRY(cli_print(
        cli, json_pack("{sb sb sb s[bbb] sb sb sb sb sb so}", "car_on_loop", state->car_on_loop,
                       "barrier_up", state->barrier_up, "barrier_down", state->barrier_down,
                       "dispenser", state->dispenser[0], state->dispenser[1], state->dispenser[2],
                       "extra_a", state->extra_a, "extra_b", state->extra_b, "collector_full",
                       state->collector_full, "close_timed_out", state->close_timed_out,
                       "memory_fault", state->memory_fault, "record",
                       polled.has_record ? record_json(cli, polled.record, now) : json_null())));
    return acknowledge(cli, controller);
}

static gh_status take_each_record(struct cli *cli, gh_tcc202 *controller, struct cli_table *table)
{
    gh_datetime now;
    TRY(cli_time_or_now(cli, &now));
    cli_catch_interrupts();
    while (!cli_interrupted()) {
        gh_tcc202_polled polled;
        unsigned count;
        TRY(gh_tcc202_count_records(controller, &count, cli->err));
        TRY(gh_tcc202_poll(controller, &polled, cli->err));
        if (!polled.has_record)
            break;
        if (!gh_tcc202_is_repeat(controller))
            TRY(cli_table_add(table, record_json(cli, polled.record, now)));
        TRY(acknowledge(cli, controller));
    }
    return GH_OK;
}

static gh_status take_records(struct cli *cli, gh_tcc202 *controller)
{
    TRY(cli_confirm(cli, "Take every record off controller %u? It keeps no copy.",
                    cli_unsigned(cli, "address")));
    struct cli_table table = {cli, "way:5 card:11 class:12 entered:19 left:19 fee:4 balance plate",
                              .live = true};
    gh_status status = take_each_record(cli, controller, &table);
    cli_table_end(&table);
    gh_tcc202_ack found = gh_tcc202_known_ack(controller);
    if (found != cli_choice(cli, "acknowledge"))
        cli_say(cli, "this controller wants each record acknowledged, as by --acknowledge %s",
                gh_tcc202_name_of(gh_tcc202_ack_names(), found));
    return status;
}

/* clang-format off */
#define RECORD_OPTIONS                                                                             \
    {"serves", OPTION_CHOICE, "LANE", "The controller's lane, which gives each record its way. "   \
     "Unless given, a record's times tell.", .choices = CLI_STRINGS("entry", "exit", "both")},     \
    {"acknowledge", OPTION_CHOICE, "HOW", "What the controller wants before it forgets a record.", \
     .choices = CLI_STRINGS("auto", "none", "byte", "frame"), .fallback = "auto"}
/* clang-format on */

static const struct command commands[] = {
    {"tcc202 count-records", "Count the records that wait to be taken.", tcc202_run, NULL,
     CLI_STRINGS("gatehouse tcc202 count-records --link /dev/ttyUSB0 --address 1"),
     .data = TCC202_VERB(count_records)},
    {"tcc202 poll", "Read the status, and take the oldest record off the controller.", tcc202_run,
     CLI_OPTIONS(RECORD_OPTIONS),
     CLI_STRINGS("gatehouse tcc202 poll --link /dev/ttyUSB0 --address 1"),
     "One command does both, and the controller keeps no copy of the record. It is never repeated. "
     "If the same record comes every time, give --acknowledge byte or frame.",
     .data = TCC202_VERB(poll_once)},
    {"tcc202 take-records", "Take every record off the controller.", tcc202_run,
     CLI_OPTIONS(CLI_OPTION_YES, RECORD_OPTIONS),
     CLI_STRINGS("gatehouse tcc202 take-records --json --yes --link /dev/ttyUSB0 --address 1"),
     "Each is printed once, before the next is asked for. It finds out whether the controller "
     "wants an acknowledgement. It stops at a lost reply, which may have held a record, and at a "
     "record that will not go away.",
     .data = TCC202_VERB(take_records)},
    {0},
};

const struct command_group tcc202_record_commands = {SECTION_DEVICE, commands, tcc202_options};
