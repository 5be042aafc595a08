/* The calls that are one exchange, and the list of tasks. */
#include <string.h>

#include "base/base.h"
#include "client/wg64/exchange.h"

gh_status gh_wg64_get_status(gh_wg64 *board, gh_wg64_status *status, gh_error *err)
{
    gh_wg64_message reply;
    TRY(gh_wg64_call(board, WG64_REQUEST(GH_WG64_STATUS), &reply, err));
    *status = reply.status;
    return GH_OK;
}

gh_status gh_wg64_get_time(gh_wg64 *board, gh_datetime *time, gh_error *err)
{
    gh_wg64_message reply;
    TRY(gh_wg64_call(board, WG64_REQUEST(GH_WG64_GET_TIME), &reply, err));
    *time = reply.time;
    return GH_OK;
}

gh_status gh_wg64_set_time(gh_wg64 *board, gh_datetime time, gh_error *err)
{
    gh_wg64_message reply;
    return gh_wg64_call(board, WG64_REQUEST(GH_WG64_SET_TIME, .time = time), &reply, err);
}

gh_status gh_wg64_open(gh_wg64 *board, unsigned door, const gh_wg64_opener *opener, gh_error *err)
{
    gh_wg64_message request = {GH_WG64_OPEN, .door = wg64_byte(door)};
    if (opener)
        request.opener = *opener;
    return wg64_command(board, &request, err);
}

gh_status gh_wg64_reset_alarm(gh_wg64 *board, gh_error *err)
{
    return wg64_command(board, WG64_REQUEST(GH_WG64_RESET_ALARM), err);
}

gh_status gh_wg64_factory_reset(gh_wg64 *board, gh_error *err)
{
    return wg64_command(board, WG64_REQUEST(GH_WG64_FACTORY_RESET), err);
}

gh_status gh_wg64_get_door(gh_wg64 *board, unsigned door, gh_door_mode *mode, unsigned *seconds,
                           gh_error *err)
{
    gh_wg64_message reply;
    TRY(gh_wg64_call(board, WG64_REQUEST(GH_WG64_GET_DOOR, .door = wg64_byte(door)), &reply, err));
    if (reply.door != door)
        return wg64_refused(board, GH_WG64_GET_DOOR, err);
    *mode = (gh_door_mode)reply.value;
    *seconds = reply.seconds;
    return GH_OK;
}

gh_status gh_wg64_set_door(gh_wg64 *board, unsigned door, gh_door_mode mode, unsigned seconds,
                           gh_error *err)
{
    if (seconds > UINT8_MAX)
        return FAIL_FIELD(err, GH_INVALID, "delay",
                          "a 64-byte board's delay is in whole seconds, up to 255");
    gh_wg64_message reply,
        request = {GH_WG64_SET_DOOR, .door = wg64_byte(door), wg64_byte(mode), (uint8_t)seconds};
    TRY(gh_wg64_call(board, &request, &reply, err));
    bool taken = reply.door == door && reply.value == mode && reply.seconds == seconds;
    return taken ? GH_OK : wg64_refused(board, GH_WG64_SET_DOOR, err);
}

gh_status gh_wg64_get_anti_passback(gh_wg64 *board, unsigned *mode, gh_error *err)
{
    gh_wg64_message reply;
    TRY(gh_wg64_call(board, WG64_REQUEST(GH_WG64_GET_ANTI_PASSBACK), &reply, err));
    *mode = reply.value;
    return GH_OK;
}

static gh_status set_value(gh_wg64 *board, gh_wg64_function function, unsigned value, gh_error *err)
{
    return wg64_command(board, WG64_REQUEST((uint8_t)function, .value = wg64_byte(value)), err);
}

gh_status gh_wg64_set_anti_passback(gh_wg64 *board, unsigned mode, gh_error *err)
{
    return set_value(board, GH_WG64_SET_ANTI_PASSBACK, mode, err);
}

gh_status gh_wg64_set_interlock(gh_wg64 *board, gh_wg64_interlock mode, gh_error *err)
{
    return set_value(board, GH_WG64_SET_INTERLOCK, mode, err);
}

gh_status gh_wg64_set_keypads(gh_wg64 *board, unsigned readers, gh_error *err)
{
    return set_value(board, GH_WG64_SET_KEYPADS, readers, err);
}

gh_status gh_wg64_record_inputs(gh_wg64 *board, bool on, gh_error *err)
{
    return set_value(board, GH_WG64_RECORD_INPUTS, on, err);
}

gh_status gh_wg64_set_pc_control(gh_wg64 *board, bool on, gh_error *err)
{
    return set_value(board, GH_WG64_PC_CONTROL, on, err);
}

gh_status gh_wg64_set_passcodes(gh_wg64 *board, unsigned door,
                                const uint32_t codes[GH_WG64_PASSCODES], gh_error *err)
{
    gh_wg64_message request = {GH_WG64_SET_PASSCODES, .door = wg64_byte(door)};
    memcpy(request.passcodes, codes, sizeof request.passcodes);
    return wg64_command(board, &request, err);
}

/* The steps are: clear, each task, each first-card rule, commit. */
static gh_wg64_message task_step(const gh_wg64 *board, const gh_wg64_task_load *load, size_t step)
{
    gh_wg64_message request = {GH_WG64_COMMIT_TASKS, board->serial};
    if (step == 0) {
        request.function = GH_WG64_CLEAR_TASKS;
    } else if (step <= load->count) {
        request.function = GH_WG64_ADD_TASK;
        request.task = load->tasks[step - 1];
    } else if (step <= load->count + load->first_card_count) {
        request.function = GH_WG64_SET_FIRST_CARD;
        request.first_card = load->first_cards[step - load->count - 1];
    }
    return request;
}

gh_status gh_wg64_task_load_step(gh_wg64 *board, gh_wg64_task_load *load, gh_error *err)
{
    if (load->done)
        return GH_OK;
    /* All tasks are checked before the old ones are cleared. */
    for (size_t i = 1; load->steps == 0 && i <= load->count + load->first_card_count; i++) {
        uint8_t frame[GH_WG64_FRAME_SIZE];
        gh_wg64_message each = task_step(board, load, i);
        TRY(gh_wg64_encode(GH_DOOR_FROM_HOST, &each, frame, err));
    }
    gh_wg64_message request = task_step(board, load, load->steps);
    gh_status status = wg64_command(board, &request, err);
    if (status == GH_OK)
        load->steps++;
    else if (status == GH_UNSURE || status == GH_REFUSED)
        load->steps = 0;
    load->done = status == GH_OK && request.function == GH_WG64_COMMIT_TASKS;
    return status;
}
