/* Searches of people and cards, a page at a time. */
#ifndef STORE_ACCESS_DIRECTORY_H
#define STORE_ACCESS_DIRECTORY_H

#include "store/access/people.h"

enum directory_status {
    DIRECTORY_CURRENT, /* Includes people whose last day has not ended yet. */
    DIRECTORY_LEAVING,
    DIRECTORY_LEFT,
    DIRECTORY_ANY_STATUS,
};

enum directory_order {
    DIRECTORY_BY_NAME,
    DIRECTORY_BY_KEY,
    DIRECTORY_BY_DEPARTMENT,
    DIRECTORY_BY_LAST_DAY,
    DIRECTORY_BY_ADDED,
    DIRECTORY_BY_CARD, /* This and the next are for cards. Those above sort cards by holder. */
    DIRECTORY_BY_END,
};

/* Zero or NULL leaves a filter out, except for `status`. */
struct directory_filter {
    const char *text; /* Part of a name, a person's ID, or any spelling of a card's number. */
    int64_t department_id, group_id;
    bool visitors_only, blocked_only;
    enum directory_status status;
    enum directory_order order;
    bool descending;
    int64_t after; /* The last item of the previous page. */
    unsigned limit;
};

/* A page of people's ids, or of card numbers. `total`, unless NULL, counts all pages. */
gh_status store_directory_people(struct db *db, const struct directory_filter *filter,
                                 struct id_list *ids, int64_t *total);
gh_status store_directory_cards(struct db *db, const struct directory_filter *filter,
                                struct id_list *numbers, int64_t *total);
/*
 * Lists, in rising order, all cards of the people that the filter finds, except visitors' passes.
 */
gh_status store_directory_roster(struct db *db, const struct directory_filter *filter,
                                 struct id_list *numbers);

#endif
