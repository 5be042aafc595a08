/* The fields of the routes that add and change a device, as the drivers declare them. */
#ifndef API_DEVICE_FIELDS_H
#define API_DEVICE_FIELDS_H

#include "api/route.h"

/* These are filled before main() runs, and never change afterwards. */
extern const char *device_kind_names[];
extern struct field device_add_fields[], device_change_fields[], device_setting_fields[];

#endif
