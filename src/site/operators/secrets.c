#include "site/operators/secrets.h"

#include <pthread.h>
#include <sodium.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

#define SECRET_PREFIX "gh_"

enum {
    SECRET_BYTES = 32
};

_Static_assert(PASSWORD_HASH_SIZE == crypto_pwhash_argon2id_STRBYTES, "a hash must fit its row");

/* A hash takes 64 MiB, so they are made one at a time. */
static pthread_mutex_t hashing = PTHREAD_MUTEX_INITIALIZER;

gh_status password_hash(const char *password, char hash[PASSWORD_HASH_SIZE], gh_error *err)
{
    pthread_mutex_lock(&hashing);
    int fault = crypto_pwhash_argon2id_str(hash, password, strlen(password),
                                           crypto_pwhash_argon2id_OPSLIMIT_INTERACTIVE,
                                           crypto_pwhash_argon2id_MEMLIMIT_INTERACTIVE);
    pthread_mutex_unlock(&hashing);
    return fault == 0 ? GH_OK : FAIL_MEMORY(err);
}

bool password_matches(const char *hash, const char *password)
{
    /*
     * A hash is computed for an unknown name too, so that the time taken does not reveal who
     * exists.
     */
    char wasted[PASSWORD_HASH_SIZE];
    if (!*hash) {
        (void)password_hash(password, wasted, NULL);
        return false;
    }
    pthread_mutex_lock(&hashing);
    int fault = crypto_pwhash_argon2id_str_verify(hash, password, strlen(password));
    pthread_mutex_unlock(&hashing);
    return fault == 0;
}

static const uint8_t *digest_of(const char *secret, uint8_t digest[CREDENTIAL_DIGEST_SIZE])
{
    crypto_generichash(digest, CREDENTIAL_DIGEST_SIZE, (const uint8_t *)secret, strlen(secret),
                       NULL, 0);
    return digest;
}

gh_status credential_issue(struct db *db, struct credential *credential, const char *maker,
                           char secret[SECRET_TEXT_SIZE])
{
    uint8_t random[SECRET_BYTES], digest[CREDENTIAL_DIGEST_SIZE];
    randombytes_buf(random, sizeof random);
    text_copy(secret, SECRET_TEXT_SIZE, SECRET_PREFIX);
    sodium_bin2base64(secret + strlen(SECRET_PREFIX), SECRET_TEXT_SIZE - strlen(SECRET_PREFIX),
                      random, sizeof random, sodium_base64_VARIANT_URLSAFE_NO_PADDING);
    return store_credential_add(db, credential, digest_of(secret, digest), maker);
}

gh_status credential_check(struct db *db, enum credential_kind kind, const char *secret,
                           struct credential *found)
{
    uint8_t digest[CREDENTIAL_DIGEST_SIZE];
    return store_credential_find(db, kind, digest_of(secret, digest), found);
}
