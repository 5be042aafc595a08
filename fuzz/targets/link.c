/* Links as text. Nothing is opened. A link's name is a link too, to the same place. */
#include <gatehouse/link.h>

#include "fuzz.h"

static void check(const char *text)
{
    static const gh_link_defaults defaults = {9600, 60000};
    gh_link *link;
    gh_link_address again;
    gh_error err = {0};
    if (!fuzz_ok(gh_link_new(text, &defaults, &link, &err), &err))
        return;
    const gh_link_address *address = gh_link_get_address(link);
    REQUIRE(address->name[0] && (address->kind == GH_LINK_SERIAL ? address->baud : address->port));
    REQUIRE(gh_link_parse(gh_link_name(link), &defaults, &again, NULL) == GH_OK);
    REQUIRE(again.kind == address->kind && again.port == address->port);
    REQUIRE(text_equal(again.name, address->name));
    gh_link_free(link);
}

void fuzz_one(const uint8_t *bytes, size_t size)
{
    fuzz_text(bytes, size, check);
}
