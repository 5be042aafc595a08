/*
 * Calendar dates and wall-clock times, as devices keep them: with no time zone.
 *
 * Ownership: plain values; text goes into the caller's buffer.
 * Blocking:  nothing here blocks or reads a clock.
 * Threads:   safe from any thread.
 * Errors:    parsing fails with GH_INVALID.
 */
#ifndef GATEHOUSE_DATETIME_H
#define GATEHOUSE_DATETIME_H

#include <gatehouse/error.h>

GH_BEGIN_DECLS

typedef struct gh_date {
    uint16_t year;
    uint8_t month; /* 1-12 */
    uint8_t day;   /* 1-31 */
} gh_date;

/* A device's clock can read month 0 or hour 31. Decoders keep such values: ask gh_*_valid. */
typedef struct gh_datetime {
    gh_date date;
    uint8_t hour, minute, second;
} gh_datetime;

#define GH_DATE_TEXT_SIZE     16 /* "YYYY-MM-DD", with room for any value. */
#define GH_DATETIME_TEXT_SIZE 32 /* "YYYY-MM-DDTHH:MM:SS", likewise. */

/* True for a real day of the years 1 to 9999, and a real time of it. */
GH_API bool gh_date_valid(gh_date date);
GH_API bool gh_datetime_valid(gh_datetime time);

/* Days, or seconds, since 1970-01-01T00:00:00 on the same wall clock; and back. */
GH_API int32_t gh_date_to_days(gh_date date);
GH_API gh_date gh_date_from_days(int32_t days);
GH_API int64_t gh_datetime_to_seconds(gh_datetime time);
GH_API gh_datetime gh_datetime_from_seconds(int64_t seconds);

/* 1 for Monday to 7 for Sunday. */
GH_API unsigned gh_date_weekday(gh_date date);

/* Reads "YYYY-MM-DD"; and "YYYY-MM-DDTHH:MM[:SS]", where a space may stand for the T. */
GH_API gh_status gh_date_parse(const char *text, gh_date *date, gh_error *err);
GH_API gh_status gh_datetime_parse(const char *text, gh_datetime *time, gh_error *err);

/* Both return `text`. */
GH_API const char *gh_date_format(gh_date date, char text[GH_DATE_TEXT_SIZE]);
GH_API const char *gh_datetime_format(gh_datetime time, char text[GH_DATETIME_TEXT_SIZE]);

GH_END_DECLS

#endif
