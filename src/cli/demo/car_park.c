/* The demo's car park: a basement on a lane hub, and a yard on a TCC202 that works by itself. */
#include "cli/demo/car_park.h"

#include <inttypes.h>

#include "base/base.h"
#include "base/text.h"
#include "rules/card_number.h"
#include "rules/parking/pass.h"
#include "util/json.h"

enum {
    MOST_CARS = 200,
    MONTHLY_FEE = 30000,
    /* The demo's own cashier is slow, so that whoever watches the booth can take the fee first. */
    CASHIER_WAITS_TURNS = 12,
    PATIENCE_MS = 120000,
};

const struct lot_plan lot_plans[LOT_COUNT] = {
    {"Basement", "beijing-2", 32, "basement-hub", "add lanehub name=basement-hub stock=100000",
     "lanehub", "51", "52", "Basement in", "Basement out"},
    {"Yard", "hourly-table", 12, "yard-gate",
     "add tcc202 name=yard-gate address=1 serves=both stock=100000 first_card=0x300001", "tcc202",
     "entry", "exit", "Yard in", "Yard out"},
};

struct traffic {
    unsigned turn;
    unsigned waited; /* Turns for which a car has stood at the booth. */
};

static gh_status add_lane(struct demo *demo, const struct lot_plan *plan, bool exit)
{
    int64_t address;
    bool on_hub = text_to_int(exit ? plan->exit : plan->entry, &address);
    return demo_call(demo, "POST", "/lanes",
                     json_pack("{s:s, s:s, s:s, s:s, s:o*}", "name",
                               exit ? plan->exit_name : plan->entry_name, "lot", plan->name,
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

/* Every other pass is for the yard. They end on different days, so that some get reminders. */
static gh_status add_pass(struct demo *demo, unsigned index)
{
    char card[CARD_TEXT_SIZE], plate[PLATE_SIZE], to[GH_DATE_TEXT_SIZE];
    text_format(plate, sizeof plate, SAMPLE_PLATE, index + 1);
    return demo_call(demo, "POST", "/passes",
                     json_pack("{s:s, s:s, s:s, s:s, s:s, s:i}", "card",
                               card_number_format(DEMO_FIRST_CARD + index, card), "kind",
                               index == PASS_COUNT - 1 ? "free" : "monthly", "lot",
                               lot_plans[index % LOT_COUNT].name, "plate", plate, "to",
                               demo_date(demo, 3 + 9 * (int32_t)index, to), "monthly_fee",
                               MONTHLY_FEE),
                     NULL);
}

static gh_status build(struct demo *demo, void *state)
{
    (void)state;
    for (size_t i = 0; i < LOT_COUNT; i++)
        TRY(add_lot(demo, &lot_plans[i]));
    for (unsigned i = 0; i < PASS_COUNT; i++)
        TRY(add_pass(demo, i));
    return GH_OK;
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
    const char *text = member_text(stay, "card");
    uint32_t card;
    return text && card_number_parse(text, CARD_FORMAT_AUTO, &card, NULL) == GH_OK ? card : 0;
}

/* One of the lot's passes that is outside, or else 0 for a visitor. */
static uint32_t choose_arrival(struct demo *demo, enum lot_index lot, const json_t *inside)
{
    uint32_t card =
        DEMO_FIRST_CARD + LOT_COUNT * rng_below(&demo->rng, PASS_COUNT / LOT_COUNT) + lot;
    for (size_t i = 0; i < json_array_size(inside); i++)
        if (card_of(json_array_get(inside, i)) == card)
            return 0;
    return rng_percent(&demo->rng, 40) ? card : 0;
}

gh_status car_park_send_car(struct sim *sim, const struct lot_plan *plan, bool exit, uint32_t card,
                            gh_error *err)
{
    const char *lane = exit ? plan->exit : plan->entry;
    if (!card)
        return sim_runf(sim, NULL, err, "%s car lane=%s", plan->device, lane);
    return sim_runf(sim, NULL, err, "%s car %" PRIu32 " lane=%s patience_ms=%d", plan->device, card,
                    lane, PATIENCE_MS);
}

static gh_status move_a_car(struct demo *demo, enum lot_index lot, const json_t *inside)
{
    const struct lot_plan *plan = &lot_plans[lot];
    uint32_t count = (uint32_t)json_array_size(inside);
    /* The fuller the lot, the likelier it is that a car leaves. Earlier arrivals leave first. */
    bool leaves = rng_below(&demo->rng, (uint32_t)plan->capacity) < count, empty;
    const char *lane = leaves ? plan->exit : plan->entry;
    uint32_t card =
        leaves ? card_of(json_array_get(inside, count - 1 - rng_below(&demo->rng, count) / 2))
               : choose_arrival(demo, lot, inside);
    TRY(lane_is_empty(demo, plan, lane, &empty));
    if (!empty || (leaves && !card))
        return GH_OK;
    return car_park_send_car(demo->sim, plan, leaves, card, demo->err);
}

static gh_status drive(struct demo *demo, enum lot_index lot)
{
    json_t *page;
    TRY(demo_call(demo, "GET", "/parking/inside",
                  json_pack("{s:s, s:i}", "lot", lot_plans[lot].name, "limit", MOST_CARS), &page));
    gh_status status = move_a_car(demo, lot, json_object_get(page, "items"));
    json_decref(page);
    return status;
}

gh_status car_park_work_booth(struct demo *demo, const char *exit_name, unsigned *waited)
{
    json_t *lane;
    TRY(demo_call(demo, "GET", "/lanes/{lane}", json_pack("{ss}", "lane", exit_name), &lane));
    const json_t *car = json_object_get(lane, "stay");
    json_int_t stay = json_integer_value(json_object_get(car, "id"));
    bool owes = json_integer_value(json_object_get(car, "due")) > 0;
    json_decref(lane);
    *waited = owes ? *waited + 1 : 0;
    if (*waited < CASHIER_WAITS_TURNS)
        return GH_OK;
    return demo_call(demo, "POST", "/stays/{stay}/pay", json_pack("{sI}", "stay", stay), NULL);
}

static gh_status play(struct demo *demo, void *state, unsigned *again_ms)
{
    enum {
        TURN_MS = 1000,
        TURNS_A_CAR = 3
    };
    struct traffic *traffic = state;
    *again_ms = TURN_MS;
    TRY(car_park_work_booth(demo, lot_plans[BASEMENT].exit_name, &traffic->waited));
    unsigned turn = traffic->turn++;
    return turn % TURNS_A_CAR ? GH_OK : drive(demo, turn / TURNS_A_CAR % LOT_COUNT);
}

const struct demo_scene car_park_scene = {"car park", sizeof(struct traffic), build, play,
                                          car_park_recall};
