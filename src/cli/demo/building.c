/* The demo's building: four door boards, the example roster, and people who come and go. */
#include "cli/demo/building.h"

#include <inttypes.h>

#include "base/text.h"
#include "util/embedded.h"

extern const struct embedded_file demo_roster[];

enum {
    STRANGERS_PERCENT = 12,
    LEAVING_PERCENT = 35,
    SHORTEST_PAUSE_MS = 400,
    LONGEST_PAUSE_MS = 2200,
};

static const struct board {
    const char *name;
    int serial;
    const char *simulated; /* The rest of its `add` command. */
    const char *doors[2];
} boards[] = {
    {"lobby", 30001, "layout=v80 link=udp", {"Front", "Back"}},
    {"offices", 123000002, "link=udp", {"Office"}},
    {"labs", 20003, "layout=classic link=pty baud=38400", {"Lab", "Server Room"}},
    {"store", 10004, "layout=v80 bus=labs", {"Store"}},
};

struct place {
    const char *board;
    unsigned reader; /* The way in. The next reader is the way out. */
};

/* A place that is listed more often is busier. */
static const struct place entrances[] = {{"lobby", 1}, {"lobby", 1}, {"lobby", 3}};
static const struct place rooms[] = {
    {"offices", 1}, {"offices", 1}, {"offices", 1}, {"labs", 1}, {"labs", 3}, {"store", 1},
};

#define PICK(demo, array) ((array)[rng_below(&(demo)->rng, COUNT_OF(array))])

/* The door's contact is wired, so that the door can be forced. */
static gh_status hang_door(struct demo *demo, const struct board *board, unsigned index)
{
    TRY(demo_sim(demo, "%s close %u", board->name, index + 1));
    return demo_call(demo, "PATCH", "/doors/{name}",
                     json_pack("{ss ss}", "name", board->doors[index], "sensor", "normal"), NULL);
}

static gh_status add_board(struct demo *demo, const struct board *board)
{
    char add[128];
    text_format(add, sizeof add, "add door name=%s serial=%d %s", board->name, board->serial,
                board->simulated);
    TRY(demo_add_device(demo, add,
                        json_pack("{ss ss si s[s s*]}", "name", board->name, "kind", "door",
                                  "serial", board->serial, "doors", board->doors[0],
                                  board->doors[1])));
    for (unsigned i = 0; i < COUNT_OF(board->doors) && board->doors[i]; i++)
        TRY(hang_door(demo, board, i));
    return demo_call(
        demo, "PATCH", "/devices/{device}/options",
        json_pack("{ss s[ss]}", "device", board->name, "alarms", "forced", "held_open"), NULL);
}

static gh_status build(struct demo *demo, void *state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(boards); i++)
        TRY(add_board(demo, &boards[i]));
    TRY(demo_upload(demo, "/roster", demo_roster->bytes, demo_roster->size, NULL));
    return building_set_rules(demo);
}

static gh_status swipe(struct demo *demo, struct place place, uint32_t card, bool *granted)
{
    json_t *answer;
    TRY(sim_runf(demo->sim, &answer, demo->err, "%s swipe 0x%" PRIX32 " reader=%u", place.board,
                 card, place.reader));
    *granted = json_is_true(json_object_get(answer, "granted"));
    json_decref(answer);
    return GH_OK;
}

/* Somebody outside comes in; somebody inside tries a room, or goes home. */
static gh_status move_somebody(struct demo *demo, struct building *building)
{
    unsigned person = rng_below(&demo->rng, ROSTER_SIZE);
    bool *inside = &building->inside[person], granted;
    if (*inside && !rng_percent(&demo->rng, LEAVING_PERCENT))
        return swipe(demo, PICK(demo, rooms), DEMO_FIRST_CARD + person, &granted);
    struct place entrance = PICK(demo, entrances);
    entrance.reader += *inside;
    TRY(swipe(demo, entrance, DEMO_FIRST_CARD + person, &granted));
    *inside ^= granted;
    return GH_OK;
}

static gh_status play(struct demo *demo, void *state, unsigned *again_ms)
{
    static const uint32_t strangers[] = {EXPIRED_CARD, FUTURE_CARD, UNKNOWN_CARD};
    *again_ms = (unsigned)rng_between(&demo->rng, SHORTEST_PAUSE_MS, LONGEST_PAUSE_MS);
    if (!rng_percent(&demo->rng, STRANGERS_PERCENT))
        return move_somebody(demo, state);
    return swipe(demo, entrances[0], PICK(demo, strangers), &(bool){false});
}

const struct demo_scene building_scene = {"building", sizeof(struct building), build, play,
                                          building_recall};
