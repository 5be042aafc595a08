#include "util/scratch.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

gh_status scratch_folder_make(const char *name, char *path, size_t size, gh_error *err)
{
    const char *parent = getenv("TMPDIR");
    if (!parent || !*parent)
        parent = "/tmp";
    text_format(path, size, "%s/%s-XXXXXX", parent, name);
    if (mkdtemp(path))
        return GH_OK;
    *path = '\0';
    return FAIL(err, GH_STORAGE, "cannot make a folder in %s: %s", parent, strerror(errno));
}
