/* The demo's building: four door boards, the example roster, and people who come and go. */
#include "base/base.h"
#include "base/text.h"
#include "cli/demo/demo.h"
#include "util/embedded.h"

extern const struct embedded_file demo_roster[];

/* The cards of examples/roster.csv. */
enum {
    FIRST_CARD = 10100001,
    STAFF = 20,
    EXPIRED_CARD = 10100021,
    FUTURE_CARD = 10100022,
    UNKNOWN_CARD = 20254321,
};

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
    {"offices", 50002, "layout=classic link=udp", {"Office"}},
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

struct building {
    bool inside[STAFF];
};

static gh_status add_board(struct demo *demo, const struct board *board)
{
    char add[128];
    text_format(add, sizeof add, "add door name=%s serial=%d %s", board->name, board->serial,
                board->simulated);
    return demo_add_device(demo, add,
                           json_pack("{ss ss si s[s s*]}", "name", board->name, "kind", "door",
                                     "serial", board->serial, "doors", board->doors[0],
                                     board->doors[1]));
}

static gh_status build(struct demo *demo, void *state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(boards); i++)
        TRY(add_board(demo, &boards[i]));
    return demo_upload(demo, "/roster", demo_roster->bytes, demo_roster->size, NULL);
}

static gh_status swipe(struct demo *demo, struct place place, unsigned card, bool *granted)
{
    json_t *answer;
    TRY(sim_runf(demo->sim, &answer, demo->err, "%s swipe %u reader=%u", place.board, card,
                 place.reader));
    *granted = json_is_true(json_object_get(answer, "granted"));
    json_decref(answer);
    return GH_OK;
}

/* Somebody outside comes in; somebody inside tries a room, or goes home. */
static gh_status move_somebody(struct demo *demo, struct building *building)
{
    unsigned person = rng_below(&demo->rng, STAFF);
    bool *inside = &building->inside[person], granted;
    if (*inside && !rng_percent(&demo->rng, LEAVING_PERCENT))
        return swipe(demo, PICK(demo, rooms), FIRST_CARD + person, &granted);
    struct place entrance = PICK(demo, entrances);
    entrance.reader += *inside;
    TRY(swipe(demo, entrance, FIRST_CARD + person, &granted));
    *inside ^= granted;
    return GH_OK;
}

static gh_status play(struct demo *demo, void *state, unsigned *again_ms)
{
    static const unsigned strangers[] = {EXPIRED_CARD, FUTURE_CARD, UNKNOWN_CARD};
    *again_ms = (unsigned)rng_between(&demo->rng, SHORTEST_PAUSE_MS, LONGEST_PAUSE_MS);
    if (!rng_percent(&demo->rng, STRANGERS_PERCENT))
        return move_somebody(demo, state);
    return swipe(demo, entrances[0], PICK(demo, strangers), &(bool){false});
}

const struct demo_scene building_scene = {"building", 0, sizeof(struct building), build, play};
