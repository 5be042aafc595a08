/* gatehouse tcc202: the cards, tariffs and records in a controller's memory. */
#include <stdio.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/device.h"
#include "cli/tcc202/session.h"
#include "cli/terminal.h"

static gh_status card_option(struct cli *cli, uint64_t *number)
{
    return gh_tcc202_card_parse(cli_text(cli, "card"), number, cli->err);
}

static json_t *date_json(gh_date date)
{
    char text[GH_DATE_TEXT_SIZE];
    return gh_date_valid(date) ? json_string(gh_date_format(date, text)) : json_null();
}

static json_t *time_json(gh_datetime time)
{
    char text[GH_DATETIME_TEXT_SIZE];
    return gh_datetime_valid(time) ? json_string(gh_datetime_format(time, text)) : json_null();
}

static json_t *card_json(uint64_t number)
{
    char text[GH_TCC202_CARD_TEXT_SIZE];
    return number ? json_string(gh_tcc202_card_format(number, text)) : json_null();
}

static gh_status load(struct cli *cli, gh_tcc202 *controller, uint64_t number)
{
    if (cli_has(cli, "from") != cli_has(cli, "to"))
        return FAIL(cli->err, GH_INVALID, "give both --from and --to, or neither");
    gh_tcc202_card card = {number, cli_date(cli, "from"), cli_date(cli, "to")};
    return gh_tcc202_put_card(controller, &card, cli->err);
}

static gh_status end_batch(struct cli *cli, gh_tcc202 *controller)
{
    gh_tcc202_card marker = {GH_TCC202_MARK_BATCH_END};
    return cli_has(cli, "more") ? GH_OK : gh_tcc202_put_card(controller, &marker, cli->err);
}

static gh_status put_card(struct cli *cli, gh_tcc202 *controller)
{
    uint64_t number;
    TRY(card_option(cli, &number));
    TRY(load(cli, controller, number));
    return end_batch(cli, controller);
}

static gh_status delete_card(struct cli *cli, gh_tcc202 *controller)
{
    uint64_t number;
    TRY(card_option(cli, &number));
    return gh_tcc202_delete_card(controller, number, cli->err);
}

static gh_status mark(struct cli *cli, gh_tcc202 *controller)
{
    static const uint64_t markers[] = {GH_TCC202_MARK_PERIOD, GH_TCC202_MARK_BATCH_END,
                                       GH_TCC202_MARK_LOAD_END};
    uint64_t marker = markers[cli_choice(cli, "marker")];
    if (cli_has(cli, "from") != (marker == GH_TCC202_MARK_PERIOD))
        return FAIL(cli->err, GH_INVALID,
                    "the marker 'period' needs dates, and no other takes any");
    return load(cli, controller, marker);
}

static gh_status get_card(struct cli *cli, gh_tcc202 *controller)
{
    gh_tcc202_card card;
    TRY(card_option(cli, &card.number));
    TRY(gh_tcc202_get_card(controller, card.number, &card, cli->err));
    return cli_print(cli, json_pack("{so so so}", "card", card_json(card.number), "from",
                                    date_json(card.from), "to", date_json(card.to)));
}

static gh_status read_card(struct cli *cli, gh_tcc202 *controller)
{
    uint64_t number;
    TRY(gh_tcc202_read_card(controller, &number, cli->err));
    return cli_print(cli, json_pack("{so}", "card", card_json(number)));
}

static gh_status get_tariff(struct cli *cli, gh_tcc202 *controller)
{
    gh_tcc202_tariff tariff;
    TRY(gh_tcc202_get_tariff(controller, (uint8_t)cli_int(cli, "type"), &tariff, cli->err));
    json_t *totals = json_array();
    for (size_t i = 0; i < GH_TCC202_TARIFF_HOURS; i++) {
        if (json_array_append_new(totals, json_integer(tariff.totals[i])) != 0) {
            json_decref(totals);
            return FAIL_MEMORY(cli->err);
        }
    }
    return cli_print(cli, json_pack("{si so si}", "free", tariff.free_minutes, "totals", totals,
                                    "cap", tariff.daily_cap));
}

/* The last total that is given holds for the hours after it. */
static gh_status read_totals(struct cli *cli, uint8_t totals[GH_TCC202_TARIFF_HOURS])
{
    char list[256], *rest = list;
    bool good = text_copy(list, sizeof list, cli_text(cli, "totals"));
    int64_t total = 0;
    for (size_t hour = 0; good && hour < GH_TCC202_TARIFF_HOURS; hour++) {
        good =
            !rest || (text_to_int(strsep(&rest, ","), &total) && total >= 0 && total <= UINT8_MAX);
        totals[hour] = (uint8_t)total;
    }
    if (!good || rest)
        return FAIL_FIELD(cli->err, GH_INVALID, "totals",
                          "--totals takes 1 to 24 amounts from 0 to 255, with commas between");
    return GH_OK;
}

static gh_status set_tariff(struct cli *cli, gh_tcc202 *controller)
{
    gh_tcc202_tariff tariff = {(uint8_t)cli_int(cli, "free")};
    TRY(read_totals(cli, tariff.totals));
    tariff.daily_cap = cli_has(cli, "cap") ? (uint8_t)cli_int(cli, "cap")
                                           : tariff.totals[GH_TCC202_TARIFF_HOURS - 1];
    return gh_tcc202_set_tariff(controller, (uint8_t)cli_int(cli, "type"), &tariff, cli->err);
}

static gh_status count_records(struct cli *cli, gh_tcc202 *controller)
{
    unsigned count;
    TRY(gh_tcc202_count_records(controller, &count, cli->err));
    return cli_print(cli, json_pack("{si}", "records", (int)count));
}

static json_t *record_json(const uint8_t *raw, gh_datetime now)
{
    gh_tcc202_record record;
    char plate[GH_TCC202_PLATE_TEXT_SIZE], hex[2 * GH_TCC202_RECORD_SIZE + 1];
    gh_tcc202_decode_record(raw, now, &record);
    gh_tcc202_plate_format(record.plate, plate);
    return json_pack(
        "{ss so ss si so so si so ss? ss}", "way", record.exit ? "exit" : "entry", "card",
        card_json(record.card), "class",
        gh_tcc202_name_of(gh_tcc202_classes, gh_tcc202_class_of(record.type)), "type", record.type,
        "entered", time_json(record.entered), "left", time_json(record.left), "fee", record.fee,
        "balance", record.balance < 0 ? json_null() : json_integer(record.balance), "plate",
        *plate ? plate : NULL, "raw", hex_format(raw, GH_TCC202_RECORD_SIZE, hex, sizeof hex));
}

static gh_status poll_once(struct cli *cli, gh_tcc202 *controller)
{
    gh_datetime now;
    gh_tcc202_polled polled;
    TRY(cli_time_or_now(cli, &now));
    TRY(gh_tcc202_poll(controller, &polled, cli->err));
    const gh_tcc202_state *state = &polled.state;
    return cli_print(
        cli, json_pack("{sb sb sb s[bbb] sb sb sb sb sb so}", "car_on_loop", state->car_on_loop,
                       "barrier_up", state->barrier_up, "barrier_down", state->barrier_down,
                       "dispenser", state->dispenser[0], state->dispenser[1], state->dispenser[2],
                       "extra_a", state->extra_a, "extra_b", state->extra_b, "collector_full",
                       state->collector_full, "close_timed_out", state->close_timed_out,
                       "memory_fault", state->memory_fault, "record",
                       polled.has_record ? record_json(polled.record, now) : json_null()));
}

static gh_status take_each_record(struct cli *cli, gh_tcc202 *controller, struct cli_table *table)
{
    gh_datetime now;
    TRY(cli_time_or_now(cli, &now));
    cli_catch_interrupts();
    while (!cli_interrupted()) {
        gh_tcc202_polled polled;
        TRY(gh_tcc202_poll(controller, &polled, cli->err));
        if (!polled.has_record)
            break;
        TRY(cli_table_add(table, record_json(polled.record, now)));
        if (fflush(stdout) != 0)
            return FAIL(cli->err, GH_STORAGE, "cannot write a record, so no more were taken");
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
    return status;
}

/* clang-format off */
#define CARD {"card", OPTION_TEXT, "CARD", "ic:1688, id:CA889618, or all 16 hex digits.",          \
              .required = true, .positional = true}
#define PERIOD {"from", OPTION_DATE, "DATE", "The first valid day."},                              \
               {"to", OPTION_DATE, "DATE", "The last valid day."}
#define TYPE {"type", OPTION_INT, "N", "The card type: 0x36 to 0x39 are temporary, and 0x33, "     \
              "0x34, 0x35 and 0x3A stored value.", .max = UINT8_MAX, .fallback = "0x36"}
/* clang-format on */

static const struct command commands[] = {
    {"tcc202 put-card", "Load a card, or change its dates.", tcc202_run,
     CLI_OPTIONS(CARD, PERIOD,
                 {"more", OPTION_FLAG, NULL, "More cards follow: do not end the batch."}),
     CLI_STRINGS("gatehouse tcc202 put-card id:CA889618 --from 2027-01-01 --to 2027-12-31 "
                 "--link /dev/ttyUSB0 --address 1"),
     .data = TCC202_VERB(put_card)},
    {"tcc202 get-card", "Look up a loaded card.", tcc202_run, CLI_OPTIONS(CARD),
     CLI_STRINGS("gatehouse tcc202 get-card id:CA889618 --link /dev/ttyUSB0 --address 1"),
     .data = TCC202_VERB(get_card)},
    {"tcc202 delete-card", "Remove a card.", tcc202_run, CLI_OPTIONS(CARD),
     CLI_STRINGS("gatehouse tcc202 delete-card id:CA889618 --link /dev/ttyUSB0 --address 1"),
     .data = TCC202_VERB(delete_card)},
    {"tcc202 mark", "Send one of the markers that go among cards.", tcc202_run,
     CLI_OPTIONS({"marker", OPTION_CHOICE, "MARKER", "FD, FE or FF, in that order.",
                  .required = true, .positional = true,
                  .choices = CLI_STRINGS("period", "batch-end", "load-end")},
                 PERIOD),
     CLI_STRINGS("gatehouse tcc202 mark load-end --link /dev/ttyUSB0 --address 1"),
     "After a memory fault, load every card again and then send load-end.",
     .data = TCC202_VERB(mark)},
    {"tcc202 read-card", "In reader mode: read the card that has been shown.", tcc202_run, NULL,
     CLI_STRINGS("gatehouse tcc202 read-card --link /dev/ttyUSB0 --address 1"),
     .data = TCC202_VERB(read_card)},
    {"tcc202 get-tariff", "Read a card type's tariff.", tcc202_run, CLI_OPTIONS(TYPE),
     CLI_STRINGS("gatehouse tcc202 get-tariff --link /dev/ttyUSB0 --address 1"),
     .data = TCC202_VERB(get_tariff)},
    {"tcc202 set-tariff", "Load a card type's tariff.", tcc202_run,
     CLI_OPTIONS(
         {"totals", OPTION_TEXT, "A,B,...",
          "What is due for 1, 2, ... 24 hours. The last one given holds from there on.",
          .required = true},
         {"free", OPTION_INT, "MINUTES", "A stay up to this long is free.", .max = UINT8_MAX},
         {"cap", OPTION_INT, "N", "The most for a day; the last total unless given.",
          .max = UINT8_MAX},
         TYPE),
     CLI_STRINGS("gatehouse tcc202 set-tariff --free 15 --totals 5,8,11,14,20 --link /dev/ttyUSB0 "
                 "--address 1"),
     "Amounts are in the controller's own unit.", .data = TCC202_VERB(set_tariff)},
    {"tcc202 count-records", "Count the records that wait to be taken.", tcc202_run, NULL,
     CLI_STRINGS("gatehouse tcc202 count-records --link /dev/ttyUSB0 --address 1"),
     .data = TCC202_VERB(count_records)},
    {"tcc202 poll", "Read the status, and take the oldest record off the controller.", tcc202_run,
     NULL, CLI_STRINGS("gatehouse tcc202 poll --link /dev/ttyUSB0 --address 1"),
     "One command does both, and the controller keeps no copy of the record. It is never repeated.",
     .data = TCC202_VERB(poll_once)},
    {"tcc202 take-records", "Take every record off the controller.", tcc202_run,
     CLI_OPTIONS(CLI_OPTION_YES),
     CLI_STRINGS("gatehouse tcc202 take-records --json --yes --link /dev/ttyUSB0 --address 1"),
     "Each is printed before the next is asked for. It stops at a lost reply, which may have held "
     "a record.",
     .data = TCC202_VERB(take_records)},
    {0},
};

const struct command_group tcc202_memory_commands = {SECTION_DEVICE, commands, tcc202_options};
