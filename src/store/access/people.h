/*
 * People and departments. A person has a name, a department and access groups; the PIN, the
 * validity and any doors of its own belong to each card (store/access/cards.h).
 *
 * An operation that changes groups or cards ends with access_apply() (site/access/apply.h).
 */
#ifndef STORE_ACCESS_PEOPLE_H
#define STORE_ACCESS_PEOPLE_H

#include <jansson.h>

#include "rules/card.h"
#include "store/store.h"
#include "util/array.h"

/* In bytes, with the terminator: 64, 100, 200 and 64 characters. */
enum {
    PERSON_KEY_SIZE = 257,
    PERSON_NAME_SIZE = 401,
    PERSON_NOTE_SIZE = 801,
    PERSON_PHONE_SIZE = 257,
};

struct person {
    int64_t id;
    char key[PERSON_KEY_SIZE]; /* The roster's ID, or empty. */
    char name[PERSON_NAME_SIZE];
    int64_t department_id; /* Or 0. */
    bool visitor;
    char note[PERSON_NOTE_SIZE];
    char phone[PERSON_PHONE_SIZE];
};

struct id_list {
    ARRAY_OF(int64_t);
};

/* GH_NOT_FOUND when there is no such person. */
gh_status store_person_get(struct db *db, int64_t id, struct person *person);

/* Adds the person when `id` is 0, and sets it. GH_CONFLICT if somebody else has the key. */
gh_status store_person_save(struct db *db, struct person *person);

/* The one place where a person's department is written. 0 is none. */
gh_status store_person_set_department(struct db *db, int64_t id, int64_t department_id);
/* Gives the person the groups that their department carries now, and takes away those it does not.
 */
gh_status store_person_follow_department(struct db *db, int64_t id);
/* Notes each of the person's cards for access_apply(). */
gh_status store_person_cards_changed(struct db *db, int64_t id);

/* Removes their cards, and makes them a leaver at once. */
gh_status store_person_remove(struct db *db, int64_t id, int32_t today);

/* Finds the person who has that ID now, or else who had it last; or 0. */
gh_status store_person_find_any(struct db *db, const char *key, int64_t *id);
/* Somebody who was removed and had that ID and name; or 0. An empty name fits any. */
gh_status store_person_find_removed(struct db *db, const char *key, const char *name, int64_t *id);

/* The ids of the person's own groups. The getter replaces the list, in rising order. */
gh_status store_person_get_groups(struct db *db, int64_t id, struct id_list *groups);
gh_status store_person_set_groups(struct db *db, int64_t id, const struct id_list *groups);
/*
 * These functions set their flags but never clear them. `kept` means that the person's department
 * still gives the group.
 */
gh_status store_person_join_group(struct db *db, int64_t id, int64_t group_id, bool *changed);
gh_status store_person_leave_group(struct db *db, int64_t id, int64_t group_id, bool *changed,
                                   bool *kept);

/* The terms that the person's next card will get, if there is no other to copy them from. */
gh_status store_person_get_terms(struct db *db, int64_t id, struct card_terms *terms);
gh_status store_person_set_terms(struct db *db, int64_t id, const struct card_terms *terms);

/* {"id","key","name","department","visitor","note","groups","department_groups"} */
gh_status store_person_describe(struct db *db, int64_t id, json_t **person);

gh_status store_department_find(struct db *db, const char *name, int64_t *id);
/* Finds the department of that name in any letter case, or creates it. An empty name gives 0. */
gh_status store_department_ensure(struct db *db, const char *name, int64_t *id);

#endif
