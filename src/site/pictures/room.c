#include "site/pictures/room.h"

#include <limits.h>
#include <stdatomic.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include "base/text.h"
#include "site/folder.h"

/* A process runs one site. */
static _Atomic int64_t reserve_mb = PICTURE_USUAL_RESERVE_MB;
static _Atomic int last_outcome = PICTURE_NONE_TRIED;

bool picture_room_note_outcome(int fault)
{
    return atomic_exchange(&last_outcome, fault) != fault;
}

int picture_room_last_outcome(void)
{
    return last_outcome;
}

void picture_room_set_reserve(int64_t megabytes)
{
    reserve_mb = megabytes;
}

int64_t picture_room_reserve(void)
{
    return reserve_mb * PICTURE_MEGABYTE;
}

int64_t picture_room_free(const char *folder)
{
    struct statvfs disk;
    if (statvfs(folder, &disk) != 0)
        return -1;
    return (int64_t)disk.f_bavail * (int64_t)disk.f_frsize;
}

bool picture_room_for(const char *folder, int64_t size)
{
    char path[PATH_MAX];
    struct stat database;
    text_format(path, sizeof path, "%s/" SITE_DATABASE, folder);
    int64_t copy = stat(path, &database) == 0 ? database.st_size : 0;
    return picture_room_free(folder) - size >= picture_room_reserve() + copy;
}
