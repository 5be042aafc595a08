#include "fuzz.h"

#include <jansson.h>
#include <stdio.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    fuzz_one(bytes, size);
    return 0;
}

void fuzz_fail(const char *file, int line, const char *condition)
{
    fprintf(stderr, "%s:%d: does not hold: %s\n", file, line, condition);
    abort();
}

bool fuzz_is_utf8(const char *text)
{
    json_t *string = json_string(text);
    json_decref(string);
    return string != NULL;
}

bool fuzz_ok(gh_status status, const gh_error *err)
{
    if (status == GH_OK)
        return true;
    REQUIRE(status != GH_NO_MEMORY && err->status == status);
    REQUIRE(err->message[0] && !strchr(err->message, '\n'));
    REQUIRE(fuzz_is_utf8(err->message) && fuzz_is_utf8(err->field));
    return false;
}

void fuzz_text(const uint8_t *bytes, size_t size, void (*check)(const char *text))
{
    char *text = strndup((const char *)bytes, size);
    REQUIRE(text);
    check(text);
    free(text);
}

const struct zone *fuzz_zone(void)
{
    static const struct zone *zone;
    REQUIRE(zone || zone_load("Europe/London", &zone, NULL) == GH_OK);
    return zone;
}
