/* Receives a request. The caller's right to make it is checked before any of its body is kept. */
#ifndef API_SERVER_RECEIVE_H
#define API_SERVER_RECEIVE_H

#include "api/http/request.h"

/* libmicrohttpd's callbacks. The context is the endpoint. */
enum MHD_Result receive_advance(void *context, struct MHD_Connection *connection, const char *url,
                                const char *method, const char *version, const char *bytes,
                                size_t *size, void **slot);
void receive_end(void *context, struct MHD_Connection *connection, void **slot,
                 enum MHD_RequestTerminationCode how);

#endif
