/* Checks the host names and addresses that people type. */
#ifndef LINK_HOST_H
#define LINK_HOST_H

#include <gatehouse/error.h>

/*
 * Refuses a mistyped IPv4 address, naming the field. The resolver would take 127.0.0.010 for
 * 127.0.0.8 and 127.0.1 for 127.0.0.1, and would look 127.0.0.256 up as a name.
 */
gh_status link_check_host(const char *host, const char *field, gh_error *err);

#endif
