#include "site/operators/wall_ops.h"

#include "base/base.h"
#include "base/text.h"
#include "store/audit.h"
#include "store/clock.h"

gh_status wall_list(struct op *op)
{
    json_t *walls;
    TRY(store_walls(op->db, &walls));
    return op_reply_list(op, walls);
}

gh_status wall_show(struct op *op)
{
    json_t *wall;
    TRY(store_wall_get(op->db, op_text(op, "name"), &wall));
    return op_reply(op, wall);
}

gh_status wall_end(struct op *op)
{
    TRY(wall_show(op));
    return store_wall_end(op->db, op_text(op, "name"));
}

static gh_status exchange_session(struct op *op, const struct credential *session,
                                  struct login *login)
{
    struct credential *wall = &login->session;
    /* An admin may have logged the operator out while this waited for its turn. */
    bool is_in_force;
    TRY(store_credential_exists(op->db, session->id, &is_in_force));
    if (!is_in_force)
        return FAIL(op->err, GH_DENIED, "your login has ended: log in again");

    *wall = *session;
    wall->expires_at = clock_login_time(store_clock(op->db)) +
                       op_int(op, "days", WALL_USUAL_DAYS) * SECONDS_PER_DAY;
    text_copy(wall->wall, sizeof wall->wall, op_text(op, "name"));
    TRY(credential_issue(op->db, wall, NULL, login->secret));
    TRY(store_credential_remove(op->db, session->id));
    TRY(wall_show(op));
    return store_audit_add(
        op->db, &(struct audit_entry){session->name, "walls start", op->in, NULL, op->out});
}

gh_status wall_start(struct op *op, const struct credential *session, struct login *wall)
{
    if (!session->id || session->kind != CREDENTIAL_SESSION)
        return FAIL(
            op->err, GH_CONFLICT,
            "only a login can become a wall screen: log in on that screen, and start it there");
    TRY(op_write(op));
    return op_finish(op, exchange_session(op, session, wall));
}
