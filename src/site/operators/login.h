/* Logging in and out. Each of these makes its own transactions and audit entries. */
#ifndef SITE_OPERATORS_LOGIN_H
#define SITE_OPERATORS_LOGIN_H

#include "site/op.h"
#include "site/operators/secrets.h"
#include "store/credentials.h"

enum {
    SESSION_SECONDS = 12 * 3600
};

struct login {
    struct credential session;
    char secret[SECRET_TEXT_SIZE];
    bool needs_code; /* The login is right so far, but still needs its second factor. */
};

/*
 * Logs in with the input's name and password, or its link, and its code. Returns GH_DENIED if they
 * are wrong.
 */
gh_status login_begin(struct op *op, const char *address, struct login *login);
gh_status login_end(struct op *op, const struct credential *session);

/* The secret of a new link that makes the first admin; or "", if the site has an admin. */
gh_status login_first_admin_link(struct site *site, char secret[SECRET_TEXT_SIZE], gh_error *err);

#endif
