/* A board's time profiles, read and written in the site's terms. */
#include "site/drivers/wg64/wg64.h"

/* Another program may have written an invalid date, which counts as earlier than any real date. */
int32_t wg64_day_of(gh_date date)
{
    return gh_date_valid(date) ? MIN(MAX(gh_date_to_days(date), 0), UINT16_MAX) : 0;
}

/*
 * The site has just read the profile that this one links to, so the client need not walk the chain
 * again. A span ends at its last whole minute, which is safe whether or not the board includes that
 * minute.
 */
gh_status wg64_put_profile(struct device *device, unsigned number, const struct profile *profile,
                           gh_error *err)
{
    gh_wg64_message reply, request = {GH_WG64_SET_PROFILE};
    request.profile = (gh_wg64_profile){(uint8_t)number, gh_date_from_days(profile->first_day),
                                        gh_date_from_days(profile->last_day), profile->days,
                                        .next = profile->next};
    for (size_t i = 0; i < PROFILE_SPANS; i++)
        request.profile.periods[i] =
            (gh_wg64_period){(uint16_t)(profile->spans[i].first / SECONDS_PER_MINUTE),
                             (uint16_t)(profile->spans[i].last / SECONDS_PER_MINUTE)};
    TRY(gh_wg64_call(wg64_of(device)->client, &request, &reply, err));
    if (reply.value != GH_WG64_DONE)
        return FAIL(err, GH_REFUSED, "board %u refused the command '%s'",
                    (unsigned)device->row.address, gh_wg64_function_name(request.function));
    return GH_OK;
}

static bool is_unused(gh_wg64_period period)
{
    return period.start == 0 && period.end == 0;
}

/*
 * A period of only the day's first minute is written as zeros, and so is an unused period. The site
 * fills spare periods by repeating its last span, so zeros mean the first minute only if no zeros
 * follow a real period.
 */
static bool zeros_are_first_minute(const gh_wg64_period periods[GH_DOOR_PERIODS])
{
    return is_unused(periods[0]) && is_unused(periods[1]) == is_unused(periods[2]);
}

gh_status wg64_read_profile(struct device *device, unsigned number, struct profile *profile,
                            gh_error *err)
{
    gh_wg64_profile theirs = {0};
    if (number <= GH_WG64_LAST_PROFILE)
        TRY(gh_wg64_get_profile(wg64_of(device)->client, number, &theirs, err));
    *profile = (struct profile){
        .days = theirs.number ? theirs.weekdays : PROFILE_UNRESTRICTED,
        .next = theirs.next,
        .first_day = wg64_day_of(theirs.first_day),
        .last_day = wg64_day_of(theirs.last_day),
    };
    for (size_t i = 0; theirs.number && i < PROFILE_SPANS; i++) {
        gh_wg64_period period = theirs.periods[i];
        int32_t end = MIN(period.end, GH_WG64_LAST_MINUTE) + 1;
        if (period.start < end && (!is_unused(period) || zeros_are_first_minute(theirs.periods)))
            profile->spans[i] = (struct time_span){period.start * SECONDS_PER_MINUTE,
                                                   end * SECONDS_PER_MINUTE - PROFILE_TICK_SECONDS};
    }
    return GH_OK;
}
