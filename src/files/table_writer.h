/*
 * Writes a table a row at a time, in constant memory, as a file that a spreadsheet opens: no cell
 * becomes a formula, digits keep their leading zeros, and table_read gives the same text back.
 */
#ifndef FILES_TABLE_WRITER_H
#define FILES_TABLE_WRITER_H

#include <gatehouse/error.h>

enum table_format {
    TABLE_CSV, /* UTF-8 with a byte-order mark, commas and CRLF. */
    TABLE_XLSX,
};

/* "csv" or "xlsx", which is also the file's extension. NULL is "csv". */
gh_status table_format_parse(const char *name, enum table_format *format, gh_error *err);
const char *table_format_name(enum table_format format);
const char *table_media_type(enum table_format format);

struct table_writer;

/*
 * `fd` is an empty regular file, and stays the caller's. A workbook keeps its scratch files in
 * `folder`. `err` takes the failures of every later call.
 */
gh_status table_writer_open(enum table_format format, int fd, const char *folder,
                            struct table_writer **writer, gh_error *err);

/* Lowers a sheet's limit from 1,048,576 rows. Rows past the limit go into further sheets. */
void table_writer_limit_sheets(struct table_writer *writer, unsigned rows);

/* The next cell. The first row is the header. A failure shows when the row ends. */
void table_write_text(struct table_writer *writer, const char *text); /* NULL is empty. */
void table_write_int(struct table_writer *writer, int64_t number);
void table_write_real(struct table_writer *writer, double number);
gh_status table_end_row(struct table_writer *writer);

/* Completes the file if `status` is GH_OK, and frees the writer. With GH_OK the file is whole. */
gh_status table_writer_close(struct table_writer *writer, gh_status status);

#endif
