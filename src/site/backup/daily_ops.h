/* Operations on the daily backup. */
#ifndef SITE_BACKUP_DAILY_OPS_H
#define SITE_BACKUP_DAILY_OPS_H

#include "site/op.h"

operation backup_op_show, backup_op_change;
operation backup_op_run; /* OP_FREE */

#endif
