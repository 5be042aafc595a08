#include "site/operators/operator_ops.h"

#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"
#include "site/operators/secrets.h"
#include "store/clock.h"
#include "store/credentials.h"

enum {
    USUAL_LINK_MINUTES = 60
};

const char *const role_names[] = {"admin", "manager", "guard", "cashier", "viewer", NULL};

enum role role_named(const char *name)
{
    int place = text_index(role_names, name);

    return place < 0 ? 0 : (enum role)(1U << place);
}

gh_status operator_in_question(struct op *op, struct operator_row *row)
{
    const char *name = op_text(op, "operator");
    TRY(store_operator_find(op->db, name, op->actor->id, row));
    if (row->id)
        return GH_OK;
    if (name)
        return FAIL(op->err, GH_NOT_FOUND, "there is no operator named '%s'", name);
    return FAIL(op->err, GH_CONFLICT, "only an operator who has logged in has an account");
}

static gh_status show(struct op *op, int64_t id)
{
    json_t *shown;
    TRY(store_operator_get(op->db, id, &shown));
    return op_reply(op, shown);
}

gh_status operators_list(struct op *op)
{
    json_t *operators;
    TRY(store_operators(op->db, &operators));
    return op_reply_list(op, operators);
}

gh_status operator_show(struct op *op)
{
    struct operator_row row;
    TRY(operator_in_question(op, &row));
    return show(op, row.id);
}

static gh_status hash_new_password(struct op *op, char hash[PASSWORD_HASH_SIZE])
{
    const char *password = op_text(op, "password");
    *hash = '\0';
    return password ? password_hash(password, hash, op->err) : GH_OK;
}

gh_status operator_draft(struct op *op, const char *role, struct operator_row *row)
{
    const char *name = op_text(op, "name");
    if (strcasecmp(name, LOCAL_ACTOR) == 0 || strcasecmp(name, MQTT_ACTOR) == 0 ||
        strncasecmp(name, TOKEN_ACTOR_PREFIX, strlen(TOKEN_ACTOR_PREFIX)) == 0)
        return FAIL_FIELD(op->err, GH_INVALID, "name",
                          "the audit trail has its own use for the name '%s': choose another",
                          name);
    *row = (struct operator_row){0};
    text_copy(row->name, sizeof row->name, name);
    text_copy(row->role, sizeof row->role, role);
    return hash_new_password(op, row->password_hash);
}

static gh_status save_and_show(struct op *op, struct operator_row *row)
{
    TRY(store_operator_save(op->db, row));
    return show(op, row->id);
}

gh_status operator_add(struct op *op)
{
    struct operator_row row;
    TRY(operator_draft(op, op_text(op, "role"), &row));
    TRY(op_write(op));
    return op_finish(op, save_and_show(op, &row));
}

static bool is_active_admin(const struct operator_row *row)
{
    return role_named(row->role) == ROLE_ADMIN && !row->disabled;
}

static gh_status check_another_admin(struct op *op, const struct operator_row *leaving)
{
    int64_t admins;
    TRY(store_admin_count(op->db, &admins));
    if (is_active_admin(leaving) && admins == 1)
        return FAIL(op->err, GH_CONFLICT, "'%s' is the only admin: make another first",
                    leaving->name);
    return GH_OK;
}

static gh_status end_logins(struct op *op, const struct operator_row *row, enum session_end why)
{
    TRY(store_sessions_note_end(op->db, row->id, why));
    return store_logins_end(op->db, row->id);
}

gh_status operator_change(struct op *op)
{
    struct operator_row before;
    TRY(operator_in_question(op, &before));
    struct operator_row row = before;
    if (op_has(op, "role"))
        text_copy(row.role, sizeof row.role, op_text(op, "role"));
    if (op_has(op, "disabled"))
        row.disabled = op_bool(op, "disabled");
    if (!is_active_admin(&row))
        TRY(check_another_admin(op, &before));
    if (row.disabled)
        TRY(end_logins(op, &row, SESSION_END_DISABLED));
    return save_and_show(op, &row);
}

gh_status operator_remove(struct op *op)
{
    struct operator_row row;
    TRY(operator_in_question(op, &row));
    TRY(check_another_admin(op, &row));
    TRY(end_logins(op, &row, SESSION_END_REMOVED));
    return store_operator_remove(op->db, row.id);
}

gh_status operator_log_out(struct op *op)
{
    struct operator_row row;
    TRY(operator_in_question(op, &row));
    TRY(end_logins(op, &row, SESSION_END_BY_ADMIN));
    return show(op, row.id);
}

gh_status operator_make_link(struct op *op)
{
    struct operator_row row;
    TRY(operator_in_question(op, &row));
    if (row.disabled)
        return FAIL(op->err, GH_CONFLICT, "'%s' is disabled, and cannot log in", row.name);
    int64_t minutes = op_int(op, "minutes", USUAL_LINK_MINUTES);
    struct credential link = {.kind = CREDENTIAL_LINK,
                              .operator_id = row.id,
                              .expires_at = clock_login_time(store_clock(op->db)) +
                                            minutes * SECONDS_PER_MINUTE};
    char secret[SECRET_TEXT_SIZE], expires[INSTANT_TEXT_SIZE];
    TRY(store_links_remove(op->db, row.id));
    TRY(credential_issue(op->db, &link, NULL, secret));
    return op_reply(op,
                    json_pack("{ssss+ss}", "link", secret, "path", "/#login=", secret, "expires",
                              zone_format(site_zone(op->site), link.expires_at, expires)));
}

gh_status operator_prove_presence(struct op *op)
{
    if (op_has(op, "operator"))
        return GH_OK;
    struct operator_row row;
    TRY(op_read(op));
    TRY(op_finish(op, operator_in_question(op, &row)));
    const char *given = op_text(op, "current_password");
    if (*row.password_hash && !(given && password_matches(row.password_hash, given)))
        return FAIL_FIELD(op->err, GH_DENIED, "current_password",
                          "that is not your current password");
    return GH_OK;
}

static gh_status keep_password(struct op *op, const char *hash)
{
    struct operator_row row;
    TRY(operator_in_question(op, &row));
    text_copy(row.password_hash, sizeof row.password_hash, hash);
    TRY(end_logins(op, &row, SESSION_END_PASSWORD));
    return save_and_show(op, &row);
}

gh_status operator_set_password(struct op *op)
{
    char hash[PASSWORD_HASH_SIZE];
    TRY(operator_prove_presence(op));
    TRY(hash_new_password(op, hash));
    TRY(op_write(op));
    return op_finish(op, keep_password(op, hash));
}
