/* The operations on door options and on the lock-down. */
#ifndef SITE_DOORS_OPTIONS_EDIT_OPS_H
#define SITE_DOORS_OPTIONS_EDIT_OPS_H

#include "site/doors/options/words.h"
#include "site/op.h"

operation door_options_show, door_options_change;
operation board_options_show, board_options_change, board_output_set;
operation lockdown_show, lockdown_start, lockdown_release;
operation lockdown_show_order; /* Without the boards' progress. */

#endif
