/* Where a wallet lies on its card, and the keys to it. docs/card-desk.md has the layout. */
#ifndef SITE_DESK_WALLET_SECTOR_H
#define SITE_DESK_WALLET_SECTOR_H

#include <gatehouse/reader.h>

#include "store/desk/wallets.h"

enum {
    WALLET_FIRST_SECTOR = 2
};

enum wallet_block {
    WALLET_VALUE,
    WALLET_BACKUP,
};

struct wallet_keys {
    gh_mifare_key debit;  /* Reads, decrements and copies. */
    gh_mifare_key credit; /* Also increments, and writes. */
};

struct wallet_keys wallet_keys_derive(const uint8_t secret[WALLET_SECRET_SIZE],
                                      const uint8_t uid[GH_MIFARE_UID_SIZE]);

/* The first sector from *sector on that is as it left the factory. GH_CONFLICT if there is none. */
gh_status wallet_sector_find_blank(gh_reader *reader, const gh_reader_card *card, unsigned *sector,
                                   gh_error *err);

/* Gives a sector the wallet's keys, unless it has them. GH_DENIED if they cannot be written. */
gh_status wallet_sector_claim(gh_reader *reader, const gh_reader_card *card, unsigned sector,
                              const struct wallet_keys *keys, gh_error *err);

#endif
