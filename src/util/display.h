/* Users' text on a terminal. */
#ifndef UTIL_DISPLAY_H
#define UTIL_DISPLAY_H

#include <stddef.h>

/* Turns control characters into spaces, so that text cannot break a line or drive the terminal. */
void display_make_safe(char *text);

/* The columns that text takes up: a Chinese character takes two. */
size_t display_width(const char *text);

#endif
