/* Enrols an operator's authenticator app. A key counts only once a code has come from it. */
#include <sodium.h>

#include "base/base.h"
#include "site/operators/operator_ops.h"
#include "util/buffer.h"

static gh_status offer_key(struct op *op)
{
    struct operator_row row;
    TRY(operator_in_question(op, &row));
    if (row.totp_on)
        return FAIL(op->err, GH_CONFLICT, "'%s' already has a second factor: remove that first",
                    row.name);
    randombytes_buf(row.totp_key, sizeof row.totp_key);
    row.has_totp_key = true;
    row.totp_step = 0;
    TRY(store_operator_save(op->db, &row));

    char key[TOTP_KEY_TEXT_SIZE];
    struct buffer uri = {0};
    buffer_append_text(&uri, "otpauth://totp/Gatehouse:");
    buffer_append_url_part(&uri, row.name);
    buffer_printf(&uri, "?secret=%s&issuer=Gatehouse", totp_key_text(row.totp_key, key));
    json_t *answer = uri.failed ? NULL : json_pack("{ssss}", "secret", key, "uri", uri.bytes);
    buffer_free(&uri);
    return op_reply(op, answer);
}

gh_status totp_start(struct op *op)
{
    TRY(operator_prove_presence(op));
    TRY(op_write(op));
    return op_finish(op, offer_key(op));
}

gh_status totp_confirm(struct op *op)
{
    struct operator_row row;
    TRY(operator_in_question(op, &row));
    if (!row.has_totp_key || row.totp_on)
        return FAIL(op->err, GH_CONFLICT, "no second factor is waiting to be confirmed");
    row.totp_step = totp_match(row.totp_key, op_text(op, "code"), op->now, 0);
    if (!row.totp_step)
        return FAIL_FIELD(op->err, GH_INVALID, "code",
                          "that code is wrong: check the key, and the clocks of phone and server");
    row.totp_on = true;
    TRY(store_operator_save(op->db, &row));
    return operator_show(op);
}

static gh_status drop_key(struct op *op)
{
    struct operator_row row;
    TRY(operator_in_question(op, &row));
    row.has_totp_key = row.totp_on = false;
    TRY(store_operator_save(op->db, &row));
    return operator_show(op);
}

gh_status totp_remove(struct op *op)
{
    TRY(operator_prove_presence(op));
    TRY(op_write(op));
    return op_finish(op, drop_key(op));
}
