#include "rules/parking/stay.h"

#include "base/base.h"

const char *const stay_state_names[] = {"entering", "inside",    "leaving",
                                        "ended",    "cancelled", NULL};

const char *const stay_doubt_names[] = {"", "clock", "restore", NULL};

bool stay_has_plate(const struct stay *stay)
{
    return stay->plate[0] && !stay->plate_is_note;
}

bool stay_is_open(const struct stay *stay)
{
    return stay->state <= STAY_LEAVING;
}

bool stay_is_running(const struct stay *stay)
{
    return stay->state <= STAY_INSIDE;
}

bool stay_fee_stands(const struct stay *stay, int64_t now)
{
    return stay->shown_at && now >= stay->shown_at && now - stay->shown_at <= FEE_STANDS_SECONDS;
}

int64_t stay_leave_by(const struct stay *stay, const struct tariff *tariff)
{
    /* The time to leave is never less than the barrier needs to open after a payment at the
     * exit. */
    return stay->paid_at + MAX(tariff->leave_minutes, 1) * SECONDS_PER_MINUTE;
}

bool stay_is_ahead_of(const struct stay *stay, int64_t now)
{
    return MAX(stay->entered, MAX(stay->shown_at, stay->paid_at)) > now + CLOCKS_DIFFER_SECONDS;
}

struct tariff_stay stay_chargeable(const struct stay *stay, const struct tariff *tariff,
                                   int64_t now)
{
    struct tariff_stay part = {MAX(stay->entered, stay->covered_until), now, stay->overtimes,
                               stay->lost_card};
    if (stay_fee_stands(stay, now))
        part.left = stay->shown_at;
    /* A payment dated in the future gives no time to leave. Otherwise the car would park free
     * until that date. */
    bool has_paid = stay->paid_at && stay->paid_at <= now + CLOCKS_DIFFER_SECONDS;
    if (!stay_is_running(stay) || (has_paid && part.left <= stay_leave_by(stay, tariff)))
        part.left = stay->charged_until;
    else if (has_paid)
        part.overtimes++;

    /* No time is charged from an unknown entry, under a pass, or before the entry. */
    if (!stay->entered || part.entered > part.left)
        part = (struct tariff_stay){part.left, part.left, .lost_card = stay->lost_card};
    part.entered =
        MAX(part.entered, part.left - (int64_t)TARIFF_LONGEST_STAY_DAYS * SECONDS_PER_DAY);
    return part;
}
