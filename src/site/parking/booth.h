/* Tells the exit at which a car stands that its stay has changed. */
#ifndef SITE_PARKING_BOOTH_H
#define SITE_PARKING_BOOTH_H

#include "site/parking/request.h"

/* Call it from an OP_FREE operation, after the commit. The lane that "lane" names, or else any
 * at which the car waits, shows the new fee or lets the car out. The commit stands even if that
 * fails, so the outcome is only added to the answer: {"lane","opened","lane_problem"}.
 * `deadline_ms` is the operation's deadline from before it wrote. */
gh_status booth_tell_exit(struct op *op, int64_t stay_id, int64_t deadline_ms);

#endif
