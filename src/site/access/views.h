/*
 * People and cards as the API gives them. A view says whether there is a PIN, but never shows it.
 */
#ifndef SITE_ACCESS_VIEWS_H
#define SITE_ACCESS_VIEWS_H

#include "site/op.h"
#include "store/access/directory.h"

/* The caller owns each view. */
gh_status card_view(struct op *op, int64_t number, json_t **view);
gh_status person_view(struct op *op, int64_t id, json_t **view);

typedef gh_status viewer(struct op *op, int64_t id, json_t **view);
gh_status access_reply_view(struct op *op, viewer *view, int64_t id);

/* Each answers with a page of what the request's filters find, and with the total. */
gh_status access_reply_people_search(struct op *op);
gh_status access_reply_card_search(struct op *op, bool visitors_only);

#endif
