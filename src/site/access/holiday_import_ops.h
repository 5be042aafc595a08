/* The operation that imports holidays from a file. */
#ifndef SITE_ACCESS_HOLIDAY_IMPORT_OPS_H
#define SITE_ACCESS_HOLIDAY_IMPORT_OPS_H

#include "site/op.h"

operation holidays_import;

#endif
