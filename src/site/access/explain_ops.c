/* Says whether a card opens a door at a time, why, and whether the door's board agrees yet. */
#include "base/text.h"
#include "rules/card_number.h"
#include "site/access/fields.h"
#include "site/access/ops.h"
#include "site/clock/clock.h"
#include "site/doors/inquiry.h"
#include "site/doors/options/conditions.h"
#include "site/doors/options/plan.h"
#include "store/access/calendar.h"
#include "store/door/board_profiles.h"
#include "store/door/grants.h"

static const char *const verdict_messages[] = {
    [ACCESS_ALLOWED] = TEXT("A schedule that gives the card this door is open."),
    /* NOLINTNEXTLINE(bugprone-suspicious-missing-comma): one sentence on two lines */
    [ACCESS_INHERITED] = TEXT("The board came with its own rule for this card, "
                              "which the site has not adopted."),
    [ACCESS_UNKNOWN_CARD] = TEXT("The site has no such card."),
    [ACCESS_BLOCKED] = TEXT("The card is blocked."),
    [ACCESS_LEFT] = TEXT("The holder has left: their last day is over."),
    [ACCESS_NOT_YET_VALID] = TEXT("The card's first day has not come."),
    [ACCESS_LATER_THAT_DAY] = TEXT("The card starts later on that day."),
    [ACCESS_EXPIRED] = TEXT("The card has expired."),
    [ACCESS_NO_RIGHT] = TEXT("Neither the card nor its holder's groups have this door."),
    [ACCESS_HOLIDAY] = TEXT("The card's schedules are shut because of a holiday."),
    [ACCESS_OUTSIDE_SCHEDULE] = TEXT("None of the card's schedules for this door is open."),
    [ACCESS_DOOR_CLOSED] = TEXT("The door is held closed, by its mode or by a lock-down."),
    [ACCESS_FIRST_CARDS_ONLY] = TEXT("Only first cards open the door at that time."),
    [ACCESS_TWIN_BLOCKED] = TEXT("The board sees 24 bits, and cannot tell this "
                                 "card from one that is blocked."),
    [ACCESS_CARD_BITS] = TEXT("The board's readers give 32 bits of this card, but it "
                              "was sent 24. Set the board's card_bits to 32."),
};

struct board_answer {
    bool in_step, opens;
};

/* Works out what the board would do, from the entry and the profiles that it is known to hold. */
static gh_status ask_board(const struct door_inquiry *inquiry, struct board_answer *answer)
{
    const struct board_sync *board = &inquiry->board;
    const struct permission_row *entry = &inquiry->entry;
    struct permission held = permission_unpack(entry->key, &entry->have);
    unsigned head = permission_profile(&held, inquiry->door.number);
    int32_t day = gh_date_to_days(inquiry->facts.time.date);
    bool open = head == PROFILE_ALWAYS;
    struct profile_rows chain;

    TRY(store_profiles_follow(inquiry->db, board->device_id, head, &chain));
    answer->in_step = board->serial == board->address && !board->doubted &&
                      board->planned_day != NOT_PLANNED && entry->urgency == URGENCY_NONE;
    for (const struct profile_row *link = chain.items; link < chain.items + chain.count; link++) {
        struct profile profile = profile_unpack(&link->have);

        open |= profile_admits(&profile, inquiry->facts.time);
        answer->in_step &= entry->inherited || packed_equal(&link->want, &link->have);
    }
    answer->opens =
        open && !inquiry->facts.reads_more_bits && held.first_day <= day && day <= held.last_day;
    return GH_OK;
}

static gh_status add_paths(struct op *op, const struct door_inquiry *inquiry)
{
    json_t *list = json_array();

    TRY(op_add_member(op, "paths", list));
    for (size_t i = 0; i < inquiry->paths.count; i++) {
        const struct access_path *path = &inquiry->paths.items[i];
        json_t *item = json_pack("{ss? sb ss sb}", "group", *path->group ? path->group : NULL,
                                 "by_department", path->by_department, "schedule", path->schedule,
                                 "open", door_inquiry_path_is_open(inquiry, path));
        if (json_array_append_new(list, item) != 0)
            return FAIL_MEMORY(op->err);
    }
    return GH_OK;
}

static gh_status add_holiday(struct op *op, gh_date date)
{
    struct named_holidays holidays = {0};
    int32_t day = gh_date_to_days(date);
    const char *name = NULL;
    gh_status status = store_holidays_load(op->db, &holidays);

    for (size_t i = 0; i < holidays.count; i++)
        if (holidays.items[i].days.first_day <= day && day <= holidays.items[i].days.last_day)
            name = holidays.items[i].name;
    if (status == GH_OK)
        status = op_add_member(op, "holiday", json_pack("s?", name));
    ARRAY_FREE(&holidays);
    return status;
}

static gh_status add_conditions(struct op *op, const struct door_inquiry *inquiry)
{
    json_t *conditions = json_array();

    TRY(op_add_member(op, "conditions", conditions));
    return door_conditions(op->db, &inquiry->door, inquiry->card.terms.pin != NO_PIN, conditions);
}

static gh_status gather_facts(struct op *op, struct door_inquiry *inquiry, int64_t instant)
{
    uint32_t number;

    TRY(access_read_card_number(op, "card", &number));
    TRY(door_inquiry_ask(inquiry, number));
    TRY(door_state_load(op->db, &inquiry->door, instant, &inquiry->facts.door));
    if (inquiry->entry.key.card == inquiry->card.number)
        return GH_OK;
    return store_card_was_read_whole(op->db, inquiry->door.device_id, inquiry->card.number,
                                     &inquiry->facts.reads_more_bits);
}

static gh_status answer(struct op *op, struct door_inquiry *inquiry, int64_t instant)
{
    char card[CARD_TEXT_SIZE], time[INSTANT_TEXT_SIZE];
    struct board_answer board;
    struct person holder = {0};

    TRY(gather_facts(op, inquiry, instant));
    if (inquiry->card.person_id)
        TRY(store_person_get(op->db, inquiry->card.person_id, &holder));
    TRY(ask_board(inquiry, &board));

    enum access_verdict verdict = access_decide(&inquiry->facts);
    bool opens = verdict == ACCESS_INHERITED ? board.opens : verdict == ACCESS_ALLOWED;
    TRY(op_reply(op, json_pack("{ss ss? ss ss sb ss ss}", "card",
                               card_number_format(inquiry->card.number, card), "name",
                               holder.id ? holder.name : NULL, "door", inquiry->door.name, "time",
                               zone_format(site_zone(op->site), instant, time), "opens", opens,
                               "reason", access_verdict_name(verdict), "message",
                               verdict_messages[verdict])));
    TRY(add_holiday(op, inquiry->facts.time.date));
    TRY(add_paths(op, inquiry));
    TRY(op_add_member(op, "board",
                      json_pack("{ss sb sb}", "device", inquiry->door.device, "in_step",
                                board.in_step, "opens", board.opens)));
    return add_conditions(op, inquiry);
}

gh_status access_explain(struct op *op)
{
    int64_t instant = op_int(op, "time", site_clock(op->site).dates_at);
    struct door_row door;
    struct door_inquiry inquiry;

    TRY(store_door_named(op->db, op_text(op, "door"), &door));
    gh_status status = door_inquiry_begin(&inquiry, op->db, &door, instant);
    if (status == GH_OK)
        status = answer(op, &inquiry, instant);
    door_inquiry_free(&inquiry);
    return status;
}
