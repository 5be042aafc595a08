/* The backup that the server makes by itself each day. */
#ifndef SITE_BACKUP_DAILY_H
#define SITE_BACKUP_DAILY_H

#include "site/site.h"

/* Makes a backup, checks it, deletes old ones, and raises or closes the alarm. Fails with
 * GH_BUSY if a backup is already being made. */
gh_status backup_run_daily(struct site *site, gh_error *err);

/* Forgets the last failure, and closes its alarm. */
gh_status backup_end_failure(struct db *db);

#endif
