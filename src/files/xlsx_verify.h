/*
 * Reads back a workbook that has just been written. libxlsxwriter builds each part in a scratch
 * file and ignores failed writes, so on a full disk it makes a sound archive of parts with holes.
 */
#ifndef FILES_XLSX_VERIFY_H
#define FILES_XLSX_VERIFY_H

#include <gatehouse/error.h>

/* A summary of a workbook's cells. A zeroed tally stands for no cells. */
struct xlsx_tally {
    uint64_t cells, digest;
};

/* `text` is as the sheet's XML has it, or NULL for a number. */
void xlsx_tally_add(struct xlsx_tally *tally, const char *text);

/* Whether every part is whole, and the sheets hold just those cells. */
bool xlsx_verify(const char *path, const struct xlsx_tally *written);

#endif
