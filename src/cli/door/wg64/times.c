/* gatehouse door, at a 64-byte board: time profiles, tasks and first-card rules. */
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/door/session.h"
#include "cli/terminal.h"
#include "decode/wg64/wg64.h"
#include "util/json.h"

enum {
    MOST_TASKS = 200,
    LOAD_ATTEMPTS = 3,
};

static json_t *profile_json(const gh_wg64_profile *profile)
{
    json_t *periods = json_array();
    for (size_t i = 0; i < GH_DOOR_PERIODS; i++)
        if (profile->periods[i].end != 0)
            json_array_append_new(periods,
                                  json_string(wg64_period_words(profile->periods[i]).text));
    return json_pack("{si sb ss so so so so}", "profile", profile->number, "any_time", false,
                     "days", door_weekday_words(profile->weekdays).text, "periods", periods, "from",
                     day_or_null(profile->first_day), "to", day_or_null(profile->last_day), "next",
                     number_or_null(profile->next));
}

gh_status wg64_cli_show_chain(struct cli *cli, gh_wg64 *board)
{
    bool shown[UINT8_MAX + 1] = {true, true}; /* The first two are built in. */
    struct cli_table table = {cli};
    gh_status status = GH_OK;
    for (unsigned number = cli_unsigned(cli, "number"); status == GH_OK && !shown[number];) {
        gh_wg64_profile profile = {0};
        shown[number] = true;
        status = gh_wg64_get_profile(board, number, &profile, cli->err);
        if (status == GH_OK && profile.number == 0)
            status = FAIL(cli->err, GH_NOT_FOUND,
                          "the board has no profile %u: a card or link that names it opens at all "
                          "hours",
                          number);
        if (status == GH_OK)
            status = cli_table_add(&table, profile_json(&profile));
        number = profile.next;
    }
    cli_table_end(&table);
    return status;
}

gh_status wg64_cli_list_profiles(struct cli *cli, gh_wg64 *board)
{
    struct cli_table table = {cli};
    gh_status status = GH_OK;
    for (unsigned i = GH_DOOR_FIRST_PROFILE; status == GH_OK && i <= GH_WG64_LAST_PROFILE; i++) {
        gh_wg64_profile profile;
        status = gh_wg64_get_profile(board, i, &profile, cli->err);
        if (status == GH_OK && profile.number != 0)
            status = cli_table_add(&table, profile_json(&profile));
    }
    cli_table_end(&table);
    return status;
}

static gh_status minute_of(uint32_t seconds, uint16_t *minute, gh_error *err)
{
    if (seconds % SECONDS_PER_MINUTE != 0 && seconds != SECONDS_PER_DAY - 1)
        return FAIL(err, GH_INVALID, "a 64-byte board keeps times to the minute");
    *minute = (uint16_t)(seconds / SECONDS_PER_MINUTE);
    return GH_OK;
}

static gh_status period_of(gh_door_period given, gh_wg64_period *period, gh_error *err)
{
    TRY(minute_of(given.start, &period->start, err));
    return minute_of(given.end, &period->end, err);
}

gh_status wg64_cli_set_profile(struct cli *cli, gh_wg64 *board)
{
    gh_door_profile given;
    TRY(door_profile_from_options(cli, &given));
    gh_wg64_profile profile = {(uint8_t)cli_unsigned(cli, "number"), given.first_day,
                               given.last_day, given.weekdays, .next = given.next};
    for (size_t i = 0; i < GH_DOOR_PERIODS; i++)
        TRY(period_of(given.periods[i], &profile.periods[i], cli->err));
    return gh_wg64_set_profile(board, &profile, cli->err);
}

gh_status wg64_cli_clear_profiles(struct cli *cli, gh_wg64 *board)
{
    TRY(cli_confirm(cli, "Delete every profile from board %u?", (unsigned)gh_wg64_serial(board)));
    return gh_wg64_clear_profiles(board, cli->err);
}

struct task_list {
    gh_wg64_task tasks[MOST_TASKS];
    gh_wg64_first_card first_cards[GH_DOOR_DOORS];
    gh_wg64_task_load load;
};

/* The words of "DAYS TIME NAME.DOOR=VALUE [FROM TO]". */
struct task_words {
    const char *time, *name, *from, *to;
    char *value;
    uint8_t weekdays, door;
};

/* The value is the mode once a first card has come; and after a comma, the one at the end. */
static gh_status add_first_card(struct task_list *list, struct task_words *words, gh_error *err)
{
    static const char *const modes[] = {"controls", "unlocks", "locks", "only", NULL};
    gh_door_period period;
    int mode = text_index(modes, strsep(&words->value, ","));
    int after = words->value ? text_index(modes, words->value) : GH_WG64_FIRST_CARD_CONTROLS;
    if (mode < 0 || after < 0 || words->from || !strchr(words->time, '-'))
        return FAIL(err, GH_INVALID,
                    "a 64-byte board takes a first-card rule as 'mon-fri 08:00-18:00 "
                    "first-card.1=unlocks': with a period, and controls, unlocks, locks or only");
    for (size_t i = 0; i < list->load.first_card_count; i++)
        if (list->first_cards[i].door == words->door)
            return FAIL(err, GH_INVALID, "a 64-byte board has one first-card period a door");
    gh_wg64_first_card *rule = &list->first_cards[list->load.first_card_count++];
    *rule =
        (gh_wg64_first_card){words->door, words->weekdays, .mode = (uint8_t)mode, (uint8_t)after};
    TRY(door_parse_period(words->time, &period, err));
    return period_of(period, &rule->period, err);
}

static gh_status take_task_type(const struct task_words *words, gh_wg64_task *task, gh_error *err)
{
    int64_t cards;
    if (text_equal(words->name, "multi-card") && text_to_int(words->value, &cards) && cards >= 0 &&
        cards <= UINT8_MAX) {
        task->type = cards > 1 ? GH_WG64_TASK_MULTI_CARD_ON : GH_WG64_TASK_MULTI_CARD_OFF;
        task->cards = cards > 1 ? (uint8_t)cards : 0;
        return GH_OK;
    }
    for (task->type = 0; gh_wg64_task_name(task->type); task->type++)
        if (text_equal(words->name, "mode") && task->type != GH_WG64_TASK_MULTI_CARD_ON &&
            text_equal(gh_wg64_task_name(task->type), words->value))
            return GH_OK;
    return FAIL(err, GH_INVALID,
                "a task sets mode.N, multi-card.N or first-card.N: see 'gatehouse door tasks set "
                "--help' for the values");
}

static gh_status add_task(struct task_list *list, const struct task_words *words, gh_error *err)
{
    gh_wg64_task *task = &list->tasks[list->load.count++];
    uint32_t seconds;
    *task = (gh_wg64_task){{GH_WG64_FIRST_YEAR, 1, 1},
                           {GH_WG64_LAST_YEAR, 12, 31},
                           words->weekdays,
                           .door = words->door};
    if (words->from) {
        TRY(gh_date_parse(words->from, &task->first_day, err));
        TRY(gh_date_parse(words->to ? words->to : words->from, &task->last_day, err));
    }
    TRY(door_parse_time_of_day(words->time, &seconds, err));
    TRY(minute_of(seconds, &task->time, err));
    return take_task_type(words, task, err);
}

static gh_status parse_task(struct cli *cli, const char *text, struct task_list *list)
{
    char copy[128], *rest;
    struct task_words words = {0};
    int64_t door;
    bool fitted = text_copy(copy, sizeof copy, text);
    const char *days = strtok_r(copy, " ", &rest);
    words.time = strtok_r(NULL, " ", &rest);
    words.value = strtok_r(NULL, " ", &rest);
    words.from = strtok_r(NULL, " ", &rest);
    words.to = strtok_r(NULL, " ", &rest);
    words.name = strsep(&words.value, ".");
    const char *number = strsep(&words.value, "=");
    if (!fitted || !words.value || strtok_r(NULL, " ", &rest) || !text_to_int(number, &door) ||
        door < 0 || door > UINT8_MAX)
        return FAIL(cli->err, GH_INVALID, "'%s' is not a task: try 'mon-fri 08:00 mode.1=unlocked'",
                    text);
    words.door = (uint8_t)door;
    TRY(door_check_number(cli, words.door));
    TRY(door_parse_weekdays(days, &words.weekdays, cli->err));
    return text_equal(words.name, "first-card") ? add_first_card(list, &words, cli->err)
                                                : add_task(list, &words, cli->err);
}

gh_status wg64_cli_replace_tasks(struct cli *cli, gh_wg64 *board)
{
    struct task_list list;
    list.load = (gh_wg64_task_load){list.tasks, 0, list.first_cards};
    if (cli_text_at(cli, "task", MOST_TASKS))
        return FAIL(cli->err, GH_INVALID, "a board holds at most %d tasks", MOST_TASKS);
    for (size_t i = 0; cli_text_at(cli, "task", i); i++)
        TRY(parse_task(cli, cli_text_at(cli, "task", i), &list));
    TRY(cli_confirm(cli, "Erase the tasks that board %u has? They cannot be read back first.",
                    (unsigned)gh_wg64_serial(board)));
    for (unsigned attempts = 1; !list.load.done;) {
        gh_status status = gh_wg64_task_load_step(board, &list.load, cli->err);
        if (status != GH_OK && (status != GH_UNSURE || attempts++ == LOAD_ATTEMPTS))
            return status;
    }
    return GH_OK;
}
