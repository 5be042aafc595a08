#ifndef SITE_ACCESS_ERASE_OPS_H
#define SITE_ACCESS_ERASE_OPS_H

#include "site/op.h"

operation erase_op_person, erase_op_pass_holder; /* OP_FREE */

#endif
