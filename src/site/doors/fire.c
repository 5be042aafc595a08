#include "site/doors/fire.h"

void fire_input_raise(struct fire_input *input)
{
    input->raised = input->on = true;
}

/*
 * Checks whether new records account for the newly unlocked doors. A swipe or a remote opening
 * unlocks one door and makes one record.
 */
static void explain_unlocking(struct fire_input *input, const struct board_status *before,
                              const struct board_status *status)
{
    unsigned newly = status->unlocked & ~(unsigned)before->unlocked;
    if (newly)
        input->explained = (int64_t)status->records - before->records >= __builtin_popcount(newly);
}

static void read_relays(struct fire_input *input, const struct board_status *status)
{
    unsigned unlocked = status->unlocked;
    uint8_t telling = (uint8_t)(unlocked & ~(unsigned)(input->open_doors | input->closed_doors));
    bool all_unlocked = ((unlocked | input->closed_doors) & input->all_doors) == input->all_doors;

    if (input->released & ~(unlocked | input->closed_doors))
        input->released = 0;
    if (input->raised && !input->relays_held) {
        input->raised = false;
        input->released = telling;
    }
    if (!input->released && all_unlocked && !input->explained)
        input->released = telling;
}

void fire_input_poll(struct fire_input *input, const struct board_status *before,
                     const struct board_status *status)
{
    if (status->fire_known) {
        input->on = status->fire;
        return;
    }
    if (status->fire_alarm && !(before && before->fire_alarm))
        fire_input_raise(input);
    if (before && before->unlocked_known && status->unlocked_known)
        explain_unlocking(input, before, status);
    if (input->all_doors && status->unlocked_known)
        read_relays(input, status);
    input->on = input->raised || input->released;
}
