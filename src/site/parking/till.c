#include "site/parking/till.h"

#include <stdlib.h>

#include "base/text.h"
#include "store/parking/shifts.h"

enum {
    /* Without a key, the same request this soon is taken for a second click. */
    REPEAT_SECONDS = 60,
    KEY_SIZE = 512,
};

gh_status till_assign_shift(struct op *op, struct ledger_entry *entry)
{
    TRY(store_shift_of(op->db, op->actor->name, &entry->shift_id));
    if (entry->shift_id || entry->method != PAY_CASH)
        return GH_OK;
    return store_shift_open(op->db, op->actor->name, 0, 0, op->now, &entry->shift_id);
}

/* An outside payment happens once, whichever request tells of it, so its reference is its key. */
static gh_status choose_key(struct op *op, struct ledger_entry *entry, char key[KEY_SIZE])
{
    if (entry->method == PAY_OUTSIDE && !entry->reference)
        return FAIL_FIELD(op->err, GH_INVALID, "reference",
                          "an outside payment needs its reference, such as the provider's number");
    if (entry->method == PAY_OUTSIDE)
        text_format(key, KEY_SIZE, "reference:%s", entry->reference);
    else if (op_text(op, "key"))
        text_format(key, KEY_SIZE, "key:%s", op_text(op, "key"));
    else
        return GH_OK;
    entry->key = key;
    return GH_OK;
}

/* The caller frees it. NULL when out of memory. */
static char *spell_request(const struct op *op, enum entry_kind kind)
{
    json_t *fields = json_copy(op->in);
    json_object_del(fields, "key");
    json_t *request = json_pack("[s, o]", entry_kind_names[kind], fields);
    char *text = request ? json_dumps(request, JSON_COMPACT | JSON_SORT_KEYS) : NULL;
    json_decref(request);
    return text;
}

static gh_status enter_once(struct op *op, struct ledger_entry *entry, till_work *work)
{
    TRY(store_ledger_repeated(op->db, entry, op->now - REPEAT_SECONDS, &entry->id));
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
    struct ledger_entry entry = {.time = op->now,
                                 .kind = kind,
                                 .who = op->actor->name,
                                 .reference = op_text(op, "reference")};
    if (kind == ENTRY_PAYMENT || kind == ENTRY_RENEWAL) {
        const char *method = op_text(op, "method");
        entry.method = method ? (enum pay_method)text_index(pay_method_names, method) : PAY_CASH;
    }
    char key[KEY_SIZE];
    TRY(request_reason(op, &entry.reason));
    TRY(request_card(op, "card", &entry.card));
    TRY(choose_key(op, &entry, key));
    char *request = spell_request(op, kind);
    entry.request = request;
    gh_status status = request ? enter_once(op, &entry, work) : FAIL_MEMORY(op->err);
    free(request);
    return status;
}
