/* Accept-Language, and messages that quote anything. Translating keeps them UTF-8. */
#include "api/language/language.h"

#include "api/language/sentence.h"
#include "fuzz.h"

static void check(const char *text)
{
    struct buffer chinese = {0};
    REQUIRE(language_preferred(text) <= LANGUAGE_CHINESE);
    sentence_translate(text, &chinese);
    REQUIRE(!fuzz_is_utf8(text) || fuzz_is_utf8(buffer_text(&chinese)));
    buffer_free(&chinese);
}

void fuzz_one(const uint8_t *bytes, size_t size)
{
    fuzz_text(bytes, size, check);
}
