/* Deletes cars' pictures, oldest first, for their age and for the space that they take. */
#ifndef SITE_PICTURES_EXPIRY_H
#define SITE_PICTURES_EXPIRY_H

#include <time.h>

#include "site/pictures/files.h"

struct picture_hour {
    struct picture_name name;
    struct timespec changed; /* Of its folder, when `bytes` was counted. */
    int64_t bytes;
};

/* What each hour's folder holds, so that only those that have changed need be read again. */
struct picture_census {
    ARRAY_OF(struct picture_hour);
};

/*
 * Deletes those from before the instant `before` (0: none), and any more that it takes to come down
 * to `most_bytes`. It does one hour's folder at most, and says whether there is more to do.
 */
gh_status picture_expire(const char *folder, struct picture_census *census, int64_t before,
                         int64_t most_bytes, bool *more, gh_error *err);

#endif
