#include "site/blocking/blocking_ops.h"

#include "base/base.h"
#include "site/access/ops.h"
#include "site/parking/ops.h"

gh_status blocking_block(struct op *op)
{
    bool lent;

    TRY(visitor_card_block(op, true, &lent));
    return lent ? GH_OK : cards_block(op);
}

gh_status blocking_unblock(struct op *op)
{
    bool lent;

    TRY(visitor_card_block(op, false, &lent));
    return lent ? GH_OK : cards_unblock(op);
}
