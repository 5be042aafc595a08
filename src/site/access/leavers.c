#include "site/access/leavers.h"

#include "site/access/fields.h"
#include "site/clock/clock.h"
#include "store/access/employment.h"

static gh_status check_days(struct op *op, int64_t person_id)
{
    struct employment wanted;
    char last[GH_DATE_TEXT_SIZE], first[GH_DATE_TEXT_SIZE];
    int32_t earliest;

    TRY(store_employment_get(op->db, person_id, &wanted));
    if (wanted.removed && wanted.last_day > op_today(op))
        return FAIL_FIELD(op->err, GH_CONFLICT, "last_day",
                          "this person was removed; let them rejoin first");
    /* A joining day that was only inferred must not cause a real last day to be refused. */
    TRY(store_employment_rejoined(op->db, person_id, &earliest));
    if (wanted.joined_given)
        earliest = MAX(earliest, wanted.joined);
    if (wanted.last_day >= earliest)
        return GH_OK;
    return FAIL_FIELD(op->err, GH_INVALID, op_has(op, "last_day") ? "last_day" : "joined",
                      "the last day, %s, is before the joining day, %s",
                      gh_date_format(gh_date_from_days(wanted.last_day), last),
                      gh_date_format(gh_date_from_days(earliest), first));
}

gh_status leavers_save_last_day(struct op *op, int64_t person_id)
{
    if (!op_has(op, "last_day"))
        return GH_OK;
    TRY(store_employment_set_last_day(op->db, person_id,
                                      day_from_json(op_value(op, "last_day"), NO_LAST_DAY)));
    return check_days(op, person_id);
}

gh_status leavers_save_days(struct op *op, int64_t person_id)
{
    if (!op_has(op, "joined"))
        return leavers_save_last_day(op, person_id);
    TRY(store_employment_set_joined(op->db, person_id,
                                    day_from_json(op_value(op, "joined"), NO_FIRST_DAY)));
    return op_has(op, "last_day") ? leavers_save_last_day(op, person_id)
                                  : check_days(op, person_id);
}

gh_status leavers_check_current(struct op *op, int64_t person_id)
{
    struct employment employment;

    TRY(store_employment_get(op->db, person_id, &employment));
    if (employment_has_ended(&employment, op_today(op)))
        return FAIL_FIELD(op->err, GH_CONFLICT, "person",
                          "this person has left; let them rejoin first");
    return GH_OK;
}

gh_status leavers_card_is_free(struct op *op, const struct card *card, bool *free_again)
{
    struct person holder;
    gh_datetime now = site_clock_dates_at(op->site);

    TRY(store_person_get(op->db, card->person_id, &holder));
    if (card_holder_has_left(card, gh_date_to_days(now.date)))
        *free_again = !card->blocked || card->block_reason == BLOCK_RETURNED;
    else
        *free_again = holder.visitor && card_standing(card, now) == CARD_EXPIRED;
    return GH_OK;
}

gh_status leavers_reclaim_card(struct op *op, uint32_t number)
{
    struct card card;
    bool free_again;
    gh_status status = store_card_get(op->db, number, &card);

    if (status != GH_OK)
        return status == GH_NOT_FOUND ? GH_OK : status;
    TRY(leavers_card_is_free(op, &card, &free_again));
    return free_again ? store_card_delete(op->db, number) : GH_OK;
}
