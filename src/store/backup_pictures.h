/* A backup carries pictures in one more table, which a site's own database never has. */
#ifndef STORE_BACKUP_PICTURES_H
#define STORE_BACKUP_PICTURES_H

#include "store/store.h"

/* Opens a copy that nobody else is using. Discard the copy after a failure. */
gh_status store_packing_begin(const char *path, struct db **db, gh_error *err);
gh_status store_packing_add(struct db *db, const char *id, const void *bytes, size_t size);
gh_status store_packing_finish(struct db *db, gh_status status);

/* Passes each picture in the copy to the callback, and then removes the pictures from the copy. */
typedef gh_status store_picture_taker(void *context, const char *id, const uint8_t *bytes,
                                      size_t size, gh_error *err);
gh_status store_unpack_pictures(const char *path, store_picture_taker *take, void *context,
                                gh_error *err);

#endif
