/* The server's TLS certificate, which can be replaced while it runs. */
#ifndef API_HTTP_CERTIFICATE_H
#define API_HTTP_CERTIFICATE_H

#include <gnutls/abstract.h>

#include <gatehouse/error.h>

struct certificate;

/* Reads a chain and its key from PEM files, and checks that they belong together. */
gh_status certificate_read(const char *chain_path, const char *key_path,
                           struct certificate **certificate, gh_error *err);
void certificate_free(struct certificate *certificate);

/* Takes ownership of the certificate, and uses it for every later handshake. There is one for
 * the whole process, because GnuTLS passes no context to its callback. */
void certificate_serve(struct certificate *certificate);
gnutls_certificate_retrieve_function2 certificate_retrieve;
/* Frees every certificate that has been served. Call it only when no connection is left. */
void certificate_stop_serving(void);

#endif
