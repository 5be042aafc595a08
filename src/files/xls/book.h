/* What the sheets of an xls workbook share. */
#ifndef FILES_XLS_BOOK_H
#define FILES_XLS_BOOK_H

#include "files/number_format.h"
#include "files/table_builder.h"
#include "files/xls/records.h"

struct xls_book {
    struct table_builder *builder;
    struct reader stream;
    unsigned version;  /* Of BIFF: 2, 3, 4, 5 or 8. */
    iconv_t code_page; /* Before BIFF8. */
    bool counts_from_1904;
    struct {
        ARRAY_OF(uint32_t); /* From builder_keep. */
    } strings;
    struct number_formats styles;
    struct buffer text; /* The string that was read last. */
    /* Bytes of sheets read so far. A damaged file could make us read them many times. */
    size_t walked;
};

gh_status xls_damaged(gh_error *err);

/* Reads a string that begins with a count of `count_size` bytes. It lasts until the next is read.
 */
const char *xls_read_string(struct xls_book *book, struct biff_record *record, size_t count_size);

/* Opens `code_page`: the one in the options, else the one declared, else a guess from the text. */
gh_status xls_open_code_page(struct xls_book *book);
void xls_book_free(struct xls_book *book);

#endif
