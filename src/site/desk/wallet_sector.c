#include "site/desk/wallet_sector.h"

#include <sodium.h>
#include <string.h>

#include "base/base.h"
#include "base/cursor.h"

#define KEY_LABEL "gatehouse wallet 1"

enum {
    END_SECTOR = 16,       /* An S50 and an S70 have the same layout up to this sector. */
    VALUE_CONDITION = 6,   /* 110 */
    MANAGED_CONDITION = 3, /* 011 */
};

struct wallet_keys wallet_keys_derive(const uint8_t secret[WALLET_SECRET_SIZE],
                                      const uint8_t uid[GH_MIFARE_UID_SIZE])
{
    uint8_t message[sizeof KEY_LABEL - 1 + GH_MIFARE_UID_SIZE], hash[crypto_generichash_BYTES];
    struct writer out = writer_of(message, sizeof message);
    struct wallet_keys keys = {{GH_MIFARE_KEY_A}, {GH_MIFARE_KEY_B}};

    write_bytes(&out, KEY_LABEL, sizeof KEY_LABEL - 1);
    write_bytes(&out, uid, GH_MIFARE_UID_SIZE);
    crypto_generichash(hash, sizeof hash, message, sizeof message, secret, WALLET_SECRET_SIZE);
    memcpy(keys.debit.bytes, hash, GH_MIFARE_KEY_SIZE);
    memcpy(keys.credit.bytes, hash + GH_MIFARE_KEY_SIZE, GH_MIFARE_KEY_SIZE);
    return keys;
}

/* GH_DENIED unless the key opens the sector, and its access bytes are the trailer's. */
static gh_status check_access(gh_reader *reader, const gh_reader_place *place,
                              const gh_mifare_trailer *wanted, gh_error *err)
{
    uint8_t data[GH_MIFARE_BLOCK_SIZE];

    TRY(gh_reader_read(reader, place, data, err));
    gh_mifare_trailer found = gh_mifare_decode_trailer(data);
    return memcmp(found.access, wanted->access, sizeof found.access) == 0 ? GH_OK : GH_DENIED;
}

/* GH_DENIED if the sector is in use by something else. */
static gh_status check_blank(gh_reader *reader, const gh_reader_card *card, unsigned sector,
                             gh_error *err)
{
    gh_reader_place place = {*card, gh_mifare_trailer_block(sector), gh_mifare_factory_key};
    uint8_t data[GH_MIFARE_BLOCK_SIZE];

    TRY(check_access(reader, &place, &gh_mifare_factory_trailer, err));
    while (place.block-- > gh_mifare_first_block(sector)) {
        TRY(gh_reader_read(reader, &place, data, err));
        if (!sodium_is_zero(data, sizeof data))
            return GH_DENIED;
    }
    return GH_OK;
}

gh_status wallet_sector_find_blank(gh_reader *reader, const gh_reader_card *card, unsigned *sector,
                                   gh_error *err)
{
    for (; *sector < END_SECTOR; ++*sector) {
        gh_status status = check_blank(reader, card, *sector, err);
        if (status != GH_DENIED)
            return status;
    }
    return FAIL(err, GH_CONFLICT,
                "the card has no blank sector with the factory key for a wallet; use another card");
}

gh_status wallet_sector_claim(gh_reader *reader, const gh_reader_card *card, unsigned sector,
                              const struct wallet_keys *keys, gh_error *err)
{
    static const gh_mifare_access access = {
        {VALUE_CONDITION, VALUE_CONDITION, VALUE_CONDITION, MANAGED_CONDITION}};
    gh_reader_place place = {*card, gh_mifare_trailer_block(sector), gh_mifare_factory_key};
    gh_mifare_trailer trailer = gh_mifare_factory_trailer;
    uint8_t data[GH_MIFARE_BLOCK_SIZE];

    memcpy(trailer.key_a, keys->debit.bytes, GH_MIFARE_KEY_SIZE);
    memcpy(trailer.key_b, keys->credit.bytes, GH_MIFARE_KEY_SIZE);
    gh_mifare_encode_access(access, trailer.access);
    gh_mifare_encode_trailer(&trailer, data);
    gh_status status = gh_reader_write(reader, &place, data, GH_MIFARE_ZERO_KEYS, err);
    if (status != GH_DENIED)
        return status;

    /* An earlier try may have got this far. */
    place.key = keys->debit;
    TRY(check_access(reader, &place, &trailer, err));
    place.key = keys->credit;
    return gh_reader_try_key(reader, &place, err);
}
