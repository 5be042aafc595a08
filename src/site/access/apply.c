#include "site/access/apply.h"

#include "base/base.h"
#include "site/op.h"
#include "store/board_sync.h"

gh_status access_apply(struct op *op)
{
    TRY(board_sync_outdate_all(op->db));
    return changed_cards_clear(op->db);
}
