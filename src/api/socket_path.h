/* Where a data folder's Unix socket is, for the server and its clients. */
#ifndef API_SOCKET_PATH_H
#define API_SOCKET_PATH_H

#include <sys/un.h>

#include <gatehouse/error.h>

#define API_SOCKET "api.sock"

/* A path that is too long for a socket address is reached through a descriptor of the folder. */
struct socket_path {
    struct sockaddr_un address;
    int folder_fd;
};

gh_status socket_path_open(const char *folder, struct socket_path *path, gh_error *err);
void socket_path_close(struct socket_path *path);

#endif
