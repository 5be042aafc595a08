/* Pictures on their way into a backup and out of it. `folder` is a data folder. */
#ifndef SITE_BACKUP_BACKUP_PICTURES_H
#define SITE_BACKUP_BACKUP_PICTURES_H

#include <gatehouse/error.h>

/* The bytes that packing would add. */
gh_status backup_measure_pictures(const char *folder, bool with_cars, int64_t *bytes,
                                  gh_error *err);
/* With no pictures, the copy stays a bare database. */
gh_status backup_pack_pictures(const char *folder, bool with_cars, const char *copy, gh_error *err);
gh_status backup_unpack_pictures(const char *copy, const char *folder, gh_error *err);

/* A database that a restore replaces keeps its photos beside it, in DATABASE-photos. */
gh_status backup_set_photos_aside(const char *folder, const char *database, gh_error *err);
gh_status backup_take_back_photos(const char *database, const char *folder, gh_error *err);

#endif
