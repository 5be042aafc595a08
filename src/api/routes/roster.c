#include "site/roster/roster.h"

#include "api/answers.h"
#include "api/route.h"
#include "files/table.h"

static const struct route routes[] = {
    {"POST", "/roster", FOR_MANAGERS, roster_import,
     "Add and change people and cards from a CSV, TSV, xlsx or xls file: all rows or none.",
     FIELDS(
         {"dry_run", FIELD_BOOL, "Show what would change, and change nothing."},
         {"replace", FIELD_BOOL, "Also remove the cards that the file does not list."},
         {"card_format", FIELD_CHOICE,
          "How to read bare digits: decimal if a spreadsheet dropped the leading zeros.",
          .choices = CHOICES("auto", "decimal", "hex")},
         {"date_order", FIELD_CHOICE, "How to read a date such as 03/04/2027.",
          .choices = CHOICES("dmy", "mdy", "ymd")},
         {"encoding", FIELD_CHOICE, "The encoding of a text file, where it cannot be told.",
          .choices = CHOICES("utf-8", "utf-16le", "utf-16be", "gb18030", "big5", "shift_jis",
                             "euc-kr", "windows-1250", "windows-1251", "windows-1252")},
         {"sheet", FIELD_NAME, "The workbook's sheet; the first that lists cards unless given."}),
     .mode = OP_FREE, .upload_limit = MIB(TABLE_MAX_FILE_MIB), .answer = &import_answer,
     .command = "roster import", .example = "examples/roster.csv --dry-run"},
    {"GET", "/roster", FOR_MANAGERS, roster_export,
     "Export every card as a roster that imports again, without PINs or visitors' passes.",
     FIELDS({"format", FIELD_CHOICE, "csv unless given.", .choices = CHOICES("csv", "xlsx")}),
     .download = "text/csv", .command = "roster export",
     .example = "--format xlsx --output roster.xlsx"},
    {0},
};

const struct route_group roster_routes = {
    "roster", HEADINGS({"roster", "Import and export people and cards as a spreadsheet."}), routes};
