/* Finds a workbook's stream, and reads the records at its head, which all of the sheets share. */
#include "files/xls/xls.h"

#include <string.h>

#include "base/base.h"
#include "files/xls/compound.h"
#include "files/xls/sheet.h"

enum {
    BOF_BIFF8 = 0x0600,
    BOF_GLOBALS = 0x0005,
    BOF_WORKSHEET = 0x0010,
    LONGEST_BOF = 20,
    SHEET_HIDDEN = 0x03,
    SHEET_OF_CELLS = 0, /* The others hold a chart or macros. */
    SST_COUNTS_SIZE = 8,
};

struct style_ids {
    ARRAY_OF(uint16_t);
};

struct globals {
    struct xls_book *book;
    struct number_format formats[NUMBER_FORMAT_IDS];
    unsigned format_count;
    struct style_ids style_formats; /* The id of each style's format. */
};

/* Before BIFF5, a format's id is its place among the others. */
static void read_format(struct globals *globals, struct biff_record *record)
{
    struct xls_book *book = globals->book;
    unsigned written = record->type == BIFF_FORMAT ? read_le16(&record->body) : 0;
    unsigned id = book->version >= 5 ? written : globals->format_count++;
    const char *code = xls_read_string(book, record, book->version == 8 ? 2 : 1);
    struct number_format format = number_format_parse(code);

    if (id == 0 || id >= NUMBER_FORMAT_IDS)
        return;
    /* A built-in date may be spelled in the writer's language, as TT.MM.JJJJ. */
    format.is_date |= book->version >= 5 && globals->formats[id].is_date && !format.least_digits &&
                      !strpbrk(code, "0#@");
    globals->formats[id] = format;
}

static gh_status read_style(struct globals *globals, struct biff_record *record)
{
    struct reader *in = &record->body;
    bool wide = record->type == BIFF_XF;

    read_skip(in, wide ? 2 : 1); /* Its font. */
    if (!ARRAY_PUSH(&globals->style_formats, wide ? read_le16(in) : read_u8(in)))
        return FAIL_MEMORY(globals->book->builder->err);
    return GH_OK;
}

/* The table's counts are often wrong, so it is read to its end. A cell that refers to a missing
 * string is an error. */
static gh_status read_shared_strings(struct xls_book *book, struct biff_record *record)
{
    read_skip(&record->body, SST_COUNTS_SIZE);
    while (biff_has_more(record) && book->builder->status == GH_OK) {
        const char *text = xls_read_string(book, record, 2);

        if (!record->body.overrun &&
            !ARRAY_PUSH(&book->strings, builder_keep_text(book->builder, text)))
            return FAIL_MEMORY(book->builder->err);
    }
    return book->builder->status;
}

static gh_status read_global(struct globals *globals, struct biff_record *record)
{
    switch (record->type) {
    case BIFF_FILEPASS:
        return builder_has_password(globals->book->builder);
    case BIFF_DATE1904:
        globals->book->counts_from_1904 = read_le16(&record->body) == 1;
        return GH_OK;
    case BIFF_FORMAT:
    case BIFF_FORMAT_2:
        read_format(globals, record);
        return GH_OK;
    case BIFF_XF:
    case BIFF_XF_3:
    case BIFF_XF_4:
        return read_style(globals, record);
    case BIFF_SST:
        return read_shared_strings(globals->book, record);
    default:
        return GH_OK;
    }
}

/* Formats may come after the styles that use them, so the two are joined at the end. */
static gh_status join_styles(const struct globals *globals)
{
    struct xls_book *book = globals->book;
    size_t count = book->version == 2 ? globals->format_count : globals->style_formats.count;

    for (size_t i = 0; i < count; i++) {
        size_t id = book->version == 2 ? i : globals->style_formats.items[i];

        if (!ARRAY_PUSH(&book->styles, globals->formats[id < NUMBER_FORMAT_IDS ? id : 0]))
            return FAIL_MEMORY(book->builder->err);
    }
    return GH_OK;
}

static gh_status read_globals(struct xls_book *book)
{
    struct globals globals = {book};
    struct reader stream = book->stream;
    struct biff_record record = {0};
    gh_status status = GH_OK;

    number_format_set_built_in(globals.formats);
    while (status == GH_OK && record.type != BIFF_EOF)
        status = biff_next(&stream, &record) ? read_global(&globals, &record)
                                             : xls_damaged(book->builder->err);
    if (status == GH_OK)
        status = join_styles(&globals);
    ARRAY_FREE(&globals.style_formats);
    return status;
}

static gh_status read_sheets(struct xls_book *book)
{
    struct reader stream = book->stream;

    for (struct biff_record record; biff_next(&stream, &record) && record.type != BIFF_EOF;) {
        if (record.type != BIFF_BOUNDSHEET)
            continue;

        uint32_t offset = read_le32(&record.body);
        bool hidden = read_u8(&record.body) & SHEET_HIDDEN;
        if (read_u8(&record.body) == SHEET_OF_CELLS &&
            builder_begin_sheet(book->builder, xls_read_string(book, &record, 1), hidden))
            TRY(xls_read_sheet(book, offset));
    }
    return GH_OK;
}

/* Sets the version, and says what the stream begins with. 0 if it is no stream of records. */
static unsigned read_bof(struct reader stream, unsigned *version)
{
    struct biff_record bof;

    if (!biff_next(&stream, &bof) || !biff_is_bof(bof.type) || bof.body.size > LONGEST_BOF)
        return 0;
    if (read_le16(&bof.body) == BOF_BIFF8 && bof.type == BIFF_BOF)
        *version = 8;
    else if (bof.type == BIFF_BOF)
        *version = 5;
    else
        *version = bof.type == BIFF_BOF_2 ? 2 : bof.type == BIFF_BOF_3 ? 3 : 4;

    unsigned kind = read_le16(&bof.body);
    return kind == BOF_GLOBALS || kind == BOF_WORKSHEET ? kind : 0;
}

static gh_status read_book(struct xls_book *book)
{
    unsigned kind = read_bof(book->stream, &book->version);

    if (!kind)
        return xls_damaged(book->builder->err);
    if (book->version < 8)
        TRY(xls_open_code_page(book));
    TRY(read_globals(book));
    /* An early file is one sheet, with its formats among its cells. */
    return kind == BOF_GLOBALS ? read_sheets(book) : xls_read_sheet(book, 0);
}

static gh_status read_stream(const uint8_t *bytes, size_t size, struct table_builder *builder)
{
    struct xls_book book = {builder, reader_of(bytes, size)};
    gh_status status = read_book(&book);

    xls_book_free(&book);
    return status;
}

static gh_status find_stream(const uint8_t *bytes, size_t size, struct buffer *stream,
                             const struct table_builder *builder)
{
    gh_status status = compound_read(bytes, size, "Workbook", stream);

    if (status == GH_NOT_FOUND)
        status = compound_read(bytes, size, "Book", stream);
    if (status == GH_NO_MEMORY)
        return FAIL_MEMORY(builder->err);
    if (status != GH_NOT_FOUND)
        return status == GH_OK ? GH_OK : xls_damaged(builder->err);
    /* An xlsx with a password is wrapped in a compound file too. */
    if (compound_read(bytes, size, "EncryptedPackage", stream) == GH_OK)
        return builder_has_password(builder);
    return FAIL(builder->err, GH_INVALID,
                "the file is an Office document with no workbook in it; save the table as xlsx or "
                "CSV");
}

bool xls_is_file(const uint8_t *bytes, size_t size)
{
    unsigned version;

    return compound_is_file(bytes, size) || read_bof(reader_of(bytes, size), &version);
}

gh_status xls_read(const uint8_t *bytes, size_t size, struct table_builder *builder)
{
    struct buffer stream = {0};

    if (!compound_is_file(bytes, size))
        return read_stream(bytes, size, builder);

    gh_status status = find_stream(bytes, size, &stream, builder);
    if (status == GH_OK)
        status = read_stream((const uint8_t *)buffer_text(&stream), stream.size, builder);
    buffer_free(&stream);
    return status;
}
