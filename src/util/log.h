/* The server's log, on standard error. Safe from any thread. Never give it a PIN or a key. */
#ifndef UTIL_LOG_H
#define UTIL_LOG_H

#include <gatehouse/api.h>

/* The numbers are syslog's, which journald reads from the front of a line. */
enum log_level {
    LEVEL_ERROR = 3,
    LEVEL_WARNING = 4,
    LEVEL_INFO = 6,
    LEVEL_DEBUG = 7,
};

/* Lines less urgent than this are dropped. LEVEL_INFO until set. */
void log_set_level(enum log_level level);

GH_PRINTF(2, 3) void log_line(enum log_level level, const char *format, ...);

#define log_error(...)   log_line(LEVEL_ERROR, __VA_ARGS__)
#define log_warning(...) log_line(LEVEL_WARNING, __VA_ARGS__)
#define log_info(...)    log_line(LEVEL_INFO, __VA_ARGS__)
#define log_debug(...)   log_line(LEVEL_DEBUG, __VA_ARGS__)

#endif
