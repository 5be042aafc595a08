#include "support/check.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

_Thread_local gh_error why;

bool check_message_has(const char *text)
{
    return strstr(why.message, text) != NULL;
}

void check_failed(gh_status got, gh_status wanted, const char *text, const char *file, int line)
{
    print_error("wanted %s \"%s\", got %s \"%s\"\n", gh_status_name(wanted), text,
                gh_status_name(got), got == GH_OK ? "" : why.message);
    _fail(file, line);
    abort();
}

size_t from_hex(const char *hex, uint8_t *bytes, size_t size)
{
    size_t count = 0;
    assert_ok(hex_parse(hex, bytes, size, &count, &why));
    return count;
}

void check_hex(const void *bytes, size_t size, const char *hex, const char *file, int line)
{
    uint8_t wanted[4096];
    size_t count = from_hex(hex, wanted, sizeof wanted);
    if (count == size && memcmp(bytes, wanted, size) == 0)
        return;
    char text[2 * sizeof wanted + 1];
    print_error("wanted %s\n", hex_format(wanted, count, text, sizeof text));
    print_error("got    %s\n", hex_format(bytes, size, text, sizeof text));
    _fail(file, line);
}
