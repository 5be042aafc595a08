/* What is the same at an entry and at an exit. */
#include "site/parking/gate.h"

#include "site/parking/parker.h"
#include "store/parking/stays.h"

static struct happening at_gate(const struct gate *gate, const char *kind, const struct stay *stay)
{
    return (struct happening){kind, gate->now, gate->lane, stay};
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
    return journal_event(gate->db, (struct happening){"car_refused", gate->now, gate->lane,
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
                                     .words = {exit ? SAY_GOODBYE : SAY_WELCOME}};
    struct happening opened = at_gate(gate, "manual_open", &stay);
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
    struct happening passed = at_gate(gate, exit ? "car_left" : "car_entered", stay);
    passed.amount = stay->fee;
    TRY(journal_event(gate->db, passed));
    return seen ? GH_OK : journal_exception(gate->db, at_gate(gate, "passage_unseen", stay));
}

static gh_status car_stayed_back(const struct gate *gate, struct stay *stay, const char *why)
{
    stay->state = gate->lane->config.exit ? STAY_INSIDE : STAY_CANCELLED;
    stay->left = stay->shown_at = 0;
    stay->exit_lane[0] = '\0';
    TRY(store_stay_save(gate->db, stay));
    return journal_exception(gate->db, at_gate(gate, why, stay));
}

static gh_status end_of_visit(const struct gate *gate, const struct lane_note *note)
{
    struct stay stay;
    if (!note->stay)
        return GH_OK;
    TRY(store_stay_get(gate->db, note->stay, &stay));
    if (!is_in_this_lane(gate, &stay))
        return GH_OK;
    if (note->kind == NOTE_PASSED || note->kind == NOTE_PASSED_UNSEEN)
        return car_passed(gate, &stay, note->kind == NOTE_PASSED);
    return car_stayed_back(gate, &stay, note->kind == NOTE_NO_CARD ? "no_card" : "backed_out");
}

/* A tailgater that showed a card may have a stay, which an operator must then settle. */
static gh_status report_tailgater(const struct gate *gate, uint32_t seen)
{
    struct parker parker = {0};
    struct stay stay = {0};
    if (seen) {
        TRY(parker_identify(gate->db, db_zone(gate->db), seen, gate->now, &parker));
        TRY(store_stay_open(gate->db, gate->lane->lot_id, parker.card, &stay));
    }
    struct happening happening = at_gate(gate, "tailgate", &stay);
    happening.card = parker.card;
    return journal_exception(gate->db, happening);
}

gh_status gate_note(const struct gate *gate, const struct lane_note *note)
{
    struct happening happening = at_gate(gate, "forced", NULL);
    switch (note->kind) {
    case NOTE_TAILGATE:
        return report_tailgater(gate, note->card);
    case NOTE_FORCED:
        happening.alarm = true;
        return journal_exception(gate->db, happening);
    case NOTE_DISPENSER:
        happening.kind = "dispenser";
        happening.cause = lane_dispenser_names[gate->memory->dispenser];
        happening.alarm = gate->memory->dispenser != DISPENSER_READY;
        return journal_event(gate->db, happening);
    default:
        return end_of_visit(gate, note);
    }
}
