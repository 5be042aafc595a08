/* The rules of joining and leaving that several operations share. */
#ifndef SITE_ACCESS_LEAVERS_H
#define SITE_ACCESS_LEAVERS_H

#include "site/op.h"
#include "store/access/cards.h"

/* Takes the request's "joined" and "last_day" where they are given; null takes one away. */
gh_status leavers_save_days(struct op *op, int64_t person_id);
gh_status leavers_save_last_day(struct op *op, int64_t person_id);

/* GH_CONFLICT if the person has left, since a card given to them would open nothing. */
gh_status leavers_check_current(struct op *op, int64_t person_id);

/*
 * Whether a card can be issued anew to somebody else: its holder has left, or was a visitor whose
 * pass has run out. A leaver's card that is blocked may be in anybody's hands, unless it was
 * returned.
 */
gh_status leavers_card_is_free(struct op *op, const struct card *card, bool *free_again);
/* Removes the card if leavers_card_is_free says so, so that it can be added again. */
gh_status leavers_reclaim_card(struct op *op, uint32_t number);

#endif
