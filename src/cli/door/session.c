#include "cli/door/session.h"

#include <stdio.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/device.h"
#include "decode/door/words.h"
#include "util/json.h"
#include "util/weekdays.h"

enum {
    FORGIVEN_SILENCES = 3
};

const struct cli_option door_shared_options[] = {
    {"serial", OPTION_INT, "N", "The board's serial number. Nine digits are a 64-byte board's.",
     true, .min = 1, .max = GH_WG64_LAST_SERIAL},
    {"layout", OPTION_CHOICE, "L", "Its firmware's layout.",
     .choices = CLI_STRINGS("auto", "classic", "v80", "wg64"), .fallback = "auto"},
    CLI_DEVICE_OPTIONS,
    {0},
};

static gh_status run_at_wg64(struct cli *cli, const struct door_action *action, unsigned serial)
{
    gh_link_defaults defaults = gh_wg64_link_defaults();
    gh_link *link;
    gh_wg64 *board = NULL;
    if (gh_door_layout_named(cli_text(cli, "layout")) != GH_DOOR_AUTO)
        return FAIL_FIELD(cli->err, GH_INVALID, "layout",
                          "a board with a nine-digit serial number has the layout wg64");
    TRY(cli_link_new(cli, NULL, &defaults, &link));
    gh_status status = gh_wg64_new(link, serial, &board, cli->err);
    if (status == GH_OK)
        status = action->run_wg64(cli, board);
    gh_wg64_free(board);
    gh_link_free(link);
    return status;
}

gh_status door_run(struct cli *cli)
{
    const struct door_action *action = cli->command->data;
    unsigned serial = cli_unsigned(cli, "serial");
    if (gh_wg64_is_serial(serial))
        return run_at_wg64(cli, action, serial);
    if (serial >= GH_DOOR_ANY_SERIAL)
        return FAIL_FIELD(cli->err, GH_INVALID, "serial",
                          "a board's serial number is 1 to 65534, or has nine digits if it is a "
                          "64-byte board");
    if (!action->run || text_equal(cli_text(cli, "layout"), "wg64"))
        return FAIL_FIELD(cli->err, GH_INVALID, "serial",
                          "that is for 64-byte boards, whose serial numbers have nine digits");
    gh_link_defaults defaults = gh_door_link_defaults(serial);
    gh_link *link;
    gh_door *board = NULL;
    TRY(cli_link_new(cli, NULL, &defaults, &link));
    gh_status status =
        gh_door_new(link, serial, gh_door_layout_named(cli_text(cli, "layout")), &board, cli->err);
    if (status == GH_OK)
        status = action->run(cli, board);
    gh_door_free(board);
    gh_link_free(link);
    return status;
}

gh_status door_forgive_silence(const struct cli *cli, gh_status status, unsigned *silences)
{
    *silences = status == GH_TIMEOUT ? *silences + 1 : 0;
    bool forgiven = *silences <= FORGIVEN_SILENCES && !cli_has(cli, "retries");
    return status == GH_TIMEOUT && forgiven ? GH_OK : status;
}

gh_status door_check_number(struct cli *cli, unsigned door)
{
    unsigned serial = cli_unsigned(cli, "serial");
    unsigned last =
        gh_wg64_is_serial(serial) ? gh_wg64_count_doors(serial) : gh_door_count_doors(serial);
    if (door < 1 || door > last)
        return FAIL_FIELD(cli->err, GH_INVALID, "door",
                          "board %u has no door %u: its last is door %u", serial, door, last);
    return GH_OK;
}

/* The days of "wed" or "mon-fri", which may run on past Sunday; or 0. */
static unsigned span_of_days(char *text)
{
    if (text_equal(text, "all"))
        return GH_DOOR_EVERY_DAY;
    int first = text_index(weekday_names, strsep(&text, "-"));
    int last = text ? text_index(weekday_names, text) : first;
    if (first < 0 || last < 0)
        return 0;
    unsigned days = 1U << last;
    for (int day = first; day != last; day = (day + 1) % DAYS_PER_WEEK)
        days |= 1U << day;
    return days;
}

gh_status door_parse_weekdays(const char *text, uint8_t *weekdays, gh_error *err)
{
    char copy[64], *rest = copy;
    bool valid = text_copy(copy, sizeof copy, text);
    for (*weekdays = 0; valid && rest;) {
        unsigned days = span_of_days(strsep(&rest, ","));
        *weekdays |= (uint8_t)days;
        valid = days != 0;
    }
    if (!valid)
        return FAIL(err, GH_INVALID, "'%s' is not a set of days: try mon-fri, sat,sun or all",
                    text);
    return GH_OK;
}

gh_status door_parse_time_of_day(const char *text, uint32_t *seconds, gh_error *err)
{
    char whole[GH_DATETIME_TEXT_SIZE];
    gh_datetime time;
    *seconds = SECONDS_PER_DAY - 1;
    if (text_equal(text, "24:00"))
        return GH_OK;
    if (!text_format(whole, sizeof whole, "1970-01-01T%s%s", strcspn(text, ":") == 1 ? "0" : "",
                     text) ||
        gh_datetime_parse(whole, &time, NULL) != GH_OK)
        return FAIL(err, GH_INVALID, "'%s' is not a time of day: try 08:30", text);
    *seconds = (uint32_t)gh_datetime_to_seconds(time);
    return GH_OK;
}

json_t *door_record_json(const gh_door *board, const gh_door_record *record)
{
    if (record->raw_size == 0)
        return json_null();
    gh_door_event event = gh_door_record_meaning(gh_door_serial(board), record);
    return json_pack("{ss ss ss? so so ss? so*}", "time", door_time_words(record->time).text,
                     "kind", gh_door_kind_name(event.kind), "card",
                     event.card ? door_card_words(event.card).text : NULL, "reader",
                     number_or_null(event.reader), "door", number_or_null(event.door), "reason",
                     gh_door_reason_name(event.reason), "older_format",
                     gh_door_record_is_older(record) ? json_true() : NULL);
}
