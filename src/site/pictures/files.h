/*
 * Where pictures lie in a data folder. An id is its file's name, and cars' ids sort by age:
 *
 *     pictures/people/photo-3f9c0a7be1d2460c88a1b5e7.jpg
 *     pictures/cars/20270104T09/car-20270104T093015-5be1d2460c88.jpg      (UTC)
 */
#ifndef SITE_PICTURES_FILES_H
#define SITE_PICTURES_FILES_H

#include <limits.h>

#include "site/pictures/pictures.h"
#include "util/array.h"

#define PICTURE_PHOTOS_FOLDER "pictures/people"
#define PICTURE_CARS_FOLDER   "pictures/cars"

enum picture_kind {
    PICTURE_NO_KIND,
    PICTURE_PHOTO,
    PICTURE_CAR,
};

struct picture_format {
    const char *media_type, *extension;
};

/* By content. NULL for what is neither JPEG nor PNG. */
const struct picture_format *picture_format_of(const uint8_t *bytes, size_t size);

/* Whether it has the mark that ends its format, which a file that was cut short lacks. */
bool picture_is_whole(const struct picture_format *format, const uint8_t *bytes, size_t size);

void picture_new_photo_id(const struct picture_format *format, char id[PICTURE_ID_SIZE]);
void picture_new_car_id(const struct picture_format *format, int64_t time,
                        char id[PICTURE_ID_SIZE]);
/* How the ids of that instant begin. Every earlier car's id sorts before it. */
void picture_car_id_start(int64_t time, char id[PICTURE_ID_SIZE]);
/* Returns PICTURE_NO_KIND for any text that is not a well-formed id. */
enum picture_kind picture_kind_of(const char *id);

/* Returns false for anything but an id, so that no text can lead out of the folder. */
bool picture_path(const char *folder, const char *id, char path[PATH_MAX]);

/* Makes the file, and its folders. Returns 0, or an errno and leaves no file. */
int picture_write(const char *folder, const char *id, const uint8_t *bytes, size_t size,
                  bool durably);

struct picture_name {
    char text[PICTURE_ID_SIZE];
};

struct picture_names {
    ARRAY_OF(struct picture_name);
};

/* Each empties the list and fills it in rising order. A folder that is not there holds nothing. */
gh_status picture_list_photos(const char *folder, struct picture_names *ids, gh_error *err);
gh_status picture_list_hours(const char *folder, struct picture_names *hours, gh_error *err);
gh_status picture_list_cars(const char *folder, const char *hour, struct picture_names *ids,
                            gh_error *err);

#endif
