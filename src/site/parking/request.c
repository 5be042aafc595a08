#include "site/parking/request.h"

#include <string.h>

#include "base/text.h"
#include "rules/card_number.h"
#include "rules/parking/plate_list.h"

gh_status request_card(struct op *op, const char *field, uint32_t *card)
{
    const char *text = op_text(op, field);
    return text ? card_number_parse(text, CARD_FORMAT_AUTO, card, op->err) : GH_OK;
}

gh_status request_lot_id(struct op *op, int64_t *lot_id)
{
    struct lot lot = {0};
    if (op_text(op, "lot"))
        TRY(store_lot_named(op->db, op_text(op, "lot"), &lot));
    if (op_has(op, "lot"))
        *lot_id = lot.id;
    return GH_OK;
}

gh_status request_plate(struct op *op, char plate[PLATE_SIZE])
{
    const char *text = op_text(op, "plate");
    return op_has(op, "plate") ? plate_parse(text ? text : "", plate, op->err) : GH_OK;
}

gh_status request_whole_plate(struct op *op, const char *field, const char *text,
                              char plate[PLATE_SIZE])
{
    if (plate_parse(text, plate, NULL) != GH_OK || !plate_is_whole(plate))
        return FAIL_FIELD(op->err, GH_INVALID, field, "'%.40s' is not one car's plate", text);
    return GH_OK;
}

static bool is_blank(const char *text)
{
    /* A Chinese input method types the wide space. */
    static const char wide_space[] = "\u3000";
    while (text_starts_with(text += strspn(text, " \t\r\n"), wide_space))
        text += strlen(wide_space);
    return !*text;
}

gh_status request_reason(struct op *op, const char **reason)
{
    *reason = op_text(op, "reason");
    if (*reason && is_blank(*reason))
        return FAIL_FIELD(op->err, GH_INVALID, "reason", "give a reason: it goes on the record");
    return GH_OK;
}

gh_status request_reference(struct op *op, const char **reference)
{
    *reference = op_text(op, "reference");
    if (*reference && is_blank(*reference))
        return FAIL_FIELD(op->err, GH_INVALID, "reference", "a reference cannot be blank");
    return GH_OK;
}

gh_status request_reply_filtered(struct op *op, parking_lister *list, bool open_only)
{
    struct parking_filter filter = {
        .after = op_int(op, "after", 0),
        .from = op_int(op, "from", 0),
        .to = op_int(op, "to", 0),
        .stay_id = op_int(op, "stay", 0),
        .shift_id = op_int(op, "shift", 0),
        .kind = op_text(op, "kind"),
        .state = op_text(op, "state"),
        .open_only = open_only,
        .limit = op_page_size(op),
    };
    char plate[PLATE_SIZE] = "", part[PLATE_SIZE] = "";
    json_t *rows;
    TRY(request_lot_id(op, &filter.lot_id));
    TRY(request_card(op, "card", &filter.card));
    TRY(request_plate(op, plate));
    filter.plate = plate[0] ? plate : NULL;
    if (op_text(op, "search"))
        TRY(plate_parse(op_text(op, "search"), part, op->err));
    filter.search = part[0] ? part : NULL;
    TRY(list(op->db, &filter, &rows));
    return op_reply_page(op, rows, "id");
}
