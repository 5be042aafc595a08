/* Issues, changes, blocks and replaces cards. */
#include "base/text.h"
#include "site/access/apply.h"
#include "site/access/fields.h"
#include "site/access/leavers.h"
#include "site/access/ops.h"
#include "site/access/views.h"
#include "store/desk/wallets.h"
#include "store/door/board_permissions.h"

static gh_status apply_and_show(struct op *op, uint32_t number)
{
    TRY(access_apply(op));
    return access_reply_view(op, card_view, number);
}

gh_status cards_list(struct op *op)
{
    return access_reply_card_search(op, false);
}

gh_status cards_show(struct op *op)
{
    struct card card;

    TRY(access_read_card(op, &card));
    return access_reply_view(op, card_view, card.number);
}

gh_status cards_change(struct op *op)
{
    struct card card;
    struct person holder;

    TRY(access_read_card(op, &card));
    TRY(store_person_get(op->db, op_int(op, "person", card.person_id), &holder));
    if (holder.id != card.person_id)
        TRY(leavers_check_current(op, holder.id));
    card.person_id = holder.id;
    if (op_has(op, "first_card"))
        card.first_card = op_bool(op, "first_card");
    card.multi_group = (uint8_t)op_int(op, "multi_group", card.multi_group);
    TRY(access_read_terms(op, &card.terms));
    TRY(store_card_update(op->db, &card));
    TRY(access_save_card_doors(op, card.number));
    return apply_and_show(op, card.number);
}

gh_status cards_add(struct op *op)
{
    struct person holder = {.id = op_int(op, "person", 0)};
    uint32_t number;

    TRY(access_read_card_number(op, "card", &number));
    if (holder.id && (op_has(op, "name") || op_has(op, "groups")))
        return FAIL_FIELD(op->err, GH_INVALID, "person",
                          "'name' and 'groups' are for a new holder; leave them out, or 'person'");
    if (!holder.id) {
        TRY(access_read_person(op, &holder));
        TRY(store_person_save(op->db, &holder));
        TRY(access_save_groups(op, holder.id));
    }
    TRY(leavers_check_current(op, holder.id));
    TRY(leavers_reclaim_card(op, number));
    TRY(store_card_issue(op->db, number, holder.id));
    return cards_change(op);
}

gh_status cards_remove(struct op *op)
{
    struct card card;

    TRY(access_read_card(op, &card));
    TRY(store_card_delete(op->db, card.number));
    return access_apply(op);
}

/*
 * A card that only a board or a wallet knows is added to the site, so that it can be blocked too.
 */
static gh_status enrol_if_known(struct op *op)
{
    struct card card;
    struct person holder = {0};
    struct wallet wallet;
    uint32_t number;
    bool inherited;

    TRY(access_read_card_number(op, "card", &number));

    gh_status status = store_wallet_get(op->db, number, &wallet);
    if (status == GH_OK || status == GH_NOT_FOUND)
        status = wallet.card ? store_card_get(op->db, number, &card)
                             : store_card_find(op->db, number, &card);
    if (status != GH_NOT_FOUND)
        return status;
    TRY(store_permissions_card_is_inherited(op->db, number, &inherited));
    if (!inherited && !wallet.card)
        return GH_NOT_FOUND;
    TRY(store_person_save(op->db, &holder));
    return store_card_issue(op->db, number, holder.id);
}

/* Blocking again without a reason keeps the one that was given. */
static gh_status block(struct op *op, struct card *card)
{
    const char *reason = op_text(op, "reason");

    card->blocked = true;
    if (reason)
        card->block_reason =
            (enum block_reason)(BLOCK_LOST + text_index(card_block_reasons, reason));
    return store_card_update(op->db, card);
}

gh_status cards_block(struct op *op)
{
    struct card card;

    TRY(enrol_if_known(op));
    TRY(access_read_card(op, &card));
    TRY(block(op, &card));
    return apply_and_show(op, card.number);
}

gh_status cards_unblock(struct op *op)
{
    struct card card;

    TRY(access_read_card(op, &card));
    card.blocked = false;
    card.replaced_by = 0;
    TRY(store_card_update(op->db, &card));
    return apply_and_show(op, card.number);
}

gh_status cards_replace(struct op *op)
{
    struct card old;

    TRY(access_read_card(op, &old));
    TRY(access_read_card_number(op, "with", &old.replaced_by));
    TRY(leavers_check_current(op, old.person_id));
    TRY(leavers_reclaim_card(op, old.replaced_by));
    TRY(store_card_copy(op->db, old.replaced_by, &old));
    TRY(block(op, &old));
    return apply_and_show(op, old.replaced_by);
}

static gh_status set_door(struct op *op, bool allowed)
{
    struct card card;
    struct door_grant grant;

    TRY(access_read_card(op, &card));
    TRY(access_read_grant(op, op->in, &grant));
    if (!allowed)
        grant.schedule_id = 0;
    TRY(store_card_set_door(op->db, card.number, grant));
    return apply_and_show(op, card.number);
}

gh_status cards_allow(struct op *op)
{
    return set_door(op, true);
}

gh_status cards_deny(struct op *op)
{
    return set_door(op, false);
}
