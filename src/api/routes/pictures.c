#include "api/route.h"
#include "site/pictures/picture_ops.h"

static const struct route routes[] = {
    {"GET", "/pictures/{picture}", FOR_EVERY_ROLE, picture_op_show,
     "Fetch a person's photo or a car's picture. One that has expired is not found.",
     FIELDS({"picture", FIELD_TEXT, "The picture's id."}), .download = "image/*",
     .command = "pictures get", .example = "car-20270104T093015-5be1d2460c88.jpg --output car.jpg"},
    {0},
};

const struct route_group picture_routes = {
    "pictures", HEADINGS({"pictures", "People's photos and cars' pictures."}), routes};
