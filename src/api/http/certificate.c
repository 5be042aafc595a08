#include "api/http/certificate.h"

#include <sodium.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/base.h"
#include "util/buffer.h"

enum {
    LARGEST_PEM_FILE = 1024 * 1024,
    LONGEST_CHAIN = 16,
};

struct certificate {
    gnutls_pcert_st chain[LONGEST_CHAIN];
    unsigned count;
    gnutls_privkey_t key;
    /* The previous certificate is kept, since GnuTLS does not say when connections stop using
     * it. */
    struct certificate *replaced;
};

static _Atomic(struct certificate *) served;

/* GnuTLS checks that a key matches its certificate only when it loads a set of credentials. */
static int check_pair(const gnutls_datum_t *chain, const gnutls_datum_t *key)
{
    gnutls_certificate_credentials_t trial;
    int fault = gnutls_certificate_allocate_credentials(&trial);
    if (fault < 0)
        return fault;
    fault = gnutls_certificate_set_x509_key_mem(trial, chain, key, GNUTLS_X509_FMT_PEM);
    gnutls_certificate_free_credentials(trial);
    return fault;
}

/* Returns GnuTLS's code. */
static int import(struct certificate *made, const struct buffer *chain_pem,
                  const struct buffer *key_pem)
{
    const gnutls_datum_t chain = {(uint8_t *)chain_pem->bytes, (unsigned)chain_pem->size};
    const gnutls_datum_t key = {(uint8_t *)key_pem->bytes, (unsigned)key_pem->size};
    unsigned count = LONGEST_CHAIN;
    int fault = check_pair(&chain, &key);
    if (fault >= 0)
        fault = gnutls_pcert_list_import_x509_raw(made->chain, &count, &chain, GNUTLS_X509_FMT_PEM,
                                                  GNUTLS_X509_CRT_LIST_SORT);
    if (fault < 0)
        return fault;
    made->count = count;
    fault = gnutls_privkey_init(&made->key);
    return fault < 0
               ? fault
               : gnutls_privkey_import_x509_raw(made->key, &key, GNUTLS_X509_FMT_PEM, NULL, 0);
}

gh_status certificate_read(const char *chain_path, const char *key_path,
                           struct certificate **certificate, gh_error *err)
{
    struct buffer chain = {0}, key = {0};
    struct certificate *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    gh_status status = buffer_read_file(&chain, chain_path, LARGEST_PEM_FILE, err);
    if (status == GH_OK)
        status = buffer_read_file(&key, key_path, LARGEST_PEM_FILE, err);
    int fault = status == GH_OK ? import(made, &chain, &key) : 0;
    if (fault < 0)
        status =
            FAIL(err, GH_INVALID,
                 "%s and %s must be a certificate and its own key, in PEM with no passphrase: %s",
                 chain_path, key_path, gnutls_strerror(fault));
    if (key.bytes)
        sodium_memzero(key.bytes, key.size);
    buffer_free(&key);
    buffer_free(&chain);
    if (status == GH_OK)
        *certificate = made;
    else
        certificate_free(made);
    return status;
}

void certificate_free(struct certificate *certificate)
{
    while (certificate) {
        struct certificate *replaced = certificate->replaced;
        for (unsigned i = 0; i < certificate->count; i++)
            gnutls_pcert_deinit(&certificate->chain[i]);
        if (certificate->key)
            gnutls_privkey_deinit(certificate->key);
        free(certificate);
        certificate = replaced;
    }
}

void certificate_serve(struct certificate *certificate)
{
    certificate->replaced = served;
    served = certificate;
}

int certificate_retrieve(gnutls_session_t session, const gnutls_datum_t *authorities,
                         int authority_count, const gnutls_pk_algorithm_t *algorithms,
                         int algorithm_count, gnutls_pcert_st **chain, unsigned *count,
                         gnutls_privkey_t *key)
{
    (void)session, (void)authorities, (void)authority_count, (void)algorithms,
        (void)algorithm_count;
    struct certificate *certificate = served;
    *chain = certificate->chain;
    *count = certificate->count;
    *key = certificate->key;
    return 0;
}

void certificate_stop_serving(void)
{
    certificate_free(atomic_exchange(&served, NULL));
}
