/* The one currency of the site's fees, passes, drawers and wallets. */
#ifndef STORE_CURRENCY_H
#define STORE_CURRENCY_H

#include "rules/currency.h"
#include "store/store.h"

/* Gives the currency of the first lot's tariff, or CNY while there is no lot. */
gh_status store_site_currency(struct db *db, struct currency *currency);

/* The name of a lot whose tariff has other decimals than these, or "". */
gh_status store_lot_with_other_decimals(struct db *db, unsigned decimals, char *name, size_t size);

/* Whether anything but the tariffs holds an amount, whose meaning a change of decimals would alter.
 */
gh_status store_holds_amounts(struct db *db, bool *holds);

#endif
