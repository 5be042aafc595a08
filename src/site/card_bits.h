/*
 * How many bits of a card a device sees. Plans, events and the check for twin cards all use this.
 */
#ifndef SITE_CARD_BITS_H
#define SITE_CARD_BITS_H

#include "store/devices.h"

/*
 * Returns the bits that the device's readers give (the setting "card_bits"), limited to what the
 * device can hold.
 */
unsigned device_card_bits(const struct device_row *row, unsigned held_bits);

/*
 * Stores the device's card bits. With `guard`, returns GH_CONFLICT if the device now sees 24 bits
 * and would confuse one of the site's cards with another number.
 */
gh_status device_keep_card_bits(struct db *db, const struct device_row *row, unsigned held_bits,
                                bool guard);

#endif
