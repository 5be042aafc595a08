#include "files/xls/book.h"

#include "base/base.h"
#include "base/text.h"

enum {
    CODE_PAGE_NAME_SIZE = 16,
    CODE_PAGE_ASCII = 367,
    CODE_PAGE_UTF16 = 1200, /* This value is ignored in a version that has no Unicode. */
    CODE_PAGE_MAC = 10000,
    CODE_PAGE_OLD_MAC = 32768,
    CODE_PAGE_OLD_WINDOWS = 32769,
    LABEL_TEXT_AT = 8,
};

gh_status xls_damaged(gh_error *err)
{
    return FAIL(err, GH_INVALID,
                "the workbook is damaged or cut short; export it again, or open it in a "
                "spreadsheet and save it as xlsx or CSV");
}

const char *xls_read_string(struct xls_book *book, struct biff_record *record, size_t count_size)
{
    size_t count = count_size == 1 ? read_u8(&record->body) : read_le16(&record->body);

    buffer_drop(&book->text, book->text.size);
    if (book->version == 8)
        biff_read_unicode(record, count, &book->text);
    else
        biff_read_bytes(record, count, book->code_page, &book->text);
    if (book->text.failed)
        book->builder->status = FAIL_MEMORY(book->builder->err);
    if (book->text.size > 0)
        text_mend(book->text.bytes); /* iconv lets through numbers past the end of Unicode. */
    return buffer_text(&book->text);
}

/* Returns the declared code page. If there is none, gathers all the cells' text and returns 0. */
static unsigned find_code_page(struct reader stream, struct buffer *labels)
{
    for (struct biff_record record; biff_next(&stream, &record);) {
        struct reader *in = &record.body;

        if (record.type == BIFF_CODEPAGE) {
            unsigned page = read_le16(in);
            if (page && page != CODE_PAGE_ASCII && page != CODE_PAGE_UTF16)
                return page;
        } else if (record.type == BIFF_LABEL || record.type == BIFF_LABEL_2) {
            read_skip(in, LABEL_TEXT_AT);
            buffer_append(labels, in->bytes + in->at, reader_left(in));
            buffer_append_text(labels, "\n");
        }
    }
    return 0;
}

static const char *code_page_name(unsigned page, char name[CODE_PAGE_NAME_SIZE])
{
    if (page == CODE_PAGE_MAC || page == CODE_PAGE_OLD_MAC)
        return "macintosh";
    if (page == CODE_PAGE_OLD_WINDOWS)
        return "windows-1252";
    text_format(name, CODE_PAGE_NAME_SIZE, "cp%u", page);
    return name;
}

gh_status xls_open_code_page(struct xls_book *book)
{
    struct table_builder *builder = book->builder;
    struct encoding *encoding = &builder->table->encoding;
    char declared[CODE_PAGE_NAME_SIZE];
    struct buffer labels = {0};
    gh_status status = GH_OK;

    encoding->name = builder->options->encoding;

    unsigned page = encoding->name ? 0 : find_code_page(book->stream, &labels);
    if (labels.failed)
        status = FAIL_MEMORY(builder->err);
    else if (!page && !encoding->name)
        status = encoding_guess((const uint8_t *)buffer_text(&labels), labels.size, encoding,
                                builder->err);
    buffer_free(&labels);
    TRY(status);

    const char *name = page ? code_page_name(page, declared) : encoding->name;
    iconv_t converter = iconv_open("utf-8", name);
    if ((intptr_t)converter == -1)
        return FAIL_FIELD(builder->err, GH_INVALID, "encoding",
                          "this system cannot read the encoding '%s'", name);
    book->code_page = converter;
    return GH_OK;
}

void xls_book_free(struct xls_book *book)
{
    if (book->code_page)
        iconv_close(book->code_page);
    ARRAY_FREE(&book->strings);
    ARRAY_FREE(&book->styles);
    buffer_free(&book->text);
}
