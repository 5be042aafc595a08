/* The roster: the site's people and cards as one table. docs/roster.md describes the file. */
#ifndef SITE_ROSTER_ROSTER_H
#define SITE_ROSTER_ROSTER_H

#include "site/op.h"

/* OP_FREE, with the file as its upload. */
gh_status roster_import(struct op *op);
/* OP_READ. */
gh_status roster_export(struct op *op);

#endif
