#include "api/notices/pacing.h"

#include "base/base.h"
#include "site/notices/alarm_kinds.h"

enum {
    GATHER_MS = 1000,
    URGENT_PAUSE_SECONDS = 5,
    OLD_SECONDS = SECONDS_PER_HOUR,
    OLD_PAUSE_SECONDS = 15 * SECONDS_PER_MINUTE,
};

int64_t pacing_due_ms(const struct pacing *pacing, const struct notice_groups *waiting,
                      int64_t pause_seconds)
{
    bool any_fresh = false, any_urgent = false;
    for (size_t i = 0; i < waiting->count; i++) {
        const struct notice_group *group = &waiting->items[i];
        const struct alarm_kind *row = alarm_kind_find(group->kind, group->reason);
        bool is_fresh = group->least_age < OLD_SECONDS;
        any_fresh |= is_fresh;
        any_urgent |= is_fresh && row && row->urgent;
    }
    /* A fire must not wait behind a door that keeps being held open. */
    if (any_urgent)
        pause_seconds = MIN(pause_seconds, URGENT_PAUSE_SECONDS);
    /* A board that is back after days may take hours to hand over its old alarms. */
    if (!any_fresh)
        pause_seconds = MAX(pause_seconds, OLD_PAUSE_SECONDS);
    /* One cause often raises alarms on many boards, each at its own next poll. */
    int64_t gathered_ms = pacing->waiting_since_ms + GATHER_MS;
    if (!pacing->sent_ms)
        return gathered_ms;
    return MAX(gathered_ms, pacing->sent_ms + pause_seconds * MS_PER_SECOND);
}
