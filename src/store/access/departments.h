/* The groups that a department gives to its people. End a change with access_apply(). */
#ifndef STORE_ACCESS_DEPARTMENTS_H
#define STORE_ACCESS_DEPARTMENTS_H

#include "store/access/people.h"

gh_status store_department_set_groups(struct db *db, int64_t id, const struct id_list *groups);
/* Deletes a department. Its people stay, but lose the groups that it gave them. */
gh_status store_department_delete(struct db *db, int64_t id);

#endif
