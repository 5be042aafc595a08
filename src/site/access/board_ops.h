/* What the operations on one board's permissions share. */
#ifndef SITE_ACCESS_BOARD_OPS_H
#define SITE_ACCESS_BOARD_OPS_H

#include "site/doors/stored.h"

/* The door board that the field "device" names. GH_CONFLICT if it has yet to be read. */
gh_status access_find_read_board(struct op *op, struct board_sync *board);

#endif
