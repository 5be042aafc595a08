/* Input that this folder's operations share. */
#ifndef SITE_ATTENDANCE_INPUT_H
#define SITE_ATTENDANCE_INPUT_H

#include "site/op.h"
#include "store/attendance/passages.h"

/* From "person", "department" and "after". GH_NOT_FOUND if one of the first two does not exist. */
gh_status read_people_filter(struct op *op, struct people_filter *filter);

/* As take_day_span, but refuses a span that ends before it begins. */
gh_status read_day_span(struct op *op, int32_t *first_day, int32_t *last_day);

#endif
