/* A write that may take longer than a block, a swipe or a car can wait. */
#ifndef SITE_LONG_WRITE_H
#define SITE_LONG_WRITE_H

#include "site/op.h"

enum {
    LONG_WRITE_GIVE_WAY_MS = 20000 /* After this long, the write stops giving way to others. */
};

typedef gh_status long_write_work(struct op *op, void *context);

/*
 * For OP_FREE: does the work in one write transaction, which gives way as db_give_way says and is
 * then begun again. So the work must change nothing but the store and the op's answer.
 */
gh_status long_write_run(struct op *op, long_write_work *work, void *context);

#endif
