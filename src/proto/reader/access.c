/* Who may do what in a sector, and which writes would lock one. */
#include <string.h>

#include <gatehouse/mifare.h>

#include "base/base.h"
#include "base/cursor.h"
#include "base/text.h"

enum {
    A = 1 << GH_MIFARE_KEY_A,
    B = 1 << GH_MIFARE_KEY_B,
    AB = A | B,
    CONDITIONS = 8,
    RIGHTS = GH_MIFARE_WRITE_KEY_B + 1,
    GROUPS = 4,
};

/* clang-format off */
static const uint8_t holders[CONDITIONS][RIGHTS] = {
    /* C1C2C3   read write incr. decr.  write A  read, write bits  read, write B */
    /* 000 */  {AB,  AB,   AB,   AB,    A,       A,    0,          A,    A},
    /* 001 */  {AB,  0,    0,    AB,    A,       A,    A,          A,    A},
    /* 010 */  {AB,  0,    0,    0,     0,       A,    0,          A,    0},
    /* 011 */  {B,   B,    0,    0,     B,       AB,   B,          0,    B},
    /* 100 */  {AB,  B,    0,    0,     B,       AB,   0,          0,    B},
    /* 101 */  {B,   0,    0,    0,     0,       AB,   B,          0,    0},
    /* 110 */  {AB,  B,    B,    AB,    0,       AB,   0,          0,    0},
    /* 111 */  {0,   0,    0,    0,     0,       AB,   0,          0,    0},
};
/* clang-format on */

const char *const gh_mifare_data_conditions[] = {
    "open", "debit-only", "read-only", "b-only", "b-writes", "b-reads", "value", "sealed", NULL};
const char *const gh_mifare_trailer_conditions[] = {"a-sets-keys", "factory",     "b-is-data",
                                                    "b-manages",   "b-sets-keys", "b-sets-access",
                                                    "frozen",      "sealed",      NULL};

static bool applies(unsigned group, unsigned right)
{
    return group < GROUPS && right < RIGHTS &&
           (group == GH_MIFARE_TRAILER_GROUP) == (right >= GH_MIFARE_WRITE_KEY_A);
}

static unsigned keys_with(gh_mifare_access access, unsigned group, gh_mifare_right right)
{
    unsigned trailer = access.conditions[GH_MIFARE_TRAILER_GROUP] % CONDITIONS;
    unsigned usable = holders[trailer][GH_MIFARE_READ_KEY_B] ? A : AB;

    return applies(group, right) ? holders[access.conditions[group] % CONDITIONS][right] & usable
                                 : 0;
}

bool gh_mifare_allows(gh_mifare_access access, unsigned group, gh_mifare_right right,
                      gh_mifare_key_type key)
{
    return keys_with(access, group, right) & (key == GH_MIFARE_KEY_B ? B : A);
}

/* The bytes are the nibbles C3 C2 C1 and their inverses, low byte first; bit n is group n. */
void gh_mifare_encode_access(gh_mifare_access access, uint8_t bytes[GH_MIFARE_ACCESS_SIZE])
{
    struct writer out = writer_of(bytes, GH_MIFARE_ACCESS_SIZE);
    uint32_t bits = 0;

    for (unsigned group = 0; group < GROUPS; group++) {
        unsigned condition = access.conditions[group];
        bits |= ((condition >> 2 & 1) | (condition >> 1 & 1) << 4 | (condition & 1) << 8) << group;
    }
    write_le24(&out, bits << 12 | (~bits & 0xFFF));
}

bool gh_mifare_decode_access(const uint8_t bytes[GH_MIFARE_ACCESS_SIZE], gh_mifare_access *access)
{
    struct reader in = reader_of(bytes, GH_MIFARE_ACCESS_SIZE);
    uint32_t bits = read_le24(&in) >> 12;
    uint8_t consistent[GH_MIFARE_ACCESS_SIZE];

    for (unsigned group = 0; group < GROUPS; group++, bits >>= 1)
        access->conditions[group] =
            (uint8_t)((bits & 1) << 2 | (bits >> 4 & 1) << 1 | (bits >> 8 & 1));
    gh_mifare_encode_access(*access, consistent);
    return memcmp(bytes, consistent, sizeof consistent) == 0;
}

const char *gh_mifare_format_rights(gh_mifare_access access, unsigned group,
                                    char text[GH_MIFARE_RIGHTS_TEXT_SIZE])
{
    static const char *const keys[] = {"never", [A] = "A", [B] = "B", [AB] = "A or B"};
    static const char *const rights[RIGHTS] = {"read",         "write",       "increment",
                                               "decrement",    "write key A", "read access",
                                               "write access", "read key B",  "write key B"};

    text[0] = '\0';
    for (unsigned right = 0; right < RIGHTS; right++)
        if (applies(group, right))
            text_append(text, GH_MIFARE_RIGHTS_TEXT_SIZE, "%s%s: %s", text[0] ? "; " : "",
                        rights[right], keys[keys_with(access, group, right)]);
    return text;
}

static bool has_zero_key(const gh_mifare_trailer *trailer, gh_mifare_access access)
{
    static const uint8_t zeros[GH_MIFARE_KEY_SIZE];
    bool b_is_a_key = !keys_with(access, GH_MIFARE_TRAILER_GROUP, GH_MIFARE_READ_KEY_B);

    return memcmp(trailer->key_a, zeros, sizeof zeros) == 0 ||
           (b_is_a_key && memcmp(trailer->key_b, zeros, sizeof zeros) == 0);
}

gh_status gh_mifare_check_write(unsigned block, const uint8_t data[GH_MIFARE_BLOCK_SIZE],
                                unsigned accepted, gh_error *err)
{
    gh_mifare_trailer trailer = gh_mifare_decode_trailer(data);
    unsigned sector = gh_mifare_sector_of(block);
    gh_mifare_access access;

    if (block == 0)
        return FAIL_FIELD(err, GH_INVALID, "block",
                          "block 0 holds the card's UID, and is never written");
    if (!gh_mifare_is_trailer(block))
        return GH_OK;
    if (!gh_mifare_decode_access(trailer.access, &access))
        return FAIL(err, GH_INVALID,
                    "the access bytes %02X%02X%02X are inconsistent, and would lock sector %u for "
                    "good",
                    trailer.access[0], trailer.access[1], trailer.access[2], sector);
    if (!(accepted & GH_MIFARE_PERMANENT) &&
        !keys_with(access, GH_MIFARE_TRAILER_GROUP, GH_MIFARE_WRITE_ACCESS))
        return FAIL_FIELD(err, GH_CONFLICT, "permanent",
                          "that trailer would lock the conditions of sector %u for good; say "
                          "--permanent if you mean it",
                          sector);
    if (!(accepted & GH_MIFARE_ZERO_KEYS) && has_zero_key(&trailer, access))
        return FAIL_FIELD(err, GH_CONFLICT, "zero-keys",
                          "that trailer would give sector %u a key of zeros, which is how a hidden "
                          "key reads; put in the real key, or say --zero-keys if you mean it",
                          sector);
    return GH_OK;
}
