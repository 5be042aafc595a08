/* Copies of a database file. Each call has a connection of its own, so a server may be running. */
#ifndef STORE_BACKUP_H
#define STORE_BACKUP_H

#include <gatehouse/error.h>

/*
 * Writes one moment of the database `from` into the empty file `to`, which then stands alone.
 * Refuses a file that is not ours, or that a newer version wrote.
 */
gh_status store_copy(const char *from, const char *to, gh_error *err);

/* Reads the whole database, and refuses it if it is damaged. */
gh_status store_verify(const char *path, gh_error *err);

#endif
