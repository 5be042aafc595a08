/* A Classic card's types, sectors, value blocks and trailers. */
#include <string.h>

#include <gatehouse/mifare.h>

#include "base/base.h"
#include "base/cursor.h"

enum {
    SMALL_SECTORS = 32,
    SMALL_SECTOR_BLOCKS = 4,
    LARGE_SECTOR_BLOCKS = 16,
    LARGE_GROUP_BLOCKS = 5,
    FIRST_LARGE_BLOCK = SMALL_SECTORS * SMALL_SECTOR_BLOCKS,
};

#define ALL_ONES 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF

const gh_mifare_key gh_mifare_factory_key = {GH_MIFARE_KEY_A, {ALL_ONES}};
const gh_mifare_trailer gh_mifare_factory_trailer = {
    {ALL_ONES}, {0xFF, 0x07, 0x80}, 0x69, {ALL_ONES}};

const char *gh_mifare_type_name(uint16_t type)
{
    switch (type) {
    case GH_MIFARE_S50:
        return "S50";
    case GH_MIFARE_S70:
        return "S70";
    case GH_MIFARE_ULTRALIGHT:
        return "Ultralight";
    case GH_MIFARE_PRO:
        return "Pro(X)";
    case GH_MIFARE_DESFIRE:
        return "DESFire";
    default:
        return "unknown";
    }
}

unsigned gh_mifare_blocks(uint16_t type)
{
    if (type == GH_MIFARE_S50)
        return GH_MIFARE_S50_BLOCKS;
    return type == GH_MIFARE_S70 ? GH_MIFARE_MAX_BLOCKS : 0;
}

unsigned gh_mifare_sector_of(unsigned block)
{
    if (block < FIRST_LARGE_BLOCK)
        return block / SMALL_SECTOR_BLOCKS;
    return SMALL_SECTORS + (block - FIRST_LARGE_BLOCK) / LARGE_SECTOR_BLOCKS;
}

unsigned gh_mifare_first_block(unsigned sector)
{
    if (sector < SMALL_SECTORS)
        return sector * SMALL_SECTOR_BLOCKS;
    return FIRST_LARGE_BLOCK + (sector - SMALL_SECTORS) * LARGE_SECTOR_BLOCKS;
}

unsigned gh_mifare_trailer_block(unsigned sector)
{
    return gh_mifare_first_block(sector + 1) - 1;
}

unsigned gh_mifare_group_of(unsigned block)
{
    if (block < FIRST_LARGE_BLOCK)
        return block % SMALL_SECTOR_BLOCKS;
    return block % LARGE_SECTOR_BLOCKS / LARGE_GROUP_BLOCKS;
}

bool gh_mifare_is_trailer(unsigned block)
{
    return gh_mifare_group_of(block) == GH_MIFARE_TRAILER_GROUP;
}

void gh_mifare_encode_value(int32_t value, uint8_t address, uint8_t block[GH_MIFARE_BLOCK_SIZE])
{
    struct writer out = writer_of(block, GH_MIFARE_BLOCK_SIZE);

    write_le32(&out, (uint32_t)value);
    write_le32(&out, ~(uint32_t)value);
    write_le32(&out, (uint32_t)value);
    while (out.at < out.size) {
        write_u8(&out, address);
        write_u8(&out, (uint8_t)~address);
    }
}

bool gh_mifare_decode_value(const uint8_t block[GH_MIFARE_BLOCK_SIZE], int32_t *value)
{
    struct reader in = reader_of(block, GH_MIFARE_BLOCK_SIZE);
    uint8_t well_formed[GH_MIFARE_BLOCK_SIZE];

    *value = (int32_t)read_le32(&in);
    read_skip(&in, 2 * sizeof *value);
    gh_mifare_encode_value(*value, read_u8(&in), well_formed);
    return memcmp(block, well_formed, sizeof well_formed) == 0;
}

_Static_assert(sizeof(gh_mifare_trailer) == GH_MIFARE_BLOCK_SIZE, "a trailer is its block");

gh_mifare_trailer gh_mifare_decode_trailer(const uint8_t block[GH_MIFARE_BLOCK_SIZE])
{
    gh_mifare_trailer trailer;

    memcpy(&trailer, block, sizeof trailer);
    return trailer;
}

void gh_mifare_encode_trailer(const gh_mifare_trailer *trailer, uint8_t block[GH_MIFARE_BLOCK_SIZE])
{
    memcpy(block, trailer, sizeof *trailer);
}

gh_status gh_mifare_check_value_block(unsigned block, gh_error *err)
{
    if (block == 0 || gh_mifare_is_trailer(block))
        return FAIL_FIELD(err, GH_INVALID, "block",
                          "block %u cannot hold a value: block 0 and trailers are not for data",
                          block);
    return GH_OK;
}
