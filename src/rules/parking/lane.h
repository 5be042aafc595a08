/*
 * One lane of a car park, as a pure state machine: signals in, actions out.
 *
 * A car stands on the approach loop, at the reader, and then crosses the barrier loop. What only
 * the store can decide comes out as a question, and goes back in as a verdict. What the store must
 * remember comes out as notes, which are to be committed before the actions are carried out.
 *
 * docs/lanes.md draws the states.
 */
#ifndef RULES_PARKING_LANE_H
#define RULES_PARKING_LANE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Identifies a car: by its card as the reader sees it or, with CAR_BY_PLATE set, by the number
 * of its plate's first read at this lane. 0 means no car. */
typedef uint64_t car_id;

#define CAR_BY_PLATE ((car_id)1 << 62)

static inline bool car_is_plate(car_id car)
{
    return (car & CAR_BY_PLATE) != 0;
}

/* car_card is 0 for a car known by its plate, and its counterpart is 0 for one known by its
 * card. */
static inline uint32_t car_card(car_id car)
{
    return car_is_plate(car) ? 0 : (uint32_t)car;
}

static inline int64_t car_first_read(car_id car)
{
    return car_is_plate(car) ? (int64_t)(car & ~CAR_BY_PLATE) : 0;
}

/* What a driver is told. */
enum lane_message {
    SAY_WELCOME,
    SAY_TAKE_CARD, /* Press the button. */
    SAY_SHOW_CARD,
    SAY_PAY, /* With `amount` and `minutes`. */
    SAY_GOODBYE,
    SAY_RENEW_SOON, /* Admitted; `days` are left, or 0 in the days of grace. */
    SAY_CHARGED,    /* Admitted; `amount` was taken from the wallet. */
    SAY_FULL,
    SAY_UNKNOWN_CARD,
    SAY_BLOCKED,
    SAY_EXPIRED,
    SAY_NO_RIGHT, /* Not for this lot, or not yet. */
    SAY_ALREADY_IN,
    SAY_NO_ENTRY,
    SAY_BALANCE_LOW, /* With `amount` and `minutes`. */
    SAY_CALL_STAFF,
    SAY_COUNT,
};

struct lane_words {
    enum lane_message message;
    int64_t amount; /* In minor units. */
    int64_t minutes;
    unsigned days;
    unsigned decimals; /* The currency's decimal places. Set this with any amount. */
};

enum lane_outcome {
    VERDICT_REFUSE,
    VERDICT_DISPENSE, /* The stay has been stored, so dispense a card. */
    VERDICT_HOLD,     /* The car waits for the cashier. */
    VERDICT_ADMIT,
};

struct lane_verdict {
    enum lane_outcome outcome;
    int64_t stay; /* Or 0. */
    car_id car;
    bool collect; /* Take the visitor's card back. */
    struct lane_words words;
    bool issued;     /* The card came out of the dispenser, which therefore works. */
    bool by_hand;    /* An operator opens the barrier, for whichever car is there. */
    bool named;      /* An operator says which stay the car is. */
    const char *why; /* For the record: the code for a refusal or a wait. */
};

enum lane_dispenser {
    DISPENSER_READY,
    DISPENSER_EMPTY,
    DISPENSER_JAMMED,
    DISPENSER_SILENT,
};

enum lane_signal_kind {
    /* From the device. */
    SIGNAL_APPROACH_LOOP, /* `on`: a car is there. */
    SIGNAL_BARRIER_LOOP,  /* Likewise. */
    SIGNAL_BUTTON,        /* A press. Releases are not signalled. */
    SIGNAL_CAR,           /* `car` has been read. `on`: it is the card of the lane's own car. */
    SIGNAL_BARRIER,       /* `on`: it is anywhere but fully closed. Optional. */
    SIGNAL_DISPENSER,
    /* From a camera. */
    SIGNAL_PLATE,      /* `car` has been read. `on`: its stay has the plate, so nothing is asked. */
    SIGNAL_PLATE_GONE, /* With no loops: the car has turned back. */
    /* From the site. */
    SIGNAL_LINK_LOST,
    SIGNAL_TICK,          /* `on`: the link has no backlog, so a query would go out at once. */
    SIGNAL_CLOSE_DROPPED, /* The last order to close was not sent after all. */
    SIGNAL_VERDICT,       /* The answer to a question, or a cashier's or a guard's order. */
    SIGNAL_HOLD_OPEN,     /* `on`: the barrier stays up until told otherwise. */
    SIGNAL_OPENING,       /* With no loops. `on`: the order went out; `unsure`: it may have. */
    SIGNAL_NOTHING,
};

struct lane_signal {
    enum lane_signal_kind kind;
    bool on;
    bool polled; /* A loop's state as just read, as opposed to a report of a change. */
    bool unsure; /* Of a polled reading: it may be damaged or misread, so nothing closes on it. */
    bool stale;  /* It was delayed by a stall, so it is recorded but opens nothing. */
    car_id car;
    enum lane_dispenser dispenser;
    struct lane_verdict verdict;
};

enum lane_action_kind {
    ACTION_OPEN, /* `on`: for the car at the reader; dropped if that loop has changed since. */
    ACTION_CLOSE,
    ACTION_DISPENSE, /* Unsafe to repeat. */
    ACTION_COLLECT,
    ACTION_TELL,  /* Show `words`, and speak them. */
    ACTION_SENSE, /* Ask for the approach loop; `on`: and for the barrier loop. */
    ACTION_FULL,  /* `on`: the lot has no room for visitors. */
};

struct lane_action {
    enum lane_action_kind kind;
    struct lane_words words;
    bool on;
};

enum lane_note_kind {
    NOTE_PASSED,
    NOTE_PASSED_UNSEEN,    /* The car is taken to have passed, without the clean sequence. */
    NOTE_PASSED_UNWATCHED, /* Likewise, at a lane that has no loops to see it with. */
    NOTE_NOT_OPENED,
    NOTE_BACKED_OUT,
    NOTE_NO_CARD,         /* The dispenser was told to give a card, and none was read. */
    NOTE_MAY_HAVE_PASSED, /* `car` was not admitted, but may have used another's opening. */
    NOTE_TAILGATE,        /* These two with the `car` that was at the reader, if one was read. */
    NOTE_FORCED,
    NOTE_READ_NO_CAR, /* These three: `car` was read, and nothing was asked about it then. */
    NOTE_READ_LANE_BUSY,
    NOTE_READ_STALE,
    NOTE_DISPENSER, /* Its state changed. */
};

struct lane_note {
    enum lane_note_kind kind;
    int64_t stay;
    car_id car;
    /* The stay of a car that waited and may have crossed, with or without a card. */
    int64_t waiting_stay;
};

enum lane_question {
    ASK_NOTHING,
    ASK_TICKET,      /* May a visitor have a card? */
    ASK_CAR,         /* May `car` pass? */
    ASK_ISSUED_CARD, /* The same, for the first card read since one was dispensed for `stay`. */
};

enum {
    LANE_MOST_OUTPUTS = 6
};

struct lane_output {
    struct lane_action actions[LANE_MOST_OUTPUTS];
    struct lane_note notes[LANE_MOST_OUTPUTS];
    size_t action_count, note_count;
    enum lane_question question;
    car_id car;
};

struct lane_config {
    bool exit;
    bool watching; /* The device decides by itself, and the lane only tracks its readings. */
    bool no_loops; /* Only cameras report this lane's cars. */
    bool dispenser;
    /* The device reports changes, so a poll that finds one shows a lost report. */
    bool reports_changes;
    /* Without a barrier loop, a car has passed once it leaves the approach loop. The barrier is
     * then never ordered closed, and must close by itself. */
    bool barrier_loop;
    int64_t close_ms;    /* How long the barrier loop must be clear before closing. */
    int64_t back_out_ms; /* How long a car may be on neither loop. */
    int64_t dispense_ms; /* How long a card may take to come out and be read. */
};

enum lane_phase {
    LANE_IDLE,
    LANE_DISPENSING,
    LANE_WAITING,  /* For the cashier. */
    LANE_ADMITTED, /* The barrier is ordered up, and the car has yet to reach it. */
    LANE_CROSSING,
};

/* The part of a lane that must outlive a restart. */
struct lane_memory {
    enum lane_phase phase;
    int64_t stay;
    car_id car;
    car_id other_car; /* The last car read, if it is not `car` and is still being tracked. */
    bool raised;      /* We opened the barrier, and have yet to close it. */
    bool held_open;
    enum lane_dispenser dispenser;
};

enum lane_reading {
    READING_UNKNOWN,
    READING_OFF,
    READING_ON,
};

/* How far the admitted car has come. A move that lane_passage.c does not list leads to
 * PASSAGE_IN_DOUBT. */
enum lane_passage {
    PASSAGE_IN_DOUBT,
    PASSAGE_NONE,      /* No car is admitted. */
    PASSAGE_EXPECTED,  /* Opened by hand, with no car at the reader yet. */
    PASSAGE_AT_READER, /* On the approach loop. */
    PASSAGE_ON_BOTH,
    PASSAGE_BETWEEN,  /* On neither loop: on its way to the barrier, or backing out. */
    PASSAGE_REPLACED, /* A car came to the reader before any reached the barrier. */
    PASSAGE_UNDER,    /* On the barrier loop alone. */
    PASSAGE_FOLLOWED, /* The approach loop is on again: the next car, or this one reversing. */
    PASSAGE_CLEARED,  /* The barrier loop is clear too, and the car at the reader will say which. */
    PASSAGE_COUNT,
};

/* What is known of a car that was read at the reader. */
struct lane_sighting {
    bool there;   /* The approach loop has been on ever since, with no report missed. */
    bool exposed; /* The barrier may have been open while the car stood there. */
    bool named;   /* An exception names it already. */
};

/* A card or a press, which waits until a car is seen at the reader and it is that car's turn. */
struct lane_request {
    car_id car;
    bool press;
    int64_t at;
};

/* The last plate that was read. */
struct lane_plate {
    car_id car;
    int64_t at;
    bool there; /* Its car has reached the reader, and has not left. */
    bool heard; /* It has had its turn. */
};

/* Queries of the barrier loop. Answers carry no number, so they are matched by counting. */
struct lane_queries {
    unsigned owed;        /* Answers that have yet to come. */
    unsigned written_off; /* Queries given up as lost, whose answers may only be very late. */
    unsigned prompt_run;  /* Prompt answers in a row since then. */
    /* No other answer was owed when the last query went, and the link has held. */
    bool alone;
    /* The last query went when a close was due, and nothing has happened since. */
    bool for_closing;
    int64_t asked_at, answered_at, next_at;
};

struct lane {
    struct lane_config config;
    struct lane_memory memory;
    enum lane_reading approach, barrier_loop, barrier;
    enum lane_passage passage;
    struct lane_sighting own, other; /* Of `memory.car`, and of `memory.other_car`. */

    /* About whatever stands on the approach loop. */
    struct lane_request request;
    struct lane_plate plate;
    car_id last_read; /* Readers repeat themselves. */
    /* The car at the reader has a card or is admitted, so a press gives nothing. */
    bool served;
    bool card_owed; /* The dispenser was told to give that car a card, which may yet come. */
    bool mixed;     /* Two stays have claimed it. */

    struct lane_queries queries;
    bool sense_soon;
    unsigned closes_sent;
    int64_t phase_at, read_at, left_at, barrier_loop_at, sensed_at, closed_at, opened_at;
};

/* Times are steady milliseconds. The loops start unknown. */
struct lane lane_start(struct lane_config config, struct lane_memory memory, int64_t now);
struct lane_output lane_step(struct lane *lane, const struct lane_signal *signal, int64_t now);

/* Whether the car that waits is known to be the one that was read, so that it may be let go. */
bool lane_waiting_car_is_there(const struct lane *lane);

/* Whether the car that the lane is dealing with still stands at the reader. */
bool lane_car_is_at_reader(const struct lane *lane);
/* The plate of the car at the reader, or 0. */
car_id lane_plate_at_reader(const struct lane *lane);

/* Whether nothing will happen until the device speaks, so that ticks may be rare. */
bool lane_at_rest(const struct lane *lane);

#endif
