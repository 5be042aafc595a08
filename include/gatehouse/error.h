/*
 * Errors. A call that can fail returns a gh_status and takes a gh_error as its last argument.
 *
 * Ownership: the caller owns the gh_error. It is written only on failure, and may be NULL.
 * Blocking:  nothing here blocks.
 * Threads:   safe from any thread, on different gh_errors.
 * Errors:    the library never prints, exits or leaves the cause in errno.
 */
#ifndef GATEHOUSE_ERROR_H
#define GATEHOUSE_ERROR_H

#include <gatehouse/api.h>

GH_BEGIN_DECLS

#ifdef __clang__
#define GH_MUST_CHECK __attribute__((warn_unused_result))
#else
#define GH_MUST_CHECK
#endif

typedef enum GH_MUST_CHECK gh_status {
    GH_OK = 0,
    GH_INVALID,     /* Bad input. Nothing was sent or changed. */
    GH_NOT_FOUND,   /* No such record, card, port or name. */
    GH_CONFLICT,    /* The request clashes with the state of things. */
    GH_LIMIT,       /* A stated limit would be passed. */
    GH_UNSUPPORTED, /* This device or card cannot do that. */
    GH_REFUSED,     /* The device answered that it failed. */
    GH_TIMEOUT,     /* No usable answer in time. */
    GH_UNSURE,      /* No answer to a command that is unsafe to repeat: it may have run. */
    GH_PROTOCOL,    /* Bytes that break the protocol. */
    GH_LINK,        /* The link could not be opened, or broke. */
    GH_BUSY,        /* In use by somebody else, or too many requests. */
    GH_DENIED,      /* Not permitted. */
    GH_STORAGE,     /* A file or database could not be read or written. */
    GH_NO_MEMORY,
    GH_SYSTEM, /* Any other failure of the operating system. */
} gh_status;

typedef struct gh_error {
    gh_status status;
    char field[64];    /* The input at fault, or empty. */
    char message[512]; /* One line of UTF-8: what failed, where, and what to try. */
} gh_error;

/* A stable lower-case name, such as "not_found". Static storage. */
GH_API const char *gh_status_name(gh_status status);

/* Fills in *err. `field` may be NULL. For callbacks that must report failure to the library. */
GH_API GH_PRINTF(4, 5) void gh_error_set(gh_error *err, gh_status status, const char *field,
                                         const char *format, ...);

/* Puts "CONTEXT: " before the message of *err. */
GH_API GH_PRINTF(2, 3) void gh_error_prefix(gh_error *err, const char *format, ...);

GH_END_DECLS

#endif
