#include "cli/sim/control.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/output.h"
#include "cli/terminal.h"
#include "util/json.h"

enum {
    SLOT_LISTENER,
    SLOT_TERMINAL,
    SLOT_FIRST_CLIENT,
    SLOTS = 64,
};

enum {
    INTERRUPT_CHECK_MS = 500,
    PATIENCE_SECONDS = 30,
};

struct control {
    struct cli *cli;
    struct sim *sim;
    struct pollfd slots[SLOTS];
    struct buffer input[SLOTS];
    bool quit;
};

gh_status control_print(struct cli *cli, json_t *answer)
{
    const char *help = member_text(answer, "help");
    json_t *rows = json_object_get(answer, "items"), *first = json_array_get(rows, 0);
    gh_status status = GH_OK;
    flockfile(stdout);
    if (!cli->json && help)
        fputs(help, stdout);
    else if (!cli->json && json_object_get(first, "family"))
        status = cli_print_rows(cli, NULL, rows);
    else if (cli->json || !first || json_object_size(first) > 0)
        status = cli_print(cli, json_incref(answer));
    fflush(stdout);
    funlockfile(stdout);
    json_decref(answer);
    return status;
}

static gh_status open_socket(const struct cli *cli, struct sockaddr_un *address, int *fd)
{
    *address = (struct sockaddr_un){AF_UNIX};
    if (!text_copy(address->sun_path, sizeof address->sun_path, cli_text(cli, "control")))
        return FAIL(cli->err, GH_INVALID, "a socket's path can be at most %zu bytes long",
                    sizeof address->sun_path - 1);
    *fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    return *fd >= 0 ? GH_OK
                    : FAIL(cli->err, GH_SYSTEM, "cannot make a socket: %s", strerror(errno));
}

/* Whether a killed simulator left its socket behind. */
static bool is_left_over(int fd, const struct sockaddr_un *address)
{
    struct stat info;
    return lstat(address->sun_path, &info) == 0 && S_ISSOCK(info.st_mode) &&
           connect(fd, (const struct sockaddr *)address, sizeof *address) != 0 &&
           errno == ECONNREFUSED;
}

gh_status control_listen(struct cli *cli, int *listener)
{
    struct sockaddr_un address;
    int fd;
    *listener = -1;
    if (!cli_has(cli, "control"))
        return GH_OK;
    TRY(open_socket(cli, &address, &fd));
    if (is_left_over(fd, &address))
        unlink(address.sun_path);
    if (fchmod(fd, S_IRUSR | S_IWUSR) != 0 ||
        bind(fd, (struct sockaddr *)&address, sizeof address) != 0 || listen(fd, SLOTS) != 0) {
        int cause = errno;
        close(fd);
        return FAIL(cli->err, GH_SYSTEM, "cannot listen at %s: %s", address.sun_path,
                    strerror(cause));
    }
    *listener = fd;
    return GH_OK;
}

void control_close(const struct cli *cli, int listener)
{
    if (listener >= 0) {
        unlink(cli_text(cli, "control"));
        close(listener);
    }
}

static bool send_text(int fd, const char *text)
{
    ssize_t sent = 0;
    while (*(text += sent))
        if ((sent = send(fd, text, strlen(text), MSG_NOSIGNAL)) < 0)
            return false;
    return true;
}

static json_t *error_json(const gh_error *err)
{
    return json_pack("{s{ss ss}}", "error", "code", gh_status_name(err->status), "message",
                     err->message);
}

static void run_line(struct control *control, size_t slot, const char *line)
{
    json_t *answer = NULL;
    gh_error err;
    bool quit = text_equal(line, "quit");
    control->quit |= quit;
    if (sim_run(control->sim, quit ? "" : line, &answer, &err) != GH_OK) {
        if (slot == SLOT_TERMINAL && !control->cli->json) {
            cli_say(control->cli, "%s", err.message);
            return;
        }
        answer = error_json(&err);
    }
    if (slot == SLOT_TERMINAL) {
        control->quit |= control_print(control->cli, answer) != GH_OK;
        return;
    }
    int fd = control->slots[slot].fd;
    char *text = json_dumps(answer, JSON_COMPACT);
    if (!text || !send_text(fd, text) || !send_text(fd, "\n"))
        shutdown(fd, SHUT_RDWR);
    free(text);
    json_decref(answer);
}

static void free_slot(struct control *control, size_t slot)
{
    if (slot >= SLOT_FIRST_CLIENT && control->slots[slot].fd >= 0)
        close(control->slots[slot].fd);
    control->slots[slot].fd = -1;
    buffer_free(&control->input[slot]);
}

static void read_lines(struct control *control, size_t slot)
{
    struct buffer *input = &control->input[slot];
    char bytes[SIM_LINE_SIZE], *end;
    ssize_t size = read(control->slots[slot].fd, bytes, sizeof bytes);
    if (size > 0)
        buffer_append(input, bytes, (size_t)size);
    else if (input->size > 0)
        buffer_append_text(input, "\n");
    while (input->size > 0 && (end = memchr(input->bytes, '\n', input->size))) {
        *end = '\0';
        run_line(control, slot, input->bytes);
        buffer_drop(input, (size_t)(end + 1 - input->bytes));
    }
    /* Enough of an overlong line is kept for it to be refused when it ends. */
    input->size = MIN(input->size, SIM_LINE_SIZE);
    if (size <= 0 || input->failed)
        free_slot(control, slot);
}

static void accept_client(struct control *control)
{
    int fd = accept4(control->slots[SLOT_LISTENER].fd, NULL, NULL, SOCK_CLOEXEC);
    if (fd < 0)
        return;
    struct timeval patience = {PATIENCE_SECONDS};
    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    for (size_t slot = SLOT_FIRST_CLIENT; slot < SLOTS; slot++) {
        if (control->slots[slot].fd < 0) {
            control->slots[slot].fd = fd;
            return;
        }
    }
    close(fd);
}

void control_serve(struct cli *cli, struct sim *sim, int listener)
{
    struct control control = {cli, sim};
    for (size_t slot = 0; slot < SLOTS; slot++)
        control.slots[slot] = (struct pollfd){-1, POLLIN};
    control.slots[SLOT_LISTENER].fd = listener;
    control.slots[SLOT_TERMINAL].fd = STDIN_FILENO;
    /* With this signal ignored, a background read of the terminal fails instead of stopping us. */
    signal(SIGTTIN, SIG_IGN);

    while (!control.quit && !cli_interrupted()) {
        if (poll(control.slots, SLOTS, INTERRUPT_CHECK_MS) <= 0)
            continue;
        for (size_t slot = SLOT_TERMINAL; slot < SLOTS; slot++)
            if (control.slots[slot].revents)
                read_lines(&control, slot);
        if (control.slots[SLOT_LISTENER].revents)
            accept_client(&control);
    }
    for (size_t slot = SLOT_TERMINAL; slot < SLOTS; slot++)
        free_slot(&control, slot);
}

static gh_status report(struct cli *cli, json_t *answer)
{
    const char *code, *message;
    if (json_unpack(answer, "{s{ss ss}}", "error", "code", &code, "message", &message) != 0)
        return control_print(cli, answer);
    gh_status status = text_equal(code, gh_status_name(GH_INVALID)) ? GH_INVALID : GH_REFUSED;
    gh_error_set(cli->err, status, NULL, "%s", message);
    json_decref(answer);
    return status;
}

gh_status control_send(struct cli *cli, const char *line)
{
    struct sockaddr_un address;
    struct timeval patience = {PATIENCE_SECONDS};
    json_t *answer = NULL;
    int fd;
    TRY(open_socket(cli, &address, &fd));
    if (setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) == 0 &&
        connect(fd, (struct sockaddr *)&address, sizeof address) == 0 && send_text(fd, line) &&
        shutdown(fd, SHUT_WR) == 0)
        answer = json_loadfd(fd, 0, NULL);
    close(fd);
    if (!answer)
        return FAIL(cli->err, GH_LINK, "no simulator answers at %s", address.sun_path);
    return report(cli, answer);
}
