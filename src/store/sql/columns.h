/* The columns that the tables of people, cards, schedules and boards have in common. */
#ifndef STORE_SQL_COLUMNS_H
#define STORE_SQL_COLUMNS_H

#include "rules/door/board_entry.h"
#include "store/access/people.h"
#include "store/sql/db.h"

/* Binds a number, or NULL if the number has its default value. */
static inline struct db_value db_unless(int64_t number, int64_t usual)
{
    return number == usual ? db_null() : db_int(number);
}

int32_t db_column_or(const struct db_rows *rows, int column, int32_t usual);

#define TERMS_COLUMNS "pin, first_day, last_day, end_minute, start_minute"
#define TERMS_VALUES(terms)                                                                        \
    db_unless((terms)->pin, NO_PIN), db_unless((terms)->first_day, NO_FIRST_DAY),                  \
        db_unless((terms)->last_day, NO_LAST_DAY),                                                 \
        db_unless((terms)->end_minute, MINUTES_PER_DAY), db_unless((terms)->start_minute, 0)

struct card_terms db_column_terms(const struct db_rows *rows, int first_column);

#define CARD_COLUMNS                                                                               \
    "number, person_id, blocked, replaced_by, first_card, multi_group, " TERMS_COLUMNS             \
    ", holder_last_day, block_reason"

enum {
    CARD_COLUMN_COUNT = 13
};

/* From a row that begins with CARD_COLUMNS. */
struct card db_column_card(const struct db_rows *rows);

static inline struct db_value db_packed(const struct packed *packed)
{
    return db_blob(packed->present ? packed->bytes : NULL, PACKED_SIZE);
}

struct packed db_column_packed(const struct db_rows *rows, int column);

/* Empties the list, fills it from the first column, and closes the rows. */
gh_status db_read_ids(struct db_rows rows, struct id_list *ids);

#endif
