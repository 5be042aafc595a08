/* The cell of a roster that is being read, and the readers of the harder kinds of cell. */
#ifndef SITE_ROSTER_PLACE_H
#define SITE_ROSTER_PLACE_H

#include "site/roster/import.h"

enum {
    PLACE_NUMBER_SIZE = 48
};

struct place {
    struct import *import;
    struct entry *entry;
    size_t column;
    const char *text;
};

/* For import_fault. `option` is what would settle the fault, or NULL. */
struct fault place_fault(const struct place *place, const char *option);

/*
 * Reports a cell that cannot be read. This is normally a fault, but a guessed heading must not
 * refuse a file. So in a guessed column that guards a door, the cell is skipped with a warning, and
 * the result is true.
 */
GH_PRINTF(3, 4) bool place_reject(struct place *place, const char *option, const char *format, ...);
bool place_reject_because(struct place *place, const char *option, const gh_error *cause);

/* Each moves to a column, which may be NO_COLUMN. False if there is nothing there to read. */
bool place_move(struct place *place, size_t column);
bool place_move_to_field(struct place *place, enum roster_field field);

/* The card, with its facility code. */
void place_read_card(struct place *place);
/* From and To. */
void place_read_validity(struct place *place);

/* Whether the row describes no card: it is a repeated header, a total, or faulty as a whole. */
bool import_passes_over(struct import *import, size_t row_index);

/* One 25/12/2027 settles every 03/04/2027 in the file, unless a 12/25/2027 contradicts it. */
void import_settle_date_orders(struct import *import);

#endif
