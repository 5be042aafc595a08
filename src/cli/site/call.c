/* One call of a site command, and the file that may come of it. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/site/site_command.h"
#include "util/json.h"

/* A download goes to a temporary file beside its target, and is renamed only when complete. */
struct download {
    const char *path; /* NULL for standard output. */
    char partial[PATH_MAX];
    FILE *file;
    gh_error *err;
    gh_status status;
};

gh_status site_command_folder(struct cli *cli, const char **folder)
{
    *folder = cli_has(cli, "data") ? cli_text(cli, "data") : getenv(DATA_VARIABLE);
    if (!*folder && access(SERVICE_DATA, F_OK) == 0)
        *folder = SERVICE_DATA;
    if (!*folder || !**folder)
        return FAIL(cli->err, GH_INVALID, "--data is required: give the site's folder, or set %s",
                    DATA_VARIABLE);
    return GH_OK;
}

static gh_status fail_to_write(const struct download *download)
{
    return FAIL(download->err, GH_STORAGE, "cannot write %s: %s",
                download->path ? download->path : "/dev/stdout", strerror(errno));
}

static gh_status open_download(struct download *download)
{
    struct stat facts;
    if (!download->path || text_equal(download->path, "-")) {
        download->file = stdout;
    } else if (lstat(download->path, &facts) == 0 && !S_ISREG(facts.st_mode)) {
        download->file = fopen(download->path, "we");
    } else {
        text_format(download->partial, sizeof download->partial, "%s.XXXXXX", download->path);
        int fd = mkstemp(download->partial);
        download->file = fd < 0 ? NULL : fdopen(fd, "w");
    }
    return download->file ? GH_OK : fail_to_write(download);
}

static bool save(void *context, const char *bytes, size_t size)
{
    struct download *download = context;
    if (memchr(bytes, 0, size) && isatty(fileno(download->file)))
        download->status =
            FAIL(download->err, GH_INVALID, "the answer is not text: add --output FILE");
    else if (fwrite(bytes, 1, size, download->file) != size ||
             (download->file == stdout && fflush(stdout) != 0))
        download->status = fail_to_write(download);
    return download->status == GH_OK;
}

static gh_status close_download(struct download *download, gh_status status)
{
    bool replaces = *download->partial != '\0';
    if (download->file == stdout)
        return status;
    if (status == GH_OK && replaces &&
        (fflush(download->file) != 0 || fsync(fileno(download->file)) != 0))
        status = fail_to_write(download);
    if (fclose(download->file) != 0 && status == GH_OK)
        status = fail_to_write(download);
    if (status == GH_OK && replaces && rename(download->partial, download->path) != 0)
        status = fail_to_write(download);
    if (status != GH_OK && replaces)
        unlink(download->partial);
    return status;
}

/* Such as "row 7, column Card: that is not a card number". */
static void print_detail(json_t *detail)
{
    char line[1024] = "";
    const char *key, *message = member_text(detail, "message");
    json_t *value;
    json_object_foreach (detail, key, value) {
        const char *comma = *line ? ", " : "";
        if (json_is_integer(value))
            text_append(line, sizeof line, "%s%s %" JSON_INTEGER_FORMAT, comma, key,
                        json_integer_value(value));
        else if (json_string_length(value) > 0 && !text_equal(key, "message"))
            text_append(line, sizeof line, "%s%s %s", comma, key, json_string_value(value));
    }
    if (message || json_is_string(detail))
        text_append(line, sizeof line, "%s%s", *line ? ": " : "",
                    message ? message : json_string_value(detail));
    text_make_safe(line);
    fprintf(stderr, "%s\n", line);
}

static void print_details(json_t *error)
{
    const char *key;
    json_t *list, *detail;
    size_t index;
    json_object_foreach (error, key, list) {
        /* Captions are for a form. The message names the option already. */
        if (text_equal(key, "captions"))
            continue;
        json_array_foreach (list, index, detail)
            print_detail(detail);
    }
}

gh_status site_command_call(struct cli *cli, struct site_call call, json_t **answer)
{
    struct download download = {cli_text(cli, "output"), .err = cli->err};
    const char *folder;
    TRY(site_command_folder(cli, &folder));
    TRY(open_download(&download));
    call.receive = save;
    call.context = &download;
    gh_status status = site_client_call(folder, &call, answer, cli->err);
    if (status != GH_OK)
        print_details(*answer);
    else if (*answer && download.path && json_dumpf(*answer, download.file, JSON_INDENT(2)) != 0)
        status = fail_to_write(&download);
    status = close_download(&download, status == GH_OK ? download.status : status);
    if (status != GH_OK || download.path) {
        json_decref(*answer);
        *answer = NULL;
    }
    return status;
}
