/* The library's clock, for deadlines. */
#ifndef LINK_CLOCK_H
#define LINK_CLOCK_H

#include <stdint.h>

int64_t link_now_ms(void); /* On CLOCK_MONOTONIC. */

#endif
