/* One request to the cameras' listener. These are libmicrohttpd's callbacks; the context is the
 * site. */
#ifndef API_CAMERAS_PUSH_H
#define API_CAMERAS_PUSH_H

#include <microhttpd.h>

enum MHD_Result camera_push_advance(void *context, struct MHD_Connection *connection,
                                    const char *path, const char *method, const char *version,
                                    const char *bytes, size_t *size, void **slot);
void camera_push_end(void *context, struct MHD_Connection *connection, void **slot,
                     enum MHD_RequestTerminationCode why);

#endif
