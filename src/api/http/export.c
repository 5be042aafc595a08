/* ?format=csv|xlsx: runs a list's operation page after page, and writes the rows to a file. */
#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "api/http/released_columns.h"
#include "api/http/request.h"
#include "api/router.h"
#include "base/base.h"
#include "base/text.h"
#include "files/table_writer.h"
#include "store/currency.h"
#include "util/captions.h"
#include "util/clock.h"
#include "util/columns.h"

struct export_run {
    struct request *request;
    struct table_writer *writer;
    json_t *columns;    /* The keys of this object, in order. */
    size_t header_size; /* How many columns the file has; 0 until its header is written. */
};

/* A list is split at ';', as in a roster. Anything deeper stays JSON. */
static void append_value(struct buffer *cell, json_t *value)
{
    size_t index;
    json_t *item;
    json_array_foreach (value, index, item) {
        buffer_append_text(cell, index ? ";" : "");
        append_value(cell, item);
    }
    if (json_is_string(value)) {
        buffer_append_text(cell, json_string_value(value));
    } else if (value && !json_is_null(value) && !json_is_array(value)) {
        char *text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
        cell->failed |= !text;
        buffer_append_text(cell, text ? text : "");
        free(text);
    }
}

static gh_status write_cell(struct export_run *run, json_t *value)
{
    struct buffer cell = {0};
    if (json_is_integer(value)) {
        table_write_int(run->writer, json_integer_value(value));
    } else if (json_is_real(value)) {
        table_write_real(run->writer, json_real_value(value));
    } else {
        append_value(&cell, value);
        table_write_text(run->writer, buffer_text(&cell));
    }
    bool failed = cell.failed;
    buffer_free(&cell);
    return failed ? FAIL_MEMORY(&run->request->err) : GH_OK;
}

static gh_status add_columns(struct export_run *run, json_t *rows)
{
    const char *key;
    json_t *row, *value;
    size_t index;
    int fault = 0;
    json_array_foreach (rows, index, row)
        json_object_foreach (row, key, value)
            fault |= json_object_set(run->columns, key, json_null());
    return fault ? FAIL_MEMORY(&run->request->err) : GH_OK;
}

/* Amounts stay numbers of minor units, so a heading for people has to say so. */
static gh_status write_chinese_heading(struct export_run *run, const char *key)
{
    struct op *op = &run->request->op;
    const char *member = strrchr(key, '.') ? strrchr(key, '.') + 1 : key;
    const struct caption *caption = caption_of_field(run->request->route->command, member);
    struct currency currency = {0};
    bool is_money = caption && caption->shown == SHOWN_AS_MONEY;
    if (is_money && op->db)
        TRY(store_site_currency(op->db, &currency));
    bool in_fen = text_equal(currency.code, "CNY") && currency.decimals == 2;
    const char *format = !is_money ? "%s" : in_fen ? TEXT("%s (fen)") : TEXT("%s (minor units)");
    json_t *heading =
        json_pack("{ss s[o]}", "msgid", format, "args", caption_message(caption, key));
    json_t *text = language_translate(LANGUAGE_CHINESE, heading);
    gh_status status = text ? write_cell(run, text) : FAIL_MEMORY(op->err);
    json_decref(text);
    json_decref(heading);
    return status;
}

static gh_status write_header(struct export_run *run)
{
    const char *key;
    json_t *unused;
    json_object_foreach (run->columns, key, unused) {
        if (request_language(run->request) == LANGUAGE_CHINESE)
            TRY(write_chinese_heading(run, key));
        else
            table_write_text(run->writer, key);
    }
    run->header_size = json_object_size(run->columns);
    return table_end_row(run->writer);
}

static bool has_outgrown_header(const struct export_run *run)
{
    return json_object_size(run->columns) > run->header_size;
}

static gh_status write_page(struct export_run *run, json_t *rows)
{
    const char *key;
    json_t *row, *unused;
    size_t index;
    TRY(add_columns(run, rows));
    if (!run->header_size)
        TRY(write_header(run));
    if (has_outgrown_header(run))
        return GH_OK;
    json_array_foreach (rows, index, row) {
        json_object_foreach (run->columns, key, unused)
            TRY(write_cell(run, column_value(row, key)));
        TRY(table_end_row(run->writer));
    }
    return GH_OK;
}

static gh_status read_page(struct request *request)
{
    if (request->endpoint->stopping)
        return FAIL(&request->err, GH_BUSY, "the server is stopping");
    operation *list = request->route->run;
    return request->op.db ? list(&request->op) : request_run(request, list);
}

static gh_status write_pages(struct export_run *run)
{
    struct request *request = run->request;
    struct op *op = &request->op;
    int64_t page = route_largest_page(request->route);
    if (page && json_object_set_new(op->in, "limit", json_integer(page)) != 0)
        return FAIL_MEMORY(op->err);
    for (;;) {
        TRY(read_page(request));
        json_t *rows =
            language_translate(request_language(request), json_object_get(op->out, "items"));
        gh_status status = rows ? write_page(run, rows) : FAIL_MEMORY(op->err);
        json_decref(rows);
        TRY(status);
        json_t *next = json_object_get(op->out, "next");
        if (!next)
            return GH_OK;
        assert(page > 0);
        if (json_object_set(op->in, "after", next) != 0)
            return FAIL_MEMORY(op->err);
    }
}

static gh_status write_file(struct export_run *run, enum table_format format)
{
    struct op *op = &run->request->op;
    run->header_size = 0;
    if (ftruncate(op->file.fd, 0) != 0 || lseek(op->file.fd, 0, SEEK_SET) != 0)
        return FAIL(op->err, GH_STORAGE, "cannot make a file in %s: %s", site_folder(op->site),
                    strerror(errno));
    TRY(table_writer_open(format, op->file.fd, site_folder(op->site), &run->writer, op->err));
    json_t *asked = op->in;
    op->in = json_copy(asked);
    gh_status status = op->in ? write_pages(run) : FAIL_MEMORY(op->err);
    json_decref(op->in);
    op->in = asked;
    return table_writer_close(run->writer, status);
}

static gh_status add_listed_columns(struct export_run *run, const char *columns)
{
    for (struct column_spec column; columns_next(&columns, &column);)
        if (json_object_set(run->columns, column.key, json_null()) != 0)
            return FAIL_MEMORY(&run->request->err);
    return GH_OK;
}

/* Released columns come first, then the route's own, and then any others that the rows have. If
 * a new column appears on a later page, the remaining pages are only scanned for more columns,
 * and the file is then written again. */
static gh_status write_all_columns(struct export_run *run, enum table_format format)
{
    TRY(add_listed_columns(run, released_columns_of(run->request->route->path)));
    TRY(add_listed_columns(run, run->request->route->columns));
    do
        TRY(write_file(run, format));
    while (has_outgrown_header(run));
    return GH_OK;
}

/* The export reads in one transaction. Otherwise a row that somebody renames meanwhile could be
 * missed, or appear twice. */
static gh_status write_one_moment(struct export_run *run, enum table_format format)
{
    struct op *op = &run->request->op;
    if (route_mode(run->request->route) != OP_READ)
        return write_all_columns(run, format);
    op->now = clock_now();
    TRY(op_read(op));
    return op_finish(op, write_all_columns(run, format));
}

/* "/reports/attendance" is saved as "reports-attendance.csv". */
static void name_file(const struct route *route, enum table_format format, struct op_file *file)
{
    *file->name = '\0';
    for (const char *at = route->path; *at++; at += strcspn(at, "/"))
        if (*at != '{')
            text_append(file->name, sizeof file->name, "%s%.*s", *file->name ? "-" : "",
                        (int)strcspn(at, "/"), at);
    text_append(file->name, sizeof file->name, ".%s", table_format_name(format));
}

gh_status request_export(struct request *request)
{
    struct op *op = &request->op;
    struct export_run run = {request};
    enum table_format format;
    TRY(table_format_parse(request->format, &format, op->err));
    TRY(op_reply_file(op, table_media_type(format), NULL));
    name_file(request->route, format, &op->file);

    request_take_turn(&request->endpoint->transfers);
    run.columns = json_object();
    gh_status status = write_one_moment(&run, format);
    sem_post(&request->endpoint->transfers);
    json_decref(run.columns);
    return status;
}
