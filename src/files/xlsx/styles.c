/* Reads which of a workbook's cell styles show a date, or leading zeros. */
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "files/xlsx/xlsx.h"

enum {
    FORMAT_IDS = 1024, /* Excel allows about 250 formats of a workbook's own, from 164 up. */
    MOST_STYLES = 65536,
    MOST_PADDING = 20,
};

struct styles {
    struct xlsx_shared *shared;
    gh_error *err;
    struct xlsx_style formats[FORMAT_IDS];
    bool in_formats, in_cell_styles;
};

/* ECMA-376, 18.8.30; those from 27 up are East Asian. */
static const uint8_t built_in_dates[] = {14, 15, 16, 17, 22, 27, 28, 29, 30,
                                         31, 36, 50, 51, 52, 53, 54, 57, 58};

static struct xlsx_style style_of(const char *code)
{
    size_t zeros = strspn(code, "0");

    if (zeros <= MOST_PADDING && strchr(";_", code[zeros]))
        return (struct xlsx_style){.least_digits = (uint8_t)zeros};
    for (const char *at = code; at && *at; at = at ? at + 1 : NULL) {
        if (strchr("dDyY", *at))
            return (struct xlsx_style){.is_date = true};
        if (*at == '"' || *at == '[') /* Literal text, or a colour such as [Red]. */
            at = strchr(at + 1, *at == '[' ? ']' : '"');
        else if (*at == '\\' && at[1])
            at++;
    }
    return (struct xlsx_style){0};
}

static void on_start(struct xml_reader *xml, const char *name, const char **attributes)
{
    struct styles *styles = xml->context;
    int64_t id;

    if (!text_to_int(xml_attribute(attributes, "numFmtId"), &id) || id < 0 || id >= FORMAT_IDS)
        id = 0;
    styles->in_formats |= text_equal(name, "numFmts");
    styles->in_cell_styles |= text_equal(name, "cellXfs");
    if (styles->in_formats && text_equal(name, "numFmt") && id != 0)
        styles->formats[id] = style_of(xml_attribute(attributes, "formatCode"));
    if (styles->in_cell_styles && text_equal(name, "xf") &&
        !ARRAY_PUSH(&styles->shared->styles, styles->formats[id]))
        xml->status = FAIL_MEMORY(styles->err);
}

static void on_end(struct xml_reader *xml, const char *name)
{
    const struct styles *styles = xml->context;

    xml->finished = text_equal(name, "cellXfs") || styles->shared->styles.count >= MOST_STYLES;
}

gh_status xlsx_read_styles(struct package *package, const char *part, struct xlsx_shared *shared)
{
    struct styles styles = {shared, package->err};

    for (size_t i = 0; i < COUNT_OF(built_in_dates); i++)
        styles.formats[built_in_dates[i]].is_date = true;
    return package_read(package, part, &(struct xml_reader){on_start, on_end, &styles});
}
