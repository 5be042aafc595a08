/* The operations on a person's photo. */
#ifndef SITE_ACCESS_PHOTO_OPS_H
#define SITE_ACCESS_PHOTO_OPS_H

#include "site/op.h"

operation photo_op_set, photo_op_remove;

#endif
