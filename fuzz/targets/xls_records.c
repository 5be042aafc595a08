/* Our own walk through an old workbook's sectors and records, without FreeXL. */
#include <freexl.h>

#include "files/xls/xls.h"
#include "fuzz.h"

enum {
    FIRST_SECTOR_AT = 512
};

/* Stands in for FreeXL's. The "book" is the file, and its first sector is the table. */
int freexl_get_FAT_entry(const void *xls_handle, unsigned sector_index, unsigned *next_sector_index)
{
    struct reader in = *(const struct reader *)xls_handle;
    read_skip(&in, FIRST_SECTOR_AT + sector_index * sizeof(uint32_t));
    *next_sector_index = read_le32(&in);
    return in.overrun ? FREEXL_CFBF_ILLEGAL_FAT_ENTRY : FREEXL_OK;
}

void fuzz_one(const uint8_t *bytes, size_t size)
{
    struct reader file = reader_of(bytes, size);
    struct xls_gaps gaps = {0};
    if (size >= FIRST_SECTOR_AT) /* FreeXL has refused anything shorter. */
        xls_find_gaps(&file, bytes, size, &gaps);
    ARRAY_FREE(&gaps);
}
