#include "api/mqtt/refusals.h"

#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "util/clock.h"

enum {
    FIRST_PAUSE_MS = 500,
    LONGEST_PAUSE_MS = 30000,
    FIRST_PAUSE_AFTER_DROP_MS = 15000,
    LONGEST_PAUSE_AFTER_DROP_MS = 600000,
    LAPSE_MS = 300000,
    MOST_REFUSALS = 64, /* Further topics are tried again along with these. */
};

static bool covers(const struct refusal *refusal, const char *topic)
{
    return refusal->is_prefix ? text_starts_with(topic, refusal->topic)
                              : text_equal(topic, refusal->topic);
}

static struct refusal *find(const struct refusals *refusals, const char *topic)
{
    for (size_t i = 0; i < refusals->count; i++)
        if (covers(&refusals->items[i], topic))
            return &refusals->items[i];
    return NULL;
}

static struct refusal *find_or_add(struct refusals *refusals, const char *topic)
{
    struct refusal *known = find(refusals, topic);
    if (known)
        return known;
    struct refusal fresh = {strdup(topic)};
    if (fresh.topic && ARRAY_PUSH(refusals, fresh))
        return &refusals->items[refusals->count - 1];
    free(fresh.topic);
    return NULL;
}

void refusals_add(struct refusals *refusals, const char *topic, const gh_error *why)
{
    bool has_room = refusals->count < MOST_REFUSALS;
    struct refusal *refusal = has_room ? find_or_add(refusals, topic) : find(refusals, topic);
    int64_t now_ms = clock_steady_ms();
    /* Several messages on one topic are each refused, but count as a single try. */
    if (!refusal || now_ms < refusal->retry_at_ms)
        return;
    refusal->why = *why;
    if (!refusal->drops)
        refusal->pause_ms = MIN(MAX(2 * refusal->pause_ms, FIRST_PAUSE_MS), LONGEST_PAUSE_MS);
    refusal->retry_at_ms = now_ms + refusal->pause_ms;
}

static void remove_at(struct refusals *refusals, size_t place)
{
    struct refusal *refusal = &refusals->items[place];
    free(refusal->topic);
    memmove(refusal, refusal + 1, (--refusals->count - place) * sizeof *refusal);
}

void refusals_add_drop(struct refusals *refusals, const char *topic, bool is_prefix,
                       const gh_error *why)
{
    for (size_t i = refusals->count; is_prefix && i-- > 0;)
        if (!refusals->items[i].is_prefix && text_starts_with(refusals->items[i].topic, topic))
            remove_at(refusals, i);
    struct refusal *refusal = find_or_add(refusals, topic);
    if (!refusal)
        return;
    refusal->why = *why;
    refusal->drops = true;
    refusal->is_prefix |= is_prefix;
    refusal->pause_ms =
        MIN(MAX(2 * refusal->pause_ms, FIRST_PAUSE_AFTER_DROP_MS), LONGEST_PAUSE_AFTER_DROP_MS);
    refusal->retry_at_ms = clock_steady_ms() + refusal->pause_ms;
}

void refusals_clear(struct refusals *refusals, const char *topic)
{
    const struct refusal *refusal = find(refusals, topic);
    if (refusal)
        remove_at(refusals, (size_t)(refusal - refusals->items));
}

void refusals_free(struct refusals *refusals)
{
    for (size_t i = 0; i < refusals->count; i++)
        free(refusals->items[i].topic);
    ARRAY_FREE(refusals);
}

const struct refusal *refusals_holding(const struct refusals *refusals, const char *topic)
{
    const struct refusal *refusal = find(refusals, topic);
    return refusal && clock_steady_ms() < refusal->retry_at_ms ? refusal : NULL;
}

int64_t refusals_next_try(const struct refusals *refusals, int64_t after_ms)
{
    int64_t next_ms = NEVER;
    for (size_t i = 0; i < refusals->count; i++)
        if (refusals->items[i].retry_at_ms > after_ms)
            next_ms = MIN(next_ms, refusals->items[i].retry_at_ms);
    return next_ms;
}

const gh_error *refusals_problem(struct refusals *refusals)
{
    while (refusals->count > 0 && clock_steady_ms() > refusals->items[0].retry_at_ms + LAPSE_MS)
        remove_at(refusals, 0);
    return refusals->count > 0 ? &refusals->items[0].why : NULL;
}
