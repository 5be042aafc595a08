/* The routes behind the console's demo panel. No other server has them. */
#ifndef CLI_DEMO_PANEL_H
#define CLI_DEMO_PANEL_H

#include "api/route.h"
#include "cli/demo/demo.h"

/* For server_config.extra. The demo must have all its devices, and outlive the server. */
const struct route_group *const *panel_routes(const struct demo *demo);

#endif
