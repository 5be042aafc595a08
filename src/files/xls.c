/* Reads the workbooks of Excel 97 to 2003. */
#include <errno.h>
#include <freexl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "files/table_builder.h"

static gh_status unreadable(gh_error *err)
{
    return FAIL(err, GH_INVALID,
                "the workbook is damaged or has a password; open it in a spreadsheet and save it "
                "as xlsx or CSV, with no password");
}

static const char *sheet_name(void *book, size_t sheet, bool *hidden)
{
    const char *name = NULL;

    *hidden = false; /* FreeXL does not say. */
    return freexl_get_worksheet_name(book, (unsigned short)sheet, &name) == FREEXL_OK && name ? name
                                                                                              : "";
}

static uint32_t keep_value(struct table_builder *builder, const FreeXL_CellValue *cell)
{
    char number[32];
    const char *text = number;

    if (cell->type == FREEXL_CELL_INT)
        text_format(number, sizeof number, "%d", cell->value.int_value);
    else if (cell->type == FREEXL_CELL_DOUBLE)
        text_format(number, sizeof number, "%.15g", cell->value.double_value);
    else
        text = cell->type == FREEXL_CELL_NULL ? NULL : cell->value.text_value;
    return text ? builder_keep(builder, text, strlen(text)) : 0;
}

static gh_status read_sheet(void *book, size_t sheet, struct table_builder *builder)
{
    unsigned rows;
    unsigned short columns;

    if (freexl_select_active_worksheet(book, (unsigned short)sheet) != FREEXL_OK ||
        freexl_worksheet_dimensions(book, &rows, &columns) != FREEXL_OK)
        return unreadable(builder->err);
    for (unsigned row = 0; row < rows && builder_wants_more(builder); row++) {
        for (unsigned short column = 0; column < columns; column++) {
            FreeXL_CellValue cell;
            if (freexl_get_cell_value(book, row, column, &cell) != FREEXL_OK)
                return unreadable(builder->err);
            uint32_t offset = keep_value(builder, &cell);
            if (offset)
                builder_set_cell(builder, column, offset);
        }
        builder_end_row(builder, row + 1);
    }
    return builder->status;
}

static gh_status read_path(const char *path, struct table_builder *builder)
{
    const void *book = NULL;
    unsigned sheets, password;
    gh_status status;

    if (freexl_open(path, &book) != FREEXL_OK ||
        freexl_get_info(book, FREEXL_BIFF_PASSWORD, &password) != FREEXL_OK ||
        password == FREEXL_BIFF_OBFUSCATED ||
        freexl_get_info(book, FREEXL_BIFF_SHEET_COUNT, &sheets) != FREEXL_OK || sheets == 0)
        status = unreadable(builder->err);
    else
        status = table_read_sheets(&(struct workbook){(void *)book, sheets, sheet_name, read_sheet},
                                   builder);
    if (book)
        freexl_close(book);
    return status;
}

gh_status table_read_xls(const uint8_t *bytes, size_t size, struct table_builder *builder)
{
    char path[32];
    int fd = memfd_create("workbook", MFD_CLOEXEC); /* FreeXL reads only from a named file. */
    gh_status status;

    text_format(path, sizeof path, "/proc/self/fd/%d", fd);
    if (fd < 0 || write(fd, bytes, size) != (ssize_t)size)
        status = FAIL(builder->err, GH_SYSTEM, "cannot hold the workbook in memory: %s",
                      strerror(errno));
    else
        status = read_path(path, builder);
    if (fd >= 0)
        close(fd);
    return status;
}
