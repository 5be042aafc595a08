/* Operators and API tokens. An operation with no "operator" in its input is about the caller. */
#ifndef SITE_OPERATORS_OPERATOR_OPS_H
#define SITE_OPERATORS_OPERATOR_OPS_H

#include "site/op.h"
#include "store/operators.h"

/* What the audit trail calls those who are not operators. No operator may be named like them. */
#define LOCAL_ACTOR        "local"
#define MQTT_ACTOR         "mqtt"
#define TOKEN_ACTOR_PREFIX "token:"

enum {
    SHORTEST_PASSWORD = 8,
    LONGEST_PASSWORD = 256,
};

/* In the order of enum role's bits, ending with NULL. */
extern const char *const role_names[];
enum role role_named(const char *name); /* 0 for none. */

operation operators_list, operator_show, operator_change, operator_remove;
operation operator_log_out, operator_make_link;
operation operator_add, operator_set_password; /* OP_FREE */

/* The second factor. Starting and removing are OP_FREE. */
operation totp_start, totp_confirm, totp_remove;

operation tokens_list, token_show, token_add, token_revoke;

/* For the files of this folder: the operator whom the input names, or the caller. */
gh_status operator_in_question(struct op *op, struct operator_row *row);
/* Builds an unsaved operator from the input's name and password. Call it outside a transaction. */
gh_status operator_draft(struct op *op, const char *role, struct operator_row *row);
/*
 * Checks "current_password" when operators change their own account. Call it outside a transaction.
 */
gh_status operator_prove_presence(struct op *op);

#endif
