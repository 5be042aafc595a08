#include "site/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"

gh_status site_lock_folder(const char *folder, int *fd, gh_error *err)
{
    *fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (*fd < 0)
        return FAIL(err, GH_STORAGE, "cannot open the folder %s: %s", folder, strerror(errno));
    if (flock(*fd, LOCK_EX | LOCK_NB) == 0)
        return GH_OK;
    int cause = errno;
    close(*fd);
    *fd = -1;
    if (cause == EWOULDBLOCK)
        return FAIL(err, GH_BUSY, "a server is already running on %s", folder);
    return FAIL(err, GH_STORAGE, "cannot lock the folder %s: %s", folder, strerror(cause));
}

gh_status site_make_folder(const char *folder, gh_error *err)
{
    char path[PATH_MAX];
    text_copy(path, sizeof path, folder);
    for (char *slash = path; *slash && (slash = strchr(slash + 1, '/')) && slash[1];) {
        *slash = '\0';
        mkdir(path, 0755); /* A failure that matters also fails the last mkdir. */
        *slash = '/';
    }
    if (mkdir(path, 0700) != 0 && errno != EEXIST)
        return FAIL(err, GH_STORAGE, "cannot make the folder %s: %s", path, strerror(errno));
    return GH_OK;
}
