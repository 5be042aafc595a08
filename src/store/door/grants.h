/* The doors that cards are given, from which a board's plan is made; and which cards have changed.
 */
#ifndef STORE_DOOR_GRANTS_H
#define STORE_DOOR_GRANTS_H

#include "rules/door/board_plan.h"
#include "store/access/people.h"

enum card_scope {
    CARDS_ALL,
    CARDS_CHANGED, /* The cards that this transaction changed. */
    CARDS_SAMPLED, /* The sample, and the cards with their own doors on the board. */
};

/* Appends the grants on a board's doors. */
gh_status store_grants_load(struct db *db, int64_t device_id, enum card_scope scope,
                            struct grants *grants);
gh_status store_door_count(struct db *db, int64_t *count);

/* Counts the changed cards, after adding those that share their low 24 bits. */
gh_status store_changed_cards_complete(struct db *db, int64_t *count);
/* Forgets the changed cards and the sample. `planned` notes that every board has their plan. */
gh_status store_changed_cards_finish(struct db *db, bool planned);

/* Picks one card from each set of cards that need the same entries and profiles on every board. */
gh_status store_cards_sample(struct db *db, int32_t today, int64_t *count);

/*
 * The first function gives a mark of the planning done so far. The second lists the cards that
 * operations have planned since a mark.
 */
gh_status store_planned_cards_mark(struct db *db, int64_t *mark);
gh_status store_planned_cards_since(struct db *db, int64_t mark, struct id_list *numbers);

/* Finds a card whose low 24 bits equal those of another card or of a button; or 0. */
gh_status store_ambiguous_card(struct db *db, uint32_t *number);
/* Whether the board's latest record of this card gave more than 24 bits of it. */
gh_status store_card_was_read_whole(struct db *db, int64_t device_id, uint32_t number, bool *whole);

gh_status store_card_has_blocked_twin(struct db *db, uint32_t number, bool *has);
/* Whether the site has no card with those low 24 bits, or has a blocked one. */
gh_status store_card_is_stopped(struct db *db, uint32_t seen, bool *stopped);

#endif
