/* The site's cards as the rows of a roster. Visitors' passes are no part of one. */
#ifndef STORE_ACCESS_ROSTER_H
#define STORE_ACCESS_ROSTER_H

#include "store/access/people.h"

/* A card's holder; and another card with the same low 24 bits. Each is 0 if there is none. */
gh_status store_roster_find_card(struct db *db, uint32_t number, int64_t *holder_id,
                                 uint32_t *twin);
/* Finds the person with that ID, or 0. A removed person no longer has an ID. */
gh_status store_roster_find_person(struct db *db, const char *key, int64_t *id);

/* Whether the person has a card that is not blocked. */
gh_status store_roster_has_working_card(struct db *db, int64_t person_id, bool *has);

/* Lists card numbers in rising order, leaving out the cards of people who have left. */
gh_status store_roster_card_numbers(struct db *db, struct id_list *numbers);

gh_status store_roster_has_phones(struct db *db, bool *has_phones);

/* {"name","id","department","phone","from","to","blocked","groups","doors"}, in which groups are
 * joined with "; " and doors map to schedules. NULL if the site has no such card. */
gh_status store_roster_describe(struct db *db, uint32_t number, json_t **row);

/* Adds the doors of a card that has just been added, and so is already noted as changed. */
struct door_grant;
gh_status store_roster_add_door(struct db *db, uint32_t number, const struct door_grant *grant);

#endif
