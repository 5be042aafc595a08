/* The roster: the site's people and cards as one table. docs/roster.md describes the file. */
#ifndef SITE_ROSTER_OPS_H
#define SITE_ROSTER_OPS_H

#include "site/op.h"

/* OP_FREE, with the file as its upload. */
gh_status roster_import(struct op *op);
/* OP_READ. */
gh_status roster_export(struct op *op);
gh_status roster_template(struct op *op);

/* OP_FREE, with a list of staff IDs as the upload. */
gh_status roster_find_listed(struct op *op);
gh_status roster_change_listed(struct op *op);

/* What the site remembers of users' columns. */
gh_status roster_list_choices(struct op *op);
gh_status roster_forget_choices(struct op *op);

#endif
