#include "site/parking/barred_plate_ops.h"

#include "site/parking/doubt.h"
#include "site/parking/request.h"
#include "store/parking/barred_plates.h"

gh_status barred_plates_list(struct op *op)
{
    char part[PLATE_SIZE] = "";
    const char *after = op_text(op, "after");
    json_t *plates;
    TRY(request_plate(op, part));
    TRY(store_barred_plates(op->db, after ? after : "", part, op_page_size(op), &plates));
    return op_reply_page(op, plates, "plate");
}

gh_status barred_plate_show(struct op *op)
{
    char plate[PLATE_SIZE];
    json_t *described;
    TRY(request_whole_plate(op, "plate", op_text(op, "plate"), plate));
    TRY(store_barred_plate_describe(op->db, plate, &described));
    return op_reply(op, described);
}

gh_status barred_plate_add(struct op *op)
{
    char plate[PLATE_SIZE];
    const char *reason;
    TRY(request_whole_plate(op, "plate", op_text(op, "plate"), plate));
    TRY(request_reason(op, &reason));
    TRY(store_plate_bar(op->db, plate, reason, op->actor->name, doubt_best_time(op->db, op->now)));
    return barred_plate_show(op);
}

gh_status barred_plate_remove(struct op *op)
{
    char plate[PLATE_SIZE];
    TRY(request_whole_plate(op, "plate", op_text(op, "plate"), plate));
    return store_plate_unbar(op->db, plate);
}
