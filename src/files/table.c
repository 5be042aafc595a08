#include "files/table.h"

#include <string.h>

#include "base/base.h"
#include "files/table_builder.h"

static bool has_signature(const uint8_t *bytes, size_t size, const char *signature)
{
    return size >= strlen(signature) && memcmp(bytes, signature, strlen(signature)) == 0;
}

gh_status table_read(const uint8_t *bytes, size_t size, const struct table_options *options,
                     struct table *table, gh_error *err)
{
    struct table_builder builder = {table, options, err};

    if (size == 0)
        return FAIL(err, GH_INVALID, "the file is empty");
    if (size > MIB(TABLE_MAX_FILE_MIB))
        return FAIL(err, GH_LIMIT, "the file is larger than %d MiB", TABLE_MAX_FILE_MIB);
    if (has_signature(bytes, size, "PK\x03\x04"))
        return table_read_xlsx(bytes, size, &builder);
    if (has_signature(bytes, size, "\xD0\xCF\x11\xE0"))
        return table_read_xls(bytes, size, &builder);
    return table_read_text(bytes, size, &builder);
}

void table_free(struct table *table)
{
    ARRAY_FREE(&table->rows);
    ARRAY_FREE(&table->cells);
    buffer_free(&table->text);
}

const char *table_cell(const struct table *table, const struct table_row *row, size_t column)
{
    uint32_t offset = column < row->width ? table->cells.items[row->first + column] : 0;

    return offset ? table->text.bytes + offset : "";
}
