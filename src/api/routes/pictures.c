/* The routes for pictures. */
#include "api/answers/pictures.h"
#include "api/answers/access.h"
#include "api/route.h"
#include "site/access/erase_ops.h"
#include "site/access/ops.h"
#include "site/access/photo_ops.h"
#include "site/pictures/picture_ops.h"
#include "site/pictures/pictures.h"

/* clang-format off */
#define PERSON_FIELD {"person", FIELD_INT, "The person's id.", .min = 1, .max = INT64_MAX}
/* clang-format on */

enum {
    MOST_MEGABYTES = 100 * 1000 * 1000
};

static const struct route routes[] = {
    {"GET", "/pictures/{picture}", FOR_EVERY_ROLE, picture_op_show,
     "Fetch a person's photo or a car's picture. One that has expired is not found.",
     FIELDS({"picture", FIELD_TEXT, "The picture's id."}), .download = "image/*",
     .command = "pictures get", .example = "car-20270104T093015-5be1d2460c88.jpg --output car.jpg"},
    {"GET", "/picture-limits", FOR_EVERY_ROLE, picture_op_show_limits,
     "Show how long cars' pictures are kept, and how much space they may take.",
     .answer = &picture_limits_answer, .command = "pictures show", .example = ""},
    {"PATCH", "/picture-limits", FOR_ADMINS, picture_op_change_limits,
     "Change those limits. Pictures beyond them are deleted, oldest first.",
     FIELDS({"days", FIELD_INT, "How long a car's picture is kept; 0 for any time.", .max = 36500},
            {"space_mb", FIELD_INT, "The megabytes that cars' pictures may take in all.", .min = 1,
             .max = MOST_MEGABYTES},
            {"keep_free_mb", FIELD_INT, "The megabytes of the disk that no picture may use.",
             .min = 100, .max = MOST_MEGABYTES}),
     .snapshot = picture_op_show_limits, .answer = &picture_limits_answer,
     .command = "pictures change", .example = "--days 30 --space-mb 20000"},

    {"POST", "/people/{person}/photo", FOR_MANAGERS, photo_op_set,
     "Give a person a photo, in place of any other: a JPEG or PNG of up to 1 MiB.",
     FIELDS(PERSON_FIELD), .snapshot = people_show, .upload_limit = PICTURE_LARGEST_PHOTO,
     .answer = &person_answer, .command = "people set-photo", .example = "7 photo.jpg"},
    {"DELETE", "/people/{person}/photo", FOR_MANAGERS, photo_op_remove, "Delete a person's photo.",
     FIELDS(PERSON_FIELD), .snapshot = people_show, .answer = &person_answer,
     .command = "people remove-photo", .example = "7"},
    {"POST", "/people/{person}/erase", FOR_ADMINS, erase_op_person,
     "Take a person's name, photo and contact details out of every record, for good.",
     FIELDS(PERSON_FIELD), .mode = OP_FREE, .answer = &erasure_answer, .command = "people erase",
     .example = "7", .confirm = "Erase the person from every record? It cannot be undone."},
    {0},
};

const struct route_group picture_routes = {
    "pictures", HEADINGS({"pictures", "Fetch pictures, and limit those of cars."}), routes};
