/* The fields that the car park's route tables share. */
#ifndef API_ROUTES_PARKING_FIELDS_H
#define API_ROUTES_PARKING_FIELDS_H

#include "api/route.h"
#include "site/parking/ops.h"

/* clang-format off */
#define MONEY(name, help, ...) {name, FIELD_INT, help, .max = 100000000, __VA_ARGS__}
#define ID(name, help)   {name, FIELD_INT, help, .min = 1, .max = INT64_MAX}
#define STAY_FIELD       ID("stay", "The stay's id.")
#define LANE_FIELD       {"lane", FIELD_NAME, "The lane's name."}
#define ONLY_LOT_FIELD   {"lot", FIELD_NAME, "Only this lot's."}
#define ONLY_PLATE_FIELD {"plate", FIELD_TEXT, "Only plates that contain this.", .max = 32}
#define PLATE_FIELD      {"plate", FIELD_TEXT, "The car's plate.", .nullable = true, .max = 32}
#define REASON_FIELD     {"reason", FIELD_TEXT, "Why, for the record.", .required = true, .max = 500}
#define KEY_FIELD                                                                                  \
    {"key", FIELD_TEXT, "Your own name for this request: sent again, it changes nothing. Without " \
     "one, the same request within a minute is taken for a repeat.", .min = 1, .max = 100}
#define TENDER_FIELDS                                                                              \
    {"method", FIELD_CHOICE, "How it is paid; cash unless given. qr_code is WeChat or Alipay, to " \
     "the site's own printed code.", .choices = CHOICES("cash", "qr_code", "wallet", "outside")},  \
    {"reference", FIELD_TEXT, "An outside payment's own number. Each counts once.", .min = 1,      \
     .max = 100},                                                                                  \
    MONEY("received", "The cash that was handed over, for the receipt to show the change.",        \
          .min = 1), KEY_FIELD
/* clang-format on */

#endif
