#include "site/long_write.h"

#include "base/base.h"
#include "util/clock.h"

gh_status long_write_run(struct op *op, long_write_work *work, void *context)
{
    int64_t insist_at_ms = clock_steady_ms() + LONG_WRITE_GIVE_WAY_MS;
    json_t *seen = op->seen;

    for (;;) {
        bool give_way = clock_steady_ms() < insist_at_ms;
        /* Check again, because the interrupting writer may have changed the same thing. */
        op->seen = seen;
        TRY(op_write(op));
        db_give_way(op->db, give_way);
        gh_status status = op_finish(op, work(op, context));
        if (status != GH_BUSY || !give_way)
            return status;
        op_release(op);
    }
}
