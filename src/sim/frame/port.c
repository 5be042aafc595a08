/* Opening and closing the sockets and ptys that devices answer on. */
#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/frame/frame.h"
#include "util/scratch.h"

enum {
    SCHEME_SIZE = sizeof "udp://" - 1,
    BACKLOG = 64,
};

static in_port_t *number_of(union sim_address *address)
{
    return address->any.sa_family == AF_INET6 ? &address->v6.sin6_port : &address->v4.sin_port;
}

/* Reads ADDRESS[:PORT] or [IPV6][:PORT]. Without a port, the system picks one. */
static bool parse_address(const char *text, union sim_address *address)
{
    char host[INET6_ADDRSTRLEN];
    bool v6 = text[0] == '[' && strchr(text, ']');
    size_t length = strcspn(text + v6, v6 ? "]" : ":");
    const char *rest = text + length + (v6 ? 2 : 0);
    int64_t number = 0;
    if (!text_format(host, sizeof host, "%.*s", (int)length, text + v6) ||
        (*rest && (*rest != ':' || !text_to_int(rest + 1, &number))) || number < 0 ||
        number > UINT16_MAX)
        return false;
    address->any.sa_family = v6 ? AF_INET6 : AF_INET;
    *number_of(address) = htons((uint16_t)number);
    if (v6)
        return inet_pton(AF_INET6, host, &address->v6.sin6_addr) == 1;
    bool loopback = !*host || text_equal(host, "localhost");
    return inet_pton(AF_INET, loopback ? "127.0.0.1" : host, &address->v4.sin_addr) == 1;
}

static void name_socket(struct sim_port *port)
{
    char host[INET6_ADDRSTRLEN] = "";
    union sim_address *address = &port->address;
    bool v6 = address->any.sa_family == AF_INET6;
    inet_ntop(address->any.sa_family, v6 ? (void *)&address->v6.sin6_addr : &address->v4.sin_addr,
              host, sizeof host);
    text_format(port->link, sizeof port->link, v6 ? "%s://[%s]:%u" : "%s://%s:%u",
                port->kind == PORT_UDP ? "udp" : "tcp", host, ntohs(*number_of(address)));
}

static gh_status name_pty(struct sim_port *port, gh_error *err)
{
    struct sim *sim = port->sim;
    if (!*sim->folder)
        TRY(scratch_folder_make("gatehouse-sim", sim->folder, sizeof sim->folder, err));
    text_format(port->link, sizeof port->link, "%s/tty%zu", sim->folder, sim->ports.count);
    return GH_OK;
}

static gh_status parse_link(struct sim_port *port, const char *link, gh_error *err)
{
    bool udp = text_equal(link, "udp") || text_starts_with(link, "udp://");
    bool tcp = text_equal(link, "tcp") || text_starts_with(link, "tcp://");
    bool valid = text_copy(port->link, sizeof port->link, link);
    if (udp || tcp) {
        port->kind = udp ? PORT_UDP : PORT_TCP;
        valid = parse_address(link + MIN(strlen(link), SCHEME_SIZE), &port->address);
    } else if (!text_equal(link, "none")) {
        port->kind = PORT_PTY;
        if (text_equal(link, "pty"))
            return name_pty(port, err);
        valid = valid && strchr(link, '/') && !strstr(link, "://") && !strchr(link, '?');
    }
    if (!valid)
        return FAIL_FIELD(err, GH_INVALID, "link",
                          "a simulator cannot answer on \"%s\"; give udp, tcp, pty, "
                          "udp://ADDRESS:PORT, tcp://ADDRESS:PORT or a path for a new pty",
                          link);
    return GH_OK;
}

static gh_status fail_to_open(const struct sim_port *port, int fd, gh_error *err)
{
    int cause = errno;
    if (fd >= 0)
        close(fd);
    return FAIL(err, GH_SYSTEM, "cannot answer on %s: %s", port->link, strerror(cause));
}

static gh_status plug_socket(struct sim_port *port, gh_error *err)
{
    bool tcp = port->kind == PORT_TCP;
    socklen_t length = sizeof port->address;
    int fd = socket(port->address.any.sa_family,
                    (tcp ? SOCK_STREAM : SOCK_DGRAM) | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0 || (tcp && setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0) ||
        bind(fd, &port->address.any, length) != 0 || (tcp && listen(fd, BACKLOG) != 0) ||
        getsockname(fd, &port->address.any, &length) != 0)
        return fail_to_open(port, fd, err);
    name_socket(port);
    return channel_open(port, fd, tcp, err);
}

static bool make_raw(int fd)
{
    struct termios settings;
    if (tcgetattr(fd, &settings) != 0)
        return false;
    cfmakeraw(&settings);
    return tcsetattr(fd, TCSANOW, &settings) == 0;
}

/* A killed simulator leaves a symbolic link to a pty that has gone, or that we have just been
 * given. */
static bool is_left_over(const char *path, const char *pty)
{
    char target[GH_LINK_TEXT_SIZE] = "";
    return readlink(path, target, sizeof target - 1) > 0 && text_starts_with(target, "/dev/pts/") &&
           (text_equal(target, pty) || access(target, F_OK) != 0);
}

static gh_status plug_pty(struct sim_port *port, gh_error *err)
{
    char pty[GH_LINK_TEXT_SIZE];
    int fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0 || unlockpt(fd) != 0 || ptsname_r(fd, pty, sizeof pty) != 0)
        return fail_to_open(port, fd, err);
    if (is_left_over(port->link, pty))
        unlink(port->link);
    port->slave_fd = open(pty, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (port->slave_fd < 0 || !make_raw(port->slave_fd) || symlink(pty, port->link) != 0)
        return fail_to_open(port, fd, err);
    port->plugged = true; /* The path is now ours to remove. */
    return channel_open(port, fd, false, err);
}

gh_status port_plug(struct sim_port *port, gh_error *err)
{
    if (port->plugged || port->kind == PORT_NONE)
        return GH_OK;
    gh_status status = port->kind == PORT_PTY ? plug_pty(port, err) : plug_socket(port, err);
    if (status == GH_OK)
        port->plugged = true;
    else
        port_unplug(port);
    return status;
}

void port_unplug(struct sim_port *port)
{
    if (port->plugged && port->kind == PORT_PTY)
        unlink(port->link);
    for (size_t i = 0; i < port->sim->channels.count; i++)
        if (port->sim->channels.items[i]->port == port)
            channel_close(port->sim->channels.items[i]);
    if (port->slave_fd >= 0)
        close(port->slave_fd);
    port->slave_fd = -1;
    port->plugged = false;
}

gh_status port_new(struct sim *sim, const char *link, struct sim_port **port, gh_error *err)
{
    struct sim_port *made = ARRAY_RESERVE(&sim->ports, 1) ? malloc(sizeof *made) : NULL;
    if (!made)
        return FAIL_MEMORY(err);
    *made = (struct sim_port){sim, .slave_fd = -1};
    gh_status status = parse_link(made, link, err);
    if (status == GH_OK)
        status = port_plug(made, err);
    if (status == GH_OK)
        *port = sim->ports.items[sim->ports.count++] = made;
    else
        free(made);
    return status;
}

void port_free(struct sim_port *port)
{
    port_unplug(port);
    ARRAY_FREE(port);
    free(port);
}
