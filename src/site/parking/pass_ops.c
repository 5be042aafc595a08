/* Gives people's cards a right to park, and sells them more time. */
#include "site/parking/pass_ops.h"

#include "base/text.h"
#include "rules/card_number.h"
#include "site/access/fields.h"
#include "store/access/cards.h"
#include "store/parking/passes.h"
#include "store/parking/tariffs.h"

gh_status passes_list(struct op *op)
{
    int32_t today = op_today(op);
    struct pass_filter filter = {
        .person_id = op_int(op, "person", 0),
        .kind = op_text(op, "kind"),
        .ending_by =
            op_has(op, "ending_within") ? today + (int32_t)op_int(op, "ending_within", 0) : 0,
        .limit = op_page_size(op),
    };
    char plate[PLATE_SIZE] = "";
    json_t *passes;
    TRY(request_card(op, "after", &filter.after));
    TRY(request_lot_id(op, &filter.lot_id));
    TRY(request_plate(op, plate));
    filter.plate = plate[0] ? plate : NULL;
    TRY(store_passes(op->db, &filter, today, &passes));
    return op_reply_page(op, passes, "card");
}

/* The pass of the card that is named, which must be somebody's; PASS_NONE if it has none. */
static gh_status read_pass(struct op *op, struct pass *pass)
{
    uint32_t number = 0;
    struct card card;
    TRY(request_card(op, "card", &number));
    TRY(card_find(op->db, number, &card));
    return store_pass_get(op->db, card.number, pass);
}

static gh_status find_pass(struct op *op, struct pass *pass)
{
    char text[CARD_TEXT_SIZE];
    TRY(read_pass(op, pass));
    if (pass->kind == PASS_NONE)
        return FAIL_FIELD(op->err, GH_NOT_FOUND, "card", "card %s has no parking pass",
                          card_number_format(pass->card, text));
    return GH_OK;
}

gh_status pass_show(struct op *op)
{
    struct pass pass;
    json_t *described;
    TRY(find_pass(op, &pass));
    TRY(store_pass_describe(op->db, pass.card, op_today(op), &described));
    return op_reply(op, described);
}

/* A car that is inside on the pass is covered for as long as the pass now runs. */
static gh_status keep(struct op *op, const struct pass *pass)
{
    struct stay stay;
    struct tariff tariff;
    TRY(store_pass_save(op->db, pass));
    TRY(store_stay_open(op->db, pass->lot_id, pass->card, &stay));
    if (!stay.id || stay.kind != pass->kind || !stay_is_running(&stay))
        return GH_OK;
    TRY(store_tariff_load(op->db, stay.tariff_version, &tariff));
    stay.covered_until = pass_covers_until(pass, &tariff, site_zone(op->site));
    return store_stay_save(op->db, &stay);
}

static gh_status save(struct op *op, struct pass *pass)
{
    if (op_text(op, "kind"))
        pass->kind = (enum pass_kind)text_index(pass_kind_names, op_text(op, "kind"));
    op_take_bool(op, "reserved", &pass->reserved);
    pass->monthly_fee = op_int(op, "monthly_fee", pass->monthly_fee);
    TRY(request_lot_id(op, &pass->lot_id));
    TRY(request_plate(op, pass->plate));
    take_day_span(op, &pass->first_day, &pass->last_day);
    if ((op_has(op, "from") || op_has(op, "to")) && pass->last_day < pass->first_day)
        return FAIL_FIELD(op->err, GH_INVALID, "to", "the pass would end before it begins");
    /* A monthly pass always has an end, so one that is yet to be paid for ended yesterday. */
    if (pass->kind == PASS_MONTHLY && pass->last_day == NO_LAST_DAY)
        pass->last_day = MAX(op_today(op), pass->first_day) - 1;
    TRY(keep(op, pass));
    return pass_show(op);
}

gh_status pass_add(struct op *op)
{
    char text[CARD_TEXT_SIZE];
    struct pass pass;
    TRY(read_pass(op, &pass));
    if (pass.kind != PASS_NONE)
        return FAIL_FIELD(op->err, GH_CONFLICT, "card", "card %s has a parking pass already",
                          card_number_format(pass.card, text));
    return save(op, &pass);
}

gh_status pass_change(struct op *op)
{
    struct pass pass;
    TRY(find_pass(op, &pass));
    return save(op, &pass);
}

gh_status pass_remove(struct op *op)
{
    struct pass pass;
    TRY(find_pass(op, &pass));
    return store_pass_delete(op->db, pass.card);
}

static gh_status renew(struct op *op, struct ledger_entry *entry)
{
    struct pass pass;
    int64_t months = op_int(op, "months", 1), grace_days;
    TRY(find_pass(op, &pass));
    if (pass.kind != PASS_MONTHLY)
        return FAIL_FIELD(op->err, GH_CONFLICT, "card", "only a monthly pass can be renewed");
    TRY(store_grace_days(op->db, pass.lot_id, &grace_days));
    int32_t start = pass_renewal_start(&pass, grace_days, op_today(op));
    pass = pass_renewed(pass, (unsigned)months, grace_days, op_today(op));
    if (!gh_date_valid(gh_date_from_days(pass.last_day)))
        return FAIL_FIELD(op->err, GH_LIMIT, "months", "a pass cannot run past the year 9999");
    TRY(keep(op, &pass));

    json_t *receipt;
    TRY(store_pass_describe(op->db, pass.card, op_today(op), &receipt));
    entry->amount = op_int(op, "amount", months * pass.monthly_fee);
    entry->card = pass.card;
    entry->lot_id = pass.lot_id;
    entry->receipt = receipt;
    json_t *bought =
        json_pack("{s:I, s:i}", "months", (json_int_t)months, "days", pass.last_day - start + 1);
    gh_status status = json_object_update_new(receipt, bought) == 0 ? ledger_post(op->db, entry)
                                                                    : FAIL_MEMORY(op->err);
    json_decref(receipt);
    return status;
}

/* A replacement card takes over the pass. */
static gh_status follow_pass(struct db *db, uint32_t number, struct pass *pass)
{
    struct card card = {.replaced_by = number};
    gh_status status = GH_OK;
    *pass = (struct pass){0};
    while (status == GH_OK && card.replaced_by && pass->kind == PASS_NONE) {
        TRY(store_pass_get(db, card.replaced_by, pass));
        status = card_get(db, card.replaced_by, &card);
    }
    return status == GH_NOT_FOUND ? GH_OK : status;
}

gh_status pass_undo_renewal(struct op *op, const struct ledger_entry *renewal)
{
    struct pass pass;
    json_t *receipt;
    TRY(follow_pass(op->db, renewal->card, &pass));
    if (pass.kind != PASS_MONTHLY)
        return GH_OK;
    TRY(store_ledger_receipt(op->db, renewal->id, &receipt));
    pass.last_day -=
        (int32_t)json_integer_value(json_object_get(json_object_get(receipt, "for"), "days"));
    json_decref(receipt);
    return keep(op, &pass);
}

gh_status pass_renew(struct op *op)
{
    return till_run(op, ENTRY_RENEWAL, renew);
}
