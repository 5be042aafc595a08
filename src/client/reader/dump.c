/* Whole cards: reading all that some keys open, and writing a dump back. */
#include <string.h>

#include "base/base.h"
#include "client/reader/handle.h"

static const uint16_t key_bytes[] = {GH_MIFARE_KNOWN_KEY_A, GH_MIFARE_KNOWN_KEY_B};

/* A sector as far as a dump knows it. */
struct sector {
    unsigned known;
    gh_mifare_trailer trailer;
    gh_mifare_access access;
};

static struct sector sector_around(const gh_mifare_dump *dump, unsigned block)
{
    unsigned last = gh_mifare_trailer_block(gh_mifare_sector_of(block));
    struct sector sector = {dump->known[last], gh_mifare_decode_trailer(dump->data[last])};

    if (!gh_mifare_decode_access(sector.trailer.access, &sector.access))
        sector.known = 0;
    return sector;
}

/* Puts into `place` a known key that has the given right over the place's block. */
static bool choose_key(const struct sector *sector, gh_mifare_right right, gh_reader_place *place)
{
    for (gh_mifare_key_type type = GH_MIFARE_KEY_A; type <= GH_MIFARE_KEY_B; type++) {
        if (!(sector->known & key_bytes[type]) ||
            !gh_mifare_allows(sector->access, gh_mifare_group_of(place->block), right, type))
            continue;
        place->key.type = type;
        memcpy(place->key.bytes,
               type == GH_MIFARE_KEY_A ? sector->trailer.key_a : sector->trailer.key_b,
               GH_MIFARE_KEY_SIZE);
        return true;
    }
    return false;
}

/* Tries the sector's own keys, and then the rest. GH_DENIED if none fits. */
static gh_status find_key(gh_reader *reader, const gh_mifare_keyring *ring, gh_reader_place *place,
                          gh_error *err)
{
    const unsigned owners[] = {gh_mifare_sector_of(place->block), GH_MIFARE_ANY_SECTOR};

    for (size_t pass = 0; pass < COUNT_OF(owners); pass++) {
        for (size_t i = 0; i < ring->count; i++) {
            if (ring->keys[i].sector != owners[pass])
                continue;
            memcpy(place->key.bytes, ring->keys[i].bytes, GH_MIFARE_KEY_SIZE);
            gh_status status = gh_reader_try_key(reader, place, err);
            if (status != GH_DENIED)
                return status;
        }
    }
    return GH_DENIED;
}

/* Adds what one type of key can read of a trailer. Returns GH_DENIED if it can read nothing. */
static gh_status learn_trailer(gh_reader *reader, const gh_mifare_keyring *ring,
                               gh_reader_place place, gh_mifare_dump *dump, gh_error *err)
{
    uint8_t *kept = dump->data[place.block];
    uint16_t *known = &dump->known[place.block];
    uint8_t data[GH_MIFARE_BLOCK_SIZE];

    if (*known & key_bytes[place.key.type])
        return GH_OK;
    TRY(find_key(reader, ring, &place, err));
    if (!*known) {
        TRY(gh_reader_read(reader, &place, data, err));
        memcpy(kept, data, sizeof data);
    }
    memcpy(kept + (place.key.type == GH_MIFARE_KEY_A ? 0 : offsetof(gh_mifare_trailer, key_b)),
           place.key.bytes, GH_MIFARE_KEY_SIZE);
    *known |= GH_MIFARE_KNOWN_ACCESS | key_bytes[place.key.type];

    struct sector sector = sector_around(dump, place.block);
    if (choose_key(&sector, GH_MIFARE_READ_KEY_B, &place))
        *known |= GH_MIFARE_KNOWN_KEY_B;
    return GH_OK;
}

static gh_status dump_sector(gh_reader *reader, const gh_reader_card *card,
                             const gh_mifare_keyring *ring, unsigned number, gh_mifare_dump *dump,
                             gh_error *err)
{
    unsigned last = gh_mifare_trailer_block(number);

    for (gh_mifare_key_type type = GH_MIFARE_KEY_A; type <= GH_MIFARE_KEY_B; type++) {
        gh_status status =
            learn_trailer(reader, ring, (gh_reader_place){*card, last, {type}}, dump, err);
        if (status != GH_OK && status != GH_DENIED)
            return status;
    }
    struct sector sector = sector_around(dump, last);
    for (unsigned block = gh_mifare_first_block(number); block < last; block++) {
        gh_reader_place place = {*card, block};
        if (!choose_key(&sector, GH_MIFARE_READ, &place))
            continue;
        TRY(gh_reader_read(reader, &place, dump->data[block], err));
        dump->known[block] = GH_MIFARE_KNOWN_ALL;
    }
    return GH_OK;
}

gh_status gh_reader_dump(gh_reader *reader, const gh_reader_card *card,
                         const gh_mifare_keyring *ring, gh_mifare_dump *dump, gh_error *err)
{
    TRY(gh_reader_check_classic(card, err));
    *dump = (gh_mifare_dump){gh_mifare_blocks(card->type)};
    for (unsigned sector = 0; sector < gh_mifare_sector_of(dump->blocks); sector++)
        TRY(dump_sector(reader, card, ring, sector, dump, err));
    return GH_OK;
}

static bool is_restorable(const gh_mifare_dump *dump, unsigned block)
{
    return block > 0 && dump->known[block] == GH_MIFARE_KNOWN_ALL;
}

static bool differs(const gh_mifare_dump *dump, const gh_mifare_dump *present, unsigned block)
{
    return present->known[block] != GH_MIFARE_KNOWN_ALL ||
           memcmp(dump->data[block], present->data[block], GH_MIFARE_BLOCK_SIZE) != 0;
}

/*
 * A card silently ignores the parts of a trailer that the key may not write, so the key must have
 * the right to write every part that changes.
 */
static bool choose_trailer_key(const struct sector *now, const uint8_t *data,
                               gh_reader_place *place)
{
    gh_mifare_trailer wanted = gh_mifare_decode_trailer(data);
    bool new_keys = now->known != GH_MIFARE_KNOWN_ALL ||
                    memcmp(wanted.key_a, now->trailer.key_a, GH_MIFARE_KEY_SIZE) != 0 ||
                    memcmp(wanted.key_b, now->trailer.key_b, GH_MIFARE_KEY_SIZE) != 0;
    bool new_access = memcmp(wanted.access, now->trailer.access, sizeof wanted.access) != 0 ||
                      wanted.spare != now->trailer.spare;

    /* Under every access condition, the writable parts of a trailer all need the same key. */
    return (!new_keys || choose_key(now, GH_MIFARE_WRITE_KEY_A, place)) &&
           (!new_access || choose_key(now, GH_MIFARE_WRITE_ACCESS, place));
}

static gh_status plan_write(const gh_mifare_dump *dump, const gh_mifare_dump *present,
                            unsigned accepted, gh_reader_place *place, gh_error *err)
{
    struct sector now = sector_around(present, place->block);
    const uint8_t *data = dump->data[place->block];

    TRY(gh_mifare_check_write(place->block, data, accepted, err));
    if (gh_mifare_is_trailer(place->block) ? choose_trailer_key(&now, data, place)
                                           : choose_key(&now, GH_MIFARE_WRITE, place))
        return GH_OK;
    return FAIL_FIELD(err, GH_DENIED, "key",
                      "none of the keys may write block %u in sector %u, so nothing was written",
                      place->block, gh_mifare_sector_of(place->block));
}

gh_status gh_reader_restore(gh_reader *reader, const gh_reader_card *card,
                            const gh_mifare_keyring *ring, const gh_mifare_dump *dump,
                            unsigned accepted, gh_reader_restored *restored, gh_error *err)
{
    gh_reader_place place = {*card};
    gh_mifare_dump present;

    *restored = (gh_reader_restored){0};
    TRY(gh_reader_check_classic(card, err));
    if (dump->blocks > gh_mifare_blocks(card->type))
        return FAIL(err, GH_LIMIT, "the dump is of an S70, and does not fit on an S50");
    TRY(gh_reader_dump(reader, card, ring, &present, err));
    for (place.block = 0; place.block < dump->blocks; place.block++)
        if (is_restorable(dump, place.block) && differs(dump, &present, place.block))
            TRY(plan_write(dump, &present, accepted, &place, err));

    for (place.block = 0; place.block < dump->blocks; place.block++) {
        if (!is_restorable(dump, place.block)) {
            restored->skipped++;
        } else if (!differs(dump, &present, place.block)) {
            restored->unchanged++;
        } else {
            TRY(plan_write(dump, &present, accepted, &place, err));
            TRY(gh_reader_write(reader, &place, dump->data[place.block], accepted, err));
            restored->written++;
        }
    }
    return GH_OK;
}
