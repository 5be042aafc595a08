/*
 * The folder that daily backups go to. They are named gatehouse-SITE-NUMBER-TIME.db, and rotated by
 * the number, so that neither a wrong clock nor another site in the folder can cost a good one.
 */
#ifndef SITE_BACKUP_DESTINATION_H
#define SITE_BACKUP_DESTINATION_H

#include <limits.h>

#include "store/backup_schedule.h"

/* Checks the schedule's new folder, and notes its drive. */
gh_status backup_choose_folder(struct backup_schedule *schedule, gh_error *err);

/* Whether that folder is on the same disk as the data folder. */
bool backup_shares_disk(const struct backup_schedule *schedule, const char *data);

/* Finds the folder, if it exists and is still on its drive. Only the default folder is ever
 * created. */
gh_status backup_find_folder(const struct backup_schedule *schedule, const char *data,
                             char folder[PATH_MAX], gh_error *err);
gh_status backup_check_room(const struct backup_schedule *schedule, const char *data,
                            const char *folder, int64_t bytes, gh_error *err);

/* Deletes all but the site's last `keep` backups, and any unfinished ones. Gives the highest
 * number, or 0. */
gh_status backup_rotate(const char *folder, const char *site, unsigned keep, unsigned *highest,
                        gh_error *err);
void backup_daily_path(const char *folder, const char *site, unsigned number, int64_t time,
                       char path[PATH_MAX]);

#endif
