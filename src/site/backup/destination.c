#include "site/backup/destination.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "site/folder.h"
#include "site/pictures/room.h"

#define USUAL_FOLDER "backups"
#define NAME_START   "gatehouse-%.8s-"

static bool on_one_disk(const char *one, const char *other)
{
    struct stat first, second;
    return stat(one, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev;
}

/* Finds the mount point of an absolute path's disk. It is empty for the root disk. */
static void find_drive(const char *folder, char drive[BACKUP_FOLDER_SIZE])
{
    text_copy(drive, BACKUP_FOLDER_SIZE, folder);
    for (char *slash; (slash = strrchr(drive, '/'));) {
        *slash = '\0';
        if (!on_one_disk(*drive ? drive : "/", folder)) {
            *slash = '/';
            return;
        }
    }
}

static gh_status check_writable(const char *folder, gh_status refusal, gh_error *err)
{
    char inside[PATH_MAX];
    text_format(inside, sizeof inside, "%s/.", folder); /* So that a file is no folder. */
    if (access(inside, W_OK | X_OK) == 0)
        return GH_OK;
    if (errno == ENOENT)
        return FAIL_FIELD(err, refusal, "folder",
                          "there is no folder %s on the server: is its drive plugged in?", folder);
    return FAIL_FIELD(err, refusal, "folder", "cannot write %s: %s", folder, strerror(errno));
}

gh_status backup_choose_folder(struct backup_schedule *schedule, gh_error *err)
{
    *schedule->drive = '\0';
    if (!*schedule->folder)
        return GH_OK;
    if (*schedule->folder != '/')
        return FAIL_FIELD(err, GH_INVALID, "folder", "give the folder's whole path, from /");
    TRY(check_writable(schedule->folder, GH_INVALID, err));
    find_drive(schedule->folder, schedule->drive);
    return GH_OK;
}

bool backup_shares_disk(const struct backup_schedule *schedule, const char *data)
{
    return !*schedule->folder || on_one_disk(schedule->folder, data);
}

gh_status backup_find_folder(const struct backup_schedule *schedule, const char *data,
                             char folder[PATH_MAX], gh_error *err)
{
    char drive[BACKUP_FOLDER_SIZE];
    if (!*schedule->folder) {
        text_format(folder, PATH_MAX, "%s/" USUAL_FOLDER, data);
        return site_make_folder(folder, err);
    }
    text_copy(folder, PATH_MAX, schedule->folder);
    TRY(check_writable(folder, GH_STORAGE, err));
    /* A drive that is pulled out leaves an empty folder behind, on the disk beneath it. */
    find_drive(folder, drive);
    if (strlen(drive) < strlen(schedule->drive))
        return FAIL(err, GH_STORAGE, "no drive is mounted at %s: is it plugged in?",
                    schedule->drive);
    return GH_OK;
}

gh_status backup_check_room(const struct backup_schedule *schedule, const char *data,
                            const char *folder, int64_t bytes, gh_error *err)
{
    /* As the disk fills, pictures stop first and then backups. The rest is kept for the
     * database. */
    int64_t needed = bytes + (backup_shares_disk(schedule, data) ? picture_room_reserve() / 2 : 0);
    int64_t room = picture_room_free(folder);
    if (room < 0 || room >= needed)
        return GH_OK;
    return FAIL(err, GH_STORAGE,
                "a backup needs %" PRId64 " MB free in %s, which has %" PRId64 " MB",
                needed / PICTURE_MEGABYTE + 1, folder, room / PICTURE_MEGABYTE);
}

void backup_daily_path(const char *folder, const char *site, unsigned number, int64_t time,
                       char path[PATH_MAX])
{
    char stamp[32] = "";
    time_t instant = (time_t)time;
    struct tm parts = {0};
    gmtime_r(&instant, &parts);
    strftime(stamp, sizeof stamp, "%Y%m%dT%H%M%SZ", &parts);
    text_format(path, PATH_MAX, "%s/" NAME_START "%06u-%s.db", folder, site, number, stamp);
}

/* Returns the number in the name of one of this site's backups, and the text after its time; or
 * 0 for any other name. */
static unsigned number_in(const char *name, const char *site, const char **ending)
{
    char start[32], digits[10];
    int size = 0;
    text_format(start, sizeof start, NAME_START, site);
    if (!text_starts_with(name, start))
        return 0;
    /* Only the exact form counts: a copy that somebody keeps may differ by no more than "-2". */
    name += strlen(start);
    if (sscanf(name, "%9[0-9]-%*8[0-9]T%*6[0-9]Z%n", digits, &size) != 1 || size == 0)
        return 0;
    *ending = name + size;
    return (unsigned)strtoul(digits, NULL, 10);
}

gh_status backup_rotate(const char *folder, const char *site, unsigned keep, unsigned *highest,
                        gh_error *err)
{
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, versionsort);
    if (count < 0)
        return FAIL(err, GH_STORAGE, "cannot read %s: %s", folder, strerror(errno));
    gh_status status = GH_OK;
    unsigned seen = 0;
    *highest = 0;
    for (int i = count - 1; i >= 0; i--) {
        char path[PATH_MAX];
        const char *ending = "";
        unsigned number = number_in(entries[i]->d_name, site, &ending);
        bool is_whole = number && text_equal(ending, ".db");
        bool goes = is_whole ? ++seen > keep : number && text_starts_with(ending, ".db.partial-");
        *highest = MAX(*highest, is_whole ? number : 0);
        text_format(path, sizeof path, "%s/%s", folder, entries[i]->d_name);
        if (goes && unlink(path) != 0 && errno != ENOENT)
            status = FAIL(err, GH_STORAGE, "cannot delete %s: %s", path, strerror(errno));
        free(entries[i]);
    }
    free(entries);
    return status;
}
