/* Parameters and scheduled tasks. */
#include <string.h>

#include "base/base.h"
#include "client/door/exchange.h"

unsigned gh_door_parameters_per_read(const gh_door *board)
{
    return board->layout == GH_DOOR_CLASSIC ? GH_DOOR_PARAMETERS_PER_READ : 1;
}

gh_status gh_door_read_parameters(gh_door *board, unsigned address,
                                  uint8_t values[GH_DOOR_PARAMETERS_PER_READ], gh_error *err)
{
    gh_door_message reply;
    TRY(gh_door_call(board, REQUEST(GH_DOOR_READ_PARAMETERS, .index = address), &reply, err));
    memcpy(values, reply.parameters, GH_DOOR_PARAMETERS_PER_READ);
    return GH_OK;
}

gh_status gh_door_write_parameter(gh_door *board, unsigned address, uint8_t value, gh_error *err)
{
    gh_door_message reply;
    uint8_t held[GH_DOOR_PARAMETERS_PER_READ];
    TRY(gh_door_call(board, REQUEST(GH_DOOR_WRITE_PARAMETER, .index = address, .value = value),
                     &reply, err));
    TRY(gh_door_read_parameters(board, address, held, err));
    if (held[0] != value)
        return FAIL(err, GH_REFUSED, "board %u did not keep the value of parameter 0x%02X",
                    board->serial, address);
    return GH_OK;
}

gh_status gh_door_get_setting(gh_door *board, gh_door_setting setting, uint32_t *value,
                              gh_error *err)
{
    uint8_t image[GH_DOOR_PARAMETER_SPACE + GH_DOOR_PARAMETERS_PER_READ] = {0};
    for (unsigned byte = 0, at, read_up_to = 0; (at = gh_door_setting_address(setting, byte));
         byte++) {
        if (at < read_up_to)
            continue;
        TRY(gh_door_read_parameters(board, at, image + at, err));
        read_up_to = at + gh_door_parameters_per_read(board);
    }
    *value = gh_door_setting_get(setting, image);
    return GH_OK;
}

gh_status gh_door_set_setting(gh_door *board, gh_door_setting setting, uint32_t value,
                              gh_error *err)
{
    uint8_t image[GH_DOOR_PARAMETER_SPACE] = {0};
    gh_door_setting_put(setting, value, image);
    if (gh_door_setting_get(setting, image) != value)
        return FAIL(err, GH_INVALID, "that value is too big for %s", setting.parameter->name);
    for (unsigned byte = 0, at; (at = gh_door_setting_address(setting, byte)); byte++)
        TRY(gh_door_write_parameter(board, at, image[at], err));
    return GH_OK;
}

static gh_door_message task_request(const gh_door *board, const gh_door_task_load *load,
                                    size_t index)
{
    return (gh_door_message){board->serial, GH_DOOR_WRITE_TASK, (uint32_t)index,
                             .task = load->tasks[index]};
}

static gh_status enable_tasks(gh_door *board, const gh_door_task_load *load, gh_error *err)
{
    /* All tasks are checked before the old ones are erased. */
    for (size_t i = 0; i < load->count; i++) {
        gh_door_frame frame;
        gh_door_message request = task_request(board, load, i);
        TRY(gh_door_encode(board->layout, GH_DOOR_FROM_HOST, &request, &frame, err));
    }
    return gh_door_write_parameter(board, GH_DOOR_AT_TASKS, 1, err);
}

/* What a board answers to erasing and to starting is not known, so any answer will do. */
static gh_status run_task_step(gh_door *board, const gh_door_task_load *load, gh_error *err)
{
    enum {
        ENABLE,
        ERASE,
        FIRST_TASK
    };
    gh_door_message reply;
    if (load->steps == ENABLE)
        return enable_tasks(board, load, err);
    if (load->steps == ERASE)
        return gh_door_call(board, REQUEST(GH_DOOR_ERASE_TASKS), &reply, err);
    if (load->steps - FIRST_TASK == load->count)
        return gh_door_call(board, REQUEST(GH_DOOR_START_TASKS), &reply, err);
    gh_door_message request = task_request(board, load, load->steps - FIRST_TASK);
    return door_echoed(board, &request, err);
}

gh_status gh_door_task_load_step(gh_door *board, gh_door_task_load *load, gh_error *err)
{
    enum {
        STEPS_BESIDE_TASKS = 3
    };
    if (load->done)
        return GH_OK;
    TRY(run_task_step(board, load, err));
    load->done = ++load->steps == load->count + STEPS_BESIDE_TASKS;
    return GH_OK;
}
