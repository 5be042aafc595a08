/* Makes a card agree with the ledger. On the reader's worker. */
#ifndef SITE_DESK_WALLET_CARD_H
#define SITE_DESK_WALLET_CARD_H

#include <gatehouse/reader.h>

#include "site/driver.h"

/*
 * Checks what the card shows against what it can hold, flags it if need be, and writes the ledger's
 * balance to it. It can be cut short anywhere, and run again. A card with no wallet is left alone.
 * GH_CONFLICT if the card cannot carry its wallet, and has been flagged for that.
 */
gh_status wallet_card_settle(struct device *device, gh_reader *reader, const gh_reader_card *card,
                             gh_error *err);

/* Whether the card has a wallet whose balance it is not known to show. Does not use the reader. */
gh_status wallet_card_is_behind(struct device *device, const gh_reader_card *card, bool *behind,
                                gh_error *err);

#endif
