/* The people who run the site. */
#ifndef STORE_OPERATORS_H
#define STORE_OPERATORS_H

#include <jansson.h>

#include "rules/totp.h"
#include "store/store.h"

enum {
    OPERATOR_NAME_SIZE = 257,
    ROLE_NAME_SIZE = 16,
    PASSWORD_HASH_SIZE = 128,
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
/* Adds the operator and sets the id if that is 0. Returns GH_CONFLICT if the name is taken. */
gh_status store_operator_save(struct db *db, struct operator_row *row);
gh_status store_operator_remove(struct db *db, int64_t id);
/* As the API gives them, without secrets. */
gh_status store_operator_get(struct db *db, int64_t id, json_t **operator_json);
gh_status store_operators(struct db *db, json_t **operators);
gh_status store_admin_count(struct db *db, int64_t *count); /* Those not disabled. */

#endif
