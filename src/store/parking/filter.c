#include "store/parking/filter.h"

#include "base/text.h"
#include "store/sql/db.h"

bool store_filter_is_narrow(const struct parking_filter *filter)
{
    return filter->stay_id || filter->shift_id || filter->card || filter->open_only;
}

/* The page's ids are chosen first, so that sums are worked out only for the rows that are shown. */
gh_status store_filter_select(struct db *db, const struct parking_list *list,
                              const struct parking_filter *filter, json_t **rows)
{
    const struct {
        bool applies;
        const char *text;
    } clauses[] = {
        {filter->lot_id != 0, " AND +x.lot_id = ?5"}, /* The plus: its index narrows too little. */
        {filter->stay_id != 0, " AND x.stay_id = ?6"},
        {filter->shift_id != 0, " AND x.shift_id = ?7"},
        {filter->card != 0, " AND x.card = ?8"},
        {filter->kind != NULL, " AND x.kind = ?9"},
        {filter->state != NULL, " AND x.state = ?10"},
        {filter->plate != NULL, " AND instr(x.plate, ?11)"},
        {filter->search != NULL,
         " AND (instr(x.plate, ?12) OR " CARD_ENDS_WITH("x.card", "?12") ")"},
        {filter->open_only, " AND x.open"},
    };
    char sql[4096];
    text_format(sql, sizeof sql, "%s WHERE x.id IN (SELECT x.id FROM %s x WHERE x.id < ?1",
                list->select, list->table);
    if (filter->from || filter->to)
        text_append(sql, sizeof sql, " AND x.%s >= ?2 AND x.%s < ?3", list->time, list->time);
    if (list->shortcut && !store_filter_is_narrow(filter))
        text_append(sql, sizeof sql, " AND %s", list->shortcut);
    for (size_t i = 0; i < COUNT_OF(clauses); i++)
        text_append(sql, sizeof sql, "%s", clauses[i].applies ? clauses[i].text : "");
    text_append(sql, sizeof sql, " ORDER BY x.id DESC LIMIT ?4) ORDER BY x.id DESC");
    return db_get_objects(db, rows,
                          SQL(sql, db_int(filter->after ? filter->after : INT64_MAX),
                              db_int(filter->from), db_int(filter->to ? filter->to : INT64_MAX),
                              db_int(filter->limit), db_int(filter->lot_id),
                              db_int(filter->stay_id), db_int(filter->shift_id),
                              db_int(filter->card), db_text(filter->kind), db_text(filter->state),
                              db_text(filter->plate), db_text(filter->search)));
}
