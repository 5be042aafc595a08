/* The parts of a site that its doors are in. An area exists for as long as it has a door. */
#ifndef STORE_DOOR_AREAS_H
#define STORE_DOOR_AREAS_H

#include <jansson.h>

#include "store/store.h"

/* NULL means no area. An area that exists in another letter case keeps its spelling. */
gh_status store_door_set_area(struct db *db, int64_t door_id, const char *area);
/* GH_NOT_FOUND if there is none. */
gh_status store_area_check(struct db *db, const char *area);
/* GH_CONFLICT if another area has the name. */
gh_status store_area_rename(struct db *db, const char *area, const char *name);
/* [{"name","doors"}]: one area, or all for NULL. */
gh_status store_areas(struct db *db, const char *area, json_t **areas);

#endif
