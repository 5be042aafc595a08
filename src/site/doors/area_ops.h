/* Operations on the areas that doors are in. */
#ifndef SITE_DOORS_AREA_OPS_H
#define SITE_DOORS_AREA_OPS_H

#include "site/op.h"

operation area_list, area_rename;
/* These act on the doors that the input lists as "doors". */
operation area_set_for_doors, area_show_for_doors;

#endif
