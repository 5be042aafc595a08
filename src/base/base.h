/* The few macros that all of the source shares. */
#ifndef BASE_BASE_H
#define BASE_BASE_H

#include <gatehouse/error.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b)       ((a) < (b) ? (a) : (b))
#define MAX(a, b)       ((a) > (b) ? (a) : (b))
#define COMPARE(a, b)   (((a) > (b)) - ((a) < (b))) /* For qsort. */

/*
 * `return FAIL(err, GH_INVALID, "door %u does not exist", door);`
 *
 * These are macros so that the static analyser sees which status comes back. Give each message as
 * one whole literal: it is the key of its translation.
 */
#define FAIL(err, status, ...) (gh_error_set(err, status, NULL, __VA_ARGS__), (gh_status)(status))
#define FAIL_FIELD(err, status, field, ...)                                                        \
    (gh_error_set(err, status, field, __VA_ARGS__), (gh_status)(status))
/* "CONTEXT: CAUSE", where the cause is another error, or `err` itself. */
#define FAIL_BECAUSE(err, status, cause, ...)                                                      \
    (error_take_cause(err, status, cause), gh_error_prefix(err, __VA_ARGS__), (gh_status)(status))
#define FAIL_MEMORY(err) FAIL(err, GH_NO_MEMORY, "out of memory")

void error_take_cause(gh_error *err, gh_status status, const gh_error *cause);

/* Marks a user-facing literal that does not pass through FAIL, for the translation catalogue. */
#define TEXT(literal) literal

/* Returns a failure to the caller. Only for a function that holds nothing that it must release. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        gh_status tried_ = (call);                                                                 \
        if (tried_ != GH_OK)                                                                       \
            return tried_;                                                                         \
    } while (0)

enum {
    MS_PER_SECOND = 1000,
    SECONDS_PER_MINUTE = 60,
    SECONDS_PER_HOUR = 3600,
    SECONDS_PER_DAY = 86400,
    MINUTES_PER_DAY = 1440,
    DAYS_PER_WEEK = 7,
};

#endif
