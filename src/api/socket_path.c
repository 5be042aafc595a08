#include "api/socket_path.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"

gh_status socket_path_open(const char *folder, struct socket_path *path, gh_error *err)
{
    *path = (struct socket_path){{.sun_family = AF_UNIX}, -1};
    char *text = path->address.sun_path;
    if (text_format(text, sizeof path->address.sun_path, "%s/" API_SOCKET, folder))
        return GH_OK;
    path->folder_fd = open(folder, O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (path->folder_fd < 0)
        return FAIL(err, GH_LINK, "cannot open the folder %s: %s", folder, strerror(errno));
    text_format(text, sizeof path->address.sun_path, "/proc/self/fd/%d/" API_SOCKET,
                path->folder_fd);
    return GH_OK;
}

void socket_path_close(struct socket_path *path)
{
    if (path->folder_fd >= 0)
        close(path->folder_fd);
    path->folder_fd = -1;
}
