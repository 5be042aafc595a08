/*
 * What every public header of libgatehouse shares.
 *
 * Ownership: the version's text has static storage.
 * Blocking:  nothing here blocks.
 * Threads:   safe from any thread.
 * Errors:    nothing here fails.
 */
#ifndef GATEHOUSE_API_H
#define GATEHOUSE_API_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define GH_API                  __attribute__((visibility("default")))
#define GH_PRINTF(format_, at_) __attribute__((format(printf, format_, at_)))

/* clang-format off */
#ifdef __cplusplus
#define GH_BEGIN_DECLS extern "C" {
#define GH_END_DECLS   }
#else
#define GH_BEGIN_DECLS
#define GH_END_DECLS
#endif
/* clang-format on */

GH_BEGIN_DECLS

/* The library's version, such as "0.1.0". */
GH_API const char *gh_version(void);

GH_END_DECLS

#endif
