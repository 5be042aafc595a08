#include "site/doors/inquiry.h"

#include "rules/card_number.h"
#include "site/doors/stored.h"
#include "store/access/calendar.h"
#include "store/clock.h"
#include "store/door/change_times.h"
#include "store/door/grants.h"
#include "store/events.h"

/* A board's clock may be a minute slow, so a record this recent may have been made just now. */
enum {
    FRESH_SECONDS = 65
};

gh_status door_inquiry_begin(struct door_inquiry *inquiry, struct db *db,
                             const struct door_row *door, int64_t instant)
{
    *inquiry = (struct door_inquiry){db, *door};
    inquiry->facts = (struct access_facts){zone_wall_time(db_zone(db), instant), &inquiry->card,
                                           &inquiry->calendar, .door.mode = DOOR_CONTROLLED};
    return board_load(db, door->device_id, &inquiry->board);
}

static gh_status load_rights(struct door_inquiry *inquiry)
{
    struct id_list *ids = &inquiry->schedule_ids;
    inquiry->paths.count = ids->count = 0;
    TRY(store_access_paths_load(inquiry->db, &inquiry->card, inquiry->door.id, &inquiry->paths));
    for (size_t i = 0; i < inquiry->paths.count; i++)
        if (!ARRAY_PUSH(ids, inquiry->paths.items[i].schedule_id))
            return FAIL_MEMORY(db_error(inquiry->db));
    inquiry->facts.schedule_ids = ids->items;
    inquiry->facts.schedule_count = ids->count;
    bool needs_calendar = ids->count > 0 && inquiry->calendar.schedules.count == 0;
    return needs_calendar ? store_calendar_load(inquiry->db, &inquiry->calendar) : GH_OK;
}

static gh_status load_board_view(struct door_inquiry *inquiry)
{
    const struct board_sync *board = &inquiry->board;
    struct access_facts *facts = &inquiry->facts;
    uint32_t number = inquiry->card.number;
    struct entry_key key = {card_number_view(number, board->limits.card_bits),
                            board->limits.entry_form == ENTRY_PER_CARD ? 0 : inquiry->door.number};

    facts->twin_blocked = facts->reads_more_bits = false;
    if (board->limits.card_bits == CARD_BITS_WIEGAND26)
        TRY(store_card_has_blocked_twin(inquiry->db, number, &facts->twin_blocked));
    TRY(store_permission_get(inquiry->db, board->device_id, key, &inquiry->entry));
    facts->inherited = inquiry->entry.inherited;
    return GH_OK;
}

gh_status door_inquiry_ask(struct door_inquiry *inquiry, uint32_t number)
{
    gh_status status = store_card_find(inquiry->db, number, &inquiry->card);
    if (status == GH_NOT_FOUND)
        inquiry->card = (struct card){number};
    else
        TRY(status);
    TRY(load_rights(inquiry));
    return load_board_view(inquiry);
}

bool door_inquiry_path_is_open(const struct door_inquiry *inquiry, const struct access_path *path)
{
    const struct calendar *calendar = &inquiry->calendar;
    return schedule_is_open(calendar, calendar_schedule(calendar, path->schedule_id),
                            inquiry->facts.time);
}

void door_inquiry_free(struct door_inquiry *inquiry)
{
    calendar_free(&inquiry->calendar);
    ARRAY_FREE(&inquiry->paths);
    ARRAY_FREE(&inquiry->schedule_ids);
}

static gh_status load_refusal(struct db *db, const struct event *event,
                              struct access_refusal *refusal)
{
    int64_t card_time, board_time;
    *refusal = (struct access_refusal){event->reason, event->doubtful_time};
    if (!event->doubtful_time && event->time >= store_clock(db).now - FRESH_SECONDS)
        return GH_OK;
    TRY(store_card_change_time(db, event->card, &card_time));
    TRY(store_board_change_time(db, event->device_id, &board_time));
    int64_t swiped = event->doubtful_time ? 0 : event->time;
    refusal->card_changed = card_time > swiped;
    refusal->rules_changed = board_time > swiped;
    return GH_OK;
}

/*
 * The door's mode is ignored here, because a board that is held closed reports that reason itself.
 */
gh_status door_refusal_cause(struct db *db, const struct event *event, const char **cause)
{
    struct door_row door;
    struct door_inquiry inquiry;
    struct access_refusal refusal;

    *cause = NULL;
    if (!event->card || !access_reason_is_vague(event->reason))
        return GH_OK;
    TRY(store_door_at(db, event->device_id, event->door, &door));
    TRY(load_refusal(db, event, &refusal));
    gh_status status = door_inquiry_begin(&inquiry, db, &door, event->time);
    if (status == GH_OK)
        status = door_inquiry_ask(&inquiry, event->card);
    inquiry.facts.reads_more_bits =
        event->card != card_number_view(event->card, inquiry.board.limits.card_bits);
    if (status == GH_OK)
        *cause = access_refusal_cause(&inquiry.facts, &refusal);
    door_inquiry_free(&inquiry);
    return status;
}
