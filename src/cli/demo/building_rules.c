/* How the demo's building is run: who may go where and when, and who works which hours. */
#include "base/text.h"
#include "cli/demo/building.h"
#include "rules/card_number.h"
#include "util/clock.h"

enum {
    LOST_CARD = DEMO_FIRST_CARD + 90,
    GUEST_CARD = DEMO_FIRST_CARD + 91,
    NEXT_HOLIDAY_IN_DAYS = 18,
    BODY_SIZE = 512,
};

/* Bodies are JSON with ' for ", which spares a backslash at every word. */
/* clang-format off */
#define WORKDAYS           "'mon','tue','wed','thu','fri'"
#define GROUP(name, doors) {"POST", "/groups", "{'name':'" name "','doors':[" doors "]}"}
#define OPERATOR(name, role)                                                                       \
    {"POST", "/operators", "{'name':'" name "','role':'" role "','password':null}"}
#define INNER_DOOR(name) {"PUT", "/reports/doors/{door}", "{'door':'" name "','counts_as':'none'}"}
/* clang-format on */

static const struct request {
    const char *method, *path, *body;
} requests[] = {
    {"PATCH", "/settings", "{'name':'Sample Campus'}"},
    OPERATOR(DEMO_OPERATOR, "admin"),
    OPERATOR(DEMO_GUARD, "guard"),
    OPERATOR(DEMO_CASHIER_1, "cashier"),
    OPERATOR(DEMO_CASHIER_2, "cashier"),
    {"POST", "/tokens", "{'name':'Sample payroll','role':'viewer'}"},

    {"POST", "/schedules",
     "{'name':'Office hours','periods':[{'days':[" WORKDAYS "],'start':'08:30','end':'18:00'}]}"},
    {"POST", "/schedules",
     "{'name':'Lab hours','periods':[{'days':[" WORKDAYS "],'start':'07:00','end':'22:00'},"
     "{'days':['sat'],'start':'09:00','end':'13:00'}]}"},
    GROUP("Staff", "{'door':'Front'},{'door':'Back'},{'door':'Office'}"),
    GROUP("Laboratory", "{'door':'Lab','schedule':'Lab hours'}"),
    GROUP("Servers", "{'door':'Server Room'}"),
    GROUP("Maintenance", "{'door':'Lab'},{'door':'Server Room'},{'door':'Store'}"),
    GROUP("Guests", "{'door':'Front','schedule':'Office hours'},"
                    "{'door':'Office','schedule':'Office hours'}"),

    {"POST", "/work-shifts",
     "{'name':'Day','start':'09:00','end':'17:30','break_minutes':60,'grace_minutes':5}"},
    {"POST", "/work-shifts",
     "{'name':'Early','start':'07:00','end':'15:30','break_minutes':30,'grace_minutes':5}"},
    INNER_DOOR("Office"),
    INNER_DOOR("Lab"),
    INNER_DOOR("Server Room"),
    INNER_DOOR("Store"),
};

/* Each department's group, beside Staff. */
static const char *const groups[DEPARTMENT_COUNT] = {
    [RESEARCH] = "Laboratory", [IT] = "Servers", [FACILITIES] = "Maintenance"};

static gh_status send_request(struct demo *demo, const struct request *request)
{
    char body[BODY_SIZE];
    text_copy(body, sizeof body, request->body);
    text_replace(body, '\'', '"');
    return demo_call(demo, request->method, request->path, json_loads(body, 0, NULL), NULL);
}

/* The roster gave each card doors of its own. Groups take their place. */
static gh_status join_groups(struct demo *demo, unsigned person)
{
    char card[CARD_TEXT_SIZE];
    json_t *changed;
    card_number_format(DEMO_FIRST_CARD + person, card);
    TRY(demo_call(demo, "PATCH", "/cards/{card}", json_pack("{ss s[]}", "card", card, "doors"),
                  &changed));
    json_t *joining = json_pack("{sO s[ss*]}", "person", json_object_get(changed, "person"),
                                "groups", "Staff", groups[person % DEPARTMENT_COUNT]);
    json_decref(changed);
    return demo_call(demo, "PATCH", "/people/{person}", joining, NULL);
}

static gh_status add_holiday(struct demo *demo, const char *name, int32_t in_days,
                             const char *counts_as)
{
    char from[GH_DATE_TEXT_SIZE];
    return demo_call(demo, "POST", "/holidays",
                     json_pack("{ss ss ss*}", "name", name, "from", demo_date(demo, in_days, from),
                               "counts_as", counts_as),
                     NULL);
}

static gh_status assign_shift(struct demo *demo, const char *shift, const char *department)
{
    char from[GH_DATE_TEXT_SIZE];
    return demo_call(demo, "POST", "/work-assignments",
                     json_pack("{ss ss* ss}", "shift", shift, "department", department, "from",
                               demo_date(demo, -DEMO_PAST_DAYS, from)),
                     NULL);
}

static gh_status add_lost_card(struct demo *demo)
{
    char card[CARD_TEXT_SIZE];
    card_number_format(LOST_CARD, card);
    TRY(demo_call(demo, "POST", "/cards", json_pack("{ss si}", "card", card, "person", 1), NULL));
    return demo_call(demo, "POST", "/cards/{card}/block", json_pack("{ss}", "card", card), NULL);
}

static gh_status add_guest(struct demo *demo)
{
    char card[CARD_TEXT_SIZE], until[INSTANT_TEXT_SIZE];
    int64_t end = (clock_now() + SECONDS_PER_DAY) / SECONDS_PER_HOUR * SECONDS_PER_HOUR;
    return demo_call(demo, "POST", "/visitors",
                     json_pack("{ss ss ss s[s]}", "name", "Sample Visitor", "card",
                               card_number_format(GUEST_CARD, card), "until",
                               zone_format(site_zone(demo->site), end, until), "groups", "Guests"),
                     NULL);
}

gh_status building_set_rules(struct demo *demo)
{
    for (size_t i = 0; i < COUNT_OF(requests); i++)
        TRY(send_request(demo, &requests[i]));
    for (unsigned person = 0; person < ROSTER_SIZE; person++)
        TRY(join_groups(demo, person));
    TRY(add_holiday(demo, "Founders' Day", diary_holiday(demo) - demo->today, NULL));
    if (diary_is_weekend(demo->today))
        TRY(add_holiday(demo, "Worked for Founders' Day", 0, "fri"));
    TRY(add_holiday(demo, "Staff outing", NEXT_HOLIDAY_IN_DAYS, NULL));
    TRY(assign_shift(demo, "Day", NULL));
    TRY(assign_shift(demo, "Early", "Facilities"));
    TRY(add_lost_card(demo));
    return add_guest(demo);
}
