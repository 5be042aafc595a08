/* Makes temporary folders. */
#ifndef UTIL_SCRATCH_H
#define UTIL_SCRATCH_H

#include <gatehouse/error.h>

/* Makes a private folder, NAME-XXXXXX under $TMPDIR or /tmp. After a failure `path` is empty. */
gh_status scratch_folder_make(const char *name, char *path, size_t size, gh_error *err);

#endif
