/* The routes that import and export the roster. */
#include "site/roster/ops.h"

#include "api/answers/roster.h"
#include "api/http/request.h"
#include "api/route.h"
#include "api/routes/access_fields.h"
#include "api/routes/table_fields.h"
#include "base/base.h"
#include "files/table.h"

/* The headings follow Accept-Language. */
static gh_status serve_in_language(struct request *request)
{
    bool in_chinese = request_language(request) == LANGUAGE_CHINESE;
    if (json_object_set_new(request->op.in, "in_chinese", json_boolean(in_chinese)) != 0)
        return FAIL_MEMORY(&request->err);
    return request_run(request, request->route->run);
}

static const struct route routes[] = {
    {"POST", "/roster", FOR_MANAGERS, roster_import,
     "Add and change people and cards from a CSV file or a spreadsheet: all rows or none.",
     FIELDS(
         {"dry_run", FIELD_BOOL, "Show what would change, and change nothing."},
         {"replace", FIELD_BOOL,
          "Also remove the cards that the file does not list, and make leavers of the people."},
         DEPARTMENT_START_FIELD,
         {"card_format", FIELD_CHOICE,
          "How to read bare digits: decimal if a spreadsheet dropped the leading zeros; uid for a "
          "UID's bytes, in the order that the desk reader uses.",
          .choices = CHOICES("auto", "decimal", "hex", "uid", "uid-little", "uid-big")},
         {"column", FIELD_LIST,
          "What a column holds, as HEADING=MEANING or NUMBER=MEANING, such as Tag=card, 3=to, "
          "Gate=door:Front or Notes=ignore. The site remembers it for files with the same "
          "headings.",
          .item = ITEM(FIELD_TEXT, NULL, .min = 1, .max = 400)},
         TABLE_FILE_FIELDS),
     .mode = OP_FREE, .upload_limit = MIB(TABLE_MAX_FILE_MIB), .answer = &import_answer,
     .command = "roster import", .example = "examples/roster.csv --dry-run"},
    {"GET", "/roster", FOR_MANAGERS, roster_export,
     "Export people's cards as a roster that imports again, without PINs or visitors' passes.",
     FIELDS({"format", FIELD_CHOICE, "csv unless given.", .choices = CHOICES("csv", "xlsx")},
            PEOPLE_FILTER),
     .serve = serve_in_language, .download = "text/csv", .command = "roster export",
     .example = "--format xlsx --output roster.xlsx"},
    {"GET", "/roster/template", FOR_MANAGERS, roster_template,
     "Download an empty roster to fill in, with a column for each of the site's doors.",
     FIELDS({"format", FIELD_CHOICE, "csv unless given.", .choices = CHOICES("csv", "xlsx")}),
     .serve = serve_in_language, .download = "text/csv", .command = "roster template",
     .example = "--output roster.xlsx"},
    {"GET", "/roster/columns", FOR_MANAGERS, roster_list_choices,
     "List the meanings that the site remembers for columns, the latest first.",
     .columns = "heading column meaning", .answer = &roster_choice_answer,
     .command = "roster columns", .example = ""},
    {"DELETE", "/roster/columns", FOR_MANAGERS, roster_forget_choices,
     "Forget the meanings that were given to columns.",
     FIELDS({"heading", FIELD_TEXT, "Only those of this heading."}), .answer = &empty_answer,
     .command = "roster forget", .example = "--heading Tag"},
    {0},
};

const struct route_group roster_routes = {
    "roster", HEADINGS({"roster", "Import and export people and cards as a spreadsheet."}), routes};
