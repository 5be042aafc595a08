#include "files/table_writer.h"

#include <assert.h>
#include <csv.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include "base/base.h"
#include "base/text.h"
#include "files/cell.h"
#include "files/xlsx_verify.h"
#include "util/buffer.h"

enum {
    SHOWN_DIGITS = 11, /* Excel shows a longer number as 1.23457E+11. */
    COLUMN_WIDTH = 18,
    LONGEST_XLSX_CELL = 32767, /* In UTF-16 units. */
};

struct table_writer {
    gh_error *err;
    gh_status status;
    unsigned column;
    struct buffer cell;

    FILE *csv;

    lxw_workbook *book;
    lxw_worksheet *sheet;
    lxw_format *bold, *as_text;
    lxw_row_t row, sheet_rows;
    uint64_t rows_done;   /* In all sheets, with the header once. */
    struct buffer header; /* Its cells as they were spelt, each with its NUL. */
    struct xlsx_tally tally;
    char path[32];
};

gh_status table_format_parse(const char *name, enum table_format *format, gh_error *err)
{
    if (name && !text_equal(name, "csv") && !text_equal(name, "xlsx"))
        return FAIL_FIELD(err, GH_INVALID, "format", "'%s' is not a table format; use csv or xlsx",
                          name);
    *format = text_equal(name, "xlsx") ? TABLE_XLSX : TABLE_CSV;
    return GH_OK;
}

const char *table_format_name(enum table_format format)
{
    return format == TABLE_XLSX ? "xlsx" : "csv";
}

const char *table_media_type(enum table_format format)
{
    return format == TABLE_XLSX
               ? "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
               : "text/csv; charset=utf-8";
}

static gh_status cannot_write(struct table_writer *writer, const char *cause)
{
    if (writer->status == GH_OK)
        writer->status = FAIL(writer->err, GH_STORAGE,
                              "cannot write the table: %s; check the disk's free space", cause);
    return writer->status;
}

static void check_xlsx(struct table_writer *writer, lxw_error error)
{
    if (error == LXW_NO_ERROR || writer->status != GH_OK)
        return;
    if (error == LXW_ERROR_MEMORY_MALLOC_FAILED)
        writer->status = FAIL_MEMORY(writer->err);
    else if (error == LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE)
        writer->status =
            FAIL(writer->err, GH_LIMIT, "a workbook holds at most %d columns: export this as csv",
                 LXW_COL_MAX);
    else
        writer->status = cannot_write(writer, lxw_strerror(error));
}

static gh_status open_csv(struct table_writer *writer, int fd)
{
    int own = fcntl(fd, F_DUPFD_CLOEXEC, 0);

    writer->csv = own < 0 ? NULL : fdopen(own, "w");
    if (!writer->csv) {
        gh_status status = cannot_write(writer, strerror(errno));
        if (own >= 0)
            close(own);
        return status;
    }
    /* Without a byte-order mark, Excel reads the file in the local code page. */
    fputs("\uFEFF", writer->csv);
    return GH_OK;
}

static gh_status add_sheet(struct table_writer *writer)
{
    writer->sheet = workbook_add_worksheet(writer->book, NULL);
    writer->row = 0;
    if (!writer->sheet)
        return cannot_write(writer, strerror(errno));
    worksheet_freeze_panes(writer->sheet, 1, 0);
    return GH_OK;
}

static gh_status open_xlsx(struct table_writer *writer, int fd, const char *folder)
{
    lxw_workbook_options options = {.constant_memory = LXW_TRUE, .tmpdir = (char *)folder};

    /* libxlsxwriter requires a file name, so it is given a path to the descriptor. */
    text_format(writer->path, sizeof writer->path, "/proc/self/fd/%d", fd);
    writer->sheet_rows = LXW_ROW_MAX;
    writer->book = workbook_new_opt(writer->path, &options);
    if (!writer->book)
        return FAIL_MEMORY(writer->err);
    writer->bold = workbook_add_format(writer->book);
    writer->as_text = workbook_add_format(writer->book);
    if (!writer->bold || !writer->as_text)
        return FAIL_MEMORY(writer->err);
    format_set_bold(writer->bold);
    /* With this format, a cell stays text when somebody edits it. */
    format_set_num_format(writer->as_text, "@");
    return add_sheet(writer);
}

gh_status table_writer_open(enum table_format format, int fd, const char *folder,
                            struct table_writer **writer, gh_error *err)
{
    struct table_writer *made = calloc(1, sizeof *made);

    if (!made)
        return FAIL_MEMORY(err);
    made->err = err;
    gh_status status = format == TABLE_XLSX ? open_xlsx(made, fd, folder) : open_csv(made, fd);
    if (status != GH_OK)
        return table_writer_close(made, status);
    *writer = made;
    return GH_OK;
}

void table_writer_limit_sheets(struct table_writer *writer, unsigned rows)
{
    assert(rows >= 2 && rows <= LXW_ROW_MAX);
    writer->sheet_rows = rows;
}

static bool has_shape(const char *text, const char *shape)
{
    for (; *shape; shape++, text++)
        if (*shape == '0' ? *text < '0' || *text > '9' : *text != *shape)
            return false;
    return *text == '\0';
}

/* Whether Excel would take it for a number or a date, and save something else: 007, 1E5, 3-4. */
static bool would_be_rewritten(const char *text)
{
    size_t size = strlen(text), digits = strspn(text, "0123456789");

    if (digits == size)
        return size > SHOWN_DIGITS || (size > 1 && text[0] == '0');
    if (has_shape(text, "0000-00-00") || has_shape(text, "00:00"))
        return false;
    return digits > 0 && strspn(text, "0123456789.,/-+eE%") == size;
}

static void put_csv(struct table_writer *writer, const char *text)
{
    if (writer->column > 0)
        fputc(',', writer->csv);
    if (strpbrk(text, ",;\"\t\r\n"))
        csv_fwrite(writer->csv, text, strlen(text));
    else
        fputs(text, writer->csv);
}

static void spell_for_csv(struct buffer *cell, const char *text)
{
    if (cell_looks_like_formula(text) || cell_is_wrapped(text))
        buffer_append_text(cell, "'");
    buffer_append_text(cell, text);
    /* This is the only way to keep digits as text without a visible mark or a live formula. */
    if (would_be_rewritten(text))
        buffer_append_text(cell, "\t");
}

static bool looks_like_escape(const char *text)
{
    return text_starts_with(text, "_x") && strspn(text + 2, "0123456789abcdefABCDEF") == 4 &&
           text[6] == '_';
}

/* In a workbook, _x0041_ stands for "A". That is how it holds the characters that XML cannot. */
static void spell_for_xlsx(struct buffer *cell, const char *text)
{
    if (cell_is_wrapped(text))
        buffer_append_text(cell, "'");
    for (const char *at = text; *at; at++) {
        uint8_t byte = (uint8_t)*at;
        if ((byte < ' ' && byte != '\t' && byte != '\n') || looks_like_escape(at)) {
            buffer_printf(cell, "_x%04X_", byte);
        } else if (text_starts_with(at, "\xEF\xBF\xBE") || text_starts_with(at, "\xEF\xBF\xBF")) {
            at += 2;
            buffer_append_text(cell, *at == '\xBE' ? "_xFFFE_" : "_xFFFF_");
        } else {
            buffer_append(cell, at, 1);
        }
    }
}

static void put_xlsx(struct table_writer *writer, unsigned column, const char *text)
{
    lxw_col_t at = (lxw_col_t)column;

    if (writer->row == 0)
        check_xlsx(writer, worksheet_set_column(writer->sheet, at, at, COLUMN_WIDTH, NULL));
    if (!*text)
        return;
    check_xlsx(writer, worksheet_write_string(writer->sheet, writer->row, at, text,
                                              writer->row == 0 ? writer->bold : writer->as_text));
    xlsx_tally_add(&writer->tally, text);
}

/* When a sheet is full, the table goes on in another, under the same header. */
static bool sheet_has_room(struct table_writer *writer)
{
    if (writer->status != GH_OK || writer->row < writer->sheet_rows)
        return writer->status == GH_OK;
    writer->status = add_sheet(writer);
    const char *name = buffer_text(&writer->header), *end = name + writer->header.size;
    for (unsigned i = 0; writer->status == GH_OK && name < end; name += strlen(name) + 1)
        put_xlsx(writer, i++, name);
    writer->row++;
    return writer->status == GH_OK;
}

/* Excel counts a character beyond the basic plane, such as an emoji, as two. */
static size_t utf16_length(const char *text)
{
    size_t length = text_characters(text);

    for (; *text; text++)
        length += (uint8_t)*text >= 0xF0;
    return length;
}

static const char *column_name(const struct table_writer *writer)
{
    const char *name = buffer_text(&writer->header), *end = name + writer->header.size;

    for (unsigned i = 0; i < writer->column && name < end; i++)
        name += strlen(name) + 1;
    return name < end ? name : "";
}

static void write_xlsx_text(struct table_writer *writer, const char *text)
{
    if (writer->rows_done == 0)
        buffer_append(&writer->header, text, strlen(text) + 1);
    if (writer->header.failed)
        writer->status = FAIL_MEMORY(writer->err);
    else if (utf16_length(text) > LONGEST_XLSX_CELL)
        writer->status =
            FAIL(writer->err, GH_LIMIT,
                 "row %" PRIu64 " has %zu characters under '%s', and a workbook's cell "
                 "holds %d: export this as csv",
                 writer->rows_done + 1, utf16_length(text), column_name(writer), LONGEST_XLSX_CELL);
    else
        put_xlsx(writer, writer->column, text);
}

void table_write_text(struct table_writer *writer, const char *text)
{
    buffer_drop(&writer->cell, writer->cell.size);
    (writer->csv ? spell_for_csv : spell_for_xlsx)(&writer->cell, text ? text : "");
    if (writer->cell.failed)
        writer->status = FAIL_MEMORY(writer->err);
    else if (writer->csv)
        put_csv(writer, buffer_text(&writer->cell));
    else if (sheet_has_room(writer))
        write_xlsx_text(writer, buffer_text(&writer->cell));
    writer->column++;
}

static void write_number(struct table_writer *writer, double number, const char *text)
{
    if (writer->csv) {
        put_csv(writer, text);
    } else if (sheet_has_room(writer)) {
        check_xlsx(writer, worksheet_write_number(writer->sheet, writer->row,
                                                  (lxw_col_t)writer->column, number, NULL));
        xlsx_tally_add(&writer->tally, NULL);
    }
    writer->column++;
}

void table_write_int(struct table_writer *writer, int64_t number)
{
    char text[32];

    text_format(text, sizeof text, "%" PRId64, number);
    write_number(writer, (double)number, text);
}

void table_write_real(struct table_writer *writer, double number)
{
    char text[32];

    text_format(text, sizeof text, "%.15g", number);
    write_number(writer, number, text);
}

gh_status table_end_row(struct table_writer *writer)
{
    writer->column = 0;
    writer->row++;
    writer->rows_done++;
    /* libxlsxwriter does not check for write errors itself. errno still holds the cause. */
    if (writer->sheet && ferror(writer->sheet->optimize_tmpfile))
        return cannot_write(writer, strerror(errno));
    if (writer->csv && (fputs("\r\n", writer->csv) == EOF || ferror(writer->csv)))
        return cannot_write(writer, strerror(errno));
    return writer->status;
}

gh_status table_writer_close(struct table_writer *writer, gh_status status)
{
    if (status != GH_OK)
        writer->status = status;
    if (writer->csv && fclose(writer->csv) != 0)
        writer->status = cannot_write(writer, strerror(errno));
    /* Close even after a failure, since nothing else makes the library close its scratch files. */
    if (writer->book)
        check_xlsx(writer, workbook_close(writer->book));
    if (writer->book && writer->status == GH_OK && !xlsx_verify(writer->path, &writer->tally))
        writer->status =
            FAIL(writer->err, GH_STORAGE,
                 "part of the workbook could not be written; check the disk's free space");
    status = writer->status;
    buffer_free(&writer->header);
    buffer_free(&writer->cell);
    free(writer);
    return status;
}
