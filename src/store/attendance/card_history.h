/* What a change of cards means for attendance. Call each after the card has been written. */
#ifndef STORE_ATTENDANCE_CARD_HISTORY_H
#define STORE_ATTENDANCE_CARD_HISTORY_H

#include "store/store.h"

/*
 * No work is expected of somebody whose cards have all run out. This brings that up to date from
 * today on. Only a card that is issued to somebody who has just been added reaches earlier days.
 */
gh_status store_card_lapse_follow(struct db *db, int64_t person_id, bool card_is_new);

/*
 * Gives a new card's holder the swipes that a board brought with it, if that has just been added.
 * So it does not matter whether a site adds its boards or its people first.
 */
gh_status store_card_claim_swipes(struct db *db, uint32_t number, int64_t person_id);

#endif
