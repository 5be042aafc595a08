/* A card on a reader, in every spelling that the site uses. */
#ifndef SITE_DESK_CARD_VIEW_H
#define SITE_DESK_CARD_VIEW_H

#include <jansson.h>

#include <gatehouse/reader.h>

#include "rules/card_number.h"

/*
 * {"uid","type","card","door","printed","decimal","hex","car_park","tcc202"}; the first two alone
 * if the UID is partial. NULL when out of memory.
 */
json_t *desk_card_view(const gh_reader_card *card, enum uid_order order);

#endif
