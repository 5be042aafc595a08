#include "api/answers/operators.h"

#include "site/operators/operator_ops.h"

/* clang-format off */

const struct answer account_answer = {"Account", MEMBERS(
    {"name", FIELD_TEXT}, {"role", FIELD_CHOICE, .choices = role_names},
    {"has_password", FIELD_BOOL}, {"totp", FIELD_BOOL}, {"expires", FIELD_TIME, NULL, OR_NULL},
    {"csrf", FIELD_TEXT, "What a session sends with each change.", OR_NULL},
    {"wall", FIELD_NAME, "The wall screen that this session is for.", OR_NULL},
    {"routes", FIELD_TEXT, "Those that it may call, such as \"GET /status\".", LIST_OF})};

const struct answer operator_answer = {"Operator", MEMBERS(
    {"id", FIELD_INT}, {"name", FIELD_NAME}, {"role", FIELD_CHOICE, .choices = role_names},
    {"disabled", FIELD_BOOL}, {"has_password", FIELD_BOOL}, {"totp", FIELD_BOOL},
    {"sessions", FIELD_INT}, {"last_login", FIELD_TIME, NULL, OR_NULL}, {"created", FIELD_TIME})};

const struct answer login_link_answer = {"LoginLink", MEMBERS(
    {"link", FIELD_TEXT, "The secret, for POST /login."},
    {"path", FIELD_TEXT, "What follows the console's address."}, {"expires", FIELD_TIME})};

const struct answer totp_key_answer = {"TotpKey", MEMBERS(
    {"secret", FIELD_TEXT}, {"uri", FIELD_TEXT, "For a QR code."})};

const struct answer token_answer = {"Token", MEMBERS(
    {"id", FIELD_INT}, {"name", FIELD_NAME}, {"role", FIELD_CHOICE, .choices = role_names},
    {"created_by", FIELD_TEXT}, {"created", FIELD_TIME}, {"expires", FIELD_TIME, NULL, OR_NULL})};

const struct answer wall_answer = {"Wall", MEMBERS(
    {"name", FIELD_NAME}, {"operator", FIELD_NAME, "Who started it."}, {"started", FIELD_TIME},
    {"expires", FIELD_TIME})};

const struct answer new_token_answer = {"NewToken", MEMBERS(
    {"token", FIELD_TEXT, "The secret, shown only this once."}),
    &token_answer};

/* clang-format on */
