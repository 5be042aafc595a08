/* What is the same at an entry and at an exit. */
#include "site/parking/gate.h"

#include "site/parking/books.h"
#include "site/parking/customer.h"
#include "site/parking/plate_match.h"
#include "store/access/cards.h"
#include "store/parking/stays.h"

static struct journal_entry at_gate(const struct gate *gate, enum event_kind kind,
                                    const struct stay *stay)
{
    return (struct journal_entry){kind, gate->now, gate->lane, stay};
}

static struct journal_entry exception_at(const struct gate *gate, const char *kind,
                                         const struct stay *stay)
{
    return (struct journal_entry){.time = gate->now, gate->lane, stay, .cause = kind};
}

gh_status gate_seen(const struct gate *gate, struct read_row *read)
{
    *read = (struct read_row){0};
    return gate->plate ? store_read_of_car(gate->db, car_first_read(gate->plate), read) : GH_OK;
}

car_id gate_car(const struct gate *gate, const struct stay *stay)
{
    if (gate->read)
        return gate->read;
    return gate->plate ? gate->plate : stay->card;
}

gh_status gate_doubt_unwatched(const struct gate *gate, const struct stay *stay)
{
    struct parking_exception doubt = {"passage_unseen", gate->now, .lane = gate->lane->name};
    return gate->lane->config.no_loops ? books_report_at_lane(gate->db, stay, doubt) : GH_OK;
}

gh_status gate_conclude(const struct gate *gate, const struct lane_verdict *verdict)
{
    static const enum read_outcome outcomes[] = {[VERDICT_REFUSE] = READ_REFUSED,
                                                 [VERDICT_DISPENSE] = READ_WAITING,
                                                 [VERDICT_HOLD] = READ_WAITING,
                                                 [VERDICT_ADMIT] = READ_ADMITTED};
    struct read_row read;
    TRY(gate_seen(gate, &read));
    if (!read.id)
        return GH_OK;
    return store_read_conclude(gate->db, read.id, outcomes[verdict->outcome], verdict->why,
                               verdict->stay);
}

/* A lane's message for a blocked card is "reported lost", which is not true of every blocked
 * card. */
static gh_status words_for_blocked(struct db *db, uint32_t number, enum lane_message *message)
{
    struct card card;
    struct visitor_card lent;
    bool lost;
    gh_status status = store_card_get(db, number, &card);
    if (status == GH_OK) {
        lost = card.block_reason == BLOCK_LOST || card.block_reason == BLOCK_STOLEN;
    } else if (status == GH_NOT_FOUND) {
        TRY(store_visitor_card_find(db, number, &lent));
        lost = lent.state == VISITOR_CARD_LOST;
    } else {
        return status;
    }
    *message = lost ? SAY_BLOCKED : SAY_NO_RIGHT;
    return GH_OK;
}

gh_status gate_refuse(const struct gate *gate, uint32_t card, struct admission refusal,
                      struct lane_verdict *verdict)
{
    static const char *const causes[SAY_COUNT] = {
        [SAY_FULL] = "full",
        [SAY_UNKNOWN_CARD] = "unknown_card",
        [SAY_BLOCKED] = "blocked",
        [SAY_EXPIRED] = "expired",
        [SAY_NO_RIGHT] = "no_right",
        [SAY_ALREADY_IN] = "already_in",
        [SAY_BALANCE_LOW] = "balance_low",
    };
    static const char *const other_causes[] = {[REFUSAL_BARRED] = "barred",
                                               [REFUSAL_PASSES_ONLY] = "passes_only",
                                               [REFUSAL_EXTRA_CAR] = "extra_car"};
    struct read_row read;
    TRY(gate_seen(gate, &read));
    enum lane_message message = refusal.words.message;
    const char *why = refusal.refusal ? other_causes[refusal.refusal] : causes[message];
    if (message == SAY_BLOCKED)
        TRY(words_for_blocked(gate->db, card, &message));
    *verdict = (struct lane_verdict){VERDICT_REFUSE, .words = {message}, .why = why};
    return journal_event(gate->db,
                         (struct journal_entry){EVENT_CAR_REFUSED, gate->now, gate->lane,
                                                .card = card, .read = &read, .cause = why});
}

gh_status gate_open_by_hand(const struct gate *gate, const struct opening *opening,
                            struct lane_verdict *verdict)
{
    bool exit = gate->lane->config.exit;
    struct stay stay = {0};
    /* A controller that decides by itself keeps its own account of the cars. */
    if (!gate->lane->config.watching || opening->stay_id)
        TRY(exit ? gate_exit_by_hand(gate, opening, &stay)
                 : gate_entry_by_hand(gate, opening, &stay));
    *verdict = (struct lane_verdict){VERDICT_ADMIT, stay.id, gate_car(gate, &stay),
                                     .words = {exit ? SAY_GOODBYE : SAY_WELCOME}, .by_hand = true};
    struct journal_entry opened = exception_at(gate, "manual_open", &stay);
    opened.who = opening->who;
    opened.reason = opening->reason;
    return journal_exception(gate->db, opened);
}

/* False if the stay has moved on meanwhile, as when its card has been read at another lane. */
static bool is_in_this_lane(const struct gate *gate, const struct stay *stay)
{
    return stay->state == (gate->lane->config.exit ? STAY_LEAVING : STAY_ENTERING);
}

static gh_status car_passed(const struct gate *gate, struct stay *stay, enum lane_note_kind how)
{
    bool exit = gate->lane->config.exit, unseen = how == NOTE_PASSED_UNSEEN;
    struct read_row read;
    stay->state = exit ? STAY_ENDED : STAY_INSIDE;
    stay->doubtful = !exit && unseen;
    TRY(store_stay_save(gate->db, stay));
    TRY(store_read_get(gate->db, exit ? stay->exit_read : stay->entry_read, &read));
    struct journal_entry passed = at_gate(gate, exit ? EVENT_CAR_LEFT : EVENT_CAR_ENTERED, stay);
    passed.amount = stay->fee;
    passed.read = &read;
    passed.cause = how == NOTE_PASSED_UNWATCHED ? "unwatched" : NULL;
    TRY(journal_event(gate->db, passed));
    return unseen ? journal_exception(gate->db, exception_at(gate, "passage_unseen", stay)) : GH_OK;
}

static gh_status take_back(const struct gate *gate, struct stay *stay)
{
    stay->state = gate->lane->config.exit ? STAY_INSIDE : STAY_CANCELLED;
    stay->left = stay->shown_at = 0;
    stay->exit_lane[0] = '\0';
    return store_stay_save(gate->db, stay);
}

/* The barrier is known to have stayed down, so nothing is in doubt, and the car only waits. */
static gh_status report_not_opened(const struct gate *gate, const struct stay *stay)
{
    struct journal_entry waiting = at_gate(gate, EVENT_CAR_WAITING, stay);
    waiting.cause = "not_opened";
    /* An opening by hand may have been for no known car, or for one that was refused. */
    if (stay->id)
        TRY(gate_conclude(
            gate, &(struct lane_verdict){VERDICT_HOLD, gate->memory->stay, .why = waiting.cause}));
    return journal_event(gate->db, waiting);
}

static gh_status end_of_visit(const struct gate *gate, const struct lane_note *note)
{
    struct stay stay = {0};
    if (!note->stay)
        return note->kind == NOTE_NOT_OPENED ? report_not_opened(gate, &stay) : GH_OK;
    TRY(store_stay_get(gate->db, note->stay, &stay));
    if (!is_in_this_lane(gate, &stay))
        return note->kind == NOTE_PASSED_UNSEEN
                   ? journal_exception(gate->db, exception_at(gate, "passage_unseen", &stay))
                   : GH_OK;
    if (note->kind == NOTE_NOT_OPENED) {
        TRY(take_back(gate, &stay));
        return report_not_opened(gate, &stay);
    }
    if (note->kind != NOTE_NO_CARD && note->kind != NOTE_BACKED_OUT)
        return car_passed(gate, &stay, note->kind);
    TRY(take_back(gate, &stay));
    return journal_exception(
        gate->db, exception_at(gate, note->kind == NOTE_NO_CARD ? "no_card" : "backed_out", &stay));
}

/* All that is known of a car that was read. */
struct read_car {
    uint32_t card; /* In full. */
    struct read_row read;
    struct stay stay; /* At an exit, even one that has ended. */
};

static gh_status find_car(const struct gate *gate, car_id car, struct read_car *found)
{
    struct db *db = gate->db;
    struct customer known;
    enum plate_match match;
    int64_t lot_id = gate->lane->lot_id;
    if (car_is_plate(car)) {
        TRY(store_read_of_car(db, car_first_read(car), &found->read));
        if (found->read.stay_id)
            return store_stay_get(db, found->read.stay_id, &found->stay);
        return gate->lane->config.exit
                   ? plate_match_find(db, lot_id, &found->read, &match, &found->stay)
                   : store_stay_open_by_plate(db, lot_id, found->read.plate, 0, &found->stay);
    }
    TRY(customer_identify(db, db_zone(db), car_card(car), gate->now, &known));
    found->card = known.card;
    TRY(store_stay_open(db, lot_id, known.card, &found->stay));
    if (found->stay.id || !gate->lane->config.exit)
        return GH_OK;
    return store_stay_entered_by(db, &(struct stay){.lot_id = lot_id, .card = known.card},
                                 INT64_MAX, &found->stay);
}

/* A car that may have crossed without being admitted. Its stay is left for an operator to settle.
 */
static gh_status report_car(const struct gate *gate, const char *kind, const struct lane_note *note)
{
    struct read_car car = {0};
    if (note->car)
        TRY(find_car(gate, note->car, &car));
    if (note->waiting_stay)
        TRY(store_stay_get(gate->db, note->waiting_stay, &car.stay));
    struct journal_entry entry = exception_at(gate, kind, &car.stay);
    entry.alarm = note->kind == NOTE_FORCED;
    entry.card = car.card;
    entry.read = &car.read;
    return journal_exception(gate->db, entry);
}

static gh_status record_reading(const struct gate *gate, const char *reason, car_id read)
{
    struct read_car car = {0};
    TRY(find_car(gate, read, &car));
    struct journal_entry entry = at_gate(gate, EVENT_CARD_READ, &car.stay);
    entry.cause = reason;
    entry.card = car.card;
    return journal_event(gate->db, entry);
}

static gh_status record_dispenser(const struct gate *gate)
{
    struct journal_entry entry = at_gate(gate, EVENT_DISPENSER, NULL);
    entry.cause = store_lane_dispenser_names[gate->memory->dispenser];
    entry.alarm = gate->memory->dispenser != DISPENSER_READY;
    return journal_event(gate->db, entry);
}

gh_status gate_note(const struct gate *gate, const struct lane_note *note)
{
    switch (note->kind) {
    case NOTE_MAY_HAVE_PASSED:
        return report_car(gate, "passage_unseen", note);
    case NOTE_TAILGATE:
        return report_car(gate, "tailgate", note);
    case NOTE_FORCED:
        return report_car(gate, "forced", note);
    case NOTE_READ_NO_CAR:
        return record_reading(gate, "no_car", note->car);
    case NOTE_READ_LANE_BUSY:
        return record_reading(gate, "lane_busy", note->car);
    case NOTE_READ_STALE:
        return record_reading(gate, "stale", note->car);
    case NOTE_DISPENSER:
        return record_dispenser(gate);
    default:
        return end_of_visit(gate, note);
    }
}
