/* The demo's car park: a basement on a lane hub, and a yard on a TCC202 that works by itself. */
#include <inttypes.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/demo/demo.h"
#include "rules/card_number.h"
#include "util/clock.h"

enum {
    ROSTER_FIRST_CARD = 0x650001, /* 10100001 */
    PASS_COUNT = 8,
    EARLY_FIRST_CARD = 0xC90001, /* 20100001 */
    EARLY_CARS = 12,
    MOST_CARS = 200,
    PLATE_TEXT_SIZE = 16,
    MONTHLY_FEE = 30000,
    OPENING_CASH = 20000,
    /* The demo's own cashier is slow, so that whoever watches the booth can take the fee first. */
    CASHIER_WAITS_TURNS = 12,
    PATIENCE_MS = 120000,
};

#define EXIT_LANE "Basement out"

enum lot_index {
    BASEMENT,
    YARD,
    LOT_COUNT,
};

static const struct lot_plan {
    const char *name, *tariff;
    int capacity;
    const char *device, *add, *kind;
    const char *entry, *exit; /* As the simulator names them. */
} plans[LOT_COUNT] = {
    {"Basement", "beijing-2", 24, "basement-hub", "add lanehub name=basement-hub stock=100000",
     "lanehub", "51", "52"},
    {"Yard", "hourly-table", 12, "yard-gate",
     "add tcc202 name=yard-gate address=1 serves=both stock=100000 first_card=0x300001", "tcc202",
     "entry", "exit"},
};

struct traffic {
    unsigned turn;
    unsigned waited; /* Turns for which a car has stood at the booth. */
};

static gh_status add_lane(struct demo *demo, const struct lot_plan *plan, bool exit)
{
    char name[32];
    int64_t address;
    text_format(name, sizeof name, "%s %s", plan->name, exit ? "out" : "in");
    bool on_hub = text_to_int(exit ? plan->exit : plan->entry, &address);
    return demo_call(demo, "POST", "/lanes",
                     json_pack("{s:s, s:s, s:s, s:s, s:o*}", "name", name, "lot", plan->name,
                               "direction", exit ? "exit" : "entry", "device", plan->device,
                               "address", on_hub ? json_integer(address) : NULL),
                     NULL);
}

static gh_status add_lot(struct demo *demo, const struct lot_plan *plan)
{
    bool on_bus = text_equal(plan->kind, "tcc202");
    TRY(demo_add_device(demo, plan->add,
                        json_pack("{s:s, s:s, s:o*}", "name", plan->device, "kind", plan->kind,
                                  "address", on_bus ? json_integer(1) : NULL)));
    TRY(demo_call(demo, "POST", "/lots",
                  json_pack("{s:s, s:i, s:s}", "name", plan->name, "capacity", plan->capacity,
                            "tariff", plan->tariff),
                  NULL));
    TRY(add_lane(demo, plan, false));
    return add_lane(demo, plan, true);
}

static const char *sample_plate(unsigned number, char plate[PLATE_TEXT_SIZE])
{
    text_format(plate, PLATE_TEXT_SIZE, "DEMO%03u", number);
    return plate;
}

/* Every other pass is for the yard. They end on different days, so that some get reminders. */
static gh_status add_pass(struct demo *demo, unsigned index)
{
    char card[CARD_TEXT_SIZE], plate[PLATE_TEXT_SIZE], to[GH_DATE_TEXT_SIZE];
    gh_date today = zone_wall_time(site_zone(demo->site), clock_now()).date;
    gh_date last = gh_date_from_days(gh_date_to_days(today) + 3 + 9 * (int32_t)index);
    return demo_call(demo, "POST", "/passes",
                     json_pack("{s:s, s:s, s:s, s:s, s:s, s:i}", "card",
                               card_number_format(ROSTER_FIRST_CARD + index, card), "kind",
                               index == PASS_COUNT - 1 ? "free" : "monthly", "lot",
                               plans[index % LOT_COUNT].name, "plate",
                               sample_plate(index + 1, plate), "to", gh_date_format(last, to),
                               "monthly_fee", MONTHLY_FEE),
                     NULL);
}

/* A visitor who came before the demo began, and so has a fee to pay. */
static gh_status add_early_car(struct demo *demo, unsigned index)
{
    char card[CARD_TEXT_SIZE], plate[PLATE_TEXT_SIZE], entered[INSTANT_TEXT_SIZE];
    int64_t ago =
        rng_between(&demo->rng, 2, 9) * SECONDS_PER_HOUR + (int64_t)index * SECONDS_PER_MINUTE;
    card_number_format(EARLY_FIRST_CARD + index, card);
    zone_format(site_zone(demo->site), clock_now() - ago, entered);
    TRY(demo_call(demo, "POST", "/visitor-cards", json_pack("{s:[s]}", "cards", card), NULL));
    return demo_call(demo, "POST", "/stays",
                     json_pack("{s:s, s:s, s:s, s:s, s:s}", "lot", plans[BASEMENT].name, "card",
                               card, "plate", sample_plate(index + 101, plate), "entered", entered,
                               "reason", "Parked before the demo began"),
                     NULL);
}

static gh_status build(struct demo *demo, void *state)
{
    (void)state;
    for (size_t i = 0; i < LOT_COUNT; i++)
        TRY(add_lot(demo, &plans[i]));
    for (unsigned i = 0; i < PASS_COUNT; i++)
        TRY(add_pass(demo, i));
    for (unsigned i = 0; i < EARLY_CARS; i++)
        TRY(add_early_car(demo, i));
    return demo_call(demo, "POST", "/shifts", json_pack("{s:i}", "opening_cash", OPENING_CASH),
                     NULL);
}

static gh_status lane_is_empty(struct demo *demo, const struct lot_plan *plan, const char *lane,
                               bool *empty)
{
    json_t *shown;
    TRY(sim_runf(demo->sim, &shown, demo->err, "%s show", plan->device));
    json_t *cars = json_object_get(json_object_get(json_object_get(shown, "lanes"), lane), "cars");
    *empty = json_integer_value(cars) == 0;
    json_decref(shown);
    return GH_OK;
}

static uint32_t card_of(const json_t *stay)
{
    const char *text = json_string_value(json_object_get(stay, "card"));
    uint32_t card;
    return text && card_number_parse(text, CARD_FORMAT_AUTO, &card, NULL) == GH_OK ? card : 0;
}

/* One of the lot's passes that is outside, or else 0 for a visitor. */
static uint32_t choose_arrival(struct demo *demo, enum lot_index lot, const json_t *inside)
{
    uint32_t card =
        ROSTER_FIRST_CARD + LOT_COUNT * rng_below(&demo->rng, PASS_COUNT / LOT_COUNT) + lot;
    for (size_t i = 0; i < json_array_size(inside); i++)
        if (card_of(json_array_get(inside, i)) == card)
            return 0;
    return rng_percent(&demo->rng, 40) ? card : 0;
}

static gh_status move_a_car(struct demo *demo, enum lot_index lot, const json_t *inside)
{
    const struct lot_plan *plan = &plans[lot];
    uint32_t count = (uint32_t)json_array_size(inside);
    /* The fuller the lot, the likelier it is that a car leaves; and those who came first, first. */
    bool leaves = rng_below(&demo->rng, (uint32_t)plan->capacity) < count, empty;
    const char *lane = leaves ? plan->exit : plan->entry;
    uint32_t card =
        leaves ? card_of(json_array_get(inside, count - 1 - rng_below(&demo->rng, count) / 2))
               : choose_arrival(demo, lot, inside);
    TRY(lane_is_empty(demo, plan, lane, &empty));
    if (!empty || (leaves && !card))
        return GH_OK;
    if (!card)
        return demo_sim(demo, "%s car lane=%s", plan->device, lane);
    return demo_sim(demo, "%s car %" PRIu32 " lane=%s patience_ms=%d", plan->device, card, lane,
                    PATIENCE_MS);
}

static gh_status drive(struct demo *demo, enum lot_index lot)
{
    json_t *page;
    TRY(demo_call(demo, "GET", "/parking/inside",
                  json_pack("{s:s, s:i}", "lot", plans[lot].name, "limit", MOST_CARS), &page));
    gh_status status = move_a_car(demo, lot, json_object_get(page, "items"));
    json_decref(page);
    return status;
}

static gh_status mind_the_booth(struct demo *demo, struct traffic *traffic)
{
    json_t *lane;
    TRY(demo_call(demo, "GET", "/lanes/{lane}", json_pack("{s:s}", "lane", EXIT_LANE), &lane));
    const json_t *car = json_object_get(lane, "stay");
    json_int_t stay = json_integer_value(json_object_get(car, "id"));
    bool owes = json_integer_value(json_object_get(car, "due")) > 0;
    json_decref(lane);
    traffic->waited = owes ? traffic->waited + 1 : 0;
    if (traffic->waited < CASHIER_WAITS_TURNS)
        return GH_OK;
    return demo_call(demo, "POST", "/stays/{stay}/pay", json_pack("{s:I}", "stay", stay), NULL);
}

static gh_status play(struct demo *demo, void *state, unsigned *again_ms)
{
    enum {
        TURN_MS = 1000,
        TURNS_A_CAR = 3
    };
    struct traffic *traffic = state;
    *again_ms = TURN_MS;
    TRY(mind_the_booth(demo, traffic));
    unsigned turn = traffic->turn++;
    return turn % TURNS_A_CAR ? GH_OK : drive(demo, turn / TURNS_A_CAR % LOT_COUNT);
}

const struct demo_scene car_park_scene = {"car park", 10, sizeof(struct traffic), build, play};
