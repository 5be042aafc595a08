#include "store/access/directory.h"

#include <assert.h>

#include "base/text.h"
#include "rules/card_number.h"
#include "store/access/employment.h"
#include "store/sql/columns.h"

/* clang-format off */
#define CARD_MATCHES(card) "(" card ".number IN (?2, ?3, ?4) OR " card ".low24 IN (?2, ?3, ?4))"
/* The condition is written so that rows that do not match are read only from the index of names. */
#define TEXT_MATCHES                                                                               \
    "?1 IS NULL OR instr(fold(p.name), fold(?1)) OR +p.id IN"                                     \
    " (SELECT id FROM people WHERE key = ?1 AND NOT removed"                                       \
    "  UNION ALL SELECT id FROM people WHERE key = ?1 AND removed)"
#define HOLDER_FILTERS                                                                             \
    " AND (?5 = 0 OR p.department_id = ?5) AND (?7 = 0 OR p.visitor) AND (?6 = 0 OR EXISTS"        \
    " (SELECT 1 FROM group_members WHERE person_id = p.id AND group_id = ?6))"
#define PERSON_MATCHES                                                                             \
    " (" TEXT_MATCHES " OR p.id IN (SELECT person_id FROM cards c WHERE " CARD_MATCHES("c") "))"   \
    " AND (?8 = 0 OR p.id IN (SELECT person_id FROM cards WHERE blocked))" HOLDER_FILTERS
#define DEPARTMENT_NAME "coalesce((SELECT name FROM departments WHERE id = p.department_id), '')"

struct listing {
    const char *id, *tables, *condition;
};

static const struct listing people = {"p.id", "people p", PERSON_MATCHES};
static const struct listing cards = {
    "c.number", "cards c CROSS JOIN people p ON p.id = c.person_id",
    "(" TEXT_MATCHES " OR " CARD_MATCHES("c") ") AND (?8 = 0 OR c.blocked)" HOLDER_FILTERS};

static const char *const statuses[] = {
    [DIRECTORY_CURRENT] = "NOT " EMPLOYMENT_ENDED("p", "?11"),
    [DIRECTORY_LEAVING] = "NOT p.removed AND p.last_day >= ?11",
    [DIRECTORY_LEFT] = EMPLOYMENT_ENDED("p", "?11"),
    [DIRECTORY_ANY_STATUS] = "1",
};

/*
 * The sort terms of each order; the id breaks ties. No term is NULL, and missing values sort last.
 */
static const char *const orders[][4] = {
    [DIRECTORY_BY_NAME] = {"p.name_order"},
    [DIRECTORY_BY_KEY] = {"p.key IS NULL", "coalesce(p.key, '') COLLATE dictionary"},
    [DIRECTORY_BY_DEPARTMENT] = {"p.department_id IS NULL", DEPARTMENT_NAME " COLLATE dictionary",
                                 "p.name_order"},
    [DIRECTORY_BY_LAST_DAY] = {"coalesce(p.last_day, 1e9)", "p.name_order"},
    [DIRECTORY_BY_ADDED] = {"p.id"},
    [DIRECTORY_BY_CARD] = {NULL},
    [DIRECTORY_BY_END] = {"coalesce(c.last_day, 1e9)", "coalesce(c.end_minute, 1440)"},
};
/* clang-format on */

enum {
    TERMS_SIZE = 256,
    QUERY_SIZE = 2048,
};

static struct db_value number_in(const char *text, enum card_format format)
{
    uint32_t number;

    if (!text || card_number_parse(text, format, &number, NULL) != GH_OK)
        return db_null();
    return db_int(number);
}

static gh_status search(struct db *db, const char *sql, const struct directory_filter *filter,
                        struct id_list *found)
{
    const char *text = filter->text;

    return db_read_ids(
        db_select(db, SQL(sql, db_text(text), number_in(text, CARD_FORMAT_AUTO),
                          number_in(text, CARD_FORMAT_DECIMAL), number_in(text, CARD_FORMAT_HEX),
                          db_int(filter->department_id), db_int(filter->group_id),
                          db_int(filter->visitors_only), db_int(filter->blocked_only),
                          db_int(filter->after), db_int(filter->limit), db_int(store_today(db)))),
        found);
}

static void join_terms(const struct listing *listing, enum directory_order order,
                       const char *direction, char terms[TERMS_SIZE])
{
    *terms = '\0';
    for (const char *const *term = orders[order]; *term; term++)
        text_append(terms, TERMS_SIZE, "%s%s, ", *term, direction);
    text_append(terms, TERMS_SIZE, "%s%s", listing->id, direction);
}

/* A page starts after the last row of the previous page, wherever that row now sorts. */
static void compose_page(const struct listing *listing, const struct directory_filter *filter,
                         char sql[QUERY_SIZE])
{
    char terms[TERMS_SIZE];
    const char *beyond = filter->descending ? "<" : ">";

    text_format(sql, QUERY_SIZE, "SELECT %s FROM %s WHERE %s AND %s", listing->id, listing->tables,
                listing->condition, statuses[filter->status]);
    join_terms(listing, filter->order, "", terms);
    if (filter->after && filter->order == DIRECTORY_BY_CARD)
        text_append(sql, QUERY_SIZE, " AND c.number %s ?9", beyond);
    else if (filter->after)
        text_append(sql, QUERY_SIZE, " AND (%s) %s (SELECT %s FROM %s WHERE %s = ?9)", terms,
                    beyond, terms, listing->tables, listing->id);
    join_terms(listing, filter->order, filter->descending ? " DESC" : "", terms);
    text_append(sql, QUERY_SIZE, " ORDER BY %s LIMIT ?10", terms);
}

static gh_status count(struct db *db, const struct listing *listing,
                       const struct directory_filter *filter, int64_t *total)
{
    char sql[QUERY_SIZE];
    struct id_list answer = {0};

    bool narrowed = filter->text || filter->department_id || filter->group_id ||
                    filter->visitors_only || filter->blocked_only;

    /* An unfiltered list is counted from its indexes, without reading each row. */
    if (!narrowed && listing == &people && filter->status == DIRECTORY_CURRENT)
        text_format(sql, sizeof sql,
                    "SELECT (SELECT count(*) FROM people) - count(*) FROM people p"
                    " WHERE p.last_day IS NOT NULL AND %s",
                    statuses[DIRECTORY_LEFT]);
    else if (!narrowed && listing == &cards && filter->status == DIRECTORY_ANY_STATUS)
        text_copy(sql, sizeof sql, "SELECT count(*) FROM cards");
    else
        text_format(sql, sizeof sql, "SELECT count(*) FROM %s WHERE %s AND %s", listing->tables,
                    listing->condition, statuses[filter->status]);

    gh_status status = search(db, sql, filter, &answer);
    *total = answer.count ? answer.items[0] : 0;
    ARRAY_FREE(&answer);
    return status;
}

static gh_status list(struct db *db, const struct listing *listing,
                      const struct directory_filter *filter, struct id_list *found, int64_t *total)
{
    char sql[QUERY_SIZE];

    compose_page(listing, filter, sql);
    TRY(search(db, sql, filter, found));
    if (!total)
        return GH_OK;
    *total = (int64_t)found->count;
    return filter->after || found->count == filter->limit ? count(db, listing, filter, total)
                                                          : GH_OK;
}

gh_status store_directory_people(struct db *db, const struct directory_filter *filter,
                                 struct id_list *ids, int64_t *total)
{
    assert(filter->order <= DIRECTORY_BY_ADDED);
    return list(db, &people, filter, ids, total);
}

gh_status store_directory_cards(struct db *db, const struct directory_filter *filter,
                                struct id_list *numbers, int64_t *total)
{
    int64_t last = 1;

    if (filter->after && filter->order != DIRECTORY_BY_CARD)
        TRY(db_get_int(db, &last,
                       SQL("SELECT 1 FROM cards WHERE number = ?", db_int(filter->after))));
    if (!last)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "after",
                          "the last card of the page before has been removed: start again from "
                          "the first page");
    return list(db, &cards, filter, numbers, total);
}

gh_status store_directory_roster(struct db *db, const struct directory_filter *filter,
                                 struct id_list *numbers)
{
    char sql[QUERY_SIZE];

    text_format(sql, sizeof sql,
                "SELECT held.number FROM cards held CROSS JOIN people p ON p.id = held.person_id"
                " WHERE NOT p.visitor AND %s AND %s ORDER BY held.number",
                statuses[filter->status], people.condition);
    return search(db, sql, filter, numbers);
}
