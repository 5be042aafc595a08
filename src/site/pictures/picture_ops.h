/* Operations on pictures and their settings. */
#ifndef SITE_PICTURES_PICTURE_OPS_H
#define SITE_PICTURES_PICTURE_OPS_H

#include "site/op.h"

operation picture_op_show, picture_op_show_limits, picture_op_change_limits;

#endif
