/* A route's input, as a JSON body and as text. A secret never reaches the audit trail. */
#include "api/fields.h"

#include "fuzz.h"

static const struct field *const fields =
    FIELDS({"name", FIELD_NAME}, {"note", FIELD_TEXT, .nullable = true, .min = 2, .max = 20},
           {"pin", FIELD_TEXT, .secret = true}, {"count", FIELD_INT, .min = 1, .max = 100},
           {"on", FIELD_BOOL}, {"kind", FIELD_CHOICE, .choices = CHOICES("in", "out")},
           {"day", FIELD_DATE}, {"card", FIELD_CARD}, {"rules", FIELD_OBJECT},
           {"periods", FIELD_LIST, .max = 3,
            .item = ITEM(FIELD_OBJECT,
                         .members = FIELDS({"from", FIELD_TIME, .required = true},
                                           {"doors", FIELD_LIST, .item = ITEM(FIELD_NAME)}))});

/* Takes over `given`. */
static void check_input(json_t *given)
{
    json_t *checked;
    gh_error err = {0};
    if (given && fuzz_ok(fields_check(fields, given, fuzz_zone(), &checked, &err), &err)) {
        json_t *audited = fields_for_audit(fields, checked, fuzz_zone());
        const char *pin = json_string_value(json_object_get(audited, "pin"));
        REQUIRE(json_object_size(audited) == json_object_size(checked));
        REQUIRE(!pin || text_equal(pin, "***"));
        json_decref(audited);
        json_decref(checked);
    }
    json_decref(given);
}

static void check_text(const char *text)
{
    for (const struct field *field = fields; field->name; field++)
        check_input(json_pack("{so}", field->name, field_from_text(field, text)));
}

void fuzz_one(const uint8_t *bytes, size_t size)
{
    check_input(json_loadb((const char *)bytes, size, JSON_REJECT_DUPLICATES, NULL));
    fuzz_text(bytes, size, check_text);
}
