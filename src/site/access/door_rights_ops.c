#include "site/access/door_rights_ops.h"

#include "base/text.h"
#include "rules/card_number.h"
#include "site/access/apply.h"
#include "site/access/fields.h"
#include "site/access/ops.h"
#include "site/access/schedule_hours.h"
#include "site/clock/clock.h"
#include "site/doors/inquiry.h"
#include "site/doors/options/plan.h"
#include "store/access/calendar.h"
#include "store/access/door_holders.h"
#include "store/door/areas.h"

enum {
    /*
     * A row's id has the card's number in its high bits, and the right's position in its low bits.
     */
    PLACE_BITS = 16,
    PLACE_MASK = (1 << PLACE_BITS) - 1,
    CARDS_AT_ONCE = 200,
};

struct listing {
    struct op *op;
    struct door_inquiry inquiry;
    json_t *rows;
};

static bool is_shown(const char *show, enum access_verdict verdict)
{
    if (text_equal(show, "opening"))
        return verdict == ACCESS_ALLOWED;
    bool has_ended =
        verdict == ACCESS_BLOCKED || verdict == ACCESS_LEFT || verdict == ACCESS_EXPIRED;
    return !has_ended || text_equal(show, "all");
}

static json_t *right_json(const struct door_inquiry *inquiry, size_t place,
                          enum access_verdict verdict)
{
    const struct access_path *path = &inquiry->paths.items[place];
    const struct schedule *schedule = calendar_schedule(&inquiry->calendar, path->schedule_id);
    struct card_terms terms = card_terms_in_force(&inquiry->card);
    const char *through = !*path->group ? "card" : path->by_department ? "department" : "group";
    char card[CARD_TEXT_SIZE];
    return json_pack("{sI ss ss ss? ss so so so sb ss}", "id",
                     (json_int_t)inquiry->card.number << PLACE_BITS | (json_int_t)place, "card",
                     card_number_format(inquiry->card.number, card), "through", through, "group",
                     *path->group ? path->group : NULL, "schedule", path->schedule, "hours",
                     schedule_hours_json(&schedule->periods), "from", day_to_json(terms.first_day),
                     "to", day_to_json(terms.last_day), "opens", verdict == ACCESS_ALLOWED,
                     "reason", access_verdict_name(verdict));
}

/* Each right is judged as if it were the card's only right, so that each row is true by itself. */
static gh_status add_card(struct listing *listing, uint32_t number, size_t first_place)
{
    struct door_inquiry *inquiry = &listing->inquiry;
    struct op *op = listing->op;
    TRY(door_inquiry_ask(inquiry, number));
    for (size_t place = first_place; place < inquiry->paths.count; place++) {
        struct access_facts facts = inquiry->facts;
        facts.schedule_ids += place;
        facts.schedule_count = 1;
        enum access_verdict verdict = access_decide(&facts);
        if (!is_shown(op_text(op, "show"), verdict) ||
            json_array_size(listing->rows) == op_page_size(op))
            continue;
        json_t *row;
        TRY(store_door_holder_describe(op->db, inquiry->card.person_id, &row));
        if (json_array_append_new(listing->rows, row) != 0 ||
            json_object_update_new(row, right_json(inquiry, place, verdict)) != 0)
            return FAIL_MEMORY(op->err);
    }
    return GH_OK;
}

static gh_status fill_page(struct listing *listing, struct id_list *cards)
{
    struct op *op = listing->op;
    int64_t after = op_int(op, "after", 0);
    struct door_holder_filter filter = {listing->inquiry.door.id, op_text(op, "q"),
                                        (uint32_t)(after >> PLACE_BITS), CARDS_AT_ONCE};
    if (filter.after)
        TRY(add_card(listing, filter.after, (size_t)(after & PLACE_MASK) + 1));
    do {
        TRY(store_door_holders(op->db, &filter, cards));
        for (size_t i = 0; i < cards->count; i++) {
            if (json_array_size(listing->rows) == op_page_size(op))
                return GH_OK;
            filter.after = (uint32_t)cards->items[i];
            TRY(add_card(listing, filter.after, 0));
        }
    } while (cards->count == CARDS_AT_ONCE);
    return GH_OK;
}

static gh_status reply_rights(struct listing *listing, int64_t instant)
{
    struct op *op = listing->op;
    struct door_inquiry *inquiry = &listing->inquiry;
    struct permission_tally tally;
    struct id_list cards = {0};
    TRY(door_state_load(op->db, &inquiry->door, instant, &inquiry->facts.door));
    TRY(store_permissions_tally(op->db, inquiry->door.device_id, &tally));
    gh_status status = fill_page(listing, &cards);
    ARRAY_FREE(&cards);
    TRY(status);
    TRY(op_reply_page(op, json_incref(listing->rows), "id"));
    return op_add_members(op, json_pack("{sI sI}", "inherited", (json_int_t)tally.inherited,
                                        "pending", (json_int_t)tally.pending));
}

gh_status door_rights_list(struct op *op)
{
    int64_t instant = op_int(op, "time", site_clock(op->site).dates_at);
    struct door_row door;
    TRY(store_door_named(op->db, op_text(op, "name"), &door));
    struct listing listing = {op, .rows = json_array()};
    gh_status status = door_inquiry_begin(&listing.inquiry, op->db, &door, instant);
    if (status == GH_OK)
        status = reply_rights(&listing, instant);
    door_inquiry_free(&listing.inquiry);
    json_decref(listing.rows);
    return status;
}

static gh_status read_doors(struct op *op, struct door_rows *doors)
{
    json_t *name;
    size_t index;
    json_array_foreach (op_value(op, "doors"), index, name) {
        struct door_row door;
        TRY(store_door_named(op->db, json_string_value(name), &door));
        if (!ARRAY_PUSH(doors, door))
            return FAIL_MEMORY(op->err);
    }
    json_array_foreach (op_value(op, "areas"), index, name) {
        TRY(store_area_check(op->db, json_string_value(name)));
        TRY(store_doors_matching(op->db, json_string_value(name), NULL, doors));
    }
    return doors->count
               ? GH_OK
               : FAIL_FIELD(op->err, GH_INVALID, "doors", "name at least one door or area");
}

gh_status door_rights_set_many(struct op *op)
{
    int64_t group_id, schedule_id = SCHEDULE_ALWAYS;
    TRY(store_group_find(op->db, op_text(op, "group"), &group_id));
    if (op_text(op, "schedule"))
        TRY(store_schedule_find(op->db, op_text(op, "schedule"), &schedule_id));
    if (op_bool(op, "remove"))
        schedule_id = 0;

    struct door_rows doors = {0};
    gh_status status = read_doors(op, &doors);
    for (size_t i = 0; status == GH_OK && i < doors.count; i++)
        status = store_group_set_door(op->db, group_id,
                                      (struct door_grant){doors.items[i].id, schedule_id});
    ARRAY_FREE(&doors);
    TRY(status);
    TRY(access_apply(op));
    return groups_show(op);
}
