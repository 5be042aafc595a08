/* Finds the parts of an xlsx workbook. */
#include "files/xlsx/xlsx.h"

#include <string.h>

#include "base/base.h"
#include "base/text.h"

enum {
    PART_SIZE = 256,
    MOST_SHEETS = 1000,
};

struct sheet {
    char name[TABLE_SHEET_NAME_SIZE], id[64];
    char part[PART_SIZE];
    bool hidden;
};

struct book {
    struct package package;
    struct xlsx_shared shared;
    struct {
        ARRAY_OF(struct sheet);
    } sheets;
    char strings_part[PART_SIZE], styles_part[PART_SIZE];
};

static void on_workbook(struct xml_reader *xml, const char *name, const char **attributes)
{
    struct book *book = xml->context;

    if (text_equal(name, "workbookPr")) {
        const char *flag = xml_attribute(attributes, "date1904");
        book->shared.counts_from_1904 |= text_equal(flag, "1") || text_equal(flag, "true");
    } else if (text_equal(name, "sheet")) {
        const char *state = xml_attribute(attributes, "state");
        struct sheet sheet = {.hidden = *state && !text_equal(state, "visible")};

        text_copy(sheet.name, sizeof sheet.name, xml_attribute(attributes, "name"));
        text_copy(sheet.id, sizeof sheet.id, xml_attribute(attributes, "id"));
        if (book->sheets.count == MOST_SHEETS)
            xml->status = FAIL(book->package.err, GH_LIMIT, "the workbook has more than %d sheets",
                               MOST_SHEETS);
        else if (!ARRAY_PUSH(&book->sheets, sheet))
            xml->status = FAIL_MEMORY(book->package.err);
    }
}

/* Where to note the part that a relationship leads to, or NULL. */
static char *part_for(struct book *book, const char **attributes)
{
    const char *type = strrchr(xml_attribute(attributes, "Type"), '/');

    if (text_equal(type, "/sharedStrings"))
        return book->strings_part;
    if (text_equal(type, "/styles"))
        return book->styles_part;
    for (size_t i = 0; i < book->sheets.count; i++)
        if (text_equal(book->sheets.items[i].id, xml_attribute(attributes, "Id")))
            return book->sheets.items[i].part;
    return NULL;
}

static void on_relationship(struct xml_reader *xml, const char *name, const char **attributes)
{
    const char *target = xml_attribute(attributes, "Target");
    char *part = text_equal(name, "Relationship") ? part_for(xml->context, attributes) : NULL;

    if (part && *target == '/')
        text_copy(part, PART_SIZE, target + 1);
    else if (part)
        text_format(part, PART_SIZE, "xl/%s", target);
}

static const char *sheet_name(void *self, size_t sheet, bool *hidden)
{
    const struct book *book = self;

    *hidden = book->sheets.items[sheet].hidden;
    return book->sheets.items[sheet].name;
}

static gh_status read_sheet(void *self, size_t sheet, struct table_builder *builder)
{
    struct book *book = self;

    return xlsx_read_cells(&book->package, book->sheets.items[sheet].part, &book->shared, builder);
}

/* Some writers declare a part that they had no use for, and leave it out. */
static bool has_part(const struct book *book, const char *part)
{
    return *part && zip_name_locate(book->package.zip, part, ZIP_FL_NOCASE) >= 0;
}

static gh_status read_book(struct book *book, struct table_builder *builder)
{
    struct package *package = &book->package;

    TRY(package_read(package, "xl/workbook.xml",
                     &(struct xml_reader){on_workbook, .context = book}));
    TRY(package_read(package, "xl/_rels/workbook.xml.rels",
                     &(struct xml_reader){on_relationship, .context = book}));
    if (has_part(book, book->styles_part))
        TRY(xlsx_read_styles(package, book->styles_part, &book->shared));
    if (has_part(book, book->strings_part))
        TRY(xlsx_read_cells(package, book->strings_part, &book->shared, builder));
    return table_read_sheets(&(struct workbook){book, book->sheets.count, sheet_name, read_sheet},
                             builder);
}

gh_status table_read_xlsx(const uint8_t *bytes, size_t size, struct table_builder *builder)
{
    struct book book = {0};
    gh_status status = package_open(&book.package, bytes, size, builder->err);

    if (status == GH_OK)
        status = read_book(&book, builder);
    package_close(&book.package);
    ARRAY_FREE(&book.sheets);
    ARRAY_FREE(&book.shared.strings);
    ARRAY_FREE(&book.shared.styles);
    return status;
}
