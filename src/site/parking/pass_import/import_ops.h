/* Imports passes from a spreadsheet. src/api/routes/parking_passes.c says what it takes. */
#ifndef SITE_PARKING_PASS_IMPORT_IMPORT_OPS_H
#define SITE_PARKING_PASS_IMPORT_IMPORT_OPS_H

#include "site/op.h"

operation passes_import;

#endif
