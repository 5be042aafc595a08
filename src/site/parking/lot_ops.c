/* Adds, changes and lists lots. */
#include "base/text.h"
#include "site/parking/currency_ops.h"
#include "site/parking/request.h"

enum {
    USUAL_REMIND_DAYS = 7,
    FIELD_NAME_SIZE = 32,
};

gh_status lots_list(struct op *op)
{
    json_t *lots;
    TRY(store_lots(op->db, &lots));
    return op_reply_list(op, lots);
}

static gh_status reply_lot(struct op *op, int64_t id)
{
    json_t *lot;
    TRY(store_lot_describe(op->db, id, &lot));
    return op_reply(op, lot);
}

gh_status lot_show(struct op *op)
{
    int64_t id = 0;
    TRY(request_lot_id(op, &id));
    return reply_lot(op, id);
}

static gh_status save_class_tariffs(struct op *op, int64_t lot_id)
{
    for (const char *const *colour = plate_colour_names + 1; *colour; colour++) {
        char field[FIELD_NAME_SIZE];
        int64_t tariff_id = 0;
        text_format(field, sizeof field, "%s_tariff", *colour);
        TRY(request_tariff(op, field, &tariff_id));
        if (op_has(op, field))
            TRY(store_lot_set_tariff_for(op->db, lot_id, *colour, tariff_id));
    }
    return GH_OK;
}

static gh_status save(struct op *op, struct lot *lot)
{
    op_take_text(op, "name", lot->name, sizeof lot->name);
    op_take_bool(op, "one_in_one_out", &lot->one_in_one_out);
    lot->capacity = op_int(op, "capacity", lot->capacity);
    lot->inside = op_int(op, "inside", lot->inside);
    lot->remind_days = op_int(op, "remind_days", lot->remind_days);
    TRY(request_tariff(op, "tariff", &lot->tariff_id));
    TRY(store_lot_save(op->db, lot));
    TRY(save_class_tariffs(op, lot->id));
    return reply_lot(op, lot->id);
}

static gh_status add(struct op *op)
{
    return save(op, &(struct lot){.one_in_one_out = true, .remind_days = USUAL_REMIND_DAYS});
}

static gh_status change(struct op *op)
{
    struct lot lot;
    TRY(store_lot_named(op->db, op_text(op, "lot"), &lot));
    return save(op, &lot);
}

static gh_status delete_named(struct op *op)
{
    int64_t id = 0;
    TRY(request_lot_id(op, &id));
    return store_lot_delete(op->db, id);
}

gh_status lot_add(struct op *op)
{
    return currency_keep_meaning(op, add);
}

gh_status lot_change(struct op *op)
{
    return currency_keep_meaning(op, change);
}

gh_status lot_remove(struct op *op)
{
    return currency_keep_meaning(op, delete_named);
}
