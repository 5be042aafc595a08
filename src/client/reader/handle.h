/* What the reader's client knows of the bridge and the card, and how its procedures run. */
#ifndef CLIENT_READER_HANDLE_H
#define CLIENT_READER_HANDLE_H

#include <gatehouse/reader.h>

struct gh_reader {
    gh_link *link;
    gh_reader_mode mode;
    bool in_mode;   /* A time-out clears this flag and the next: the bridge may have lost power. */
    bool field_on;  /* The bridge has been reset, and its antenna is on. */
    bool was_empty; /* The last request for a card was refused, with no card awake. */

    enum {
        CARD_UNKNOWN,
        CARD_SELECTED,
        CARD_OPEN
    } stage;
    gh_reader_place place; /* The selected card; and, once open, the sector and key. */
};

/* An action on an open sector. It is run again if it returns GH_REFUSED or GH_TIMEOUT. */
typedef gh_status sector_action(gh_reader *reader, const gh_reader_place *place, void *context,
                                gh_error *err);

/* Selects the card, authenticates and runs the action, until it works or plainly cannot. */
gh_status reader_in_sector(gh_reader *reader, const gh_reader_place *place, sector_action *action,
                           void *context, gh_error *err);

/* Fails with GH_TIMEOUT, to report two answers that should have been the same. */
gh_status reader_garbled(const gh_reader *reader, gh_error *err);

#endif
