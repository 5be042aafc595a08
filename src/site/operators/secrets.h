/* Passwords, and the random secrets behind sessions, tokens and links. Neither is ever stored. */
#ifndef SITE_OPERATORS_SECRETS_H
#define SITE_OPERATORS_SECRETS_H

#include "store/credentials.h"
#include "store/operators.h"

enum {
    SECRET_TEXT_SIZE = 48
};

/* These take most of a second on a small machine, so call them outside any transaction. */
gh_status password_hash(const char *password, char hash[PASSWORD_HASH_SIZE], gh_error *err);
/* An empty hash takes just as long. */
bool password_matches(const char *hash, const char *password);

/* Stores the credential under a new secret. The secret cannot be retrieved later. */
gh_status credential_issue(struct db *db, struct credential *credential, const char *maker,
                           char secret[SECRET_TEXT_SIZE]);
/* Leaves found->id 0 unless the secret belongs to a valid credential of that kind. */
gh_status credential_check(struct db *db, enum credential_kind kind, const char *secret,
                           struct credential *found);

#endif
