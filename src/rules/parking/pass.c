#include "rules/parking/pass.h"

#include "base/base.h"

enum {
    MONTHS_PER_YEAR = 12
};

const char *const pass_kind_names[] = {"visitor", "monthly", "stored_value", "free", NULL};
const char *const extra_car_names[] = {"pays", "refused", NULL};

static int64_t grace_of(const struct pass *pass, const struct tariff *tariff)
{
    return pass->kind == PASS_MONTHLY ? tariff->grace_days : 0;
}

int64_t pass_covers_until(const struct pass *pass, const struct tariff *tariff,
                          const struct zone *zone)
{
    if (pass->kind != PASS_MONTHLY && pass->kind != PASS_FREE)
        return 0;
    if (pass->last_day == NO_LAST_DAY)
        return INT64_MAX;
    int64_t first_unpaid = pass->last_day + grace_of(pass, tariff) + 1;
    return zone_instant(zone, gh_datetime_from_seconds(first_unpaid * SECONDS_PER_DAY));
}

static int32_t month_start(gh_date date, unsigned months_later)
{
    unsigned month = date.month - 1U + months_later;
    return gh_date_to_days((gh_date){(uint16_t)(date.year + month / MONTHS_PER_YEAR),
                                     (uint8_t)(month % MONTHS_PER_YEAR + 1), 1});
}

int32_t pass_renewal_start(const struct pass *pass, int64_t grace_days, int32_t today)
{
    bool lapsed = pass->last_day + grace_days < today;
    return lapsed ? today : pass->last_day + 1;
}

struct pass pass_renewed(struct pass pass, unsigned months, int64_t grace_days, int32_t today)
{
    gh_date start = gh_date_from_days(pass_renewal_start(&pass, grace_days, today));
    pass.last_day =
        MIN(month_start(start, months) + start.day - 1, month_start(start, months + 1)) - 1;
    return pass;
}

static struct admission refuse(enum lane_message message)
{
    return (struct admission){.words = {message}};
}

static struct admission judge_pass(const struct arrival *arrival, const struct tariff *tariff)
{
    const struct pass *pass = &arrival->pass;
    if (pass->kind == PASS_NONE || (pass->lot_id && pass->lot_id != arrival->lot_id) ||
        arrival->today < pass->first_day)
        return refuse(SAY_NO_RIGHT);
    int64_t days_left = (int64_t)pass->last_day - arrival->today + 1;
    if (days_left + grace_of(pass, tariff) <= 0) {
        bool as_visitor = pass->kind == PASS_MONTHLY && tariff->expired_pass == EXPIRED_AS_VISITOR;
        return (struct admission){as_visitor, PASS_NONE, {SAY_EXPIRED}};
    }
    if (pass->kind == PASS_STORED_VALUE && arrival->balance <= 0)
        return refuse(SAY_BALANCE_LOW);
    if (pass->kind == PASS_MONTHLY && days_left <= arrival->remind_days)
        return (struct admission){
            true, pass->kind, {SAY_RENEW_SOON, .days = (unsigned)MAX(days_left, 0)}};
    return (struct admission){true, pass->kind, {SAY_WELCOME}};
}

static struct admission refuse_for(enum refusal refusal, enum lane_message message)
{
    return (struct admission){.words = {message}, .refusal = refusal};
}

struct admission admission_decide(const struct arrival *arrival, const struct tariff *tariff)
{
    static const enum lane_message refusals[] = {[CARD_BLOCKED] = SAY_BLOCKED,
                                                 [CARD_NOT_YET_VALID] = SAY_NO_RIGHT,
                                                 [CARD_EXPIRED] = SAY_EXPIRED};
    const struct admission as_visitor = {true, PASS_NONE, {SAY_WELCOME}};
    const struct pass *pass = &arrival->pass;
    if (arrival->barred)
        return refuse_for(REFUSAL_BARRED, SAY_NO_RIGHT);

    struct admission admission = as_visitor;
    if (arrival->standing != CARD_VALID)
        admission = refuse(refusals[arrival->standing]);
    else if (arrival->has_holder)
        admission = judge_pass(arrival, tariff);
    /* A plate whose pass is not valid here is treated as a visitor's, unless the tariff refuses
     * lapsed passes. */
    bool lapsed = arrival->standing == CARD_VALID && pass->kind == PASS_MONTHLY &&
                  admission.words.message == SAY_EXPIRED;
    if (!admission.admitted && arrival->by_plate && !lapsed)
        admission = as_visitor;
    if (!admission.admitted)
        return admission;
    if (arrival->inside)
        return refuse(SAY_ALREADY_IN);

    if (admission.kind != PASS_NONE && arrival->spaces_taken) {
        if (pass->extra_car == EXTRA_CAR_REFUSED)
            return refuse_for(REFUSAL_EXTRA_CAR, SAY_ALREADY_IN);
        admission = as_visitor;
    }
    if (arrival->passes_only && admission.kind == PASS_NONE)
        return refuse_for(REFUSAL_PASSES_ONLY, SAY_NO_RIGHT);
    if (arrival->full && !(admission.kind != PASS_NONE && pass->reserved))
        return refuse(SAY_FULL);
    return admission;
}
