/* The plates that no entry admits. src/api/routes/parking_passes.c says what each takes. */
#ifndef SITE_PARKING_BARRED_PLATE_OPS_H
#define SITE_PARKING_BARRED_PLATE_OPS_H

#include "site/op.h"

operation barred_plates_list, barred_plate_show, barred_plate_add, barred_plate_remove;

#endif
