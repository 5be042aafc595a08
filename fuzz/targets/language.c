/* Accept-Language, and messages that quote anything. Both languages keep them whole. */
#include "api/language/language.h"

#include "base/base.h"
#include "base/text.h"
#include "fuzz.h"
#include "util/message_json.h"

static void check(const char *text)
{
    REQUIRE(language_preferred(text) <= LANGUAGE_CHINESE);
    gh_error err;
    gh_error_set(&err, GH_LINK, NULL, "the link %s broke: %s", text, text);
    gh_error_prefix(&err, "%.20s", text);
    json_t *message = message_of_error(&err);
    json_t *english = language_translate(LANGUAGE_ENGLISH, message);
    json_t *chinese = language_translate(LANGUAGE_CHINESE, message);
    REQUIRE(text_equal(json_string_value(english), err.message) && json_is_string(chinese));
    json_decref(message);
    json_decref(english);
    json_decref(chinese);
}

void fuzz_one(const uint8_t *bytes, size_t size)
{
    fuzz_text(bytes, size, check);
}
