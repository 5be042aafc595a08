/* Tables as text, in any encoding. */
#include "fuzz.h"

void fuzz_one(const uint8_t *bytes, size_t size)
{
    if (size == 0 || bytes[0] != 0xD0) /* That may be an xls workbook, which has its own target. */
        fuzz_table(bytes, size);
}
