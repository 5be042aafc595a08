/* The data folder that holds a site. */
#ifndef SITE_FOLDER_H
#define SITE_FOLDER_H

#include <gatehouse/error.h>

#define SITE_DATABASE "gatehouse.db"

/* Makes a data folder, private, and any of its parents that are missing. */
gh_status site_make_folder(const char *folder, gh_error *err);
/* Takes the lock that a server holds on a data folder. Closing `fd` releases it. */
gh_status site_lock_folder(const char *folder, int *fd, gh_error *err);

#endif
