/*
 * Stores whose photo is which, and how long cars' pictures are kept. site/pictures/ has the files.
 */
#ifndef STORE_PICTURES_H
#define STORE_PICTURES_H

#include "store/store.h"

struct picture_limits {
    int64_t days;         /* A car's picture is deleted after this many days; 0 for never. */
    int64_t space_mb;     /* Past this total, the oldest pictures of cars are deleted. */
    int64_t keep_free_mb; /* Disk space that pictures must leave free. */
};

gh_status store_picture_limits_get(struct db *db, struct picture_limits *limits);
gh_status store_picture_limits_set(struct db *db, const struct picture_limits *limits);

/* Empty for somebody who has none. */
gh_status store_photo_get(struct db *db, int64_t person_id, char *picture, size_t size);
/* Sets the person's photo, or removes it for NULL. The previous photo is marked as dropped. */
gh_status store_photo_set(struct db *db, int64_t person_id, const char *picture);
gh_status store_photo_is_in_use(struct db *db, const char *picture, bool *in_use);

/* Finds a photo that nobody has any more, or gives "". Forget it once its file has been deleted. */
gh_status store_photo_find_dropped(struct db *db, char *picture, size_t size);
gh_status store_photo_forget(struct db *db, const char *picture);

#endif
