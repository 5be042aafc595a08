/* The people who run the site, and the credentials that let them and their programs in. */
#ifndef STORE_OPERATORS_H
#define STORE_OPERATORS_H

#include <jansson.h>

#include "rules/totp.h"
#include "store/store.h"

enum {
    OPERATOR_NAME_SIZE = 257,
    ROLE_NAME_SIZE = 16,
    PASSWORD_HASH_SIZE = 128,
    CREDENTIAL_DIGEST_SIZE = 32,
};

struct operator_row {
    int64_t id;
    char name[OPERATOR_NAME_SIZE], role[ROLE_NAME_SIZE];
    bool disabled;
    char password_hash[PASSWORD_HASH_SIZE]; /* Empty for none. */
    uint8_t totp_key[TOTP_KEY_SIZE];
    bool has_totp_key, totp_on;
    int64_t totp_step, last_login;
};

/* By name, or by id if that is NULL. Leaves row->id 0 if there is no such operator. */
gh_status store_operator_find(struct db *db, const char *name, int64_t id,
                              struct operator_row *row);
/* Adds one whose id is 0, and sets that. GH_CONFLICT if the name is another's. */
gh_status store_operator_save(struct db *db, struct operator_row *row);
gh_status store_operator_remove(struct db *db, int64_t id);
/* As the API gives them, without secrets. */
gh_status store_operator_get(struct db *db, int64_t id, json_t **operator_json);
gh_status store_operators(struct db *db, json_t **operators);
gh_status store_admin_count(struct db *db, int64_t *count); /* Those not disabled. */

enum credential_kind {
    CREDENTIAL_SESSION,
    CREDENTIAL_TOKEN,
    CREDENTIAL_LINK,
};

struct credential {
    int64_t id;
    enum credential_kind kind;
    int64_t operator_id;
    char name[OPERATOR_NAME_SIZE], role[ROLE_NAME_SIZE]; /* A token's, or else its operator's. */
    int64_t expires_at;                                  /* 0 for never. */
};

/* Sets its id, and clears away expired sessions and links. `maker` is kept for a token. */
gh_status store_credential_add(struct db *db, struct credential *credential,
                               const uint8_t digest[CREDENTIAL_DIGEST_SIZE], const char *maker);
/* Leaves found->id 0 if it is unknown or expired, or its operator is disabled. */
gh_status store_credential_find(struct db *db, enum credential_kind kind,
                                const uint8_t digest[CREDENTIAL_DIGEST_SIZE],
                                struct credential *found);
gh_status store_credential_remove(struct db *db, int64_t id);
/* Operator 0's is the link that makes the first admin. */
gh_status store_links_remove(struct db *db, int64_t operator_id);
/* Ends the sessions and links of one operator, or of all for 0. */
gh_status store_logins_end(struct db *db, int64_t operator_id);

gh_status store_tokens(struct db *db, json_t **tokens);
gh_status store_token_get(struct db *db, const char *name, json_t **token);

#endif
