/* The routes for tariffs. */
#include "api/answers/tariffs.h"
#include "api/routes/parking_fields.h"

/* clang-format off */
#define TARIFF_FIELD      {"tariff", FIELD_NAME, "The tariff's name."}
#define DESCRIPTION_FIELD {"description", FIELD_TEXT, "What it is for.", .max = 500}
#define RULES_FIELD       {"rules", FIELD_OBJECT, "The rules (docs/tariffs.md), or a printed tariff."}
#define SOURCE_FIELDS                                                                              \
    {"preset", FIELD_NAME, "Take the rules of this preset."},                                      \
    {"tariff", FIELD_NAME, "Take the rules of this tariff of the site's."}, RULES_FIELD
/* clang-format on */

static const struct route routes[] = {
    {"GET", "/tariff-presets", FOR_EVERY_ROLE, tariff_presets_list,
     "List the presets that a tariff can be copied from.", .columns = "name description",
     .answer = &preset_answer, .command = "tariffs presets", .example = ""},
    {"GET", "/tariffs", FOR_EVERY_ROLE, tariffs_list, "List the site's tariffs.",
     .columns = "name lots description", .answer = &tariff_answer, .command = "tariffs list",
     .example = ""},
    {"POST", "/tariffs", FOR_MANAGERS, tariff_add,
     "Add a tariff: a copy of a preset or of another tariff, or from rules.",
     FIELDS(
         {"name", FIELD_NAME, "What the site calls it.", .required = true}, DESCRIPTION_FIELD,
         SOURCE_FIELDS,
         {"zone", FIELD_TEXT, "A copied preset has one. The site goes by its own all the same."}),
     .answer = &tariff_answer, .command = "tariffs add",
     .example = "--name Standard --preset beijing-2"},
    {"GET", "/tariffs/{tariff}", FOR_EVERY_ROLE, tariff_show, "Show a tariff's rules.",
     FIELDS(TARIFF_FIELD), .answer = &tariff_answer, .command = "tariffs show",
     .example = "Standard --json"},
    {"PATCH", "/tariffs/{tariff}", FOR_MANAGERS, tariff_change,
     "Change a tariff. Cars that are inside keep the rules that they came in under.",
     FIELDS(TARIFF_FIELD, {"name", FIELD_NAME, "A new name."}, DESCRIPTION_FIELD, RULES_FIELD),
     .snapshot = tariff_show, .answer = &tariff_answer, .command = "tariffs change",
     .example = "Standard --rules @rules.json"},
    {"DELETE", "/tariffs/{tariff}", FOR_MANAGERS, tariff_remove, "Remove a tariff that no lot has.",
     FIELDS(TARIFF_FIELD), .snapshot = tariff_show, .answer = &empty_answer,
     .command = "tariffs remove", .example = "Standard", .confirm = "Remove the tariff?"},
    {"POST", "/tariff-quote", FOR_EVERY_ROLE, tariff_try,
     "Work out a fee, line by line, in the site's time zone. Nothing is saved.",
     FIELDS(SOURCE_FIELDS, {"in", FIELD_TIME, "When the car came in.", .required = true},
            {"out", FIELD_TIME, "When it left.", .required = true},
            {"lost_card", FIELD_BOOL, "Add the fee for a lost card."}),
     .mode = OP_READ, .answer = &quote_answer, .command = "tariffs quote",
     .example = "--tariff Standard --in 2027-03-01T09:00 --out 2027-03-01T11:00"},
    {"POST", "/tariff-curve", FOR_EVERY_ROLE, tariff_curve,
     "Work out the fees for stays of many lengths. Nothing is saved.",
     FIELDS(SOURCE_FIELDS, {"in", FIELD_TIME, "When the stays begin; now unless given."},
            {"minutes", FIELD_INT, "From one length to the next; 15 unless given.", .min = 1,
             .max = 44640},
            {"points", FIELD_INT, "How many lengths; 96 unless given.", .min = 1, .max = 1500}),
     .mode = OP_READ, .columns = "minutes amount", .answer = &curve_point_answer,
     .command = "tariffs curve",
     .example = "--rules @rules.json --in 2027-03-01T09:00 --minutes 60 --points 24"},
    {"GET", "/currencies/{currency}", FOR_EVERY_ROLE, currency_show,
     "Show how many decimals a currency has at this site.",
     FIELDS({"currency", FIELD_TEXT, "Its code, such as JPY."}), .answer = &currency_answer,
     .command = "tariffs currency", .example = "JPY"},
    {0},
};

const struct route_group tariff_routes = {
    "tariffs", HEADINGS({"tariffs", "Copy, edit and try out the car park's tariffs."}), routes};
