/*
 * People's photos and cars' pictures: JPEG or PNG files under DIR/pictures, outside the database.
 * Another table keeps a picture's id, and GET /pictures/ID serves it. A car's picture expires by
 * itself, so its id may name nothing. Safe from any thread, with or without a transaction.
 */
#ifndef SITE_PICTURES_PICTURES_H
#define SITE_PICTURES_PICTURES_H

#include "site/site.h"

enum {
    PICTURE_ID_SIZE = 40,
    PICTURE_LARGEST_CAR = 4 * 1024 * 1024,
    PICTURE_LARGEST_PHOTO = 1024 * 1024,
};

/*
 * Quick: it neither waits for the disk nor uses the database. Returns whether the picture was kept;
 * if not, `id` is empty and the car carries on without one. What is no picture, or too large, is
 * dropped. So is everything while the disk is short of room, which the store reports itself.
 */
bool picture_save_car(struct site *site, const uint8_t *bytes, size_t size,
                      char id[PICTURE_ID_SIZE]);

/* It is on the disk when this returns, and stays until it is removed. */
gh_status picture_save_photo(struct site *site, const uint8_t *bytes, size_t size,
                             char id[PICTURE_ID_SIZE], gh_error *err);

/* GH_NOT_FOUND for one that has expired or never was. The caller closes `fd`. */
gh_status picture_open(const struct site *site, const char *id, int *fd, const char **media_type,
                       gh_error *err);

/* An id that is empty, or names nothing, is no failure. */
gh_status picture_remove(const struct site *site, const char *id, gh_error *err);

#endif
