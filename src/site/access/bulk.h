/* One change to many people. */
#ifndef SITE_ACCESS_BULK_H
#define SITE_ACCESS_BULK_H

#include "site/op.h"
#include "store/access/people.h"

/* OP_FREE. Changes the people that the request chooses by id, by staff ID or by a search. */
operation bulk_change_people;

/* Makes the request's changes to these people, in the open write transaction, and answers. */
gh_status bulk_change(struct op *op, struct id_list *people);

/* Refuses an array of unknown staff IDs. The message names the first, and the details list all. */
gh_status bulk_refuse_unknown(struct op *op, const char *field, json_t *unknown);

#endif
