/* The audit trail: who changed what, and when. Entries are only ever added. */
#ifndef STORE_AUDIT_H
#define STORE_AUDIT_H

#include <jansson.h>

#include "store/store.h"

struct audit_entry {
    const char *who, *action;
    const json_t *request, *before, *after; /* Each may be NULL. No secrets. */
    const gh_error *failure;                /* Why it did not work, or NULL. */
    /* The names read before the change (audit_names.h), or NULL. The rest are added to it. */
    json_t *names;
};

gh_status store_audit_add(struct db *db, const struct audit_entry *entry);

/* Zero or NULL leaves a filter out. */
struct audit_filter {
    int64_t after, from, to;
    const char *who;
    unsigned limit;
    bool with_names;
};

/* Newest first. With `with_names`, each has its "names" too. */
gh_status store_audit_entries(struct db *db, const struct audit_filter *filter, json_t **entries);

#endif
