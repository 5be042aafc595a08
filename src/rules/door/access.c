#include "rules/door/access.h"

#include <assert.h>

#include "base/text.h"

static bool has_open_schedule(const struct access_facts *facts, bool but_for_holidays)
{
    for (size_t i = 0; i < facts->schedule_count; i++) {
        const struct schedule *stored = calendar_schedule(facts->calendar, facts->schedule_ids[i]);
        assert(stored);
        struct schedule schedule = *stored;
        schedule.ignore_holidays |= but_for_holidays;
        if (schedule_is_open(facts->calendar, &schedule, facts->time))
            return true;
    }
    return false;
}

/*
 * The first obstacle is the verdict, so the checks are in the order in which a user must fix them.
 */
enum access_verdict access_decide(const struct access_facts *facts)
{
    const struct card *card = facts->card;
    int32_t day = gh_date_to_days(facts->time.date);

    /* The site does not manage an inherited entry, so none of the site's rules reach the board. */
    if (facts->inherited)
        return ACCESS_INHERITED;

    if (!card->person_id)
        return ACCESS_UNKNOWN_CARD;
    switch (card_standing(card, facts->time)) {
    case CARD_BLOCKED:
        return ACCESS_BLOCKED;
    case CARD_NOT_YET_VALID:
        return card->terms.first_day == day ? ACCESS_LATER_THAT_DAY : ACCESS_NOT_YET_VALID;
    case CARD_EXPIRED:
        return card_holder_has_left(card, day) ? ACCESS_LEFT : ACCESS_EXPIRED;
    case CARD_VALID:
        break;
    }

    if (facts->schedule_count == 0)
        return ACCESS_NO_RIGHT;
    if (!has_open_schedule(facts, false))
        return has_open_schedule(facts, true) ? ACCESS_HOLIDAY : ACCESS_OUTSIDE_SCHEDULE;

    /* A first card is judged by the state into which its own swipe puts the door. */
    bool wakes_door =
        card->first_card && door_state_after_first_card(facts->door).mode != DOOR_LOCKED;
    if (!wakes_door && facts->door.mode == DOOR_LOCKED)
        return ACCESS_DOOR_CLOSED;
    if (!card->first_card && facts->door.first_card == FIRST_CARD_ONLY)
        return ACCESS_FIRST_CARDS_ONLY;

    /* The site would admit the card, but the board reads it as a different number. */
    if (facts->twin_blocked)
        return ACCESS_TWIN_BLOCKED;
    return facts->reads_more_bits ? ACCESS_CARD_BITS : ACCESS_ALLOWED;
}

const char *access_verdict_name(enum access_verdict verdict)
{
    static const char *const names[] = {
        [ACCESS_ALLOWED] = "allowed",
        [ACCESS_INHERITED] = "inherited",
        [ACCESS_UNKNOWN_CARD] = "unknown_card",
        [ACCESS_BLOCKED] = "blocked",
        [ACCESS_LEFT] = "holder_left",
        [ACCESS_NOT_YET_VALID] = "not_yet_valid",
        [ACCESS_LATER_THAT_DAY] = "not_yet_valid",
        [ACCESS_EXPIRED] = "expired",
        [ACCESS_NO_RIGHT] = "no_access",
        [ACCESS_HOLIDAY] = "holiday",
        [ACCESS_OUTSIDE_SCHEDULE] = "outside_schedule",
        [ACCESS_DOOR_CLOSED] = "door_closed",
        [ACCESS_FIRST_CARDS_ONLY] = "first_cards_only",
        [ACCESS_TWIN_BLOCKED] = "twin_blocked",
        [ACCESS_CARD_BITS] = "card_bits",
    };
    assert(verdict < COUNT_OF(names) && names[verdict]);
    return names[verdict];
}

bool access_reason_is_vague(const char *board_reason)
{
    static const char *const vague[] = {"no_permission", "out_of_time", "unexplained", NULL};
    return board_reason && text_index(vague, board_reason) >= 0;
}

/*
 * The facts describe today, so a cause is named only if the facts behind it have not changed since
 * the swipe.
 */
const char *access_refusal_cause(const struct access_facts *facts,
                                 const struct access_refusal *refusal)
{
    assert(access_reason_is_vague(refusal->board_reason));
    enum access_verdict verdict = access_decide(facts);

    if (refusal->time_in_doubt && text_equal(refusal->board_reason, "out_of_time"))
        return "board_clock";
    if (refusal->card_changed || verdict == ACCESS_INHERITED)
        return NULL;
    if (verdict == ACCESS_UNKNOWN_CARD)
        return access_verdict_name(verdict);
    if (refusal->time_in_doubt)
        return NULL;
    if (card_standing(facts->card, facts->time) != CARD_VALID)
        return access_verdict_name(verdict);
    if (refusal->rules_changed)
        return NULL;
    if (verdict != ACCESS_ALLOWED)
        return access_verdict_name(verdict);
    /* The site allows the card, so a board that found no permission had not yet been sent it. */
    return text_equal(refusal->board_reason, "unexplained") ? NULL : "board_behind";
}
