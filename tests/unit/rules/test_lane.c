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
                                             .barrier_loop = true,
                                             .close_ms = 1000,
                                             .back_out_ms = 5000,
                                             .dispense_ms = 20000};

struct play {
    struct lane lane;
    int64_t now;
    char seen[256];
};

static void feed(struct play *play, struct lane_signal signal)
{
    static const char *const notes[] = {"passed",   "unseen", "backed",   "no_card",
                                        "tailgate", "forced", "dispenser"};
    static const char *const actions[] = {"open", "close", "dispense", "collect"};
    static const char *const questions[] = {NULL, "ticket?", "card?", "issued?"};
    struct lane_output out = lane_step(&play->lane, &signal, play->now);
    for (size_t i = 0; i < out.note_count; i++)
        text_append(play->seen, sizeof play->seen, " %s%.0d", notes[out.notes[i].kind],
                    (int)out.notes[i].stay);
    for (size_t i = 0; i < out.action_count; i++)
        if (out.actions[i].kind < COUNT_OF(actions))
            text_append(play->seen, sizeof play->seen, " %s", actions[out.actions[i].kind]);
    if (out.question)
        text_append(play->seen, sizeof play->seen, " %s", questions[out.question]);
}

/* A, B and G are the approach loop, barrier loop and gate; a and b are polls. N is a number. */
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
    {"G+", {SIGNAL_BARRIER, true}},
    {"G-", {SIGNAL_BARRIER, false}},
    {"press", {SIGNAL_BUTTON}},
    {"card", {SIGNAL_CARD}},
    {"empty", {SIGNAL_DISPENSER, .dispenser = DISPENSER_EMPTY}},
    {"silent", {SIGNAL_DISPENSER, .dispenser = DISPENSER_SILENT}},
    {"lost", {SIGNAL_LINK_LOST}},
    {"keep", {SIGNAL_HOLD_OPEN, true}},
    {"release", {SIGNAL_HOLD_OPEN, false}},
    {"refuse", {SIGNAL_VERDICT, .verdict = {VERDICT_REFUSE}}},
    {"give", {SIGNAL_VERDICT, .verdict = {VERDICT_DISPENSE}}},
    {"hold", {SIGNAL_VERDICT, .verdict = {VERDICT_HOLD}}},
    {"admit", {SIGNAL_VERDICT, .verdict = {VERDICT_ADMIT}}},
    {"paid", {SIGNAL_VERDICT, .verdict = {VERDICT_ADMIT, .collect = true}}},
    {"wait", {SIGNAL_TICK}},
};

static void play_word(struct play *play, const char *word)
{
    if (text_equal(word, "restart")) {
        play->lane = lane_start(play->lane.config, play->lane.memory, play->now);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(vocabulary); i++) {
        if (!text_starts_with(word, vocabulary[i].word))
            continue;
        struct lane_signal signal = vocabulary[i].signal;
        long number = strtol(word + strlen(vocabulary[i].word), NULL, 10);
        signal.verdict.stay = signal.verdict.card = signal.card = (uint32_t)number;
        play->now += signal.kind == SIGNAL_TICK ? number * 1000 : 1;
        feed(play, signal);
        return;
    }
    fail_msg("no such word: %s", word);
}

static void play_script(struct lane_config config, const char *name, const char *script)
{
    struct play play = {lane_start(config, (struct lane_memory){0}, 0)};
    char text[512], *rest = text;
    text_format(text, sizeof text, "a- b- %s", script);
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

static const char *const entry_scripts[][2] = {
    {"a visitor",
     "A+ press > ticket?; give1 > dispense; card1 > issued?; admit1 > open; B+ A- B- > passed1;"
     "b-; wait1 b- > close; b-; wait2 b- > close; wait2 b-"},
    {"loops far apart", ADMITTED "A- wait4 B+ B- > passed1"},
    {"pressing again and again", "A+ press give1 > ticket? dispense; press press card1 > issued?;"
                                 "press admit1 press press B+ press > open"},
    {"no car, no card", "press a- card1 a- wait3 A+"},
    {"the loop's report was lost", "press a+ > ticket?"},
    {"a reader that repeats itself", "A+ card1 refuse card1 card1 > card?; wait3 card1 > card?"},
    {"a second card from one car", ADMITTED "card2 press B+ A- B- > passed1"},
    {"backing away with a card",
     ADMITTED "A- wait4; wait1 > backed1; b- > close; A+ press > ticket?"},
    {"backing away before the card",
     "A+ press give1 > ticket? dispense; A- wait5 > backed1; A+ press > ticket?"},
    {"backing off the barrier", ADMITTED "B+ B- b-; A- wait5 > backed1"},
    {"the next car cannot use an abandoned opening",
     ADMITTED "A- A+ press wait5 > backed1 ticket?"},
    {"tailgating",
     ADMITTED "B+ A- A+ B- > passed1; B+ > tailgate; wait9 b+; A- B- wait1 b- > close"},
    {"tailgating just after a spoiled report", ADMITTED "B+ A- B- > passed1; lost B+ > tailgate"},
    {"the card comes out for the next car",
     "A+ press give1 A- A+ card1 admit1 > ticket? dispense issued? open; B+ A- B- > unseen1"},
    {"the next car is quick",
     ADMITTED "A- A+ card2; B+ wait9; B- > passed1 card?; admit2 > open; wait1 b-;"
              "B+ A- B- > passed2"},
    {"the next car takes an abandoned opening",
     ADMITTED "A- A+ press B+; A- > tailgate; B- > unseen1; A+ press > ticket?"},
    {"two cars as one on the loops",
     ADMITTED "B+ A- A+ card2 admit2 > card? passed1 open; A- B- wait5 > unseen2"},
    {"an empty dispenser", "A+ press give1 > ticket? dispense; empty > dispenser no_card1; press;"
                           "A- A+ press give2 > ticket? dispense; empty > no_card2"},
    {"a silent dispenser",
     "A+ press give1 silent > ticket? dispense dispenser no_card1; card7 > issued?"},
    {"a jammed dispenser",
     "A+ press give1 > ticket? dispense; wait19; wait1 > dispenser no_card1; press"},
    {"a pass shown after a press",
     "A+ press give1 card2 admit2 > ticket? dispense issued? no_card1 open"},
    {"a forced barrier", "G- G+ > forced; B+ B- G-; B+ > forced"},
    {"our own opening is not forced", "G- " ADMITTED "G+ wait2"},
    {"a lost order to open", ADMITTED "wait2 > open; wait2 > open; wait2 wait2; card1 > open"},
    {"no second order to open for what may be another car", ADMITTED "lost a+ b- wait2"},
    {"the next car gets a card, though the last was not heard to leave",
     "A+ press give1 card1 admit1 > ticket? dispense issued? open; wait99 press; B+ A+ B- > "
     "passed1;"
     "press give2 card2 admit2 lost a+ press > ticket? dispense issued? open ticket?"},
    {"a lost report of the barrier loop", ADMITTED "A- B- wait5 > unseen1"},
    {"no close while the loop is unknown",
     ADMITTED "B+ A- B- lost wait9 > passed1; b+ wait9 b+; b-; wait1 b- > close"},
    {"a restart while dispensing",
     "A+ press give1 > ticket? dispense; restart a+ b- press; card1 > issued?"},
    {"a restart before the car moves",
     ADMITTED "restart a+ b- wait2; card1 > open; B+ A- B- > passed1"},
    {"a restart with the car under the barrier",
     ADMITTED "B+ A- restart wait9 a- b+ wait9 b+; B- > passed1; wait1 b- > close"},
    {"a restart, and the car is gone", ADMITTED "restart wait9; a- b- wait5 > unseen1; b- > close"},
    {"a restart, and another car is there",
     ADMITTED "restart a+ b- card2 admit2 > card? unseen1 open"},
    {"held open", "keep > open; B+ B- wait9 b- restart a- b- wait9 b-; release b- > close"},
    {"opened by hand for a car that never comes",
     "admit > open; wait19 b-; wait1 b- > backed close"},
};

static void an_entry_meets_every_situation(void **state)
{
    for (size_t i = 0; i < COUNT_OF(entry_scripts); i++)
        play_script(hub_entry, entry_scripts[i][0], entry_scripts[i][1]);
    (void)state;
}

static void an_exit_waits_for_payment(void **state)
{
    struct lane_config config = hub_entry;
    config.exit = true;
    play_script(config, "paying",
                "A+ press card1 hold1 wait99 > card?; paid1 > collect open; B+ A- B- > passed1");
    play_script(config, "a restart",
                "A+ card1 hold1 restart a+ b- > card?; paid1 > collect open; B+ A- B- > unseen1");
    play_script(
        config, "a restart, and the card shown again",
        "A+ card1 hold1 restart a+ b- card1 paid1 > card? card? collect open; B+ A- B- > passed1");
    play_script(config, "backing away", "A+ card1 hold1 A- wait9 A+ card2 > card? card?");
    (void)state;
}

static void a_lane_with_one_loop_never_closes(void **state)
{
    play_script((struct lane_config){0}, "one loop",
                ADMITTED "a- > passed1; release wait9 b- wait9 b-");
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
        if (signal.kind >= SIGNAL_VERDICT && rng_percent(&rng, 80))
            signal = (struct lane_signal){SIGNAL_TICK};
        signal.card = rng_below(&rng, 3);
        signal.verdict.stay = i;
        now += rng_below(&rng, 1500);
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_entry_meets_every_situation),
        cmocka_unit_test(an_exit_waits_for_payment),
        cmocka_unit_test(a_lane_with_one_loop_never_closes),
        cmocka_unit_test(no_order_to_close_unless_the_loop_was_just_read_clear),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
