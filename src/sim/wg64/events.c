/* A board's events, its status, and the pushing of both. */
#include <string.h>

#include "base/base.h"
#include "sim/wg64/board.h"
#include "util/json.h"

enum {
    DROPPED_AT_ONCE = 2048,
    SMALL_DROP_SHARE = 4, /* A full board with a small capacity drops one in this many events. */
    FAULT_CLOCK = 1,
};

bool sim_wg64_store(struct wg64_board *board, gh_wg64_event event)
{
    if (board->events.count >= board->event_limit) {
        size_t dropped = MIN((size_t)DROPPED_AT_ONCE, board->event_limit / SMALL_DROP_SHARE + 1);
        board->events.count -= dropped;
        memmove(board->events.items, board->events.items + dropped,
                board->events.count * sizeof event);
        sim_note(board->device, "records_deleted",
                 json_pack("{sI ss}", "count", (json_int_t)dropped, "by", "overflow"));
    }
    event.index = board->newest + 1;
    if (!ARRAY_PUSH(&board->events, event))
        return false;
    board->newest++;
    return true;
}

void sim_wg64_record(struct wg64_board *board, enum wg64_reason reason, unsigned door, bool leaving,
                     uint32_t number)
{
    bool alarm = reason >= WG64_DURESS && reason < WG64_REMOTE;
    gh_wg64_event event = {
        .type = reason < WG64_BUTTON ? GH_WG64_EVENT_SWIPE
                : alarm              ? GH_WG64_EVENT_ALARM
                                     : GH_WG64_EVENT_DOOR,
        .granted = reason == WG64_SWIPE || reason == WG64_REMOTE ||
                   (reason >= WG64_BUTTON && reason <= WG64_PASSCODE),
        (uint8_t)door,
        leaving ? 2 : 1,
        number,
        sim_wg64_clock(board),
        (uint8_t)reason,
    };
    if (!sim_wg64_store(board, event))
        return;
    sim_note(board->device, "record", sim_wg64_describe(board, &event));
    sim_wg64_push(board);
}

gh_wg64_event sim_wg64_event(const struct wg64_board *board, uint32_t index)
{
    uint32_t oldest = board->newest - (uint32_t)board->events.count + 1;
    if (index == GH_WG64_OLDEST_EVENT || index == GH_WG64_NEWEST_EVENT)
        index = index == GH_WG64_OLDEST_EVENT ? oldest : board->newest;
    if (index == 0 || index > board->newest)
        return (gh_wg64_event){0};
    if (index < oldest)
        return (gh_wg64_event){.type = GH_WG64_EVENT_OVERWRITTEN};
    return board->events.items[index - oldest];
}

json_t *sim_wg64_describe(const struct wg64_board *board, const gh_wg64_event *event)
{
    gh_wg64_meaning meaning = gh_wg64_event_meaning(board->serial, event);
    return json_pack("{ss so so so ss?}", "kind", gh_door_kind_name(meaning.kind), "card",
                     meaning.number ? sim_wg64_card_json(board, meaning.number) : json_null(),
                     "reader", number_or_null(meaning.reader), "door", number_or_null(meaning.door),
                     "reason", meaning.reason);
}

gh_wg64_status sim_wg64_status(const struct wg64_board *board)
{
    gh_wg64_status status = {sim_wg64_event(board, GH_WG64_NEWEST_EVENT),
                             .fault = board->clock_broken ? FAULT_CLOCK : 0,
                             .inputs = board->inputs, .clock = sim_wg64_clock(board)};
    for (unsigned door = 1; door <= board->door_count; door++) {
        const struct wg64_door *state = &board->doors[door];
        uint8_t bit = (uint8_t)(1U << (door - 1));
        status.sensors |= state->open || !state->wired ? bit : 0;
        status.buttons |= sim_elapsed_ms(board->device) < state->pressed_until_ms ? bit : 0;
        status.relays |= sim_wg64_is_unlocked(board, door) ? bit : 0;
    }
    return status;
}

void sim_wg64_push(struct wg64_board *board)
{
    uint8_t frame[GH_WG64_FRAME_SIZE];
    if (board->listener.ip[0] == 0)
        return;
    gh_wg64_message push = {GH_WG64_STATUS, board->serial, .status = sim_wg64_status(board)};
    if (gh_wg64_encode(GH_DOOR_FROM_BOARD, &push, frame, NULL) != GH_OK)
        return;
    if (board->firmware == WG64_FIRMWARE_6_62)
        frame[0] = GH_WG64_OLD_START;
    sim_send_datagram(board->device, board->listener.ip, board->listener.port, frame, sizeof frame);
}

void sim_wg64_plan_push(struct wg64_board *board)
{
    if (board->listener.seconds > 0)
        sim_timer_start(board->device, WG64_PUSH_TIMER, board->listener.seconds * MS_PER_SECOND);
    else
        sim_timer_stop(board->device, WG64_PUSH_TIMER);
}
