/* Gives cards and plates a right to park. */
#include "site/parking/pass_ops.h"

#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "rules/card_number.h"
#include "site/access/erase_ops.h"
#include "site/access/fields.h"
#include "site/parking/pass_cover.h"
#include "site/parking/request.h"
#include "store/access/cards.h"

/* A bare number in a path is a card's, so an id needs a mark. */
#define ID_MARK "id:"

static bool read_id(const char *name, int64_t *id)
{
    return name && text_starts_with(name, ID_MARK) && text_to_int(name + strlen(ID_MARK), id) &&
           *id > 0 && *id <= UINT32_MAX;
}

static gh_status name_by_id(struct op *op, json_t *object, const char *member, int64_t id)
{
    if (json_object_set_new(object, member, json_sprintf(ID_MARK "%" PRId64, id)) != 0)
        return FAIL_MEMORY(op->err);
    return GH_OK;
}

/* A page that ends with a pass that has no card goes on from its id. */
static gh_status reply_page(struct op *op, json_t *passes)
{
    TRY(op_reply_page(op, passes, "card"));
    if (!json_is_null(json_object_get(op->out, "next")))
        return GH_OK;
    const json_t *last = json_array_get(passes, json_array_size(passes) - 1);
    return name_by_id(op, op->out, "next", json_integer_value(json_object_get(last, "id")));
}

gh_status passes_list(struct op *op)
{
    static const char *const orders[] = {"card", "holder", "to", NULL};
    const char *order = op_text(op, "sort");
    int32_t today = op_today(op);
    int64_t total;
    struct pass_filter filter = {
        .order = order ? (enum pass_order)text_index(orders, order) : PASSES_BY_CARD,
        .descending = op_bool(op, "descending"),
        .person_id = op_int(op, "person", 0),
        .kind = op_text(op, "kind"),
        .search = op_text(op, "search"),
        .ending_by =
            op_has(op, "ending_within") ? today + (int32_t)op_int(op, "ending_within", 0) : 0,
        .limit = op_page_size(op),
    };
    char plate[PLATE_SIZE] = "", searched_plate[PLATE_SIZE];
    json_t *passes;
    if (!read_id(op_text(op, "after"), &filter.after_id))
        TRY(request_card(op, "after", &filter.after_card));
    TRY(request_lot_id(op, &filter.lot_id));
    TRY(request_plate(op, plate));
    filter.plate = plate[0] ? plate : NULL;
    if (filter.search && plate_parse(filter.search, searched_plate, NULL) == GH_OK &&
        searched_plate[0])
        filter.search_as_plate = searched_plate;
    TRY(store_passes_count(op->db, &filter, &total));
    TRY(store_passes(op->db, &filter, today, &passes));
    TRY(reply_page(op, passes));
    return op_add_member(op, "total", json_integer(total));
}

/* The pass of the card in that field, which must be somebody's; PASS_NONE if it has none. */
static gh_status read_pass_of_card(struct op *op, const char *field, struct pass *pass)
{
    uint32_t number = 0;
    struct card card;
    TRY(request_card(op, field, &number));
    TRY(store_card_find(op->db, number, &card));
    return store_pass_get(op->db, card.number, pass);
}

static gh_status find_by_card(struct op *op, struct pass *pass)
{
    char text[CARD_TEXT_SIZE];
    TRY(read_pass_of_card(op, "card", pass));
    if (!pass->id)
        return FAIL_FIELD(op->err, GH_NOT_FOUND, "card", "card %s has no parking pass",
                          card_number_format(pass->card, text));
    return GH_OK;
}

gh_status pass_find(struct op *op, struct pass *pass)
{
    const char *name = op_text(op, "card");
    char plate[PLATE_SIZE];
    int64_t id;
    if (read_id(name, &id)) {
        TRY(store_pass_by_id(op->db, id, pass));
        return pass->id ? GH_OK : FAIL(op->err, GH_NOT_FOUND, "there is no pass %" PRId64, id);
    }
    /* Some countries' plates are all digits. Where a name could be either, the card comes first. */
    gh_status as_card = find_by_card(op, pass);
    if ((as_card != GH_NOT_FOUND && as_card != GH_INVALID) ||
        plate_parse(name, plate, NULL) != GH_OK)
        return as_card;
    TRY(store_pass_by_plate(op->db, plate, pass));
    if (pass->id)
        return GH_OK;
    if (as_card == GH_NOT_FOUND || !plate[strspn(plate, "0123456789,")])
        return as_card;
    return FAIL_FIELD(op->err, GH_NOT_FOUND, "card", "no pass has the plate %s", plate);
}

static gh_status reply_pass(struct op *op, int64_t id)
{
    json_t *described;
    TRY(store_pass_describe(op->db, id, op_today(op), &described));
    return op_reply(op, described);
}

gh_status pass_show(struct op *op)
{
    struct pass pass;
    TRY(pass_find(op, &pass));
    return reply_pass(op, pass.id);
}

gh_status pass_plates_add(struct pass_plates *plates, const char *plate, gh_error *err)
{
    for (size_t i = 0; i < plates->count; i++)
        if (text_equal(plates->items[i], plate))
            return GH_OK;
    if (plates->count == PASS_MOST_PLATES)
        return FAIL_FIELD(err, GH_LIMIT, "plates", "a pass can have at most %d plates",
                          PASS_MOST_PLATES);
    text_copy(plates->items[plates->count++], PLATE_SIZE, plate);
    return GH_OK;
}

gh_status pass_save(struct op *op, struct pass *pass, const struct pass_plates *plates)
{
    if (!pass->card && !plates->count)
        return FAIL_FIELD(op->err, GH_INVALID, "plates", "a pass needs a card or a plate");
    if (!pass->card && pass->kind == PASS_STORED_VALUE)
        return FAIL_FIELD(op->err, GH_INVALID, "card",
                          "a stored-value pass needs a card, whose wallet pays");
    /* A monthly pass always has an end, so one that is yet to be paid for ended yesterday. */
    if (pass->kind == PASS_MONTHLY && pass->last_day == NO_LAST_DAY)
        pass->last_day = MAX(op_today(op), pass->first_day) - 1;
    TRY(store_pass_save(op->db, pass));
    TRY(store_pass_set_plates(op->db, pass->id, plates));
    return pass_cover_stays(op, pass, NULL);
}

static gh_status take_plates(struct op *op, int64_t pass_id, struct pass_plates *plates)
{
    size_t index;
    json_t *item;
    if (!op_has(op, "plates"))
        return store_pass_plates(op->db, pass_id, plates);
    plates->count = 0;
    json_array_foreach (op_value(op, "plates"), index, item) {
        char plate[PLATE_SIZE];
        TRY(request_whole_plate(op, "plates", json_string_value(item), plate));
        TRY(pass_plates_add(plates, plate, op->err));
    }
    return GH_OK;
}

static gh_status take_card(struct op *op, const char *field, struct pass *pass)
{
    char text[CARD_TEXT_SIZE];
    struct pass of_card = {0};
    if (op_text(op, field))
        TRY(read_pass_of_card(op, field, &of_card));
    if (of_card.id && of_card.id != pass->id)
        return FAIL_FIELD(op->err, GH_CONFLICT, field, "card %s has a parking pass already",
                          card_number_format(of_card.card, text));
    if (op_has(op, field))
        pass->card = of_card.card;
    return GH_OK;
}

/* NULL if the request leaves it alone, and empty if it clears it. */
static const char *given_text(const struct op *op, const char *field)
{
    return op_has(op, field) && !op_text(op, field) ? "" : op_text(op, field);
}

static gh_status save(struct op *op, struct pass *pass)
{
    const struct pass before = *pass;
    struct pass_plates plates;
    if (op_text(op, "kind"))
        pass->kind = (enum pass_kind)text_index(pass_kind_names, op_text(op, "kind"));
    if (op_text(op, "extra_car"))
        pass->extra_car = (enum extra_car)text_index(extra_car_names, op_text(op, "extra_car"));
    op_take_bool(op, "reserved", &pass->reserved);
    pass->monthly_fee = op_int(op, "monthly_fee", pass->monthly_fee);
    pass->spaces = op_int(op, "spaces", pass->spaces);
    TRY(request_lot_id(op, &pass->lot_id));
    TRY(request_plate(op, pass->plate));
    TRY(take_plates(op, pass->id, &plates));
    access_take_day_span(op, &pass->first_day, &pass->last_day);
    /* A pass that awaits its first renewal ends the day before it starts, and a form sends both
     * dates back unchanged. */
    bool days_changed = pass->first_day != before.first_day || pass->last_day != before.last_day;
    if (days_changed && pass->last_day < pass->first_day)
        return FAIL_FIELD(op->err, GH_INVALID, "to", "the pass would end before it begins");
    TRY(pass_save(op, pass, &plates));
    TRY(store_pass_set_holder(op->db, pass->id, given_text(op, "holder"), given_text(op, "phone")));
    return reply_pass(op, pass->id);
}

gh_status pass_add(struct op *op)
{
    struct pass pass = PASS_NEW;
    TRY(take_card(op, "card", &pass));
    return save(op, &pass);
}

gh_status pass_change(struct op *op)
{
    struct pass pass;
    TRY(pass_find(op, &pass));
    TRY(take_card(op, "new_card", &pass));
    TRY(save(op, &pass));
    /* The audit trail looks the pass up again, and the card or plate that named it may have
     * changed. */
    return name_by_id(op, op->in, "card", pass.id);
}

gh_status pass_erase_holder(struct op *op)
{
    struct pass pass = {0};
    TRY(op_read(op));
    TRY(op_finish(op, pass_find(op, &pass)));
    if (pass.card)
        return FAIL_FIELD(op->err, GH_CONFLICT, "card",
                          "this pass is on a person's card: erase that person");
    return erase_holder_of_pass(op, pass.id);
}

gh_status pass_remove(struct op *op)
{
    struct pass pass;
    TRY(pass_find(op, &pass));
    return store_pass_delete(op->db, pass.id);
}
