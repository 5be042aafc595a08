/* What is the same at an entry and at an exit. */
#include "site/parking/gate.h"

#include "site/parking/customer.h"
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

gh_status gate_refuse(const struct gate *gate, uint32_t card, enum lane_message why,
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
    *verdict = (struct lane_verdict){VERDICT_REFUSE, .words = {why}};
    return journal_event(gate->db, (struct journal_entry){EVENT_CAR_REFUSED, gate->now, gate->lane,
                                                          .card = card, .cause = causes[why]});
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
    *verdict = (struct lane_verdict){VERDICT_ADMIT, stay.id, stay.card,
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

static gh_status car_passed(const struct gate *gate, struct stay *stay, bool seen)
{
    bool exit = gate->lane->config.exit;
    stay->state = exit ? STAY_ENDED : STAY_INSIDE;
    stay->doubtful = !exit && !seen;
    TRY(store_stay_save(gate->db, stay));
    struct journal_entry passed = at_gate(gate, exit ? EVENT_CAR_LEFT : EVENT_CAR_ENTERED, stay);
    passed.amount = stay->fee;
    TRY(journal_event(gate->db, passed));
    return seen ? GH_OK : journal_exception(gate->db, exception_at(gate, "passage_unseen", stay));
}

static gh_status car_stayed_back(const struct gate *gate, struct stay *stay, const char *why)
{
    stay->state = gate->lane->config.exit ? STAY_INSIDE : STAY_CANCELLED;
    stay->left = stay->shown_at = 0;
    stay->exit_lane[0] = '\0';
    TRY(store_stay_save(gate->db, stay));
    return journal_exception(gate->db, exception_at(gate, why, stay));
}

static gh_status end_of_visit(const struct gate *gate, const struct lane_note *note)
{
    struct stay stay;
    if (!note->stay)
        return GH_OK;
    TRY(store_stay_get(gate->db, note->stay, &stay));
    if (!is_in_this_lane(gate, &stay))
        return note->kind == NOTE_PASSED_UNSEEN
                   ? journal_exception(gate->db, exception_at(gate, "passage_unseen", &stay))
                   : GH_OK;
    if (note->kind == NOTE_PASSED || note->kind == NOTE_PASSED_UNSEEN)
        return car_passed(gate, &stay, note->kind == NOTE_PASSED);
    return car_stayed_back(gate, &stay, note->kind == NOTE_NO_CARD ? "no_card" : "backed_out");
}

/* The card of a car that was read, in full, and its stay: at an exit, even one that has ended. */
static gh_status find_car(const struct gate *gate, car_id car, uint32_t *card, struct stay *stay)
{
    struct customer known;
    TRY(customer_identify(gate->db, db_zone(gate->db), (uint32_t)car, gate->now, &known));
    *card = known.card;
    TRY(store_stay_open(gate->db, gate->lane->lot_id, *card, stay));
    if (stay->id || !gate->lane->config.exit)
        return GH_OK;
    return store_stay_entered_by(gate->db, gate->lane->lot_id, *card, INT64_MAX, stay);
}

/* A car that may have crossed without being admitted. Its stay is left for an operator to settle.
 */
static gh_status report_car(const struct gate *gate, const char *kind, const struct lane_note *note)
{
    struct stay stay = {0};
    struct journal_entry entry = exception_at(gate, kind, &stay);
    entry.alarm = note->kind == NOTE_FORCED;
    if (note->car)
        TRY(find_car(gate, note->car, &entry.card, &stay));
    else if (note->waiting_stay)
        TRY(store_stay_get(gate->db, note->waiting_stay, &stay));
    return journal_exception(gate->db, entry);
}

static gh_status record_reading(const struct gate *gate, const char *reason, car_id car)
{
    struct stay stay = {0};
    struct journal_entry entry = at_gate(gate, EVENT_CARD_READ, &stay);
    entry.cause = reason;
    TRY(find_car(gate, car, &entry.card, &stay));
    return journal_event(gate->db, entry);
}

static gh_status record_dispenser(const struct gate *gate)
{
    struct journal_entry entry = at_gate(gate, EVENT_DISPENSER, NULL);
    entry.cause = lane_dispenser_names[gate->memory->dispenser];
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
