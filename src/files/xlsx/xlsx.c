/* Finds the parts of an xlsx workbook by following its relationships. */
#include "files/xlsx/xlsx.h"

#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "files/xlsx/parts.h"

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
    struct package *package;
    struct xlsx_shared shared;
    struct {
        ARRAY_OF(struct sheet);
    } sheets;
    char workbook_part[PART_SIZE], strings_part[PART_SIZE], styles_part[PART_SIZE];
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
            xml->status = FAIL(book->package->err, GH_LIMIT, "the workbook has more than %d sheets",
                               MOST_SHEETS);
        else if (!ARRAY_PUSH(&book->sheets, sheet))
            xml->status = FAIL_MEMORY(book->package->err);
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

/* The size of the folder in a part's name, with its slash. */
static int folder_size(const char *part)
{
    const char *slash = strrchr(part, '/');

    return slash ? (int)(slash + 1 - part) : 0;
}

/* A target is a URL: it may start from the root or from its source's folder, and have %20 in it. */
static void resolve(const char *source, const char *target, char part[PART_SIZE])
{
    char path[2 * PART_SIZE], *out = path, *rest;

    text_format(path, sizeof path, "%.*s%s", *target == '/' ? 0 : folder_size(source), source,
                target);
    for (const char *in = path; *in; in++) {
        bool escaped = *in == '%' && hex_digit(in[1]) > 0 && hex_digit(in[2]) >= 0;

        *out++ = (char)(escaped ? hex_digit(in[1]) << 4 | hex_digit(in[2]) : *in);
        in += escaped ? 2 : 0;
    }
    *out = *part = '\0';
    for (char *name = strtok_r(path, "/\\", &rest); name; name = strtok_r(NULL, "/\\", &rest)) {
        if (text_equal(name, ".."))
            part[MAX(folder_size(part) - 1, 0)] = '\0';
        else if (!text_equal(name, "."))
            text_append(part, PART_SIZE, *part ? "/%s" : "%s", name);
    }
}

static void on_relationship(struct xml_reader *xml, const char *name, const char **attributes)
{
    struct book *book = xml->context;
    char *part = text_equal(name, "Relationship") ? part_for(book, attributes) : NULL;

    if (part)
        resolve(book->workbook_part, xml_attribute(attributes, "Target"), part);
}

static void on_root_relationship(struct xml_reader *xml, const char *name, const char **attributes)
{
    struct book *book = xml->context;

    if (text_equal(name, "Relationship") &&
        text_equal(strrchr(xml_attribute(attributes, "Type"), '/'), "/officeDocument"))
        resolve("", xml_attribute(attributes, "Target"), book->workbook_part);
}

static gh_status find_parts(struct book *book)
{
    static const char root[] = "_rels/.rels";
    struct package *package = book->package;
    const char *workbook = book->workbook_part;
    char relationships[2 * PART_SIZE];

    if (package_has(package, root))
        TRY(package_read(package, root,
                         &(struct xml_reader){on_root_relationship, .context = book}));
    if (!package_has(package, workbook))
        text_copy(book->workbook_part, PART_SIZE, "xl/workbook.xml");
    if (text_equal(strrchr(workbook, '.'), ".bin"))
        return FAIL(package->err, GH_INVALID,
                    "the file is a binary workbook (xlsb); save it as xlsx or CSV");
    TRY(package_read(package, workbook, &(struct xml_reader){on_workbook, .context = book}));
    /* These are the usual paths, for writers that leave out the relationships. */
    resolve(workbook, "sharedStrings.xml", book->strings_part);
    resolve(workbook, "styles.xml", book->styles_part);
    text_format(relationships, sizeof relationships, "%.*s_rels/%s.rels", folder_size(workbook),
                workbook, workbook + folder_size(workbook));
    return package_read(package, relationships,
                        &(struct xml_reader){on_relationship, .context = book});
}

static gh_status read_book(struct book *book, struct table_builder *builder)
{
    struct package *package = book->package;

    TRY(find_parts(book));
    /* Some writers declare a part that they had no use for, and leave it out. */
    if (package_has(package, book->styles_part))
        TRY(xlsx_read_styles(package, book->styles_part, &book->shared));
    if (package_has(package, book->strings_part))
        TRY(xlsx_read_cells(package, book->strings_part, &book->shared, builder));
    for (size_t i = 0; i < book->sheets.count; i++) {
        const struct sheet *sheet = &book->sheets.items[i];

        if (builder_begin_sheet(builder, sheet->name, sheet->hidden))
            TRY(xlsx_read_cells(package, sheet->part, &book->shared, builder));
    }
    return GH_OK;
}

gh_status xlsx_read(struct package *package, struct table_builder *builder)
{
    struct book book = {package};
    gh_status status = read_book(&book, builder);

    ARRAY_FREE(&book.sheets);
    ARRAY_FREE(&book.shared.strings);
    ARRAY_FREE(&book.shared.styles);
    return status;
}
