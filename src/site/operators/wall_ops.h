/* Wall screens: sessions that last for months, and may only watch. */
#ifndef SITE_OPERATORS_WALL_OPS_H
#define SITE_OPERATORS_WALL_OPS_H

#include "site/operators/login.h"

enum {
    WALL_USUAL_DAYS = 90,
    WALL_MOST_DAYS = 365,
};

operation wall_list, wall_show, wall_end;

/* Replaces an operator's session with a wall screen's session. It makes its own transaction. */
gh_status wall_start(struct op *op, const struct credential *session, struct login *wall);

#endif
