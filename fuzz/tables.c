#include "files/cell.h"
#include "files/table.h"
#include "fuzz.h"

static bool is_card_header(const char *cell)
{
    char folded[16];
    return cell_fold(cell, folded, sizeof folded) && text_equal(folded, "card");
}

void fuzz_table(const uint8_t *bytes, size_t size)
{
    struct table table = {0};
    gh_error err = {0};
    if (fuzz_ok(table_read(bytes, size, &(struct table_options){is_card_header}, &table, &err),
                &err)) {
        REQUIRE(fuzz_is_utf8(table.sheet) && fuzz_is_utf8(table.other_sheet));
        for (size_t row = 0; row < table.rows.count; row++)
            for (size_t column = 0; column <= table.rows.items[row].width; column++)
                REQUIRE(fuzz_is_utf8(table_cell(&table, &table.rows.items[row], column)));
    }
    table_free(&table);
}
