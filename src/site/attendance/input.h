/* Input that this folder's operations share. */
#ifndef SITE_ATTENDANCE_INPUT_H
#define SITE_ATTENDANCE_INPUT_H

#include "site/op.h"
#include "store/attendance/passages.h"

/* From "person", "department" and "after". GH_NOT_FOUND if one of the first two does not exist. */
gh_status attendance_read_filter(struct op *op, struct people_filter *filter);
/* As attendance_read_filter, but the department may be one that has been removed. */
gh_status attendance_read_past_filter(struct op *op, struct people_filter *filter);

/* As access_take_day_span, but refuses a span that ends before it begins. */
gh_status attendance_read_span(struct op *op, int32_t *first_day, int32_t *last_day);

/* The days of "month", or of this month if that is not given. */
gh_status attendance_read_month(struct op *op, int32_t *first_day, int32_t *last_day);

int32_t attendance_month_start(int32_t day);
int32_t attendance_month_end(int32_t day);
/* Such as 2027-01. Returns `text`. */
const char *attendance_month_name(int32_t day, char text[GH_DATE_TEXT_SIZE]);

#endif
