/* gatehouse lanehub: the hub itself, and its reports. */
#include <inttypes.h>
#include <stdio.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/device.h"
#include "cli/lanehub/session.h"
#include "cli/terminal.h"
#include "util/clock.h"

enum {
    LOOK_UP_EVERY_MS = 200, /* How often to check whether Ctrl-C was pressed. */
    GREET_EVERY_MS = 5000,
};

/* A hub on UDP cannot know where to report until it has heard from us. */
static gh_status greet_if_due(struct cli *cli, gh_lanehub *hub, int64_t *due_ms)
{
    if (clock_steady_ms() < *due_ms)
        return GH_OK;
    *due_ms = clock_steady_ms() + GREET_EVERY_MS;
    return gh_lanehub_send(hub, &(gh_lanehub_message){GH_LANEHUB_HANDSHAKE}, cli->err);
}

static gh_status print_reports(struct cli *cli, gh_lanehub *hub, struct cli_table *table)
{
    gh_link_address address;
    TRY(gh_link_parse(cli_text(cli, "link"), &gh_lanehub_link_defaults, &address, cli->err));
    bool greets = address.kind == GH_LINK_UDP;
    int64_t greet_ms = greets ? 0 : NEVER;
    int64_t left = cli_has(cli, "count") ? cli_int(cli, "count") : INT64_MAX;
    while (left > 0 && !cli_interrupted()) {
        TRY(greet_if_due(cli, hub, &greet_ms));
        gh_lanehub_message report;
        gh_status status = gh_lanehub_receive(hub, LOOK_UP_EVERY_MS, &report, cli->err);
        if (status != GH_OK && status != GH_TIMEOUT)
            return status;
        if (status == GH_TIMEOUT || (greets && report.kind == GH_LANEHUB_HANDSHAKE) ||
            (cli_has(cli, "lane") && report.lane != cli_unsigned(cli, "lane")))
            continue;
        TRY(cli_table_add(table, lanehub_report_json(&report)));
        fflush(stdout);
        left--;
    }
    return GH_OK;
}

static gh_status watch(struct cli *cli, gh_lanehub *hub, unsigned lane)
{
    (void)lane;
    struct cli_table table = {cli, "lane kind:15 card:8 present data", .live = true};
    cli_catch_interrupts();
    gh_status status = print_reports(cli, hub, &table);
    cli_table_end(&table);
    if (status == GH_OK && gh_lanehub_bad_checks(hub) > 0)
        cli_say(cli, "frames taken in spite of a wrong sum: %" PRIu64, gh_lanehub_bad_checks(hub));
    return status;
}

static gh_status handshake(struct cli *cli, gh_lanehub *hub, unsigned lane)
{
    (void)lane;
    TRY(gh_lanehub_handshake(hub, cli->err));
    return cli_print(cli, json_pack("{sb}", "answers", true));
}

static gh_status set_time(struct cli *cli, gh_lanehub *hub, unsigned lane)
{
    (void)lane;
    gh_datetime clock;
    TRY(cli_time_or_now(cli, &clock));
    return gh_lanehub_set_time(hub, clock, cli->err);
}

static gh_status set_network(struct cli *cli, gh_lanehub *hub, unsigned lane)
{
    (void)lane;
    gh_lanehub_network network = {.port = (uint16_t)cli_int(cli, "port")};
    TRY(cli_ipv4(cli, "ip", network.ip));
    TRY(cli_ipv4(cli, "gateway", network.gateway));
    TRY(cli_ipv4(cli, "mask", network.mask));
    size_t size;
    if (hex_parse(cli_text(cli, "mac"), network.mac, sizeof network.mac, &size, NULL) != GH_OK ||
        size != sizeof network.mac)
        return FAIL_FIELD(cli->err, GH_INVALID, "mac", "--mac takes six bytes in hex, not '%s'",
                          cli_text(cli, "mac"));
    TRY(cli_confirm(cli, "Move the hub to %s?", cli_text(cli, "ip")));
    return gh_lanehub_set_network(hub, &network, cli->err);
}

static gh_status reset_network(struct cli *cli, gh_lanehub *hub, unsigned lane)
{
    (void)lane;
    TRY(cli_confirm(cli, "Give the hub its factory network settings?"));
    return gh_lanehub_reset_network(hub, cli->err);
}

static int digits_option(const struct cli *cli, const char *name)
{
    return cli_has(cli, name) ? (int)cli_int(cli, name) : GH_LANEHUB_BLANK;
}

static gh_status show_digits(struct cli *cli, gh_lanehub *hub, unsigned lane)
{
    (void)lane;
    gh_lanehub_digits digits = {digits_option(cli, "minutes"), digits_option(cli, "hours"),
                                digits_option(cli, "fee")};
    return gh_lanehub_show_digits(hub, digits, cli->err);
}

static const struct command commands[] = {
    {"lanehub", "Talk straight to a lane hub and its lanes."},
    {"lanehub watch", "Print cards, loops and buttons as they are reported.", lanehub_run,
     CLI_OPTIONS({"count", OPTION_INT, "N", "Stop after this many.", .min = 1, .max = INT32_MAX}),
     CLI_STRINGS("gatehouse lanehub watch --link /dev/ttyUSB0"),
     "It shows every lane, unless --lane names one, until Ctrl-C or the link breaks.",
     .data = LANEHUB_VERB(watch)},
    {"lanehub handshake", "See whether the hub answers.", lanehub_run, NULL,
     CLI_STRINGS("gatehouse lanehub handshake --link /dev/ttyUSB0"),
     "Some hubs ignore the handshake. If none is answered, try `lanehub query`.",
     .data = LANEHUB_VERB(handshake)},
    {"lanehub set-time", "Set the hub's clock.", lanehub_run, CLI_OPTIONS(CLI_OPTION_TIME),
     CLI_STRINGS("gatehouse lanehub set-time --link /dev/ttyUSB0"), .data = LANEHUB_VERB(set_time)},
    {"lanehub show-digits", "Show a stay and its fee on the hub's own display.", lanehub_run,
     CLI_OPTIONS({"hours", OPTION_INT, "N", "The stay's hours.", .max = 999},
                 {"minutes", OPTION_INT, "N", "Its minutes.", .max = 99},
                 {"fee", OPTION_INT, "YUAN", "Its fee.", .max = 999}),
     CLI_STRINGS(
         "gatehouse lanehub show-digits --hours 2 --minutes 15 --fee 12 --link /dev/ttyUSB0"),
     "What is not given is blank.", .data = LANEHUB_VERB(show_digits)},
    {"lanehub set-network", "Change the hub's network settings.", lanehub_run,
     CLI_OPTIONS(
         {"ip", OPTION_TEXT, "IP", "Its address.", .required = true},
         {"gateway", OPTION_TEXT, "IP", "Its gateway.", .required = true},
         {"mask", OPTION_TEXT, "IP", "Its network mask.", .fallback = "255.255.255.0"},
         {"port", OPTION_INT, "N", "Its port.", .min = 1, .max = UINT16_MAX, .fallback = "6069"},
         {"mac", OPTION_TEXT, "MAC", "Its MAC address, which cannot be read back.",
          .required = true},
         CLI_OPTION_YES),
     CLI_STRINGS("gatehouse lanehub set-network --ip 192.0.2.20 --gateway 192.0.2.1 "
                 "--mac 02:00:00:00:00:20 --link /dev/ttyUSB0"),
     .data = LANEHUB_VERB(set_network)},
    {"lanehub reset-network", "Give the hub its factory network settings.", lanehub_run,
     CLI_OPTIONS(CLI_OPTION_YES),
     CLI_STRINGS("gatehouse lanehub reset-network --link /dev/ttyUSB0"),
     .data = LANEHUB_VERB(reset_network)},
    {0},
};

const struct command_group lanehub_hub_commands = {SECTION_DEVICE, commands, lanehub_options};
