/* People, and visitors: people whose one card stops at a given time. */
#include "rules/card_number.h"
#include "site/access/apply.h"
#include "site/access/fields.h"
#include "site/access/leavers.h"
#include "site/access/ops.h"
#include "site/access/views.h"
#include "site/clock/clock.h"
#include "store/access/employment.h"

gh_status people_list(struct op *op)
{
    return access_reply_people_search(op);
}

gh_status people_show(struct op *op)
{
    return access_reply_view(op, person_view, op_int(op, "person", 0));
}

static gh_status save_person(struct op *op, struct person *person)
{
    TRY(access_read_person(op, person));
    TRY(store_person_save(op->db, person));
    return access_save_groups(op, person->id);
}

static gh_status save_terms(struct op *op, int64_t id)
{
    bool changed = false;

    return access_has_terms(op) ? access_save_person_terms(op, id, &changed) : GH_OK;
}

/* Adding somebody who was removed, under the same ID and name, joins up their history. */
static gh_status add_or_take_back(struct op *op, struct person *person)
{
    if (op_text(op, "key"))
        TRY(store_person_find_removed(op->db, op_text(op, "key"), op_text(op, "name"),
                                      &person->id));
    if (!person->id) {
        TRY(save_person(op, person));
        return leavers_save_days(op, person->id);
    }

    /* The person keeps their first joining day, and the day given now is the day of rejoining. */
    int32_t day = MIN(op_today(op), day_from_json(op_value(op, "joined"), NO_LAST_DAY));
    TRY(store_employment_rejoin(op->db, person->id, day));
    TRY(save_person(op, person));
    return leavers_save_last_day(op, person->id);
}

gh_status people_add(struct op *op)
{
    struct person person = {0};
    size_t i;
    json_t *card;

    TRY(add_or_take_back(op, &person));
    TRY(save_terms(op, person.id));
    json_array_foreach (op_value(op, "cards"), i, card) {
        uint32_t number;

        TRY(card_number_parse(json_string_value(card), CARD_FORMAT_AUTO, &number, op->err));
        TRY(leavers_reclaim_card(op, number));
        TRY(store_card_issue(op->db, number, person.id));
    }
    TRY(access_apply(op));
    return access_reply_view(op, person_view, person.id);
}

gh_status people_change(struct op *op)
{
    struct person person;

    TRY(store_person_get(op->db, op_int(op, "person", 0), &person));
    TRY(save_person(op, &person));
    TRY(access_save_department_start(op, person.id));
    TRY(leavers_save_days(op, person.id));
    TRY(save_terms(op, person.id));
    TRY(access_apply(op));
    return access_reply_view(op, person_view, person.id);
}

gh_status people_remove(struct op *op)
{
    TRY(store_person_remove(op->db, op_int(op, "person", 0), op_today(op)));
    return access_apply(op);
}

gh_status people_rejoin(struct op *op)
{
    struct employment employment;
    int64_t id = op_int(op, "person", 0);
    int32_t today = op_today(op), day = day_from_json(op_value(op, "day"), today);

    TRY(store_employment_get(op->db, id, &employment));
    if (!employment_has_ended(&employment, today))
        return FAIL_FIELD(op->err, GH_CONFLICT, "person", "this person has not left");
    if (day > today)
        return FAIL_FIELD(op->err, GH_INVALID, "day",
                          "their cards work again at once, so the day cannot be in the future");
    TRY(store_employment_rejoin(op->db, id, day));
    TRY(access_apply(op));
    return access_reply_view(op, person_view, id);
}

gh_status visitors_list(struct op *op)
{
    return access_reply_card_search(op, true);
}

gh_status visitors_add(struct op *op)
{
    struct person visitor = {.visitor = true};
    struct card card = {.terms = OPEN_TERMS};

    if (op_int(op, "until", 0) <= site_clock(op->site).dates_at)
        return FAIL_FIELD(op->err, GH_INVALID, "until", "the pass would have run out already");
    if (!json_array_size(op_value(op, "groups")) && !json_array_size(op_value(op, "doors")))
        return FAIL_FIELD(op->err, GH_INVALID, "groups",
                          "the pass would open nothing; give it groups or doors");
    TRY(access_read_card_number(op, "card", &card.number));
    TRY(access_read_terms(op, &card.terms));
    TRY(leavers_reclaim_card(op, card.number));
    TRY(save_person(op, &visitor));
    card.person_id = visitor.id;
    TRY(store_card_add(op->db, &card));
    TRY(access_save_card_doors(op, card.number));
    TRY(access_apply(op));
    return access_reply_view(op, card_view, card.number);
}

gh_status visitors_end(struct op *op)
{
    char text[CARD_TEXT_SIZE];
    struct card card;
    struct person holder;

    TRY(access_read_card(op, &card));
    TRY(store_person_get(op->db, card.person_id, &holder));
    if (!holder.visitor)
        return FAIL_FIELD(op->err, GH_CONFLICT, "card", "card %s is not a visitor's pass",
                          card_number_format(card.number, text));
    TRY(store_card_delete(op->db, card.number));
    return access_apply(op);
}
