/* API tokens: a name and a role for a program. */
#include "base/base.h"
#include "base/text.h"
#include "site/operators/operator_ops.h"
#include "site/operators/secrets.h"
#include "store/clock.h"
#include "store/credentials.h"

gh_status tokens_list(struct op *op)
{
    json_t *tokens;
    TRY(store_tokens(op->db, &tokens));
    return op_reply_list(op, tokens);
}

gh_status token_show(struct op *op)
{
    json_t *token;
    TRY(store_token_get(op->db, op_text(op, "name"), &token));
    return op_reply(op, token);
}

gh_status token_add(struct op *op)
{
    struct credential token = {.kind = CREDENTIAL_TOKEN, .expires_at = op_int(op, "expires", 0)};
    char secret[SECRET_TEXT_SIZE];
    if (op_has(op, "expires") && token.expires_at <= clock_login_time(store_clock(op->db)))
        return FAIL_FIELD(op->err, GH_INVALID, "expires", "that time has already passed");
    text_copy(token.name, sizeof token.name, op_text(op, "name"));
    text_copy(token.role, sizeof token.role, op_text(op, "role"));
    TRY(credential_issue(op->db, &token, op->actor->name, secret));
    TRY(token_show(op));
    return op_add_member(op, "token", json_string(secret));
}

gh_status token_revoke(struct op *op)
{
    TRY(token_show(op));
    return store_credential_remove(op->db, json_integer_value(json_object_get(op->out, "id")));
}
