#include "site/roll_call/roll_call_ops.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/base.h"
#include "base/text.h"
#include "site/roll_call/boards.h"
#include "store/attendance/passages.h"
#include "store/clock.h"
#include "store/roll_call/roll_calls.h"

enum {
    FORGOTTEN_SECONDS = 4 * SECONDS_PER_HOUR,
    SAME_FIRE_SECONDS = SECONDS_PER_MINUTE,
};

gh_status roll_calls_list(struct op *op)
{
    json_t *calls;
    bool fire;
    TRY(store_fire_alarm_is_open(op->db, &fire));
    TRY(store_roll_calls(op->db, op_int(op, "after", 0), op_page_size(op), &calls));
    TRY(op_reply_page(op, calls, "id"));
    return op_add_member(op, "fire", json_boolean(fire));
}

static gh_status reply(struct op *op, int64_t id)
{
    json_t *calls, *boards;
    TRY(store_roll_calls(op->db, id + 1, 1, &calls));
    TRY(op_reply_first(op, calls));
    TRY(store_roll_call_boards(op->db, id, &boards));
    return op_add_member(op, "boards", boards);
}

gh_status roll_call_show(struct op *op)
{
    struct roll_call call;
    TRY(store_roll_call_get(op->db, op_int(op, "id", 0), &call));
    return reply(op, call.id);
}

/* Marks from before a fire alarm say nothing about who is safe now. But one fire raises the
 * alarm on many boards, each read at its own time, and the guards must still share one list. So
 * an alarm is ignored if it came together with one that was on when the roll-call began, and is
 * still on. */
static gh_status is_outdated(struct op *op, const struct roll_call *call, bool *outdated)
{
    struct roll_call_fires fires;
    TRY(store_roll_call_fires(op->db, call->id, &fires));
    bool same_fire =
        fires.earlier_stands && !fires.doubtful && fires.last_seconds <= SAME_FIRE_SECONDS;
    *outdated = fires.count > 0 && !same_fire;
    return GH_OK;
}

gh_status roll_call_people_list(struct op *op)
{
    struct roll_call call;
    json_t *people;
    bool outdated;
    TRY(store_roll_call_get(op->db, op_int(op, "id", 0), &call));
    TRY(is_outdated(op, &call, &outdated));
    TRY(store_roll_call_people(op->db, call.id, op_int(op, "since", -1), &people));
    TRY(op_reply_list(op, people));
    return op_add_members(op, json_pack("{sI sb sb}", "version", (json_int_t)call.version, "ended",
                                        call.ended, "outdated", outdated));
}

static gh_status start_new(struct op *op, int64_t *id)
{
    struct roll_call_start start = {op->actor->name, op->now,
                                    op_int(op, "hours", PRESENCE_USUAL_HOURS)};
    /* A clock that has jumped ahead must not empty the list. */
    start.since = store_clock_for_dates(op->db, op->now) - start.hours * SECONDS_PER_HOUR;
    TRY(store_roll_call_start(op->db, &start, id));
    return roll_call_note_boards(op, *id, start.since);
}

gh_status roll_call_start(struct op *op)
{
    struct roll_call call;
    bool outdated = false;
    TRY(store_roll_call_open(op->db, &call));
    if (call.id)
        TRY(is_outdated(op, &call, &outdated));
    bool joins = call.id && !outdated && llabs(op->now - call.active_at) < FORGOTTEN_SECONDS;
    if (call.id && !joins)
        TRY(store_roll_call_end(op->db, call.id, NULL, op->now));
    if (!joins)
        TRY(start_new(op, &call.id));
    op->unaudited = joins;
    TRY(reply(op, call.id));
    return op_add_member(op, "joined", json_boolean(joins));
}

gh_status roll_call_end(struct op *op)
{
    struct roll_call call;
    TRY(store_roll_call_get(op->db, op_int(op, "id", 0), &call));
    TRY(store_roll_call_end(op->db, call.id, op->actor->name, op->now));
    op->unaudited = call.ended;
    return reply(op, call.id);
}

/*
 * A mark may wait long on a phone, or be sent twice. It must not then undo what somebody else has
 * said since about the same person: it is listed as overtaken, for its author to look at again.
 */
static gh_status mark_person(struct op *op, const struct roll_call *call, int64_t person_id)
{
    struct roll_call_mark old, mark = {.safe = true, .version = call->version};
    op_take_bool(op, "safe", &mark.safe);
    op_take_text(op, "from", mark.from, sizeof mark.from);
    TRY(store_roll_call_mark_get(op->db, call->id, person_id, &old));
    if (!old.listed)
        return FAIL_FIELD(op->err, GH_INVALID, "people",
                          "person %" PRId64 " is not on this roll-call", person_id);
    if (old.safe == mark.safe)
        return GH_OK;
    bool is_own = *mark.from && text_equal(old.from, mark.from);
    if (is_own || old.version <= op_int(op, "version", INT64_MAX))
        return store_roll_call_mark_set(op->db, call->id, person_id, &mark, op->actor->name,
                                        op->now);
    json_t *overtaken = json_object_get(op->out, "overtaken");
    return json_array_append_new(overtaken, json_integer(person_id)) == 0 ? GH_OK
                                                                          : FAIL_MEMORY(op->err);
}

/* An ended roll-call still takes marks, since they may have been made before it ended. */
gh_status roll_call_mark(struct op *op)
{
    struct roll_call call;
    json_t *person;
    size_t index;
    TRY(store_roll_call_get(op->db, op_int(op, "id", 0), &call));
    TRY(store_roll_call_touch(op->db, &call, op->now));
    TRY(op_reply(op, json_pack("{sI s[]}", "version", (json_int_t)call.version, "overtaken")));
    json_array_foreach (op_value(op, "people"), index, person)
        TRY(mark_person(op, &call, json_integer_value(person)));
    return GH_OK;
}
