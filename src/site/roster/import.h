/*
 * An import in progress. The file is read with no transaction, and checked and compared with the
 * site from a snapshot. Only the rows that differ are then written, so other writers wait for
 * those alone.
 */
#ifndef SITE_ROSTER_IMPORT_H
#define SITE_ROSTER_IMPORT_H

#include "files/table.h"
#include "rules/card_number.h"
#include "site/op.h"
#include "site/roster/columns.h"
#include "store/access/cards.h"
#include "store/access/people.h"
#include "store/access/roster_columns.h"

#define NO_COLUMN SIZE_MAX

enum {
    COLUMN_HEADING_SIZE = 272 /* Large enough for any door's heading. */
};

/* What a row changes. */
enum {
    CHANGE_NEW_CARD = 1 << 0,
    CHANGE_CARD = 1 << 1, /* Its holder, terms or block. */
    CHANGE_PIN = 1 << 2,
    CHANGE_DOORS = 1 << 3,
    CHANGE_PERSON = 1 << 4,
    CHANGE_GROUPS = 1 << 5,
    CHANGE_NEW_PERSON = 1 << 6,
    CHANGE_REJOINS = 1 << 7, /* Its person had been removed. */
};

/* Some of the items of one of the import's lists. */
struct span {
    uint32_t first, count;
};

/* One parsed row of the file. */
struct entry {
    const struct table_row *row;
    uint32_t card;
    struct card_terms terms;
    bool blocked;
    unsigned given;                      /* Bit N is set if the row has a value for field N. */
    const char *key, *name, *department; /* Borrowed from the import; "" when not given. */
    const char *phone;                   /* Likewise. */
    struct span groups;                  /* In rising order. */
    struct span doors;                   /* The doors that the row gives to the card. */

    int64_t holder_id; /* Who has the card now, or 0. */
    int64_t person_id; /* Who is to have it, or 0 for somebody new. */
    bool reclaims;     /* The card is a leaver's, and is issued anew. `holder_id` is then 0. */
    unsigned changes;
    uint32_t card_rank; /* Its place in `by_card`. */
};

struct column {
    char heading[COLUMN_HEADING_SIZE];
    struct roster_meaning meaning;
    bool used;
    gh_error *misfit; /* The fault that showed a guess at its meaning to be wrong, or NULL. */
    uint32_t misfit_row;
};

struct door_column {
    size_t column;
    int64_t door_id;
};

struct fault {
    uint32_t row, other_row;
    size_t column;
    const char *option;
    gh_error *cause;
};

/* The cells that were passed over in a column whose meaning is a guess. */
struct unread_cells {
    size_t count;
    char rows[128];
    gh_error first_cause;
};

/* Warnings that are given once, however many rows they apply to. */
struct import_notes {
    struct unread_cells unread[ROSTER_DOOR]; /* For each field. */
    size_t foreign_days, unclear_dates, void_pins, switched_off, blocked_by_guess;
    size_t roundable_times; /* See `whole_days`. */
    uint32_t first_void_pin_row;
};

enum format_advice {
    ADVICE_UNKNOWN,
    ADVICE_FOR,
    ADVICE_AGAINST,
};

struct import {
    struct op *op;
    bool replace;
    enum card_format card_format;
    /* The second is for columns whose meaning is a guess. */
    unsigned date_orders, guessed_date_orders;
    bool whole_days; /* The boards have too few profiles for the times of day in the file. */
    struct door_rows doors;

    struct table table;
    char card_heading[COLUMN_HEADING_SIZE];        /* Set if the user named the card's column. */
    const struct table_row *header, *lower_header; /* Either may be NULL. */
    /* The index of the first row below the header. */
    size_t first_row;
    uint8_t layout[ROSTER_LAYOUT_SIZE];
    struct {
        ARRAY_OF(struct column);
    } columns;
    size_t column_of[ROSTER_DOOR]; /* For each field. */
    struct {
        ARRAY_OF(struct door_column);
    } door_columns;

    struct {
        ARRAY_OF(struct entry);
    } entries;
    /* The entries in the order in which the store keeps cards, which is twice as quick to visit. */
    struct {
        ARRAY_OF(struct entry *);
    } by_card;
    struct {
        ARRAY_OF(char *);
    } joined_names;
    struct id_list group_ids;
    struct door_grants grants;
    struct id_list removals; /* Card numbers. */
    size_t leavers;          /* How many people the write made leavers. */

    struct {
        ARRAY_OF(struct fault);
    } faults;
    size_t fault_count; /* Includes the faults that there was no room to list. */
    json_t *warnings, *changes;
    struct import_notes notes;
    enum format_advice format_advice[CARD_FORMAT_COUNT];
    bool out_of_memory; /* Memory ran out while a fault or a warning was noted. */
};

/* The steps, in order. Each goes on past a faulty row, and fails only if it cannot go on. */
gh_status import_check_choices(struct import *import);
gh_status import_read_file(struct import *import);
gh_status import_map_columns(struct import *import);
gh_status import_use_columns(struct import *import);
gh_status import_read_rows(struct import *import);
gh_status import_check_cards(struct import *import);
gh_status import_find_people(struct import *import);
gh_status import_compare(struct import *import);
gh_status import_write(struct import *import);
gh_status import_remember_choices(const struct import *import);
bool import_has_choices(const struct import *import);
/* Gives up each guess at a column that led to a fault. True if the rows are to be read again. */
bool import_drop_misfits(struct import *import);
/* Resets the import after a rolled-back write, so that the write can be repeated. */
void import_forget_write(struct import *import);

static inline bool import_has(const struct import *import, enum roster_field field)
{
    return import->column_of[field] != NO_COLUMN;
}

/* Whether the file has that field only by a guess at a heading. */
static inline bool import_is_guess(const struct import *import, enum roster_field field)
{
    return import_has(import, field) &&
           roster_is_guess(import->columns.items[import->column_of[field]].meaning);
}

/*
 * Whether the heading is one such as Status, under which only words count: some systems use 0 for
 * "normal", and F for full-time.
 */
static inline bool import_is_status(const struct import *import, size_t column)
{
    return import->columns.items[column].meaning.certainty == ROSTER_POSSIBLE;
}

/*
 * Whether ignoring that field could let a card open a door wrongly. A guess at such a column
 * survives a bad cell, and only the cell is skipped.
 */
static inline bool import_guards_a_door(enum roster_field field)
{
    return field == ROSTER_FACILITY || field == ROSTER_FROM || field == ROSTER_TO ||
           field == ROSTER_ENABLED;
}

/* The first of the columns that make up the name, or NO_COLUMN. */
size_t import_name_column(const struct import *import);
/* Its heading; or, if it has none, its number. Returns `name`. */
const char *import_column_name(const struct import *import, size_t column,
                               char name[COLUMN_HEADING_SIZE]);
/* The "columns" of an answer. NULL when out of memory. */
json_t *import_describe_columns(const struct import *import, bool with_samples);
/*
 * Parses a facility code, or a card's number within one, up to 65535. Returns -1 for anything else.
 */
int32_t import_short_number(const char *text);

/* After import_find_people: how many entries, from this one on, are the same person's. */
size_t import_person_size(const struct import *import, size_t first);
bool import_same_groups(const struct import *import, struct span a, struct span b);
/* The schedule that a row gives for a door, or 0. */
int64_t import_schedule_for(const struct import *import, const struct entry *entry, int64_t door);
/* Puts what the row says on a card. A column that the file lacks leaves that term alone. */
void import_fill_card(const struct import *import, const struct entry *entry, struct card *card);
/*
 * If the entry would leave a card with these terms stopping before it starts, takes away its
 * guessed dates, with a warning.
 */
void import_drop_clashing_dates(struct import *import, struct entry *entry,
                                struct card_terms terms);
/* If the file gives no dates, an extra card is valid no longer than its holder's existing terms. */
gh_status import_inherit_terms(struct db *db, int64_t person_id, struct card_list *cards,
                               struct card_terms *terms);
void import_fill_person(const struct import *import, const struct entry *entry,
                        struct person *person);

/* Notes a fault. The `cause` member of the argument is not used. */
GH_PRINTF(3, 4)
void import_fault(struct import *import, struct fault where, const char *format, ...);
void import_fault_because(struct import *import, struct fault where, const gh_error *cause);
GH_PRINTF(2, 3) void import_warn(struct import *import, const char *format, ...);
void import_add_warning(struct import *import, json_t *message); /* Takes the message. */
/*
 * The first function notes a skipped cell. The second, at the end, puts the warning about them
 * first.
 */
void import_note_unread(struct import *import, enum roster_field field, uint32_t row,
                        const gh_error *cause);
void import_warn_of_unread(struct import *import);
/* GH_OK if there is no fault; otherwise the refusal, with all of them in its details. */
gh_status import_verdict(struct import *import);

/*
 * These list the first changes: one records the values before the write, and the other adds the
 * values after it.
 */
gh_status import_preview_before(struct import *import);
gh_status import_preview_after(struct import *import);

#endif
