/* One request to the cameras' listener. */
#ifndef API_CAMERAS_PUSH_H
#define API_CAMERAS_PUSH_H

#include <microhttpd.h>
#include <pthread.h>

#include "site/site.h"
#include "util/buffer.h"

/* What a listener's requests share. */
struct camera_push_shared {
    struct site *site;
    pthread_mutex_t lock;
    /* A large body's memory is reused, because fresh pages cost more than parsing the picture. */
    struct buffer spare;
};

/* libmicrohttpd's callbacks. The context is the struct camera_push_shared. */
enum MHD_Result camera_push_advance(void *context, struct MHD_Connection *connection,
                                    const char *path, const char *method, const char *version,
                                    const char *bytes, size_t *size, void **slot);
void camera_push_end(void *context, struct MHD_Connection *connection, void **slot,
                     enum MHD_RequestTerminationCode why);

#endif
