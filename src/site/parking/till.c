#include "site/parking/till.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/text.h"
#include "site/parking/doubt.h"
#include "store/desk/ledger.h"
#include "store/parking/shifts.h"

enum {
    /* Without a key, the same request this soon is taken for a second click. */
    REPEAT_SECONDS = 60,
    KEY_SIZE = 512,
};

static gh_status refuse_reuse(struct op *op, int64_t entry_id)
{
    return FAIL_FIELD(op->err, GH_CONFLICT, "key",
                      "that key or reference was used for a different request, which made "
                      "ledger entry %" PRId64,
                      entry_id);
}

gh_status till_assign_shift(struct op *op, struct ledger_entry *entry)
{
    if (entry->method == PAY_CASH || entry->method == PAY_QR_CODE)
        return store_shift_for_cash(op->db, op->actor->name, entry->time, &entry->shift_id);
    return store_shift_of(op->db, op->actor->name, &entry->shift_id);
}

gh_status till_choose_amount(struct op *op, struct ledger_entry *entry, int64_t due)
{
    struct reference_use use = {0};
    if (entry->method == PAY_OUTSIDE)
        TRY(store_ledger_reference_use(op->db, entry->reference, &use));
    /* A payment that moves to another car is worth what it was worth on the first. */
    int64_t offered = use.last_id ? use.amount - use.standing : due;
    /* A fee can be paid in parts. A renewal cannot, so too little cash for one is a slip. */
    if (entry->kind == ENTRY_PAYMENT && entry->method == PAY_CASH)
        offered = op_int(op, "received", due);
    entry->amount = op_int(op, "amount", MIN(offered, due));
    entry->received = op_int(op, "received", 0);

    if (use.standing && (!entry->amount || entry->amount > offered))
        return refuse_reuse(op, use.last_id);
    if (entry->received && entry->method != PAY_CASH)
        return FAIL_FIELD(op->err, GH_INVALID, "received", "only cash is handed over");
    if (entry->received && entry->received < entry->amount)
        return FAIL_FIELD(op->err, GH_INVALID, "received", "that is less than the amount paid");
    return GH_OK;
}

static gh_status read_tender(struct op *op, struct ledger_entry *entry)
{
    const char *method = op_text(op, "method");
    entry->method = method ? (enum pay_method)text_index(store_pay_method_names, method) : PAY_CASH;
    TRY(request_reference(op, &entry->reference));
    if (entry->method != PAY_OUTSIDE)
        return GH_OK;
    if (!entry->reference)
        return FAIL_FIELD(op->err, GH_INVALID, "reference",
                          "an outside payment needs its reference, such as the provider's number");
    return store_wallet_check_reference(op->db, entry->reference);
}

/* The caller frees it. NULL when out of memory. */
static char *spell_request(const struct op *op, enum entry_kind kind)
{
    json_t *fields = json_copy(op->in);
    json_object_del(fields, "key");
    json_t *request = json_pack("[s, o]", store_entry_kind_names[kind], fields);
    char *text = request ? json_dumps(request, JSON_COMPACT | JSON_SORT_KEYS) : NULL;
    json_decref(request);
    return text;
}

/* An outside payment is entered once, whichever request reports it and under whatever key. */
static gh_status find_outside_repeat(struct op *op, const struct ledger_entry *entry, int64_t *id)
{
    struct reference_use use;
    bool is_void;
    TRY(store_ledger_with_reference(op->db, entry, id, &is_void));
    if (*id && !is_void)
        return GH_OK;
    /* A provider's late retry must not undo a correction, so only a new key enters it again. */
    if (is_void && !entry->key)
        return FAIL_FIELD(op->err, GH_CONFLICT, "reference",
                          "this payment was ledger entry %" PRId64
                          ", which has been taken back: to enter it again, give a new key",
                          *id);
    *id = 0;
    TRY(store_ledger_reference_use(op->db, entry->reference, &use));
    return use.standing && use.standing >= use.amount ? refuse_reuse(op, use.last_id) : GH_OK;
}

/* Decides whether the request is a repeat. Gives the entry that it has made already, or 0. */
static gh_status find_repeat(struct op *op, const struct ledger_entry *entry, int64_t *id)
{
    /* A key names one request, so a different request under a used key is refused. */
    bool same_request;
    TRY(store_ledger_with_key(op->db, entry, id, &same_request));
    if (*id)
        return same_request ? GH_OK : refuse_reuse(op, *id);
    if (entry->method == PAY_OUTSIDE)
        return find_outside_repeat(op, entry, id);
    if (entry->key)
        return GH_OK;

    /* With no key, the same request a moment ago is taken for a second click. */
    TRY(store_ledger_near(op->db, entry, REPEAT_SECONDS, id));
    bool for_all_due =
        entry->kind == ENTRY_WAIVER ||
        (entry->kind == ENTRY_PAYMENT && !op_value(op, "amount") && !op_value(op, "received"));
    if (!*id || !for_all_due)
        return GH_OK;
    /* But settling all that is due leaves nothing due. If something is, this is a new debt. */
    struct bill bill;
    TRY(bill_read(op->db, op_int(op, "stay", 0), op->now, &bill));
    if (bill.due > 0 || (entry->kind == ENTRY_PAYMENT && bill.debt > 0))
        *id = 0;
    return GH_OK;
}

static gh_status enter_once(struct op *op, struct ledger_entry *entry, till_work *work)
{
    TRY(find_repeat(op, entry, &entry->id));
    bool repeated = entry->id != 0;
    if (!repeated) {
        TRY(till_assign_shift(op, entry));
        TRY(work(op, entry));
    }
    op->unaudited = repeated;
    json_t *receipt;
    TRY(store_ledger_receipt(op->db, entry->id, &receipt));
    TRY(op_reply(op, receipt));
    return op_add_member(op, "repeated", json_boolean(repeated));
}

gh_status till_run(struct op *op, enum entry_kind kind, till_work *work)
{
    struct ledger_entry entry = {
        .time = doubt_best_time(op->db, op->now), .kind = kind, .who = op->actor->name};
    char key[KEY_SIZE];
    if (op_text(op, "key")) {
        text_format(key, sizeof key, "key:%s", op_text(op, "key"));
        entry.key = key;
    }
    if (kind == ENTRY_PAYMENT || kind == ENTRY_RENEWAL)
        TRY(read_tender(op, &entry));
    TRY(request_reason(op, &entry.reason));
    char *request = spell_request(op, kind);
    entry.request = request;
    gh_status status = request ? enter_once(op, &entry, work) : FAIL_MEMORY(op->err);
    free(request);
    return status;
}
