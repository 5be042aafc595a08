/*
 * The lane that both car-park families control. A car stands on the approach loop, beside the
 * reader, the button and the dispenser; then it crosses the loop under the barrier.
 */
#ifndef SIM_LANE_LANE_H
#define SIM_LANE_LANE_H

#include "sim/model.h"
#include "util/array.h"

enum {
    SIM_MOST_LANES = 16,
    SIM_LANE_TEXT_SIZE = 400,
};

enum sim_input {
    SIM_APPROACH_LOOP,
    SIM_BARRIER_LOOP,
    SIM_BUTTON,
    SIM_INPUTS,
};

enum sim_barrier {
    SIM_BARRIER_DOWN,
    SIM_BARRIER_UP,
    SIM_BARRIER_RISING,
    SIM_BARRIER_FALLING,
};

/* What can be about to happen in a lane. */
enum sim_lane_move {
    SIM_BARRIER_ARRIVES,
    SIM_CARD_COMES_OUT,
    SIM_VOICE_ENDS,
    SIM_DRIVER_ACTS,
    SIM_LANE_MOVES,
};

/* A car that drives itself. */
struct sim_car {
    uint32_t card; /* 0 for a visitor, until the dispenser has given one. */
    unsigned patience_ms, again_ms;
    bool backs_away, holds_card, tailgates;
};

struct sim_lane {
    struct sim_device *device;
    char name[8];
    unsigned address;

    bool inputs[SIM_INPUTS];
    enum sim_barrier barrier;
    unsigned stock;
    uint32_t next_card;
    bool jammed, silent, bin_full;
    bool card_unheard; /* The report of the last card was lost, spoiled or late. */
    char display[SIM_LANE_TEXT_SIZE], voice[SIM_LANE_TEXT_SIZE];
    int64_t due_ms[SIM_LANE_MOVES]; /* 0: not due. */

    struct {
        ARRAY_OF(struct sim_car);
    } cars; /* The first is in the lane, and the others queue. */
    enum sim_stage {
        SIM_CAR_COMING,
        SIM_CAR_ARRIVED,
        SIM_CAR_WAITING,
        SIM_CAR_CROSSING,
    } stage;
    bool let_in; /* The barrier has been told to open since this car came. */
    int64_t gives_up_ms;

    unsigned opened, closed_on_car, dispensed, collected, passed;
};

/* How a lane reaches its controller, which hears nothing while its power is cut. */
struct sim_wiring {
    uint32_t highest_card;
    void (*input)(struct sim_lane *lane, enum sim_input input);
    void (*card)(struct sim_lane *lane, uint32_t card, bool from_dispenser);
    void (*forced)(struct sim_lane *lane); /* These two may be NULL. */
    void (*voice_ended)(struct sim_lane *lane);
};

/* A family's state BEGINS with this, which is how the shared commands find it. */
struct sim_lanes {
    const struct sim_wiring *wiring;
    unsigned barrier_ms, dispense_ms, voice_ms, car_ms;
    bool unpowered;
    size_t count;
    struct sim_lane items[SIM_MOST_LANES];
};

/* clang-format off */
#define SIM_LANE_PARAMS                                                                            \
    {"barrier_ms", SIM_INT, "How long a barrier takes to rise or fall.", .max = 60000,             \
     .fallback = "1000"},                                                                          \
    {"dispense_ms", SIM_INT, "How long a card takes to come out.", .max = 60000,                   \
     .fallback = "300"},                                                                           \
    {"car_ms", SIM_INT, "How long each move of a `car` takes.", .max = 60000, .fallback = "400"},  \
    {"stock", SIM_INT, "The cards in each dispenser.", .max = 1000000, .fallback = "200"},         \
    {"first_card", SIM_INT, "The first dispenser's first card; each next one's is `stock` more.",  \
     .min = 1, .max = 0xF00000, .fallback = "0x100001"}

#define SIM_WHICH_LANE {"lane", SIM_TEXT, "Which lane; the first unless given."}
#define SIM_CARD_HELP "The card's plain value: decimal, or hex after 0x."

#define SIM_LANE_VERBS                                                                             \
    {"car", "Queue a car that drives itself: it takes or shows a card, and passes or gives up.",   \
     sim_lane_car, SIM_PARAMS({"card", SIM_INT, SIM_CARD_HELP, .min = 1, .max = UINT32_MAX},       \
     SIM_WHICH_LANE, {"patience_ms", SIM_INT, "How long it waits for the barrier.",                \
     .max = 86400000, .fallback = "30000"},                                                        \
     {"back", SIM_FLAG, "It backs away once the barrier is up."},                                  \
     {"again_ms", SIM_INT, "How soon it presses or shows the card again.", .min = 1,               \
     .max = 86400000, .fallback = "4000"},                                                         \
     {"holds", SIM_FLAG, "It goes only with a card, and holds that to the reader until heard."},   \
     {"tailgates", SIM_FLAG, "It shows its card, and drives on the opening of the car ahead."})},  \
    {"arrive", "A car stops at the reader.", sim_lane_arrive, SIM_PARAMS(SIM_WHICH_LANE), true},   \
    {"press", "Press the button.", sim_lane_press, SIM_PARAMS(SIM_WHICH_LANE), true},              \
    {"card", "Show a card.", sim_lane_card, SIM_PARAMS({"card", SIM_INT, SIM_CARD_HELP, true,      \
     .min = 1, .max = UINT32_MAX}, SIM_WHICH_LANE), true},                                         \
    {"pass", "The car drives through. Refused unless the barrier is up.", sim_lane_pass,           \
     SIM_PARAMS(SIM_WHICH_LANE), true},                                                            \
    {"back", "The car backs out of the lane.", sim_lane_back, SIM_PARAMS(SIM_WHICH_LANE), true},   \
    {"loop", "Put a car on one loop, or take it off.", sim_lane_loop,                              \
     SIM_PARAMS({"loop", SIM_CHOICE, "Which.", true,                                               \
     .choices = SIM_STRINGS("approach", "barrier")}, {"car", SIM_FLAG, "on or off.", true},        \
     SIM_WHICH_LANE), true},                                                                       \
    {"force", "Push the barrier up by hand.", sim_lane_force, SIM_PARAMS(SIM_WHICH_LANE), true},   \
    {"dispenser", "Fill, jam or unplug the dispenser.", sim_lane_dispenser,                        \
     SIM_PARAMS({"stock", SIM_INT, "The cards in it.", .max = 1000000},                            \
     {"next", SIM_INT, "The next card out.", .min = 1, .max = 0xFFFFFF},                           \
     {"jammed", SIM_FLAG, "It gives nothing until it is reset."},                                  \
     {"silent", SIM_FLAG, "It does not respond at all."},                                          \
     {"bin_full", SIM_FLAG, "It has no room for the cards that it takes back."},                   \
     SIM_WHICH_LANE), true}
/* clang-format on */

typedef gh_status sim_lane_verb(struct sim_device *device, struct sim_call *call);
sim_lane_verb sim_lane_car, sim_lane_arrive, sim_lane_press, sim_lane_card, sim_lane_pass,
    sim_lane_back, sim_lane_loop, sim_lane_force, sim_lane_dispenser;

/* A family calls these from its own functions of the same names. `call` has SIM_LANE_PARAMS. */
void sim_lanes_create(struct sim_device *device, const struct sim_wiring *wiring,
                      const struct sim_call *call);
void sim_lanes_add(struct sim_device *device, const char *name, unsigned address,
                   const struct sim_call *call);
void sim_lanes_destroy(struct sim_device *device);
void sim_lanes_timer(struct sim_device *device, unsigned timer);
void sim_lanes_power(struct sim_device *device, bool on);
json_t *sim_lanes_show(struct sim_device *device); /* An object of lanes by name. */

/* What a controller does to its lane. */
void sim_lane_open(struct sim_lane *lane);
void sim_lane_close(struct sim_lane *lane);
bool sim_lane_dispense(struct sim_lane *lane); /* Whether a card will come. */
void sim_lane_collect(struct sim_lane *lane);
void sim_lane_display(struct sim_lane *lane, const char *text);
void sim_lane_say(struct sim_lane *lane, const char *words, size_t clips);

/* As sim_note, with the lane's name added. */
void sim_lane_note(struct sim_lane *lane, const char *what, json_t *details);

/* Within the lane model. */
struct sim_lanes *sim_lanes_of(const struct sim_lane *lane);
void sim_lane_expect(struct sim_lane *lane, enum sim_lane_move move, unsigned ms);
void sim_lane_set_input(struct sim_lane *lane, enum sim_input input, bool on);
void sim_lane_show_card(struct sim_lane *lane, uint32_t card, bool from_dispenser);
void sim_lane_drive(struct sim_lane *lane);

#endif
