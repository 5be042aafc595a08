#include "site/doors/fire.h"

void fire_input_raise(struct fire_input *input)
{
    input->raised = input->on = true;
}

/* Decides whether the fire input is on. fire.h says why most boards need it to be inferred. */
void fire_input_poll(struct fire_input *input, const struct board_status *before,
                     const struct board_status *status)
{
    unsigned unlocked = status->unlocked;

    /* A board that reports the input itself needs no inference. */
    if (status->fire_known) {
        input->on = status->fire;
        return;
    }
    /* The alarm stays up until it is reset, so only its start is news. */
    if (status->fire_alarm && !(before && before->fire_alarm))
        fire_input_raise(input);

    /* A swipe or a remote opening unlocks one door and makes one record, which explains it. */
    if (before && before->unlocked_known && status->unlocked_known) {
        unsigned newly = unlocked & ~(unsigned)before->unlocked;
        int64_t new_records = (int64_t)status->records - before->records;
        if (newly)
            input->explained = new_records >= __builtin_popcount(newly);
    }

    if (input->all_doors && status->unlocked_known) {
        /* Only the relay of a door in controlled mode can show the input. */
        uint8_t evidence =
            (uint8_t)(unlocked & ~(unsigned)(input->open_doors | input->closed_doors));
        unsigned unlocked_or_closed = unlocked | input->closed_doors;
        bool all_unlocked = (unlocked_or_closed & input->all_doors) == input->all_doors;

        /* A released door that has locked again shows that the input has gone off. */
        if (input->released & ~unlocked_or_closed)
            input->released = 0;
        /* After an alarm the relays take over as evidence, unless a lock-down is holding them. */
        if (input->raised && !input->relays_held) {
            input->raised = false;
            input->released = evidence;
        }
        /* With no alarm, it takes every door being unlocked and no record to explain that. */
        if (!input->released && all_unlocked && !input->explained)
            input->released = evidence;
    }
    input->on = input->raised || input->released;
}
