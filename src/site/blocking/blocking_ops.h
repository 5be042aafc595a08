/* Blocks any card that the site knows: somebody's own, or one that the car park lends. */
#ifndef SITE_BLOCKING_BLOCKING_OPS_H
#define SITE_BLOCKING_BLOCKING_OPS_H

#include "site/op.h"

operation blocking_block, blocking_unblock;

#endif
