#include "util/open_files.h"

#include <errno.h>
#include <string.h>
#include <sys/resource.h>

#include "util/log.h"

void open_files_raise_limit(void)
{
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) != 0)
        return;
    files.rlim_cur = files.rlim_max;
    if (setrlimit(RLIMIT_NOFILE, &files) != 0)
        log_warning("cannot raise the limit on open files: %s", strerror(errno));
}
