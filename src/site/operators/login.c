#include "site/operators/login.h"

#include "base/base.h"
#include "base/text.h"
#include "site/operators/operator_ops.h"
#include "store/audit.h"
#include "store/clock.h"
#include "util/log.h"

#define NOBODY "(unknown)"

/*
 * What a login attempt has proved before its transaction begins. Passwords are checked first,
 * because hashing is slow.
 */
struct claim {
    const char *address;
    struct operator_row who; /* An id of 0 means the first admin, who is not saved yet. */
    struct credential link;
};

static gh_status refuse_password(struct op *op)
{
    return FAIL(op->err, GH_DENIED, "the name or the password is wrong");
}

static gh_status check_password(struct op *op, struct claim *claim)
{
    TRY(op_read(op));
    TRY(op_finish(op, store_operator_find(op->db, op_text(op, "name"), 0, &claim->who)));
    bool matches = password_matches(claim->who.password_hash, op_text(op, "password"));
    return matches ? GH_OK : refuse_password(op);
}

static gh_status find_link(struct op *op, struct credential *link)
{
    int64_t admins;
    TRY(credential_check(op->db, CREDENTIAL_LINK, op_text(op, "link"), link));
    TRY(store_admin_count(op->db, &admins));
    if (!link->id || (!link->operator_id && admins > 0))
        return FAIL_FIELD(op->err, GH_DENIED, "link", "this link has been used, or has expired");
    return GH_OK;
}

static gh_status require_name_and_password(struct op *op)
{
    const char *missing = !op_has(op, "name") ? "name" : "password";
    return op_has(op, missing)
               ? GH_OK
               : FAIL_FIELD(op->err, GH_INVALID, missing, "%s is required", missing);
}

static gh_status check_link(struct op *op, struct claim *claim)
{
    TRY(op_read(op));
    gh_status status = find_link(op, &claim->link);
    if (status == GH_OK)
        status = store_operator_find(op->db, NULL, claim->link.operator_id, &claim->who);
    TRY(op_finish(op, status));
    if (claim->link.operator_id)
        return GH_OK;
    TRY(require_name_and_password(op));
    if (text_characters(op_text(op, "password")) < SHORTEST_PASSWORD)
        return FAIL_FIELD(op->err, GH_INVALID, "password",
                          "a password must have at least %d characters", SHORTEST_PASSWORD);
    return operator_draft(op, "admin", &claim->who);
}

/*
 * While the clock is in doubt, the admin's phone has the right time, which may be any of these
 * times.
 */
static int64_t match_code(struct db *db, const struct operator_row *who, const char *code)
{
    struct clock_verdict clock = store_clock(db);
    const int64_t times[] = {clock.now, clock.reckoned, clock.devices_time};
    int64_t step = 0;
    for (size_t i = 0; !step && i < (clock_state_is_doubt(clock.state) ? COUNT_OF(times) : 1); i++)
        step = times[i] ? totp_match(who->totp_key, code, times[i], who->totp_step) : 0;
    return step;
}

static gh_status check_code(struct op *op, struct operator_row *who, struct login *login)
{
    if (!who->totp_on)
        return GH_OK;
    const char *code = op_text(op, "code");
    login->needs_code = !code || !*code;
    if (login->needs_code)
        return FAIL_FIELD(op->err, GH_DENIED, "code", "give the code from your authenticator app");
    who->totp_step = match_code(op->db, who, code);
    if (!who->totp_step)
        return FAIL_FIELD(op->err, GH_DENIED, "code", "that code is wrong, or has been used");
    return GH_OK;
}

static gh_status record(struct db *db, const char *who, const char *action, const char *address,
                        const gh_error *failure)
{
    json_t *request = json_pack("{ss*}", "address", address);
    gh_status status =
        store_audit_add(db, &(struct audit_entry){who, action, request, .failure = failure});
    json_decref(request);
    return status;
}

/* Everything is checked again, because it may have changed while the password was hashed. */
static gh_status open_session(struct op *op, struct claim *claim, struct login *login)
{
    struct operator_row who = claim->who;
    bool is_first = !who.id;
    if (claim->link.id) {
        TRY(find_link(op, &claim->link));
        TRY(store_credential_remove(op->db, claim->link.id));
    }
    if (!is_first) {
        TRY(store_operator_find(op->db, NULL, claim->who.id, &who));
        if (!who.id || who.disabled || !text_equal(who.password_hash, claim->who.password_hash))
            return refuse_password(op);
    }
    TRY(check_code(op, &who, login));
    who.last_login = op->now;
    TRY(store_operator_save(op->db, &who));

    struct credential *session = &login->session;
    *session =
        (struct credential){.kind = CREDENTIAL_SESSION,
                            .operator_id = who.id,
                            .expires_at = clock_login_time(store_clock(op->db)) + SESSION_SECONDS};
    text_copy(session->name, sizeof session->name, who.name);
    text_copy(session->role, sizeof session->role, who.role);
    TRY(credential_issue(op->db, session, NULL, login->secret));
    const char *action = is_first ? "first admin" : claim->link.id ? "login by link" : "login";
    return record(op->db, who.name, action, claim->address, NULL);
}

static gh_status attempt(struct op *op, struct claim *claim, struct login *login)
{
    if (op_has(op, "link")) {
        TRY(check_link(op, claim));
    } else {
        TRY(require_name_and_password(op));
        TRY(check_password(op, claim));
    }
    TRY(op_write(op));
    return op_finish(op, open_session(op, claim, login));
}

/* An unknown name is not recorded, because it is often a password typed in the wrong box. */
static void record_failure(const struct op *op, const struct claim *claim)
{
    const char *who = claim->who.id ? claim->who.name : NOBODY;
    gh_error err;
    struct db *db;
    log_warning("failed login from %s as %s", claim->address, who);
    if (store_write(site_store(op->site), &db, &err) != GH_OK ||
        store_finish(db, record(db, who, "login", claim->address, op->err)) != GH_OK)
        log_error("a failed login is not in the audit trail: %s", err.message);
}

gh_status login_begin(struct op *op, const char *address, struct login *login)
{
    struct claim claim = {address};
    gh_status status = attempt(op, &claim, login);
    if (status == GH_DENIED && !login->needs_code)
        record_failure(op, &claim);
    return status;
}

gh_status login_end(struct op *op, const struct credential *session)
{
    TRY(op_write(op));
    gh_status status = store_credential_remove(op->db, session->id);
    if (status == GH_OK)
        status = record(op->db, session->name, "logout", NULL, NULL);
    return op_finish(op, status);
}

static gh_status issue_first_link(struct db *db, char secret[SECRET_TEXT_SIZE])
{
    int64_t admins;
    TRY(store_admin_count(db, &admins));
    if (admins > 0)
        return GH_OK;
    struct credential link = {.kind = CREDENTIAL_LINK,
                              .expires_at = clock_login_time(store_clock(db)) + SECONDS_PER_DAY};
    TRY(store_links_remove(db, 0));
    return credential_issue(db, &link, NULL, secret);
}

gh_status login_first_admin_link(struct site *site, char secret[SECRET_TEXT_SIZE], gh_error *err)
{
    struct db *db;
    *secret = '\0';
    TRY(store_write(site_store(site), &db, err));
    return store_finish(db, issue_first_link(db, secret));
}
