/*
 * The lane, played from scripts. In a script, a word is a signal, and each word after '>' up to
 * ';' is what must come out of the signals before it. Sensing and telling are left out.
 */
#include "support/check.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "rules/parking/lane.h"
#include "util/rng.h"

static const struct lane_config hub_entry = {.dispenser = true,
                                             .reports_changes = true,
                                             .barrier_loop = true,
                                             .close_ms = 1000,
                                             .back_out_ms = 5000,
                                             .dispense_ms = 20000};

enum {
    TICK_MS = 100
};

struct play {
    struct lane lane;
    int64_t now;
    bool loops[2]; /* As the script last had them. */
    char seen[256];
};

static struct lane_output feed(struct play *play, struct lane_signal signal)
{
    static const char *const notes[] = {"passed",  "unseen", "unwatched", "shut",   "backed",
                                        "no_card", "maybe",  "tailgate",  "forced", "no_car",
                                        "busy",    "stale",  "dispenser"};
    static const char *const actions[] = {"open", "close", "dispense", "collect"};
    static const char *const questions[] = {NULL, "ticket?", "card?", "issued?"};
    struct lane_output out = lane_step(&play->lane, &signal, play->now);
    for (const struct lane_note *note = out.notes; note < out.notes + out.note_count; note++)
        text_append(play->seen, sizeof play->seen, " %s%.0d", notes[note->kind],
                    note->stay ? (int)note->stay : (int)note->car);
    for (size_t i = 0; i < out.action_count; i++)
        if (out.actions[i].kind < COUNT_OF(actions))
            text_append(play->seen, sizeof play->seen, " %s", actions[out.actions[i].kind]);
    if (out.question)
        text_append(play->seen, sizeof play->seen, " %s", questions[out.question]);
    return out;
}

static void let_time_pass(struct play *play, long ms, bool link_is_clear, bool answers)
{
    for (; ms > 0; ms -= TICK_MS) {
        play->now += TICK_MS;
        struct lane_output out = feed(play, (struct lane_signal){SIGNAL_TICK, link_is_clear});
        for (size_t i = 0; answers && i < out.action_count; i++) {
            if (out.actions[i].kind != ACTION_SENSE)
                continue;
            if (out.actions[i].on)
                feed(play, (struct lane_signal){SIGNAL_BARRIER_LOOP, play->loops[1], true});
            feed(play, (struct lane_signal){SIGNAL_APPROACH_LOOP, play->loops[0], true});
        }
    }
}

/*
 * A, B and G are the approach loop, barrier loop and gate; a and b are polls. A number follows
 * some. A word that begins with '~' waited out a stall, and one with '!' is a report that is lost.
 */
static const struct {
    const char *word;
    struct lane_signal signal;
} vocabulary[] = {
    {"A+", {SIGNAL_APPROACH_LOOP, true}},
    {"A-", {SIGNAL_APPROACH_LOOP, false}},
    {"a+", {SIGNAL_APPROACH_LOOP, true, true}},
    {"a-", {SIGNAL_APPROACH_LOOP, false, true}},
    {"B+", {SIGNAL_BARRIER_LOOP, true}},
    {"B-", {SIGNAL_BARRIER_LOOP, false}},
    {"b+", {SIGNAL_BARRIER_LOOP, true, true}},
    {"b-", {SIGNAL_BARRIER_LOOP, false, true}},
    {"b?", {SIGNAL_BARRIER_LOOP, false, true, .unsure = true}},
    {"G+", {SIGNAL_BARRIER, true}},
    {"G-", {SIGNAL_BARRIER, false}},
    {"press", {SIGNAL_BUTTON}},
    {"card", {SIGNAL_CAR}},
    {"plate", {SIGNAL_PLATE}},
    {"gone", {SIGNAL_PLATE_GONE}},
    {"sent", {SIGNAL_OPENING, true}},
    {"unsent", {SIGNAL_OPENING}},
    {"perhaps", {SIGNAL_OPENING, .unsure = true}},
    {"empty", {SIGNAL_DISPENSER, .dispenser = DISPENSER_EMPTY}},
    {"silent", {SIGNAL_DISPENSER, .dispenser = DISPENSER_SILENT}},
    {"lost", {SIGNAL_LINK_LOST}},
    {"dropped", {SIGNAL_CLOSE_DROPPED}},
    {"keep", {SIGNAL_HOLD_OPEN, true}},
    {"release", {SIGNAL_HOLD_OPEN, false}},
    {"refuse", {SIGNAL_VERDICT, .verdict = {VERDICT_REFUSE}}},
    {"give", {SIGNAL_VERDICT, .verdict = {VERDICT_DISPENSE}}},
    {"hold", {SIGNAL_VERDICT, .verdict = {VERDICT_HOLD}}},
    {"admit", {SIGNAL_VERDICT, .verdict = {VERDICT_ADMIT}}},
    {"paid", {SIGNAL_VERDICT, .verdict = {VERDICT_ADMIT, .collect = true}}},
};

/* In seconds: "wait" with queries answered, "mute" with none, and "busy" with a backlog. */
static bool play_time(struct play *play, const char *word)
{
    bool answers = text_starts_with(word, "wait"), busy = text_starts_with(word, "busy");
    if (!answers && !busy && !text_starts_with(word, "mute"))
        return false;
    let_time_pass(play, (long)(strtod(word + strlen("wait"), NULL) * 1000), !busy, answers || busy);
    return true;
}

static void play_word(struct play *play, const char *word)
{
    if (text_equal(word, "restart")) {
        play->lane = lane_start(play->lane.config, play->lane.memory, play->now);
        return;
    }
    if (play_time(play, word))
        return;
    bool stale = *word == '~', lost = *word == '!';
    word += stale || lost;
    for (size_t i = 0; i < COUNT_OF(vocabulary); i++) {
        if (!text_starts_with(word, vocabulary[i].word))
            continue;
        struct lane_signal signal = vocabulary[i].signal;
        long number = strtol(word + strlen(vocabulary[i].word), NULL, 10);
        signal.verdict.stay = number;
        signal.verdict.car = signal.car = (car_id)number;
        signal.stale = stale;
        if (signal.kind == SIGNAL_APPROACH_LOOP || signal.kind == SIGNAL_BARRIER_LOOP)
            play->loops[signal.kind == SIGNAL_BARRIER_LOOP] = signal.on;
        play->now++;
        if (!lost)
            feed(play, signal);
        return;
    }
    fail_msg("no such word: %s", word);
}

static void play_script(struct lane_config config, const char *name, const char *script)
{
    struct play play = {lane_start(config, (struct lane_memory){0}, 0)};
    char text[512], *rest = text;
    text_format(text, sizeof text, "wait5 %s", script);
    for (char *part; (part = strsep(&rest, ";"));) {
        char *signals = strsep(&part, ">");
        play.seen[0] = '\0';
        for (char *word; (word = strsep(&signals, " "));)
            if (*word)
                play_word(&play, word);
        if (!text_equal(play.seen, part ? part : ""))
            fail_msg("%s: wanted '%s', got '%s'", name, part ? part : "", play.seen);
    }
}

#define ADMITTED "A+ card1 admit1 > card? open;"

#define PASSED ADMITTED "B+ A- B- > passed1;"

static void play_all(struct lane_config config, const char *const scripts[][2], size_t count)
{
    for (size_t i = 0; i < count; i++)
        play_script(config, scripts[i][0], scripts[i][1]);
}

static void a_passage_is_seen_only_after_the_clean_sequence(void **state)
{
    static const char *const scripts[][2] = {
        {"loops far apart", ADMITTED "A- busy1 B+ B- > passed1"},
        {"a queue", ADMITTED "B+ A- A+ B-; card2 > passed1 card?"},
        {"a queue of visitors", ADMITTED "B+ A- A+ press; B- > passed1 ticket?"},
        {"reversing from under the barrier", ADMITTED "B+ A- A+ B-; A- > unseen1"},
        {"a card that is passed back", ADMITTED "B+ A- A+ B- card1 > unseen1 card?"},
        {"passed back at once", ADMITTED "B+ A- A+ card1; B- > unseen1"},
        {"passed back in doubt", ADMITTED "lost B+ A- A+ card1; B- > unseen1 card?"},
        {"a second card", ADMITTED "card2 > busy2; B+ A- > maybe2; B- > unseen1"},
        {"a second card, shown again", ADMITTED "card2 > busy2; wait3 card2 > card?"},
        {"a second card, and a restart",
         ADMITTED "card2 > busy2; restart a- > maybe2; b- wait5 > unseen1"},
        {"the next car is quick",
         ADMITTED "B+ A- A+ card2 > busy2; B- > unseen1 card?; admit2 B+ A- B- > open passed2"},
        {"a lost link", ADMITTED "lost a+ B+ A- B- > unseen1"},
        {"a lost report of leaving", ADMITTED "!A- A+ B+ A- B- > unseen1"},
        {"a lost report of the barrier loop", ADMITTED "!B+ A- B- > unseen1"},
        {"a poll that finds a change", ADMITTED "!B+ wait0.6 A- B- > unseen1"},
        {"rolling back off the barrier loop", ADMITTED "B+ B-; B+ A- B- > unseen1"},
        {"backing away", ADMITTED "A- wait4.8; wait0.3 > backed1 close; A+ press > ticket?"},
        {"coming back", ADMITTED "A- A+ card1 > open; B+ A- B- > passed1"},
        {"an abandoned opening is not the next car's",
         ADMITTED "A- A+ card2 > busy2; wait5 > backed1 card?"},
        {"but the next car takes it", ADMITTED "A- A+ card2 > busy2; B+ A- > maybe2; B- > unseen1"},
        {"a restart before the car moves",
         ADMITTED "restart wait2; card1 > open; B+ A- B- > unseen1"},
        {"a restart with the car under the barrier",
         ADMITTED "B+ A- restart wait9; B- > unseen1; wait1.1 > close"},
        {"a restart, and the car is gone", ADMITTED "!A- restart wait5.2 > unseen1; wait1 > close"},
        {"a restart, and another car is there",
         ADMITTED "restart wait1 card2 admit2 > card? unseen1 open; B+ A- B- > unseen2"},
        {"opened by hand for a car that never comes",
         "admit > open; wait19.8; wait0.4 > backed close; A+ press > ticket?"},
    };
    play_all(hub_entry, scripts, COUNT_OF(scripts));
    (void)state;
}

static void every_card_is_recorded_and_every_intruder_reported(void **state)
{
    static const char *const scripts[][2] = {
        {"no car, no card", "press card1 > no_car1; wait3 A+"},
        {"the loop's report was lost", "!A+ press wait0.1 > ticket?"},
        {"a reader that repeats itself",
         "A+ card1 refuse card1 card1 > card?; wait3 card1 > card?"},
        {"a stall", "A+ ~card1 ~press > stale1; wait1; card1 > card?"},
        {"a stall at an open barrier",
         ADMITTED "~A- ~A+ ~card2 ~B+ ~A- ~B- > stale2 maybe2 unseen1"},
        {"tailgating", PASSED "B+ > tailgate; wait9; B- wait1.1 > close"},
        {"tailgating with a refused card", PASSED "A+ card2 refuse B+ A- B- > card? tailgate2"},
        {"a tailgater's arrival is lost", PASSED "!B+ B- > tailgate"},
        {"both of its reports are lost", PASSED "A+ card2 refuse !B+ A- !B- > card? maybe2"},
        {"a refused car waits until the barrier is down",
         PASSED "A+ card2 refuse wait4 A- > card? close close"},
        {"a restart after the barrier has closed behind a refused car",
         PASSED "A+ card2 refuse !B+ !A- !B- A+ wait4 > card? close close; restart a- > maybe2"},
        {"a forced barrier", "G- G+ > forced; B+ B- G-; B+ > forced"},
        {"our own opening is not forced", "G- " ADMITTED "G+ wait2"},
        {"a lost order to open",
         ADMITTED "wait2 > open; wait2 > open; wait1 > open; wait4; card1 > open"},
        {"no second order to open for what may be another car", ADMITTED "lost wait4"},
    };
    play_all(hub_entry, scripts, COUNT_OF(scripts));
    (void)state;
}

static void a_visitor_gets_one_card(void **state)
{
    static const char *const scripts[][2] = {
        {"a visitor", "A+ press > ticket?; give1 > dispense; card1 > issued?; admit1 > open; B+ A- "
                      "B- > passed1"},
        {"pressing again and again",
         "A+ press give1 > ticket? dispense; press press card1 > issued?;"
         "press admit1 press press B+ press > open"},
        {"backing away before the card",
         "A+ press give1 > ticket? dispense; A- wait5.1 > backed1; A+ press > ticket?"},
        {"the card comes out for nobody",
         "A+ press give1 > ticket? dispense; A- card1 > backed1 no_car1; A+ press > ticket?"},
        {"the card comes out for the next car",
         "A+ press give1 A- A+ card1 admit1 > ticket? dispense issued? open; B+ A- B- > unseen1"},
        {"an empty dispenser",
         "A+ press give1 > ticket? dispense; empty > dispenser no_card1; press;"
         "A- A+ press give2 > ticket? dispense; empty > no_card2"},
        {"a silent dispenser",
         "A+ press give1 silent > ticket? dispense dispenser no_card1; card7 > issued?"},
        {"a jammed dispenser",
         "A+ press give1 > ticket? dispense; wait19; wait1 > dispenser no_card1; press"},
        {"a pass shown after a press",
         "A+ press give1 card2 admit2 > ticket? dispense issued? no_card1 open"},
        {"a restart while dispensing",
         "A+ press give1 > ticket? dispense; restart wait1 press; card1 > issued?"},
    };
    play_all(hub_entry, scripts, COUNT_OF(scripts));
    (void)state;
}

static void closing_is_an_exchange_of_its_own(void **state)
{
    static const char *const scripts[][2] = {
        {"twice, since an order can be lost",
         PASSED "wait0.9; wait0.2 > close; wait1.3; wait0.3 > close; wait9"},
        {"not with a backlog", PASSED "busy9; wait0.1 > close"},
        {"not on an answer that nobody asked for", PASSED "busy2 b- wait3.9; wait1 > close"},
        {"on its own answer", PASSED "busy2 mute0.4 b- > close"},
        {"not on a slow one", PASSED "busy2 mute0.7 b-; wait0.1 > close"},
        {"not on one that may be damaged", PASSED "busy2 mute0.1 b?"},
        {"not on one asked for before the close was due", PASSED "mute0.6 busy0.4 b-"},
        {"not on one asked for before an open", PASSED "busy2 mute0.1 keep release b- > open"},
        {"not on one asked for before a lost link", PASSED "busy2 mute0.1 lost B- b-"},
        {"not on one that was written off, and comes after all", PASSED "busy2 mute4.2 b-"},
        {"but again once answers are prompt", PASSED "busy2 mute4 wait1 > close"},
        {"not straight after an open", "keep release > open; wait0.9; wait0.2 > close"},
        {"an order that was not sent does not count",
         PASSED "wait1.1 dropped wait0.1 > close close; wait1.6 > close"},
        {"not while the loop is unknown", PASSED "lost mute9"},
        {"held open", "keep > open; B+ B- wait9 restart wait9; release wait0.1 > close"},
    };
    play_all(hub_entry, scripts, COUNT_OF(scripts));
    (void)state;
}

static void an_exit_waits_for_payment(void **state)
{
    static const char *const scripts[][2] = {
        {"paying", "A+ press card1 hold1 wait99 > card?; paid1 > open collect; B+ A- B- > passed1"},
        {"a restart",
         "A+ card1 hold1 restart wait1 > card?; paid1 > open collect; B+ A- B- > unseen1"},
        {"a restart, and the card shown again",
         "A+ card1 hold1 restart wait1 card1 paid1 > card? card? open collect; B+ A- B- > passed1"},
        {"backing away", "A+ card1 hold1 A- wait9 A+ card2 > card? card?"},
        {"a second card in place of paying",
         "A+ card1 hold1 card2 admit2 > card? card? maybe1 open; B+ A- B- > unseen2"},
        {"gone in an outage, with the barrier up",
         PASSED "A+ card2 hold2 lost !A- > card?; wait0.1 > maybe2"},
    };
    struct lane_config config = hub_entry;
    config.exit = true;
    play_all(config, scripts, COUNT_OF(scripts));
    (void)state;
}

static void a_lane_with_one_loop_never_closes(void **state)
{
    play_script((struct lane_config){0}, "one loop", ADMITTED "a- > passed1; release wait9 b-");
    play_script((struct lane_config){0}, "an outage", ADMITTED "lost a+ a- > unseen1");
    play_script((struct lane_config){.watching = true}, "it decides", "A+ card1 G- G+ wait9");
    (void)state;
}

/* Any signals at all, possible or not. No admitted stay is forgotten, or ended twice, either. */
static void no_order_to_close_unless_the_loop_was_just_read_clear(void **state)
{
    struct rng rng = {11};
    struct lane lane = lane_start(hub_entry, (struct lane_memory){0}, 0);
    bool known_clear = false;
    int64_t now = 0, closes = 0, admitted = 0;
    for (int64_t i = 1; i <= 400000; i++) {
        struct lane_signal signal = vocabulary[rng_below(&rng, COUNT_OF(vocabulary))].signal;
        if (signal.kind >= SIGNAL_VERDICT && rng_percent(&rng, 95))
            signal = (struct lane_signal){SIGNAL_TICK, true};
        if (lane.queries.owed ? rng_percent(&rng, 90) : signal.polled && rng_percent(&rng, 90))
            signal = lane.queries.owed ? (struct lane_signal){SIGNAL_BARRIER_LOOP, false, true}
                                       : (struct lane_signal){SIGNAL_TICK, true};
        signal.car = signal.verdict.car = rng_below(&rng, 3);
        signal.stale = signal.kind < SIGNAL_LINK_LOST && rng_percent(&rng, 1);
        signal.verdict.stay = i;
        now += rng_below(&rng, 600);
        if (rng_below(&rng, 200) == 0) {
            lane = lane_start(lane.config, lane.memory, now);
            known_clear = false;
        }
        if (signal.kind == SIGNAL_BARRIER_LOOP || signal.kind == SIGNAL_LINK_LOST)
            known_clear = signal.kind == SIGNAL_BARRIER_LOOP && !signal.on;

        struct lane_output out = lane_step(&lane, &signal, now);
        for (size_t n = 0; n < out.note_count; n++) {
            if (out.notes[n].stay) {
                assert_int_equal(out.notes[n].stay, admitted);
                admitted = 0;
            }
        }
        for (size_t n = 0; n < out.action_count; n++) {
            enum lane_action_kind kind = out.actions[n].kind;
            closes += kind == ACTION_CLOSE;
            assert_true(kind != ACTION_CLOSE ||
                        (known_clear && signal.polled && !out.question && !out.note_count));
            if (signal.kind == SIGNAL_VERDICT && (kind == ACTION_OPEN || kind == ACTION_DISPENSE)) {
                assert_int_equal(admitted, 0);
                admitted = i;
            }
        }
    }
    assert_true(closes > 300);
    (void)state;
}

static void a_plate_waits_for_its_car_and_its_turn(void **state)
{
    static const char *const scripts[][2] = {
        {"read on the way", "plate1 wait4; A+ > card?; admit1 B+ A- B- > open passed1"},
        {"read too long before", "plate1 wait5.2 A+"},
        {"read, and a link is lost", "plate1 lost a+"},
        {"a queue raises no doubt",
         ADMITTED "B+ plate2 A- A+; B- > passed1 card?; admit2 B+ A- B- > open passed2"},
        {"a follower who goes through is named",
         ADMITTED "B+ A- A+ plate2; A- > maybe2; B- > unseen1"},
        {"a plate is not left for the next car", "A+ plate1 refuse > card?; A- A+"},
    };
    play_all(hub_entry, scripts, COUNT_OF(scripts));
    (void)state;
}

static void a_lane_with_no_loops_claims_no_sight_and_never_closes(void **state)
{
    static const char *const scripts[][2] = {
        {"an ordinary car", "plate1 admit1 > card? open; sent > unwatched1; wait60"},
        {"an order that expired", "plate1 admit1 unsent > card? open shut1"},
        {"an order that may have gone", "plate1 admit1 perhaps > card? open unseen1"},
        {"a restart", "plate1 admit1 restart wait1 > card? open unseen1"},
        {"a car that turns back", "hold1 gone admit2 > open"},
        {"a car that waits, and another is let out", "hold1 admit2 > maybe1 open"},
        {"a car that gives up at a barrier that was down", "wait10 hold1 hold2 wait301"},
        {"a car that may have followed", "admit1 sent hold2 > open unwatched1; wait301 > maybe2"},
    };
    play_all((struct lane_config){.exit = true, .no_loops = true}, scripts, COUNT_OF(scripts));
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_passage_is_seen_only_after_the_clean_sequence),
        cmocka_unit_test(every_card_is_recorded_and_every_intruder_reported),
        cmocka_unit_test(a_visitor_gets_one_card),
        cmocka_unit_test(closing_is_an_exchange_of_its_own),
        cmocka_unit_test(an_exit_waits_for_payment),
        cmocka_unit_test(a_lane_with_one_loop_never_closes),
        cmocka_unit_test(a_plate_waits_for_its_car_and_its_turn),
        cmocka_unit_test(a_lane_with_no_loops_claims_no_sight_and_never_closes),
        cmocka_unit_test(no_order_to_close_unless_the_loop_was_just_read_clear),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
