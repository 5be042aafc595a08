/* Passwords, and the random secrets behind sessions, tokens and links. Neither is ever stored. */
#ifndef SITE_OPERATORS_SECRETS_H
#define SITE_OPERATORS_SECRETS_H

#include "store/credentials.h"
#include "store/operators.h"

enum {
    SECRET_TEXT_SIZE = 48
};

/* Each takes a good part of a second on a small machine: hold no transaction meanwhile. */
gh_status password_hash(const char *password, char hash[PASSWORD_HASH_SIZE], gh_error *err);
bool password_matches(const char *hash, const char *password); /* As slow for an empty hash. */

/* Stores the credential under a new secret, which is to be had here and never again. */
gh_status credential_issue(struct db *db, struct credential *credential, const char *maker,
                           char secret[SECRET_TEXT_SIZE]);
/* Leaves found->id 0 if the secret does not stand for one of that kind, in force. */
gh_status credential_check(struct db *db, enum credential_kind kind, const char *secret,
                           struct credential *found);

#endif
