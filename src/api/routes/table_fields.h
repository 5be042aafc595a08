/* The fields of each route that takes a table as a file. */
#ifndef API_ROUTES_TABLE_FIELDS_H
#define API_ROUTES_TABLE_FIELDS_H

#include "api/route.h"

/* clang-format off */
#define TABLE_FILE_FIELDS                                                                          \
    {"date_order", FIELD_CHOICE, "How to read a date such as 03/04/2027.",                         \
     .choices = CHOICES("dmy", "mdy", "ymd")},                                                     \
    TABLE_READING_FIELDS
#define TABLE_READING_FIELDS                                                                       \
    {"encoding", FIELD_CHOICE, "The encoding of a text file, where it cannot be told.",            \
     .choices = CHOICES("utf-8", "utf-16le", "utf-16be", "gb18030", "big5", "shift_jis",           \
                        "euc-kr", "windows-1250", "windows-1251", "windows-1252", "windows-1253",  \
                        "windows-1254", "windows-1255", "windows-1256", "windows-1257",            \
                        "windows-1258", "windows-874", "ibm850", "ibm866", "macintosh")},          \
    {"sheet", FIELD_NAME, "The workbook's sheet; the first with the right headings unless given."}
/* clang-format on */

#endif
