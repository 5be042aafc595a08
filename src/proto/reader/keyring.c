/* The keys that a user gives for a dump or a restore. */
#include <string.h>

#include <gatehouse/mifare.h>

#include "base/base.h"
#include "proto/reader/text_file.h"

enum {
    /* Proxmark's binary key file has every sector's key A, and then every key B. */
    S50_KEY_FILE_SIZE = 2 * 16 * GH_MIFARE_KEY_SIZE,
    S70_KEY_FILE_SIZE = 2 * 40 * GH_MIFARE_KEY_SIZE,
};

gh_status gh_mifare_add_key(gh_mifare_keyring *ring, unsigned sector,
                            const uint8_t key[GH_MIFARE_KEY_SIZE], gh_error *err)
{
    for (size_t i = 0; i < ring->count; i++)
        if (ring->keys[i].sector == sector &&
            memcmp(ring->keys[i].bytes, key, GH_MIFARE_KEY_SIZE) == 0)
            return GH_OK;
    if (ring->count >= GH_MIFARE_MAX_KEYS)
        return FAIL(err, GH_LIMIT, "at most %d keys can be tried", GH_MIFARE_MAX_KEYS);
    ring->keys[ring->count].sector = (uint8_t)sector;
    memcpy(ring->keys[ring->count++].bytes, key, GH_MIFARE_KEY_SIZE);
    return GH_OK;
}

gh_status gh_mifare_add_dump_keys(gh_mifare_keyring *ring, const gh_mifare_dump *dump,
                                  gh_error *err)
{
    for (unsigned sector = 0; sector < gh_mifare_sector_of(dump->blocks); sector++) {
        unsigned block = gh_mifare_trailer_block(sector), unknown = ~dump->known[block];
        gh_mifare_trailer trailer = gh_mifare_decode_trailer(dump->data[block]);
        if (!(unknown & GH_MIFARE_KNOWN_KEY_A))
            TRY(gh_mifare_add_key(ring, sector, trailer.key_a, err));
        if (!(unknown & GH_MIFARE_KNOWN_KEY_B))
            TRY(gh_mifare_add_key(ring, sector, trailer.key_b, err));
    }
    return GH_OK;
}

static bool read_key(const char *line, uint8_t key[GH_MIFARE_KEY_SIZE])
{
    uint16_t known;
    const char *rest = text_hex_bytes(line, key, GH_MIFARE_KEY_SIZE, &known);

    return rest && known == GH_MIFARE_KNOWN_KEY_A && (*rest == '\0' || *rest == '#');
}

static bool is_key_list(struct text_file file)
{
    char line[TEXT_PIECE_SIZE];
    uint8_t key[GH_MIFARE_KEY_SIZE];

    return text_file_next(&file, line) && read_key(line, key);
}

static gh_status parse_key_list(struct text_file *file, gh_mifare_keyring *ring, gh_error *err)
{
    char line[TEXT_PIECE_SIZE];
    uint8_t key[GH_MIFARE_KEY_SIZE];

    while (text_file_next(file, line)) {
        if (!read_key(line, key))
            return FAIL(err, GH_INVALID, "line %u is not a key of 12 hex digits", file->line);
        TRY(gh_mifare_add_key(ring, GH_MIFARE_ANY_SECTOR, key, err));
    }
    return GH_OK;
}

gh_status gh_mifare_parse_keys(const uint8_t *file, size_t size, gh_mifare_keyring *ring,
                               gh_error *err)
{
    struct text_file text;
    gh_mifare_dump dump;

    if (text_file_open(&text, file, size) && is_key_list(text))
        return parse_key_list(&text, ring, err);
    if (size == S50_KEY_FILE_SIZE || size == S70_KEY_FILE_SIZE) {
        size_t keys = size / GH_MIFARE_KEY_SIZE;
        for (size_t i = 0; i < keys; i++)
            TRY(gh_mifare_add_key(ring, (unsigned)(i % (keys / 2)), file + i * GH_MIFARE_KEY_SIZE,
                                  err));
        return GH_OK;
    }
    TRY(gh_mifare_parse_dump(file, size, &dump, err));
    return gh_mifare_add_dump_keys(ring, &dump, err);
}
