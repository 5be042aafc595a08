/* The values that several of the access operations take and give. */
#ifndef SITE_ACCESS_FIELDS_H
#define SITE_ACCESS_FIELDS_H

#include "rules/schedule.h"
#include "site/op.h"
#include "store/access/cards.h"
#include "store/access/directory.h"

/* Indexed by a period's day number minus one: "mon" to "sun", then "holiday". Ends with NULL. */
extern const char *const day_names[];
unsigned day_named(const char *name);
/* These convert between a set of DAY_BITs and a list of day names. */
json_t *days_to_json(unsigned days);
uint8_t days_from_json(const json_t *names);

gh_status access_read_card_number(struct op *op, const char *field, uint32_t *number);
/* The site's card that the field "card" names. */
gh_status access_read_card(struct op *op, struct card *card);

/* A date that the route has checked, as a day; `fallback` if it is absent or null. */
int32_t day_from_json(const json_t *date, int32_t fallback);
/* Takes "from" and "to" where they are given; null is no bound. */
void access_take_day_span(const struct op *op, int32_t *first_day, int32_t *last_day);
json_t *day_to_json(int32_t day); /* Null for no bound. */

/*
 * These functions leave alone whatever the request does not mention. Terms are the PIN and the
 * validity.
 */
bool access_has_terms(const struct op *op);
gh_status access_read_terms(struct op *op, struct card_terms *terms);
gh_status access_read_person(struct op *op, struct person *person);
/* After a change of department: attendance follows it from "holds_from", if that is given. */
gh_status access_save_department_start(struct op *op, int64_t person_id);
gh_status access_save_groups(struct op *op, int64_t person_id);
/*
 * Saves the terms to each of the person's cards, or for their next card if they have none.
 * `changed` is set but never cleared.
 */
gh_status access_save_person_terms(struct op *op, int64_t person_id, bool *changed);
gh_status access_save_card_doors(struct op *op, uint32_t number);

/* Appends the ids of the groups that a field lists. */
gh_status access_read_groups(struct op *op, const char *field, struct id_list *groups);

/*
 * These read one object's "door" and "schedule", and the request's list of such objects, "doors".
 */
gh_status access_read_grant(struct op *op, const json_t *object, struct door_grant *grant);
gh_status access_read_grants(struct op *op, struct door_grants *grants);

/*
 * Finds the thing that `field` names. After a renaming, the audit trail finds it by "name" instead.
 */
typedef gh_status name_finder(struct db *db, const char *name, int64_t *id);
gh_status access_find_to_show(struct op *op, name_finder *find, const char *field, int64_t *id);

/* By enum directory_status. Ends with NULL. */
extern const char *const directory_status_names[];
gh_status access_read_directory_filter(struct op *op, struct directory_filter *filter);

#endif
