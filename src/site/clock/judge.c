#include "site/clock/judge.h"

#include <assert.h>
#include <stdlib.h>

#include "base/base.h"

#define YEAR_2025       INT64_C(1735689600)
#define LONGEST_STOP_MS (INT64_C(366) * SECONDS_PER_DAY * MS_PER_SECOND)

enum {
    STEP_MS = 60 * MS_PER_SECOND, /* A smaller change of the clock is an ordinary correction. */
    FRESH_MS = 90 * MS_PER_SECOND,
    RECOUNT_MS = 1000,
    OTHER_DEVICES_WAIT_MS = 2000, /* After one device disagrees, how long to wait for the others. */
    DATES_WAIT_MS = 5000, /* How long the judging of dates waits for any device's reading. */
    /* How long the deleting of old data waits for any device's reading. */
    DELETING_WAIT_MS = 10 * 60 * MS_PER_SECOND,
    MOST_CANDIDATES = 16,
};

static int64_t seconds_now(const struct clock_judge *judge)
{
    return judge->sample.now_ms / MS_PER_SECOND;
}

static bool is_fresh(const struct clock_judge *judge, const struct clock_witness *witness)
{
    return witness->heard_ms && judge->sample.uptime_ms - witness->heard_ms < FRESH_MS;
}

/* Counts the devices whose clocks agree with one device that disagrees with the machine. */
static struct clock_vote count_group(const struct clock_judge *judge, int64_t drift)
{
    struct clock_vote group = {.drift = drift, .since_ms = NEVER};
    for (size_t i = 0; i < judge->count; i++) {
        const struct clock_witness *witness = &judge->items[i];
        if (!is_fresh(judge, witness) || !witness->dissent_ms ||
            llabs(witness->drift - drift) > CLOCK_AGREEMENT_SECONDS)
            continue;
        group.against++;
        group.since_ms = MIN(group.since_ms, witness->dissent_ms);
    }
    return group;
}

static void count_votes(struct clock_judge *judge)
{
    struct clock_vote vote = {0};
    unsigned agreeing = 0, dissenting = 0;
    bool was_right_before = false;
    for (size_t i = 0; i < judge->count; i++) {
        const struct clock_witness *witness = &judge->items[i];
        if (!is_fresh(judge, witness))
            continue;
        agreeing += witness->agrees;
        if (!witness->dissent_ms || ++dissenting > MOST_CANDIDATES)
            continue;
        was_right_before = witness->known && !witness->has_agreed;
        struct clock_vote group = count_group(judge, witness->drift);
        if (group.against > vote.against)
            vote = group;
    }
    /*
     * A new device may read anything, and a device whose clock jumps while we watch is itself at
     * fault. So a lone device counts only if it used to be right, and either the machine has had to
     * find its time again since, or the error is large enough to change the day.
     */
    bool has_cause = judge->rebooted || llabs(vote.drift) > SECONDS_PER_DAY / 2;
    bool credible = vote.against > 1 || (dissenting == 1 && was_right_before && has_cause);
    vote.agreeing = agreeing;
    vote.outvoted = credible && vote.against > agreeing;
    judge->vote = vote;
    judge->counted_ms = judge->sample.uptime_ms;
}

static bool has_waited(const struct clock_judge *judge, int64_t since_ms, int64_t ms)
{
    return !since_ms || judge->sample.uptime_ms - since_ms >= ms;
}

/* Decides the state of the machine's clock, taking the strongest evidence first. */
static enum clock_state decide(const struct clock_judge *judge)
{
    enum clock_state was = judge->verdict.state;
    int64_t lead_ms = judge->sample.now_ms - judge->reckoned_ms;
    enum clock_state undecided = clock_state_is_doubt(was) ? was : CLOCK_CHECKING;

    if (judge->sample.synchronized)
        return CLOCK_TRUSTED;
    /* Time does not run backwards, whatever the devices say. */
    if (lead_ms < -STEP_MS)
        return CLOCK_BEHIND;
    if (judge->vote.outvoted)
        return has_waited(judge, judge->vote.since_ms, OTHER_DEVICES_WAIT_MS) ? CLOCK_OUTVOTED
                                                                              : undecided;
    if (judge->vote.agreeing > 0)
        return CLOCK_TRUSTED;
    /* No device agrees with the clock. A lack of readings does not end an existing doubt. */
    if (was == CLOCK_OUTVOTED || (was == CLOCK_AHEAD && lead_ms > STEP_MS))
        return was;
    if (judge->reckoning_is_full && lead_ms > STEP_MS)
        return CLOCK_AHEAD;
    if (lead_ms > LONGEST_STOP_MS && !judge->sample.shifted)
        return CLOCK_AHEAD;
    return has_waited(judge, judge->unheard_ms, DATES_WAIT_MS) ? CLOCK_TRUSTED : undecided;
}

/* The mark goes up by one at each start and each end of a doubt. */
static void enter_state(struct clock_judge *judge, enum clock_state state)
{
    struct clock_verdict *verdict = &judge->verdict;
    bool doubt = clock_state_is_doubt(state);
    if (doubt != clock_state_is_doubt(verdict->state)) {
        verdict->mark++;
        verdict->ended_by_admin = false;
    }
    if (doubt && state != verdict->state) {
        verdict->cause = state;
        verdict->error = state == CLOCK_OUTVOTED
                             ? -judge->vote.drift
                             : (judge->sample.now_ms - judge->reckoned_ms) / MS_PER_SECOND;
    }
    verdict->state = state;
    assert(clock_mark_is_doubtful(verdict->mark) == doubt);
}

/* Sets the times that the site goes by, for the state that it is in. */
static void settle_times(struct clock_judge *judge)
{
    struct clock_verdict *verdict = &judge->verdict;
    verdict->now = seconds_now(judge);
    verdict->devices_time = judge->vote.outvoted ? verdict->now + judge->vote.drift : 0;
    if (verdict->state == CLOCK_TRUSTED) {
        judge->reckoned_ms = judge->sample.now_ms;
        judge->reckoning_is_full = true;
        verdict->dates_at = verdict->now;
    } else if (judge->vote.outvoted && verdict->devices_time < verdict->dates_at) {
        /* The clock was trusted only because no device had been read, and was ahead all along. */
        verdict->dates_at = verdict->devices_time;
        judge->reckoned_ms = (verdict->devices_time - CLOCK_AGREEMENT_SECONDS) * MS_PER_SECOND;
        judge->reckoning_is_full = false;
    }
    verdict->reckoned = judge->reckoned_ms / MS_PER_SECOND;
    verdict->may_delete =
        verdict->state == CLOCK_TRUSTED && has_waited(judge, judge->unheard_ms, DELETING_WAIT_MS);
}

static void update_verdict(struct clock_judge *judge)
{
    if (judge->vote.agreeing > 0 || judge->sample.synchronized)
        judge->unheard_ms = 0;
    enter_state(judge, decide(judge));
    settle_times(judge);
}

/* Each reading was measured against a clock that has moved since. */
static void discard_readings(struct clock_judge *judge, bool stepped)
{
    bool any_known = false;
    for (size_t i = 0; i < judge->count; i++) {
        struct clock_witness *witness = &judge->items[i];
        witness->heard_ms = witness->dissent_ms = 0;
        witness->has_agreed &= !stepped;
        any_known |= witness->known;
    }
    judge->vote = (struct clock_vote){0};
    if (any_known && (stepped || judge->verdict.state != CLOCK_TRUSTED))
        judge->unheard_ms = judge->sample.uptime_ms;
}

void clock_judge_advance(struct clock_judge *judge, struct clock_sample sample)
{
    struct clock_sample before = judge->sample;
    int64_t passed_ms = sample.uptime_ms - before.uptime_ms;
    int64_t moved_ms = sample.now_ms - before.now_ms - passed_ms;
    /*
     * When a test's offset moves forward, that counts as time passing, once any earlier move back
     * has been made up.
     */
    int64_t skipped_ms = MAX(0, sample.shift_ms - before.shift_ms);
    int64_t lag_ms = MAX(0, judge->reckoned_ms - before.now_ms);
    bool stepped = llabs(moved_ms - skipped_ms) > STEP_MS;

    judge->sample = sample;
    judge->reckoned_ms += passed_ms + MAX(0, skipped_ms - lag_ms);
    judge->confirmed &= !stepped;
    if (llabs(moved_ms) > STEP_MS)
        discard_readings(judge, stepped);
    else if (has_waited(judge, judge->counted_ms, RECOUNT_MS))
        count_votes(judge);
    /*
     * Even if the new time proves right at once, a duration that spans the step cannot be measured.
     */
    if (stepped && !clock_state_is_doubt(judge->verdict.state))
        enter_state(judge, moved_ms < 0 ? CLOCK_BEHIND : CLOCK_AHEAD);
    update_verdict(judge);
}

static struct clock_witness *witness_for(struct clock_judge *judge, int64_t device_id)
{
    assert(device_id > 0);
    while (judge->count <= (size_t)device_id)
        if (!ARRAY_PUSH(judge, (struct clock_witness){0}))
            return NULL;
    return &judge->items[device_id];
}

/* Whether a reading that disagrees says anything about the machine's clock. */
static bool is_evidence(const struct clock_judge *judge, const struct clock_witness *witness)
{
    /*
     * The device agreed before, and our clock has not stepped since. A paused virtual machine can
     * fall behind without a step, but no machine can get ahead without one.
     */
    if (witness->has_agreed)
        return witness->drift > 0;
    return !judge->confirmed && seconds_now(judge) + witness->drift >= judge->floor;
}

static void take_reading(struct clock_judge *judge, struct clock_witness *witness, int64_t wall,
                         int32_t offset)
{
    witness->heard_ms = judge->sample.uptime_ms;
    witness->drift = wall - offset - seconds_now(judge);
    if (llabs(witness->drift) <= CLOCK_AGREEMENT_SECONDS) {
        witness->unsaved |= !witness->known || witness->offset != offset;
        witness->known = true;
        witness->offset = offset;
    } else if (witness->known) {
        /* The device may not have been set to summer time yet, or to the site's new zone. */
        witness->drift = wall - witness->offset - seconds_now(judge);
    }
    witness->agrees = llabs(witness->drift) <= CLOCK_AGREEMENT_SECONDS;
    witness->has_agreed |= witness->agrees;
    if (witness->agrees || !is_evidence(judge, witness))
        witness->dissent_ms = 0;
    else if (!witness->dissent_ms)
        witness->dissent_ms = witness->heard_ms;
}

bool clock_judge_hear(struct clock_judge *judge, int64_t device_id, int64_t wall, int32_t offset)
{
    struct clock_witness *witness = witness_for(judge, device_id);
    if (!witness)
        return false;
    struct clock_witness before = *witness;
    take_reading(judge, witness, wall, offset);
    /* A thousand boards report five times a second, nearly always with nothing new. */
    if (!is_fresh(judge, &before) || before.agrees != witness->agrees ||
        before.dissent_ms != witness->dissent_ms) {
        count_votes(judge);
        update_verdict(judge);
    }
    return judge->verdict.state == CLOCK_TRUSTED &&
           (judge->sample.synchronized ||
            has_waited(judge, witness->dissent_ms, OTHER_DEVICES_WAIT_MS));
}

void clock_judge_confirm(struct clock_judge *judge)
{
    bool ends_doubt = clock_state_is_doubt(judge->verdict.state);
    discard_readings(judge, true);
    judge->confirmed = true;
    judge->unheard_ms = 0;
    judge->floor = MIN(judge->floor, seconds_now(judge));
    enter_state(judge, CLOCK_TRUSTED);
    judge->verdict.ended_by_admin |= ends_doubt;
    settle_times(judge);
}

bool clock_judge_know(struct clock_judge *judge, int64_t device_id, int32_t offset)
{
    struct clock_witness *witness = witness_for(judge, device_id);
    if (!witness)
        return false;
    *witness = (struct clock_witness){.known = true, .offset = offset};
    judge->unheard_ms = judge->sample.uptime_ms;
    return true;
}

void clock_judge_forget(struct clock_judge *judge, int64_t device_id)
{
    if ((size_t)device_id >= judge->count)
        return;
    judge->items[device_id] = (struct clock_witness){0};
    judge->counted_ms = 0;
}

void clock_judge_start(struct clock_judge *judge, const struct clock_verdict *kept,
                       struct clock_sample sample)
{
    *judge = (struct clock_judge){.verdict = *kept, .sample = sample};
    /* A new site knows only that it is not older than this program. */
    if (!kept->reckoned)
        judge->verdict.dates_at = judge->verdict.reckoned = MAX(YEAR_2025, seconds_now(judge));
    judge->reckoned_ms = judge->verdict.reckoned * MS_PER_SECOND;
    judge->rebooted = !sample.shifted &&
                      sample.now_ms - sample.uptime_ms >
                          judge->reckoned_ms - (int64_t)CLOCK_AGREEMENT_SECONDS * MS_PER_SECOND;
    judge->floor = kept->reckoned ? kept->reckoned - CLOCK_AGREEMENT_SECONDS : YEAR_2025;
}

void clock_judge_free(struct clock_judge *judge)
{
    ARRAY_FREE(judge);
}
