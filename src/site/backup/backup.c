#include "site/backup/backup.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/fsuid.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "site/backup/backup_pictures.h"
#include "site/doors/options/plan.h"
#include "site/folder.h"
#include "site/operators/operator_ops.h"
#include "store/audit.h"
#include "store/backup.h"
#include "store/credentials.h"
#include "store/door/board_sync.h"
#include "store/parking/exceptions.h"
#include "store/settings.h"
#include "util/clock.h"

/* A copy of a database, in a private file beside the place that it is meant for. */
struct draft {
    char path[PATH_MAX];
    int fd;
};

const char *backup_name(char name[BACKUP_NAME_SIZE])
{
    time_t now = (time_t)clock_now();
    strftime(name, BACKUP_NAME_SIZE, "gatehouse-%Y%m%dT%H%M%SZ.db",
             gmtime_r(&now, &(struct tm){0}));
    return name;
}

static gh_status fail_to_write(const char *path, gh_error *err)
{
    return FAIL(err, GH_STORAGE, "cannot write %s: %s", path, strerror(errno));
}

static const char *database_of(const char *folder, char path[PATH_MAX])
{
    text_format(path, PATH_MAX, "%s/" SITE_DATABASE, folder);
    return path;
}

static void discard(struct draft *draft)
{
    unlink(draft->path);
    close(draft->fd);
}

static gh_status make_draft(const char *from, const char *place, struct draft *draft, gh_error *err)
{
    text_format(draft->path, sizeof draft->path, "%s.partial-XXXXXX", place);
    draft->fd = mkostemp(draft->path, O_CLOEXEC);
    if (draft->fd < 0)
        return fail_to_write(place, err);
    gh_status status = store_copy(from, draft->path, err);
    if (status != GH_OK)
        discard(draft);
    return status;
}

static gh_status make_backup(const char *folder, bool with_cars, const char *place,
                             struct draft *draft, gh_error *err)
{
    char database[PATH_MAX];
    TRY(make_draft(database_of(folder, database), place, draft, err));
    gh_status status = backup_pack_pictures(folder, with_cars, draft->path, err);
    if (status != GH_OK)
        discard(draft);
    return status;
}

/* The kernel's cached copy is dropped first, so that the read really comes from the drive. */
static gh_status read_back(const struct draft *draft, const char *place, gh_error *err)
{
    if (fsync(draft->fd) != 0)
        return fail_to_write(place, err);
    posix_fadvise(draft->fd, 0, 0, POSIX_FADV_DONTNEED);
    return store_verify(draft->path, err);
}

/* The content reaches the disk before the name does, and the name before success is reported. */
static gh_status put_in_place(const struct draft *draft, const char *place, gh_error *err)
{
    char copy[PATH_MAX];
    text_copy(copy, sizeof copy, place);
    if (fsync(draft->fd) != 0 || rename(draft->path, place) != 0)
        return fail_to_write(place, err);
    int folder = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder); /* Not every file system can. */
        close(folder);
    }
    return GH_OK;
}

static gh_status check_apart(const char *database, const char *backup, gh_error *err)
{
    struct stat one, other;
    if (stat(database, &one) == 0 && stat(backup, &other) == 0 && one.st_dev == other.st_dev &&
        one.st_ino == other.st_ino)
        return FAIL(err, GH_INVALID, "%s is the site's own database", backup);
    return GH_OK;
}

gh_status backup_save(const char *folder, const char *path, unsigned options, gh_error *err)
{
    char database[PATH_MAX];
    struct draft draft;
    struct stat facts;
    TRY(check_apart(database_of(folder, database), path, err));
    if (lstat(path, &facts) == 0 && !S_ISREG(facts.st_mode))
        return FAIL(err, GH_INVALID, "%s is not an ordinary file", path);
    TRY(make_backup(folder, options & BACKUP_CAR_PICTURES, path, &draft, err));
    gh_status status = options & BACKUP_CHECKED ? read_back(&draft, path, err) : GH_OK;
    if (status == GH_OK)
        status = put_in_place(&draft, path, err);
    discard(&draft);
    return status;
}

gh_status backup_download(struct op *op)
{
    char database[PATH_MAX];
    struct draft draft;
    database_of(site_folder(op->site), database);
    TRY(make_backup(site_folder(op->site), op_bool(op, "car_pictures"), database, &draft, op->err));
    unlink(draft.path);
    op->file = (struct op_file){BACKUP_TYPE, .fd = draft.fd};
    backup_name(op->file.name);
    return GH_OK;
}

/* Sessions are ended, since one that was ended after the backup must not come back. The boards,
 * stays and cash drawers are marked as out of date, even where their counts still match. */
static gh_status note_restore(struct db *db, const char *backup)
{
    TRY(store_logins_end(db, 0));
    TRY(store_boards_doubt_all(db));
    TRY(store_notes_forget(db, TASKS_NOTE));
    TRY(store_stays_doubt_after_restore(db));
    TRY(store_exceptions_add_after_restore(db, clock_now()));
    json_t *request = json_pack("{ss}", "file", backup);
    gh_status status = store_audit_add(db, &(struct audit_entry){LOCAL_ACTOR, "restore", request});
    json_decref(request);
    return status;
}

/* Opening the copy also migrates an older format, so any failure comes before the swap. */
static gh_status prepare_to_serve(const struct draft *draft, const char *backup, gh_error *err)
{
    struct store *store;
    struct db *db;
    TRY(store_open(draft->path, &store, err));
    gh_status status = store_write(store, &db, err);
    if (status == GH_OK)
        status = store_finish(db, note_restore(db, backup));
    store_close(store);
    return status;
}

/* The database's log moves with it: the log may hold its last commits, and would corrupt any
 * other database. */
static gh_status set_aside(const char *folder, char kept[PATH_MAX], gh_error *err)
{
    static const char *const suffixes[] = {"", "-wal", "-shm", "-journal"};
    char database[PATH_MAX], place[PATH_MAX], from[PATH_MAX], to[PATH_MAX];
    unsigned number = 0;
    database_of(folder, database);
    do
        text_format(place, sizeof place, "%s.replaced-%u", database, ++number);
    while (access(place, F_OK) == 0);
    if (access(database, F_OK) == 0) {
        TRY(backup_set_photos_aside(folder, place, err));
        text_copy(kept, PATH_MAX, place);
    }
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        text_format(from, sizeof from, "%s%s", database, suffixes[i]);
        text_format(to, sizeof to, "%s%s", place, suffixes[i]);
        if (rename(from, to) != 0 && errno != ENOENT)
            return fail_to_write(to, err);
    }
    return GH_OK;
}

/* Pictures are only added here, so a failure loses none. The server later deletes unused ones. */
static gh_status make_way(const struct draft *draft, const char *folder, const char *backup,
                          char kept[PATH_MAX], gh_error *err)
{
    TRY(backup_unpack_pictures(draft->path, folder, err));
    TRY(backup_take_back_photos(backup, folder, err));
    return set_aside(folder, kept, err);
}

/* When root restores a backup, the files must still belong to the user who runs the server. */
static gh_status swap_in(const struct draft *draft, const char *folder, const char *backup,
                         char kept[PATH_MAX], gh_error *err)
{
    char database[PATH_MAX];
    struct stat owner;
    database_of(folder, database);
    if (stat(folder, &owner) != 0 ||
        (geteuid() == 0 && fchown(draft->fd, owner.st_uid, owner.st_gid) != 0))
        return fail_to_write(database, err);
    gid_t group = (gid_t)setfsgid(owner.st_gid);
    uid_t user = (uid_t)setfsuid(owner.st_uid);
    gh_status status = make_way(draft, folder, backup, kept, err);
    setfsuid(user);
    setfsgid(group);
    return status == GH_OK ? put_in_place(draft, database, err) : status;
}

gh_status backup_restore(const char *folder, const char *path, char kept[PATH_MAX], gh_error *err)
{
    char database[PATH_MAX];
    struct draft draft;
    int lock;
    *kept = '\0';
    TRY(check_apart(database_of(folder, database), path, err));
    TRY(store_verify(path, err));
    TRY(site_make_folder(folder, err));
    TRY(site_lock_folder(folder, &lock, err));
    gh_status status = make_draft(path, database, &draft, err);
    if (status == GH_OK) {
        status = prepare_to_serve(&draft, path, err);
        if (status == GH_OK)
            status = swap_in(&draft, folder, path, kept, err);
        discard(&draft);
    }
    close(lock);
    return status;
}
