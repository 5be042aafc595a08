/* What the sheets of an xlsx workbook share. */
#ifndef FILES_XLSX_XLSX_H
#define FILES_XLSX_XLSX_H

#include "files/table_builder.h"
#include "files/xlsx/package.h"

/* As much of a number format as changes what the number means to its reader. */
struct xlsx_style {
    bool is_date;
    uint8_t least_digits; /* The format 0000000000 shows 1392146 as 0001392146. */
};

struct xlsx_shared {
    struct {
        ARRAY_OF(uint32_t); /* From builder_keep. */
    } strings;
    struct {
        ARRAY_OF(struct xlsx_style);
    } styles;
    bool counts_from_1904;
};

gh_status xlsx_read_styles(struct package *package, const char *part, struct xlsx_shared *shared);
/* The shared strings, into `shared`; or a sheet, into the table. */
gh_status xlsx_read_cells(struct package *package, const char *part, struct xlsx_shared *shared,
                          struct table_builder *builder);

#endif
