/*
 * Reads the workbooks of Excel 97 to 2003. One wrong byte can crash FreeXL, or have it fill the
 * memory, so it runs in a child process with limits, and the doors keep working.
 */
#include "files/xls/xls.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/base.h"
#include "base/cursor.h"
#include "base/text.h"
#include "files/table_builder.h"

enum {
    CHILD_SECONDS = 20,
    CHILD_MEMORY_MIB = 768,
    CHUNK_SIZE = 16384,
};

struct item {
    unsigned kind;
    uint32_t row, column, size;
    const char *text;
};

struct sheet {
    char name[TABLE_SHEET_NAME_SIZE];
    struct reader cells;
};

struct sheets {
    ARRAY_OF(struct sheet);
};

static gh_status unreadable(gh_error *err)
{
    return FAIL(err, GH_INVALID,
                "the workbook is damaged, too large or has a password; open it in a spreadsheet "
                "and save it as xlsx or CSV, with no password");
}

/* The child starts with the parent's data, so its allowance is on top of that. */
static void limit_memory(void)
{
    struct buffer status = {0};
    const char *data = buffer_read_file(&status, "/proc/self/status", MIB(1), NULL) == GH_OK
                           ? strstr(buffer_text(&status), "VmData:")
                           : NULL;

    if (data) {
        rlim_t bytes = strtoull(data + strlen("VmData:"), NULL, 10) * 1024 + MIB(CHILD_MEMORY_MIB);
        setrlimit(RLIMIT_DATA, &(struct rlimit){bytes, bytes});
    }
    buffer_free(&status);
}

_Noreturn static void run_child(const uint8_t *bytes, size_t size, int pipe_end)
{
    struct buffer digest = {0};
    sigset_t none;

    /* It must not keep the server's sockets and locks, or leave a core file with its secrets. */
    if (dup2(pipe_end, STDOUT_FILENO) < 0)
        _exit(1);
    closefrom(STDERR_FILENO + 1);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    limit_memory();
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    alarm(CHILD_SECONDS);
    _exit(!xls_digest(bytes, size, &digest) ||
          write(STDOUT_FILENO, digest.bytes, digest.size) != (ssize_t)digest.size);
}

static gh_status collect(pid_t child, int pipe_end, struct buffer *digest, gh_error *err)
{
    char chunk[CHUNK_SIZE];
    int outcome = -1;

    for (ssize_t size; (size = TEMP_FAILURE_RETRY(read(pipe_end, chunk, sizeof chunk))) > 0;)
        buffer_append(digest, chunk, (size_t)size);
    if (TEMP_FAILURE_RETRY(waitpid(child, &outcome, 0)) != child || outcome != 0)
        return unreadable(err);
    return digest->failed ? FAIL_MEMORY(err) : GH_OK;
}

static gh_status cannot_start(gh_error *err)
{
    return FAIL(err, GH_SYSTEM, "cannot start reading the workbook: %s", strerror(errno));
}

static gh_status digest_in_child(const uint8_t *bytes, size_t size, struct buffer *digest,
                                 gh_error *err)
{
    int ends[2];

    if (pipe2(ends, O_CLOEXEC) != 0)
        return cannot_start(err);

    pid_t child = fork();
    if (child == 0)
        run_child(bytes, size, ends[1]);

    gh_status status = child < 0 ? cannot_start(err) : GH_OK;
    close(ends[1]);
    if (status == GH_OK)
        status = collect(child, ends[0], digest, err);
    close(ends[0]);
    return status;
}

static bool next_item(struct reader *in, struct item *item)
{
    item->kind = read_u8(in);
    item->row = read_le32(in);
    item->column = read_le32(in);
    item->size = read_le32(in);
    item->text = (const char *)in->bytes + in->at;
    read_skip(in, item->size);
    return !in->overrun;
}

static const char *sheet_name(void *self, size_t sheet, bool *hidden)
{
    const struct sheets *sheets = self;

    *hidden = false; /* FreeXL does not say. */
    return sheets->items[sheet].name;
}

static gh_status read_sheet(void *self, size_t sheet, struct table_builder *builder)
{
    const struct sheets *sheets = self;
    struct reader in = sheets->items[sheet].cells;
    uint32_t row = 0;

    for (struct item item;
         builder_wants_more(builder) && next_item(&in, &item) && item.kind == XLS_CELL;) {
        if (item.row != row)
            builder_end_row(builder, row + 1);
        row = item.row;
        builder_set_cell(builder, item.column, builder_keep(builder, item.text, item.size));
    }
    builder_end_row(builder, row + 1);
    return builder->status;
}

static gh_status read_digest(const struct buffer *digest, struct sheets *sheets,
                             struct table_builder *builder)
{
    struct reader in = reader_of((const uint8_t *)buffer_text(digest), digest->size);

    for (struct item item; next_item(&in, &item);) {
        if (item.kind != XLS_SHEET)
            continue;

        struct sheet sheet = {.cells = in};
        text_format(sheet.name, sizeof sheet.name, "%.*s", (int)item.size, item.text);
        if (!ARRAY_PUSH(sheets, sheet))
            return FAIL_MEMORY(builder->err);
    }
    return table_read_sheets(&(struct workbook){sheets, sheets->count, sheet_name, read_sheet},
                             builder);
}

gh_status table_read_xls(const uint8_t *bytes, size_t size, struct table_builder *builder)
{
    struct buffer digest = {0};
    struct sheets sheets = {0};
    gh_status status = digest_in_child(bytes, size, &digest, builder->err);

    if (status == GH_OK)
        status = read_digest(&digest, &sheets, builder);
    ARRAY_FREE(&sheets);
    buffer_free(&digest);
    return status;
}
