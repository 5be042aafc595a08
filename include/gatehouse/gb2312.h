/*
 * GB2312, the text encoding of the car-park displays, from and to UTF-8.
 *
 * Ownership: the caller's buffers.
 * Blocking:  the first call may load the C library's conversion tables from disk.
 * Threads:   safe from any thread.
 * Errors:    GH_INVALID, with the field "text"; GH_SYSTEM if the C library lacks the encoding.
 */
#ifndef GATEHOUSE_GB2312_H
#define GATEHOUSE_GB2312_H

#include <gatehouse/error.h>

GH_BEGIN_DECLS

/* Refuses text that needs more than `room` bytes, and names a character that GB2312 lacks. */
GH_API gh_status gh_gb2312_encode(const char *text, uint8_t *bytes, size_t room, size_t *size,
                                  gh_error *err);

/* Bytes that are no printable character become '?'. Writes as much as fits, and returns `text`. */
#define GH_GB2312_TEXT_SIZE(bytes) (3 * (bytes) / 2 + 2)
GH_API const char *gh_gb2312_decode(const uint8_t *bytes, size_t size, char *text, size_t room);

GH_END_DECLS

#endif
