/* Notes a stay's plate, or corrects what a camera read. */
#include <inttypes.h>

#include "base/text.h"
#include "site/parking/bill.h"
#include "site/parking/books.h"
#include "site/parking/customer.h"
#include "site/parking/request.h"

static gh_status check_plate_is_free(struct op *op, const struct stay *stay, const char *plate)
{
    struct stay other;
    TRY(store_stay_open_by_plate(op->db, stay->lot_id, plate, stay->id, &other));
    if (other.id && stay_is_running(&other))
        return FAIL_FIELD(op->err, GH_CONFLICT, "plate",
                          "that plate is inside already, as stay %" PRId64, other.id);
    return GH_OK;
}

/* What a camera saw decides the pass, the class and the debts, so a change to it is listed. */
static gh_status correct_read(struct op *op, struct bill *bill, const struct read_row *truth)
{
    struct stay *stay = &bill->stay;
    int64_t owed = bill->due + bill->debt;
    struct parking_exception listed = {"plate_corrected", op->now, .who = op->actor->name};
    TRY(request_reason(op, &listed.reason));
    if (stay_is_running(stay)) {
        TRY(check_plate_is_free(op, stay, truth->plate));
        TRY(customer_claim_by_plate(op->db, truth, stay));
    } else {
        text_copy(stay->plate, sizeof stay->plate, truth->plate);
        stay->plate_is_note = false;
        stay->colour = truth->colour;
    }
    TRY(store_stay_save(op->db, stay));
    TRY(bill_work_out(op->db, op->now, bill));
    listed.amount = MAX(owed - bill->due - bill->debt, 0);
    return books_report(op->db, stay, listed);
}

gh_status stay_change(struct op *op)
{
    struct bill bill;
    struct stay *stay = &bill.stay;
    TRY(bill_read(op->db, op_int(op, "stay", 0), op->now, &bill));
    struct read_row truth = {.time = op->now, .colour = stay->colour};
    text_copy(truth.plate, sizeof truth.plate, stay->plate);
    TRY(request_plate(op, truth.plate));
    if (op_has(op, "colour"))
        truth.colour = plate_colour_parse(op_text(op, "colour"));
    if (text_equal(truth.plate, stay->plate) && truth.colour == stay->colour)
        return stay_show(op);
    if (stay->entry_read || stay->exit_read || bill.debt || truth.colour != stay->colour ||
        (stay->pass_id && !stay->card)) {
        TRY(correct_read(op, &bill, &truth));
    } else {
        text_copy(stay->plate, sizeof stay->plate, truth.plate);
        /* A plate that is only typed must not open barriers on a card's pass. */
        stay->plate_is_note = stay->kind != PASS_NONE;
        TRY(store_stay_save(op->db, stay));
    }
    return stay_show(op);
}
