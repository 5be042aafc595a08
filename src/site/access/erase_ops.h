/* The operations that erase a person. */
#ifndef SITE_ACCESS_ERASE_OPS_H
#define SITE_ACCESS_ERASE_OPS_H

#include "site/op.h"

operation erase_op_person;

/* For OP_FREE: erases somebody who is known only as the holder of this pass, and answers. */
gh_status erase_holder_of_pass(struct op *op, int64_t pass_id); /* OP_FREE */

#endif
