#include "site/access/apply.h"

#include "base/base.h"
#include "site/clock/clock.h"
#include "site/doors/plan/plan.h"
#include "store/door/change_times.h"

gh_status access_apply(struct op *op)
{
    TRY(store_change_times_note(op->db));
    return plan_changes(op->db, site_clock_today(op->site));
}
