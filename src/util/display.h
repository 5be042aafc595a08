/* How wide users' text is on a terminal. */
#ifndef UTIL_DISPLAY_H
#define UTIL_DISPLAY_H

#include <stddef.h>

/* The columns that text takes up: a Chinese character takes two. */
size_t display_width(const char *text);

#endif
