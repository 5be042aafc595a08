/* The stock of cards that are lent to visitors. */
#include "base/text.h"
#include "rules/card_number.h"
#include "site/parking/customer.h"
#include "site/parking/request.h"
#include "store/parking/visitor_cards.h"

gh_status visitor_cards_list(struct op *op)
{
    uint32_t after = 0;
    json_t *cards;
    TRY(request_card(op, "after", &after));
    TRY(store_visitor_cards(op->db, (int64_t)after + 1, op_page_size(op), &cards));
    return op_reply_page(op, cards, "card");
}

static gh_status add_one(struct op *op, const char *text, json_int_t *added)
{
    uint32_t number;
    struct customer customer;
    TRY(card_number_parse(text, CARD_FORMAT_AUTO, &number, op->err));
    TRY(customer_identify(op->db, site_zone(op->site), number, op->now, &customer));
    if (customer.has_holder)
        return FAIL_FIELD(op->err, GH_CONFLICT, "cards",
                          "card %s is somebody's, so it cannot be lent to visitors", text);
    if (customer.lent.number)
        return GH_OK;
    ++*added;
    return store_visitor_card_save(op->db, (struct visitor_card){number});
}

gh_status visitor_cards_add(struct op *op)
{
    json_t *cards = op_value(op, "cards");
    json_int_t added = 0;
    for (size_t i = 0; i < json_array_size(cards); i++)
        TRY(add_one(op, json_string_value(json_array_get(cards, i)), &added));
    return op_reply(op, json_pack("{s:I}", "added", added));
}

static gh_status find_card(struct op *op, struct visitor_card *card)
{
    uint32_t number = 0;
    TRY(request_card(op, "card", &number));
    TRY(store_visitor_card_find(op->db, number, card));
    if (!card->number)
        return FAIL_FIELD(op->err, GH_NOT_FOUND, "card", "%s is not one of the visitors' cards",
                          op_text(op, "card"));
    return GH_OK;
}

gh_status visitor_card_show(struct op *op)
{
    char text[CARD_TEXT_SIZE];
    struct visitor_card card;
    TRY(find_card(op, &card));
    return op_reply(op, json_pack("{s:s, s:s}", "card", card_number_format(card.number, text),
                                  "state", store_visitor_card_state_names[card.state]));
}

static gh_status set_state(struct op *op, enum visitor_card_state state)
{
    struct visitor_card card;
    TRY(find_card(op, &card));
    card.state = state;
    TRY(store_visitor_card_save(op->db, card));
    return visitor_card_show(op);
}

gh_status visitor_card_change(struct op *op)
{
    int state = text_index(store_visitor_card_state_names, op_text(op, "state"));
    return set_state(op, (enum visitor_card_state)state);
}

gh_status visitor_card_block(struct op *op, bool blocked, bool *lent)
{
    uint32_t number = 0;
    struct customer customer;
    TRY(request_card(op, "card", &number));
    TRY(customer_identify(op->db, site_zone(op->site), number, op->now, &customer));
    *lent = customer.lent.number != 0;
    return *lent ? set_state(op, blocked ? VISITOR_CARD_BLOCKED : VISITOR_CARD_VALID) : GH_OK;
}

gh_status visitor_card_remove(struct op *op)
{
    struct visitor_card card;
    TRY(find_card(op, &card));
    return store_visitor_card_delete(op->db, card.number);
}
