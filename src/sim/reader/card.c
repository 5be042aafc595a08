#include "sim/reader/card.h"

#include <string.h>

#include "base/base.h"
#include "base/cursor.h"

enum {
    S50_SELECT_ANSWER = 0x08,
    S70_SELECT_ANSWER = 0x18,
    VALUE_ADDRESS_AT = 12,
};

void chip_manufacture(struct chip *chip)
{
    struct writer out = writer_of(chip->memory[0], GH_MIFARE_BLOCK_SIZE);

    write_bytes(&out, chip->uid, GH_MIFARE_UID_SIZE);
    write_u8(&out, chip->uid[0] ^ chip->uid[1] ^ chip->uid[2] ^ chip->uid[3]);
    write_u8(&out, chip->type == GH_MIFARE_S70 ? S70_SELECT_ANSWER : S50_SELECT_ANSWER);
    write_be16(&out, chip->type);
    for (unsigned block = 0; block < gh_mifare_blocks(chip->type); block++)
        if (gh_mifare_is_trailer(block))
            gh_mifare_encode_trailer(&gh_mifare_factory_trailer, chip->memory[block]);
}

void chip_lose_power(struct chip *chip)
{
    chip->state = chip->rest = CHIP_IDLE;
}

static const uint8_t *trailer_for(const struct chip *chip, unsigned block)
{
    return chip->memory[gh_mifare_trailer_block(gh_mifare_sector_of(block))];
}

static bool may(const struct chip *chip, unsigned block, gh_mifare_right right)
{
    gh_mifare_trailer trailer = gh_mifare_decode_trailer(trailer_for(chip, block));
    gh_mifare_access access;

    return chip->state == CHIP_AUTHENTICATED && gh_mifare_sector_of(block) == chip->sector &&
           gh_mifare_decode_access(trailer.access, &access) &&
           gh_mifare_allows(access, gh_mifare_group_of(block), right, chip->key);
}

static bool wake(struct chip *chip, bool halted_too, uint16_t *type)
{
    if (chip->state != CHIP_IDLE && !(chip->state == CHIP_HALTED && halted_too))
        return false;
    chip->rest = chip->state;
    chip->state = CHIP_READY;
    *type = chip->type;
    return true;
}

/* The bridge knows only the first cascade level. */
static void first_level(const struct chip *chip, uint8_t uid[GH_MIFARE_UID_SIZE])
{
    size_t tagged = chip->uid_size > GH_MIFARE_UID_SIZE;

    uid[0] = GH_MIFARE_CASCADE;
    memcpy(uid + tagged, chip->uid, GH_MIFARE_UID_SIZE - tagged);
}

static bool is_named(const struct chip *chip, const gh_reader_request *request)
{
    uint8_t uid[GH_MIFARE_UID_SIZE];

    first_level(chip, uid);
    return memcmp(uid, request->uid, sizeof uid) == 0;
}

static bool select_card(struct chip *chip, const gh_reader_request *request)
{
    if (chip->state != CHIP_READY || !is_named(chip, request))
        return false;
    chip->state = CHIP_ACTIVE;
    return true;
}

static bool is_selected(const struct chip *chip)
{
    return chip->state == CHIP_ACTIVE || chip->state == CHIP_AUTHENTICATED;
}

static bool authenticate(struct chip *chip, const gh_reader_request *request)
{
    gh_mifare_trailer trailer = gh_mifare_decode_trailer(trailer_for(chip, request->block));
    const uint8_t *key = request->key.type == GH_MIFARE_KEY_A ? trailer.key_a : trailer.key_b;
    gh_mifare_access access;

    if (!is_selected(chip) || !is_named(chip, request) ||
        request->block >= gh_mifare_blocks(chip->type) ||
        !gh_mifare_decode_access(trailer.access, &access) ||
        memcmp(key, request->key.bytes, GH_MIFARE_KEY_SIZE) != 0)
        return false;
    chip->state = CHIP_AUTHENTICATED;
    chip->sector = gh_mifare_sector_of(request->block);
    chip->key = request->key.type;
    return true;
}

static bool read_block(const struct chip *chip, unsigned block, uint8_t *data)
{
    bool is_trailer = gh_mifare_is_trailer(block);

    if (!may(chip, block, is_trailer ? GH_MIFARE_READ_ACCESS : GH_MIFARE_READ))
        return false;
    memcpy(data, chip->memory[block], GH_MIFARE_BLOCK_SIZE);
    if (is_trailer)
        memset(data, 0, GH_MIFARE_KEY_SIZE);
    if (is_trailer && !may(chip, block, GH_MIFARE_READ_KEY_B))
        memset(data + offsetof(gh_mifare_trailer, key_b), 0, GH_MIFARE_KEY_SIZE);
    return true;
}

static bool program(struct chip *chip, unsigned block, const uint8_t *data, bool torn)
{
    if (block == 0)
        return false;
    memmove(chip->memory[block], data, torn ? GH_MIFARE_BLOCK_SIZE / 2 : GH_MIFARE_BLOCK_SIZE);
    return true;
}

/* The parts that the key may not write stay as they were. */
static bool write_trailer(struct chip *chip, unsigned block, const uint8_t *data, bool torn)
{
    static const struct {
        gh_mifare_right right;
        size_t at, size;
    } parts[] = {
        {GH_MIFARE_WRITE_KEY_A, offsetof(gh_mifare_trailer, key_a), GH_MIFARE_KEY_SIZE},
        {GH_MIFARE_WRITE_ACCESS, offsetof(gh_mifare_trailer, access), GH_MIFARE_ACCESS_SIZE + 1},
        {GH_MIFARE_WRITE_KEY_B, offsetof(gh_mifare_trailer, key_b), GH_MIFARE_KEY_SIZE},
    };
    uint8_t merged[GH_MIFARE_BLOCK_SIZE];
    bool any = false;

    memcpy(merged, chip->memory[block], sizeof merged);
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (may(chip, block, parts[i].right)) {
            memcpy(merged + parts[i].at, data + parts[i].at, parts[i].size);
            any = true;
        }
    }
    return any && program(chip, block, merged, torn);
}

static bool write_block(struct chip *chip, const gh_reader_request *request, bool torn)
{
    if (gh_mifare_is_trailer(request->block))
        return write_trailer(chip, request->block, request->data, torn);
    return may(chip, request->block, GH_MIFARE_WRITE) &&
           program(chip, request->block, request->data, torn);
}

/* The card works on a register, and then transfers that to a block. */
static bool transfer(struct chip *chip, unsigned from, gh_mifare_right right, uint32_t addend,
                     unsigned to, bool torn)
{
    uint8_t data[GH_MIFARE_BLOCK_SIZE];
    int32_t value;

    if (!may(chip, from, right) || !may(chip, to, GH_MIFARE_DECREMENT) ||
        !gh_mifare_decode_value(chip->memory[from], &value))
        return false;
    gh_mifare_encode_value((int32_t)((uint32_t)value + addend),
                           chip->memory[from][VALUE_ADDRESS_AT], data);
    return program(chip, to, data, torn);
}

static bool run(struct chip *chip, const gh_reader_request *request, bool torn,
                gh_reader_reply *reply)
{
    unsigned block = request->block;

    switch (request->function) {
    case GH_READER_REQUEST:
        return wake(chip, request->halted_too, &reply->type);
    case GH_READER_ANTICOLLISION:
        if (chip->state == CHIP_READY)
            first_level(chip, reply->uid);
        return chip->state == CHIP_READY;
    case GH_READER_SELECT:
        return select_card(chip, request);
    case GH_READER_AUTHENTICATE:
        return authenticate(chip, request);
    case GH_READER_READ:
        return read_block(chip, block, reply->data);
    case GH_READER_WRITE:
        return write_block(chip, request, torn);
    case GH_READER_VALUE:
        return request->increment
                   ? transfer(chip, block, GH_MIFARE_INCREMENT, request->amount, block, torn)
                   : transfer(chip, block, GH_MIFARE_DECREMENT, 0 - request->amount, block, torn);
    case GH_READER_COPY:
        return transfer(chip, block, GH_MIFARE_DECREMENT, 0, request->target, torn);
    default:
        if (is_selected(chip))
            chip->rest = CHIP_HALTED;
        return false; /* A card never answers a halt. */
    }
}

gh_reader_reply chip_run(struct chip *chip, const gh_reader_request *request, bool torn)
{
    gh_reader_reply reply = {0};

    reply.done = run(chip, request, torn, &reply);
    if (!reply.done)
        chip->state = chip->rest;
    return reply;
}
