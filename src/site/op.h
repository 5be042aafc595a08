/*
 * An operation is something that a user asks of the site: JSON in, JSON out. The route table says
 * which input it takes; by the time it runs, that input has been checked.
 */
#ifndef SITE_OP_H
#define SITE_OP_H

#include <jansson.h>

#include "site/site.h"

enum role {
    ROLE_ADMIN = 1 << 0,
    ROLE_MANAGER = 1 << 1,
    ROLE_GUARD = 1 << 2,
    ROLE_CASHIER = 1 << 3,
    ROLE_VIEWER = 1 << 4,
};

struct actor {
    int64_t id; /* The operator's id. It is 0 on the Unix socket, and before login. */
    char name[257];
    enum role role;
};

/* An answer that is not JSON. */
struct op_file {
    const char *type; /* A media type. NULL when there is no file. */
    char name[128];   /* The name to save the file as; empty to show it inline. */
    int fd;           /* Whoever ran the operation reads this from its start, and closes it. */
};

struct op_plan;

struct op {
    struct site *site;
    const struct actor *actor;
    json_t *in;            /* Path, query and body fields as one object. Borrowed. */
    const uint8_t *upload; /* The body, for a route that takes a file. */
    size_t upload_size;
    gh_error *err;

    struct db *db; /* The transaction, while there is one. */
    int64_t now;   /* The instant at which the operation began. */

    /*
     * The latest time, on the steady clock, at which the operation may begin to change anything; 0
     * for no limit. op_write and fleet_order enforce it and then clear it, so that work that has
     * begun is finished.
     */
    int64_t deadline_ms;

    /*
     * For an edit: the members as the edit's author last read them, or NULL. Borrowed. op_write
     * compares them with the plan's snapshot, and then clears this pointer.
     */
    json_t *seen;
    const struct op_plan *plan; /* Set while op_run runs. */

    json_t *out;     /* The answer. NULL stands for {}. */
    json_t *details; /* An object whose members are added to an error, such as faulty rows. */
    struct op_file file;
    bool unaudited; /* Set by an operation that changed nothing after all, such as a dry run. */
};

typedef gh_status operation(struct op *op);

enum op_mode {
    OP_READ = 1, /* In one read transaction. */
    OP_WRITE,    /* In one write transaction, with its audit entry: all or nothing. */
    /* With no transaction: it waits for a device, or prepares something big first, and makes its
     * own with op_read and op_write. It is audited afterwards, even if it fails. */
    OP_FREE,
};

struct op_plan {
    operation *run;
    enum op_mode mode;
    /* For the audit trail. With no action, nothing is recorded. */
    const char *action;
    const json_t *request; /* The input without its secrets. */
    /* Reads what `run` changes, from the same input, for "before" and "after". Without one, the
     * answer is the "after". Neither may hold a secret: for an answer that does, set one. */
    operation *snapshot;
};

/*
 * Runs an operation. Set the op's first six members before, and always release the op afterwards.
 */
gh_status op_run(struct op *op, const struct op_plan *plan);
void op_release(struct op *op);

/* GH_TIMEOUT, with "late" among the error's details, once the deadline has passed. */
gh_status op_check_deadline(struct op *op);

/* For OP_FREE: begin a transaction in op->db, and end it as store_finish does. */
gh_status op_read(struct op *op);
gh_status op_write(struct op *op);
gh_status op_finish(struct op *op, gh_status status);

/* These read the input. A member that is absent or null reads as NULL, false or the fallback. */
bool op_has(const struct op *op, const char *name); /* True for null too: "clear this". */
json_t *op_value(const struct op *op, const char *name);
const char *op_text(const struct op *op, const char *name);
int64_t op_int(const struct op *op, const char *name, int64_t fallback);
bool op_bool(const struct op *op, const char *name);
/* These are for edits: each leaves its result unchanged unless the input has a value. */
void op_take_text(const struct op *op, const char *name, char *text, size_t size);
void op_take_bool(const struct op *op, const char *name, bool *flag);

/* The site's day at op->now, counted from 1970. It stands still while the clock is in doubt. */
int32_t op_today(const struct op *op);

/* These set the answer. Each takes ownership of its JSON, and reports NULL as out of memory. */
gh_status op_reply(struct op *op, json_t *answer);
gh_status op_reply_list(struct op *op, json_t *items);
gh_status op_reply_first(struct op *op, json_t *items); /* The first item alone. */
/*
 * These add a member, all of an object's members, or a list item to the answer. They treat their
 * JSON as op_reply does.
 */
gh_status op_add_member(struct op *op, const char *name, json_t *value);
gh_status op_add_members(struct op *op, json_t *object);
gh_status op_add_item(struct op *op, json_t *item);

/*
 * A paged route has PAGE_FIELDS, and its query fetches op_page_size() items past `after`. That is
 * one more than the limit. If the extra item comes, it is dropped, and the last item's `key`
 * becomes "next".
 */
unsigned op_page_size(const struct op *op);
gh_status op_reply_page(struct op *op, json_t *items, const char *key);

/* Makes op->file a new, nameless file in the data folder, for the operation to write to. */
gh_status op_reply_file(struct op *op, const char *type, const char *name);

#endif
