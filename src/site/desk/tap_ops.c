/* Operations on the card that lies on a reader: whose it is, and enrolling it. */
#include "base/base.h"
#include "base/text.h"
#include "site/access/fields.h"
#include "site/access/ops.h"
#include "site/access/views.h"
#include "site/desk/card_view.h"
#include "site/desk/desk.h"
#include "site/desk/ops.h"
#include "store/desk/wallets.h"

gh_status desk_order(struct op *op, order_action *action, void *context)
{
    struct device_row row;

    TRY(op_read(op));
    TRY(op_finish(op, store_device_named(op->db, op_text(op, "reader"), &row)));
    store_device_row_free(&row);
    if (!text_equal(row.kind, "reader"))
        return FAIL_FIELD(op->err, GH_INVALID, "reader", "'%s' is not a desk reader", row.name);
    return fleet_order(op, row.id, action, context, op->err);
}

gh_status desk_require_card(struct device *device, uint32_t expected, gh_error *err)
{
    const struct desk *desk = device->state;
    char found[CARD_TEXT_SIZE], wanted[CARD_TEXT_SIZE];
    gh_status status = desk_look(device, err);

    if (status == GH_NOT_FOUND)
        return FAIL_FIELD(err, GH_CONFLICT, "reader", "no card is on the reader '%s'",
                          device->row.name);
    if (status != GH_OK)
        return status;
    if (desk->card.uid_is_partial)
        return gh_reader_check_classic(&desk->card, err);
    if (expected && desk->number != expected)
        return FAIL_FIELD(err, GH_CONFLICT, "card", "the card on the reader is %s, not %s",
                          card_number_format(desk->number, found),
                          card_number_format(expected, wanted));
    return card_number_check(desk->number, err);
}

static gh_status describe(struct op *op, const struct desk *desk)
{
    json_t *holder = NULL, *wallet;
    struct card card;

    TRY(op_reply(op, desk_card_view(&desk->card, desk->order)));
    TRY(op_add_member(op, "present", json_true()));
    gh_status status = store_card_get(op->db, desk->number, &card);
    if (status == GH_OK)
        status = card_view(op, card.number, &holder);
    if (status != GH_OK && status != GH_NOT_FOUND)
        return status;
    TRY(op_add_member(op, "holder", holder ? holder : json_null()));
    TRY(store_wallet_describe(op->db, desk->number, &wallet));
    return op_add_member(op, "wallet", wallet ? wallet : json_null());
}

static gh_status identify(struct device *device, void *context, gh_error *err)
{
    struct op *op = context;
    gh_status status = desk_look(device, err);

    if (status == GH_NOT_FOUND)
        return op_reply(op, json_pack("{sb}", "present", false));
    if (status != GH_OK)
        return status;
    TRY(op_read(op));
    return op_finish(op, describe(op, device->state));
}

gh_status desk_identify(struct op *op)
{
    op->unaudited = true;
    return desk_order(op, identify, op);
}

/* Runs the operation that would have been asked for, had the number been typed. */
static gh_status enrol_number(struct op *op, uint32_t number)
{
    char text[CARD_TEXT_SIZE];
    json_t *asked = op->in, *replaced = op_value(op, "replaces");

    card_number_format(number, text);
    op->in = replaced ? json_pack("{sO ss}", "card", replaced, "with", text) : json_copy(asked);
    gh_status status = FAIL_MEMORY(op->err);
    if (op->in && replaced)
        status = cards_replace(op);
    else if (op->in && json_object_set_new(op->in, "card", json_string(text)) == 0)
        status = cards_add(op);
    json_decref(op->in);
    op->in = asked;
    return status;
}

static gh_status enrol(struct device *device, void *context, gh_error *err)
{
    const struct desk *desk = device->state;
    struct op *op = context;
    uint32_t expected = 0;

    if (op_text(op, "card"))
        TRY(access_read_card_number(op, "card", &expected));
    TRY(desk_require_card(device, expected, err));
    TRY(op_write(op));
    return op_finish(op, enrol_number(op, desk->number));
}

gh_status desk_enrol(struct op *op)
{
    int holders = !!op_value(op, "person") + !!op_value(op, "name") + !!op_value(op, "replaces");

    if (holders != 1 || (op_value(op, "replaces") && op_value(op, "groups")))
        return FAIL(op->err, GH_INVALID,
                    "say whose card it is with one of 'person', 'replaces' and 'name'; only 'name' "
                    "takes 'groups'");
    return desk_order(op, enrol, op);
}
