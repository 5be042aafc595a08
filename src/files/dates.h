/* The ways in which people and spreadsheets write a date. */
#ifndef FILES_DATES_H
#define FILES_DATES_H

#include <gatehouse/datetime.h>

/* The orders in which three numbers may stand, as a set. */
enum {
    DATE_DMY = 1 << 0,
    DATE_MDY = 1 << 1,
    DATE_YMD = 1 << 2,
    DATE_ANY_ORDER = DATE_DMY | DATE_MDY | DATE_YMD,
};

/* "dmy", "mdy" or "ymd". Anything else, NULL too, is any order. */
unsigned date_order_named(const char *name);

/*
 * What a cell says about the order of its file's dates: 25/12/2027 is DATE_DMY alone. Text that
 * says nothing, such as 2027-12-25 or no date at all, is DATE_ANY_ORDER.
 */
unsigned date_orders_fitting(const char *text);

/*
 * Reads a date and any time of day after it. When `orders` leaves more than one reading, it fails
 * with the field "date_order". A year of two digits is in this century.
 */
gh_status date_read(const char *text, unsigned orders, gh_datetime *time, gh_error *err);

/* From a spreadsheet's count of days since 1899-12-30. False if that is no date. */
bool date_from_serial(double serial, gh_datetime *time);

#endif
