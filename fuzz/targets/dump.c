/* Card dumps and key files. A dump that was read survives being saved as text. */
#include <gatehouse/mifare.h>

#include "fuzz.h"

static void check_saving(const gh_mifare_dump *dump, gh_mifare_dump_format format)
{
    static uint8_t file[GH_MIFARE_DUMP_FILE_SIZE];
    static gh_mifare_dump again;
    size_t size = gh_mifare_format_dump(dump, format, file);
    REQUIRE(gh_mifare_parse_dump(file, size, &again, NULL) == GH_OK);
    REQUIRE(again.blocks == dump->blocks);
    REQUIRE(memcmp(again.known, dump->known, dump->blocks * sizeof *dump->known) == 0);
    REQUIRE(memcmp(again.data, dump->data, dump->blocks * sizeof *dump->data) == 0);
}

void fuzz_one(const uint8_t *bytes, size_t size)
{
    static gh_mifare_dump dump;
    static gh_mifare_keyring ring;
    gh_error err = {0};
    if (fuzz_ok(gh_mifare_parse_dump(bytes, size, &dump, &err), &err)) {
        check_saving(&dump, GH_MIFARE_DUMP_TEXT);
        check_saving(&dump, GH_MIFARE_DUMP_JSON);
    }
    ring.count = 0;
    if (fuzz_ok(gh_mifare_parse_keys(bytes, size, &ring, &err), &err))
        REQUIRE(ring.count <= GH_MIFARE_MAX_KEYS);
}
