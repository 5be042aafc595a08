/* The operations on the site's clock. */
#ifndef SITE_CLOCK_CLOCK_OPS_H
#define SITE_CLOCK_CLOCK_OPS_H

#include "site/op.h"

operation site_clock_op_show, site_clock_op_confirm, site_clock_op_zones;

#endif
