/* A backup is one SQLite file that holds the whole site, with its photos. */
#ifndef SITE_BACKUP_BACKUP_H
#define SITE_BACKUP_BACKUP_H

#include <limits.h>

#include "site/op.h"

#define BACKUP_TYPE "application/vnd.sqlite3"

enum {
    BACKUP_NAME_SIZE = 48
};

/* Such as "gatehouse-20270104T093000Z.db", for now. Returns `name`. */
const char *backup_name(char name[BACKUP_NAME_SIZE]);

enum backup_option {
    BACKUP_CAR_PICTURES = 1 << 0,
    BACKUP_CHECKED = 1 << 1, /* It is read back and verified before it gets its name. */
};

/* Whether or not a server is running. The file appears whole, or not at all. */
gh_status backup_save(const char *folder, const char *path, unsigned options, gh_error *err);
operation backup_download; /* OP_FREE */

/* Makes the backup the folder's database. Fails with GH_BUSY while a server runs there. Any
 * existing database is moved aside, and `kept` gets its path or else is empty. A faulty backup
 * changes nothing. */
gh_status backup_restore(const char *folder, const char *path, char kept[PATH_MAX], gh_error *err);

#endif
