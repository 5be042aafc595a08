/* The routes for operators, their logins and their tokens. */
#include "site/operators/operator_ops.h"

#include "api/answers/operators.h"
#include "api/auth/session.h"
#include "api/auth/wall.h"
#include "api/route.h"
#include "site/operators/wall_ops.h"

/* clang-format off */
#define OPERATOR_FIELD {"operator", FIELD_NAME, "The operator's name."}
#define ROLE_HELP      "What they may do."
#define NEW_PASSWORD   .required = true, .secret = true, .min = SHORTEST_PASSWORD, .max = LONGEST_PASSWORD
#define CURRENT_FIELD                                                                              \
    {"current_password", FIELD_TEXT, "Your password, if you have one.", .secret = true,            \
     .max = LONGEST_PASSWORD}
#define CODE_HELP      "The six digits that the authenticator app shows."
#define CODE_FIELD     {"code", FIELD_TEXT, CODE_HELP, .required = true, .secret = true, .max = 16}
/* clang-format on */

static const struct route account[] = {
    {"POST", "/login", FOR_ANYBODY, NULL,
     "Log in with a name and a password, or with a one-time link. Sets the session's cookie.",
     FIELDS({"name", FIELD_NAME, "The operator's; with the first admin's link, the one to take."},
            {"password", FIELD_TEXT, "The operator's; with the first admin's link, the one to set.",
             .secret = true, .max = LONGEST_PASSWORD},
            {"code", FIELD_TEXT, CODE_HELP, .secret = true, .max = 16},
            {"link", FIELD_TEXT, "The secret of a one-time link.", .secret = true}),
     .serve = session_serve_login, .answer = &account_answer},
    {"POST", "/logout", FOR_EVERY_ROLE, NULL, "End this session.", .serve = session_serve_logout,
     .answer = &empty_answer},
    {"GET", "/account", FOR_EVERY_ROLE, NULL,
     "Show who you are, the routes that you may call, and the session's CSRF token.",
     .serve = session_serve_account, .answer = &account_answer},
    {"PUT", "/account/password", FOR_EVERY_ROLE, operator_set_password,
     "Change your password. That ends all your sessions.",
     FIELDS(CURRENT_FIELD, {"password", FIELD_TEXT, "The new one.", NEW_PASSWORD}), .mode = OP_FREE,
     .serve = session_serve_throttled, .answer = &operator_answer},
    {"POST", "/account/totp", FOR_EVERY_ROLE, totp_start,
     "Get a key for your authenticator app. It counts once it is confirmed.", FIELDS(CURRENT_FIELD),
     .mode = OP_FREE, .snapshot = operator_show, .serve = session_serve_throttled,
     .answer = &totp_key_answer},
    {"POST", "/account/totp/confirm", FOR_EVERY_ROLE, totp_confirm, "Turn your second factor on.",
     FIELDS(CODE_FIELD), .snapshot = operator_show, .answer = &operator_answer},
    {"POST", "/account/totp/remove", FOR_EVERY_ROLE, totp_remove, "Turn your second factor off.",
     FIELDS(CURRENT_FIELD), .mode = OP_FREE, .snapshot = operator_show,
     .serve = session_serve_throttled, .answer = &operator_answer},
    {0},
};

const struct route_group account_routes = {"account", NULL, account};

static const struct route operators[] = {
    {"GET", "/operators", FOR_ADMINS, operators_list, "List the operators.",
     .columns = "name role disabled has_password totp sessions last_login",
     .answer = &operator_answer, .command = "operators list", .example = ""},
    {"POST", "/operators", FOR_ADMINS, operator_add, "Add an operator.",
     FIELDS({"name", FIELD_NAME, "The name that they log in with.", .required = true},
            {"role", FIELD_CHOICE, ROLE_HELP, .required = true, .choices = role_names},
            {"password", FIELD_TEXT, "At least 8 characters. With none, only a link logs them in.",
             NEW_PASSWORD, .nullable = true}),
     .mode = OP_FREE, .answer = &operator_answer, .command = "operators add",
     .example = "--name admin1 --role admin"},
    {"GET", "/operators/{operator}", FOR_ADMINS, operator_show, "Show an operator.",
     FIELDS(OPERATOR_FIELD), .answer = &operator_answer, .command = "operators show",
     .example = "admin1"},
    {"PATCH", "/operators/{operator}", FOR_ADMINS, operator_change,
     "Change an operator's role, or disable them. It holds at once.",
     FIELDS(OPERATOR_FIELD, {"role", FIELD_CHOICE, ROLE_HELP, .choices = role_names},
            {"disabled", FIELD_BOOL, "They cannot log in, and their sessions end."}),
     .snapshot = operator_show, .answer = &operator_answer, .command = "operators change",
     .example = "guard1 --role guard"},
    {"DELETE", "/operators/{operator}", FOR_ADMINS, operator_remove,
     "Remove an operator. Their entries in the audit trail stay.", FIELDS(OPERATOR_FIELD),
     .snapshot = operator_show, .answer = &empty_answer, .command = "operators remove",
     .example = "guard1", .confirm = "Remove the operator?"},
    {"PUT", "/operators/{operator}/password", FOR_ADMINS, operator_set_password,
     "Set an operator's password, and end their sessions.",
     FIELDS(OPERATOR_FIELD,
            {"password", FIELD_TEXT, "At least 8 characters.", NEW_PASSWORD, .nullable = true}),
     .mode = OP_FREE, .snapshot = operator_show, .answer = &operator_answer,
     .command = "operators password", .example = "guard1"},
    {"POST", "/operators/{operator}/link", FOR_ADMINS, operator_make_link,
     "Make a link that logs an operator in once. Put its path after the server's address.",
     FIELDS(OPERATOR_FIELD, {"minutes", FIELD_INT, "How long it lasts; 60 unless given.", .min = 1,
                             .max = 7 * 24 * 60}),
     .snapshot = operator_show, .answer = &login_link_answer, .command = "operators link",
     .example = "guard1"},
    {"DELETE", "/operators/{operator}/sessions", FOR_ADMINS, operator_log_out,
     "End an operator's sessions, and cancel their link.", FIELDS(OPERATOR_FIELD),
     .snapshot = operator_show, .answer = &operator_answer, .command = "operators log-out",
     .example = "guard1"},
    {"POST", "/operators/{operator}/totp", FOR_ADMINS, totp_start,
     "Make a key for an operator's authenticator app. It counts once it is confirmed.",
     FIELDS(OPERATOR_FIELD), .mode = OP_FREE, .snapshot = operator_show, .answer = &totp_key_answer,
     .command = "operators totp start", .example = "admin1"},
    {"POST", "/operators/{operator}/totp/confirm", FOR_ADMINS, totp_confirm,
     "Turn an operator's second factor on.", FIELDS(OPERATOR_FIELD, CODE_FIELD),
     .snapshot = operator_show, .answer = &operator_answer, .command = "operators totp confirm",
     .example = "admin1 --code 492039"},
    {"DELETE", "/operators/{operator}/totp", FOR_ADMINS, totp_remove,
     "Turn an operator's second factor off, as for a lost phone.", FIELDS(OPERATOR_FIELD),
     .mode = OP_FREE, .snapshot = operator_show, .answer = &operator_answer,
     .command = "operators totp remove", .example = "admin1"},

    {"GET", "/tokens", FOR_ADMINS, tokens_list, "List the API tokens, without their secrets.",
     .columns = "name role created_by created expires", .answer = &token_answer,
     .command = "tokens list", .example = ""},
    {"POST", "/tokens", FOR_ADMINS, token_add, "Make an API token. Its secret is shown only now.",
     FIELDS({"name", FIELD_NAME, "What it is for.", .required = true},
            {"role", FIELD_CHOICE, "What it may do.", .required = true, .choices = role_names},
            {"expires", FIELD_TIME, "When it stops working; never, unless given."}),
     .snapshot = token_show, .answer = &new_token_answer, .command = "tokens add",
     .example = "--name payroll --role viewer"},
    {"DELETE", "/tokens/{name}", FOR_ADMINS, token_revoke, "Revoke an API token, at once.",
     FIELDS({"name", FIELD_NAME, "The token's name."}), .snapshot = token_show,
     .answer = &token_answer, .command = "tokens revoke", .example = "payroll"},

    {"GET", "/walls", FOR_GUARDS, wall_list, "List the wall screens.",
     .columns = "name operator started expires", .answer = &wall_answer, .command = "walls list",
     .example = ""},
    {"POST", "/walls", FOR_GUARDS, NULL,
     "Exchange this session for a wall screen's, which lasts long and may only watch.",
     FIELDS({"name", FIELD_NAME, "Where the screen is.", .required = true},
            {"days", FIELD_INT, "How long it lasts; 90 unless given.", .min = 1,
             .max = WALL_MOST_DAYS}),
     .serve = wall_serve_start, .answer = &wall_answer},
    {"DELETE", "/walls/{name}", FOR_GUARDS, wall_end, "End a wall screen's session, at once.",
     FIELDS({"name", FIELD_NAME, "The screen's name."}), .snapshot = wall_show,
     .answer = &wall_answer, .command = "walls end", .example = "Guardroom"},
    {0},
};

const struct route_group operator_routes = {
    "operators",
    HEADINGS({"operators", "The people who may log in, and their roles."},
             {"operators totp", "A second factor, from an authenticator app."},
             {"tokens", "Let other programs use the API."},
             {"walls", "Screens that stay logged in, and only watch."}),
    operators};
