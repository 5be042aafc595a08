/* Says whether a card opens a door at a time, why, and whether the door's board agrees yet. */
#include "base/text.h"
#include "rules/card_number.h"
#include "site/access/fields.h"
#include "site/access/operations.h"
#include "site/clock/clock.h"
#include "site/doors/options/conditions.h"
#include "site/doors/options/plan.h"
#include "site/doors/stored.h"
#include "store/access/calendar.h"
#include "store/access/groups.h"
#include "store/door/board_permissions.h"
#include "store/door/board_profiles.h"
#include "store/door/grants.h"
#include "store/doors.h"

enum verdict {
    VERDICT_ALLOWED,
    VERDICT_INHERITED,
    VERDICT_UNKNOWN_CARD,
    VERDICT_BLOCKED,
    VERDICT_TWIN_BLOCKED,
    VERDICT_CARD_BITS,
    VERDICT_NOT_YET_VALID,
    VERDICT_LATER_THAT_DAY,
    VERDICT_EXPIRED,
    VERDICT_HOLDER_LEFT,
    VERDICT_NO_ACCESS,
    VERDICT_HOLIDAY,
    VERDICT_OUTSIDE_SCHEDULE,
    VERDICT_DOOR_CLOSED,
    VERDICT_FIRST_CARDS_ONLY,
};

static const struct {
    const char *reason, *message;
} verdicts[] = {
    [VERDICT_ALLOWED] = {"allowed", TEXT("A schedule that gives the card this door is open.")},
    [VERDICT_INHERITED] = {"inherited", TEXT("The board came with its own rule for this card, "
                                             "which the site has not adopted.")},
    [VERDICT_UNKNOWN_CARD] = {"unknown_card", TEXT("The site has no such card.")},
    [VERDICT_BLOCKED] = {"blocked", TEXT("The card is blocked.")},
    [VERDICT_TWIN_BLOCKED] = {"twin_blocked", TEXT("The board sees 24 bits, and cannot tell this "
                                                   "card from one that is blocked.")},
    [VERDICT_CARD_BITS] = {"card_bits",
                           TEXT("The board's readers give 32 bits of this card, but it "
                                "was sent 24. Set the board's card_bits to 32.")},
    [VERDICT_NOT_YET_VALID] = {"not_yet_valid", TEXT("The card's first day has not come.")},
    [VERDICT_LATER_THAT_DAY] = {"not_yet_valid", TEXT("The card starts later on that day.")},
    [VERDICT_EXPIRED] = {"expired", TEXT("The card has expired.")},
    [VERDICT_HOLDER_LEFT] = {"holder_left", TEXT("The holder has left: their last day is over.")},
    [VERDICT_NO_ACCESS] = {"no_access",
                           TEXT("Neither the card nor its holder's groups have this door.")},
    [VERDICT_HOLIDAY] = {"holiday", TEXT("The card's schedules are shut because of a holiday.")},
    [VERDICT_OUTSIDE_SCHEDULE] = {"outside_schedule",
                                  TEXT("None of the card's schedules for this door is open.")},
    [VERDICT_DOOR_CLOSED] = {"door_closed",
                             TEXT("The door is held closed, by its mode or by a lock-down.")},
    [VERDICT_FIRST_CARDS_ONLY] = {"first_cards_only",
                                  TEXT("Only first cards open the door at that time.")},
};

struct question {
    struct op *op;
    struct card card; /* With no holder if the site does not know it. */
    struct door_row door;
    gh_datetime time;
    struct door_state state;

    struct calendar calendar;
    struct access_paths paths;
    struct named_holidays holidays;
};

struct board_answer {
    bool in_step, opens, inherited, twin_blocked;
    bool reads_more_bits; /* Than the site thinks, so it never finds the card in its list. */
};

static gh_status ask_board(const struct question *q, struct board_answer *answer)
{
    struct db *db = q->op->db;
    struct board_sync board;
    struct permission_row row;
    struct profile_rows chain;

    TRY(board_load(db, q->door.device_id, &board));

    struct entry_key key = {card_number_view(q->card.number, board.limits.card_bits),
                            board.limits.entry_form == ENTRY_PER_CARD ? 0 : q->door.number};
    answer->twin_blocked = false;
    if (board.limits.card_bits == CARD_BITS_WIEGAND26)
        TRY(store_card_has_blocked_twin(db, q->card.number, &answer->twin_blocked));
    answer->reads_more_bits = false;
    if (key.card != q->card.number)
        TRY(store_card_was_read_whole(db, board.device_id, q->card.number,
                                      &answer->reads_more_bits));
    TRY(permission_get(db, board.device_id, key, &row));

    struct permission held = permission_unpack(key, &row.have);
    unsigned head = permission_profile(&held, q->door.number);
    int32_t day = gh_date_to_days(q->time.date);
    bool open = head == PROFILE_ALWAYS;

    TRY(profiles_follow(db, board.device_id, head, &chain));
    answer->in_step = board.serial == board.address && !board.doubted &&
                      board.planned_day != NOT_PLANNED && row.urgency == URGENCY_NONE;
    for (const struct profile_row *link = chain.items; link < chain.items + chain.count; link++) {
        struct profile profile = profile_unpack(&link->have);

        open |= profile_admits(&profile, q->time);
        answer->in_step &= row.inherited || packed_equal(&link->want, &link->have);
    }
    answer->opens =
        open && !answer->reads_more_bits && held.first_day <= day && day <= held.last_day;
    answer->inherited = row.inherited;
    return GH_OK;
}

static bool is_open(const struct question *q, const struct access_path *path, bool but_for_holidays)
{
    struct schedule schedule = *calendar_schedule(&q->calendar, path->schedule_id);

    schedule.ignore_holidays |= but_for_holidays;
    return schedule_is_open(&q->calendar, &schedule, q->time);
}

/* For a card that has the door at that time. */
static enum verdict judge_door(const struct question *q)
{
    if (q->card.first_card && door_state_after_first_card(q->state).mode != DOOR_LOCKED)
        return VERDICT_ALLOWED;
    if (q->state.mode == DOOR_LOCKED)
        return VERDICT_DOOR_CLOSED;
    return q->state.first_card == FIRST_CARD_ONLY && !q->card.first_card ? VERDICT_FIRST_CARDS_ONLY
                                                                         : VERDICT_ALLOWED;
}

static enum verdict judge(const struct question *q)
{
    static const enum verdict by_standing[] = {
        [CARD_BLOCKED] = VERDICT_BLOCKED,
        [CARD_NOT_YET_VALID] = VERDICT_NOT_YET_VALID,
        [CARD_EXPIRED] = VERDICT_EXPIRED,
    };
    enum card_standing standing = card_standing(&q->card, q->time);
    enum verdict verdict = q->paths.count ? VERDICT_OUTSIDE_SCHEDULE : VERDICT_NO_ACCESS;

    if (!q->card.person_id)
        return VERDICT_UNKNOWN_CARD;
    if (standing == CARD_EXPIRED && card_holder_has_left(&q->card, gh_date_to_days(q->time.date)))
        return VERDICT_HOLDER_LEFT;
    if (standing == CARD_NOT_YET_VALID && q->card.terms.first_day == gh_date_to_days(q->time.date))
        return VERDICT_LATER_THAT_DAY;
    if (standing != CARD_VALID)
        return by_standing[standing];
    for (size_t i = 0; i < q->paths.count; i++) {
        if (is_open(q, &q->paths.items[i], false))
            return judge_door(q);
        if (is_open(q, &q->paths.items[i], true))
            verdict = VERDICT_HOLIDAY;
    }
    return verdict;
}

static json_t *paths_json(const struct question *q)
{
    json_t *list = json_array();

    for (const struct access_path *p = q->paths.items; p < q->paths.items + q->paths.count; p++)
        json_array_append_new(list,
                              json_pack("{ss? sb ss sb}", "group", *p->group ? p->group : NULL,
                                        "by_department", p->by_department, "schedule", p->schedule,
                                        "open", is_open(q, p, false)));
    return list;
}

static const char *holiday_name(const struct question *q)
{
    int32_t day = gh_date_to_days(q->time.date);

    for (size_t i = 0; i < q->holidays.count; i++)
        if (q->holidays.items[i].days.first_day <= day && day <= q->holidays.items[i].days.last_day)
            return q->holidays.items[i].name;
    return NULL;
}

static gh_status add_conditions(const struct question *q)
{
    json_t *conditions = json_array();

    TRY(op_add_member(q->op, "conditions", conditions));
    return door_conditions(q->op->db, &q->door, q->card.terms.pin != NO_PIN, conditions);
}

static gh_status answer(struct question *q, int64_t instant)
{
    struct op *op = q->op;
    char card[CARD_TEXT_SIZE], time[INSTANT_TEXT_SIZE];
    struct board_answer board;
    struct person holder = {0};

    if (q->card.person_id)
        TRY(person_get(op->db, q->card.person_id, &holder));
    TRY(calendar_load(op->db, &q->calendar));
    TRY(holidays_load(op->db, &q->holidays));
    TRY(access_paths_load(op->db, &q->card, q->door.id, &q->paths));
    TRY(door_state_load(op->db, &q->door, instant, &q->state));
    TRY(ask_board(q, &board));

    enum verdict verdict = board.inherited ? VERDICT_INHERITED : judge(q);
    if (verdict == VERDICT_ALLOWED && board.twin_blocked)
        verdict = VERDICT_TWIN_BLOCKED;
    if (verdict == VERDICT_ALLOWED && board.reads_more_bits)
        verdict = VERDICT_CARD_BITS;
    return op_reply(op,
                    json_pack("{ss ss? ss ss sb ss ss ss? so s{ss sb sb}}", "card",
                              card_number_format(q->card.number, card), "name",
                              holder.id ? holder.name : NULL, "door", q->door.name, "time",
                              zone_format(site_zone(op->site), instant, time), "opens",
                              board.inherited ? board.opens : verdict == VERDICT_ALLOWED, "reason",
                              verdicts[verdict].reason, "message", verdicts[verdict].message,
                              "holiday", holiday_name(q), "paths", paths_json(q), "board", "device",
                              q->door.device, "in_step", board.in_step, "opens", board.opens));
}

gh_status access_explain(struct op *op)
{
    int64_t instant = op_int(op, "time", site_clock(op->site).dates_at);
    struct question q = {op, .time = zone_wall_time(site_zone(op->site), instant)};

    TRY(store_door_named(op->db, op_text(op, "door"), &q.door));
    TRY(read_card_number(op, "card", &q.card.number));

    gh_status status = card_find(op->db, q.card.number, &q.card);
    if (status == GH_OK || status == GH_NOT_FOUND)
        status = answer(&q, instant);
    if (status == GH_OK)
        status = add_conditions(&q);
    calendar_free(&q.calendar);
    ARRAY_FREE(&q.paths);
    ARRAY_FREE(&q.holidays);
    return status;
}
