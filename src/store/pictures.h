/* Whose photo is which, and how long cars' pictures are kept. The files are site/pictures/'s. */
#ifndef STORE_PICTURES_H
#define STORE_PICTURES_H

#include "store/store.h"

struct picture_limits {
    int64_t days;         /* After which a car's picture is deleted; 0 for never. */
    int64_t space_mb;     /* What cars' pictures may take in all, before the oldest go. */
    int64_t keep_free_mb; /* Of the disk, which no picture may use. */
};

gh_status store_picture_limits_get(struct db *db, struct picture_limits *limits);
gh_status store_picture_limits_set(struct db *db, const struct picture_limits *limits);

/* Empty for somebody who has none. */
gh_status store_photo_get(struct db *db, int64_t person_id, char *picture, size_t size);
/* NULL takes it away. The photo that they had becomes a dropped one. */
gh_status store_photo_set(struct db *db, int64_t person_id, const char *picture);
gh_status store_photo_is_in_use(struct db *db, const char *picture, bool *in_use);

/* Some photo that is nobody's any more, or empty. Forget it once its file has gone. */
gh_status store_photo_find_dropped(struct db *db, char *picture, size_t size);
gh_status store_photo_forget(struct db *db, const char *picture);

#endif
