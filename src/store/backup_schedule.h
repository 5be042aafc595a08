/* When and where daily backups are made, and how the last went. */
#ifndef STORE_BACKUP_SCHEDULE_H
#define STORE_BACKUP_SCHEDULE_H

#include <jansson.h>

#include "store/store.h"

enum {
    BACKUP_FOLDER_SIZE = 2001 /* 500 characters. */
};

struct backup_schedule {
    bool enabled, car_pictures;
    unsigned hour, keep;
    char folder[BACKUP_FOLDER_SIZE]; /* Empty for the default folder. */
    char drive[BACKUP_FOLDER_SIZE];  /* Where the folder's drive was mounted when it was chosen. */
    int64_t covered_at; /* No backup is due for any hour up to this instant. 0 in a new site. */
};

gh_status store_backup_schedule_get(struct db *db, struct backup_schedule *schedule);
/* Saves every member except `covered_at`. */
gh_status store_backup_schedule_set(struct db *db, const struct backup_schedule *schedule);
gh_status store_backup_set_covered(struct db *db, int64_t time);

gh_status store_backup_set_last(struct db *db, int64_t time, const char *file, int64_t bytes);
gh_status store_backup_set_problem(struct db *db, const json_t *message); /* NULL for none. */

/* {"enabled","hour","folder","keep","car_pictures","last","problem"} */
gh_status store_backup_describe(struct db *db, json_t **schedule);

#endif
