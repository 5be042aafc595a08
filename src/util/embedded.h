/* Files compiled into the program by embed_files() in cmake/embed.cmake. */
#ifndef UTIL_EMBEDDED_H
#define UTIL_EMBEDDED_H

#include <stddef.h>

/* A table of these is sorted by name, and ends with a NULL name. */
struct embedded_file {
    const char *name;
    size_t size;
    const unsigned char *bytes; /* Followed by a zero byte. */
};

#endif
