#include "store/access/roster.h"

#include "rules/card_number.h"
#include "store/access/cards.h"
#include "store/access/employment.h"
#include "store/sql/columns.h"

gh_status store_roster_find_card(struct db *db, uint32_t number, int64_t *holder_id, uint32_t *twin)
{
    struct db_rows rows = db_select(db, SQL("SELECT number, person_id FROM cards WHERE low24 = ?",
                                            db_int(card_number_low24(number))));

    *holder_id = *twin = 0;
    while (db_next(&rows)) {
        if (db_column_int(&rows, 0) == number)
            *holder_id = db_column_int(&rows, 1);
        else
            *twin = (uint32_t)db_column_int(&rows, 0);
    }
    return db_close(&rows);
}

gh_status store_roster_find_person(struct db *db, const char *key, int64_t *id)
{
    return db_get_int(db, id,
                      SQL("SELECT id FROM people WHERE key = ? AND NOT removed", db_text(key)));
}

gh_status store_roster_card_numbers(struct db *db, struct id_list *numbers)
{
    return db_read_ids(db_select(db, SQL("SELECT c.number FROM cards c JOIN people p"
                                         " ON p.id = c.person_id WHERE NOT p.visitor"
                                         " AND NOT " EMPLOYMENT_ENDED("p", "?") " ORDER BY 1",
                                         db_int(store_today(db)))),
                       numbers);
}

gh_status store_roster_has_phones(struct db *db, bool *has_phones)
{
    int64_t id;

    TRY(db_get_int(db, &id, SQL("SELECT id FROM people WHERE phone IS NOT NULL LIMIT 1")));
    *has_phones = id != 0;
    return GH_OK;
}

gh_status store_roster_has_working_card(struct db *db, int64_t person_id, bool *has)
{
    int64_t found;

    TRY(db_get_int(
        db, &found,
        SQL("SELECT 1 FROM cards WHERE person_id = ? AND NOT blocked", db_int(person_id))));
    *has = found;
    return GH_OK;
}

gh_status store_roster_describe(struct db *db, uint32_t number, json_t **row)
{
    return db_get_object(
        db, row,
        SQL("SELECT p.name, p.key AS id, t.name AS department, p.phone,"
            " iif(c.start_minute IS NULL, date(c.first_day * 86400, 'unixepoch'),"
            "  strftime('%Y-%m-%d %H:%M', c.first_day * 86400 + c.start_minute * 60, 'unixepoch'))"
            " AS 'from',"
            " iif(c.end_minute IS NULL, date(c.last_day * 86400, 'unixepoch'),"
            "  strftime('%Y-%m-%d %H:%M', c.last_day * 86400 + c.end_minute * 60, 'unixepoch'))"
            " AS 'to', c.blocked AS 'blocked:bool',"
            " (SELECT group_concat(g.name, '; ') FROM group_members m"
            "  JOIN access_groups g ON g.id = m.group_id WHERE m.person_id = p.id AND m.own)"
            " AS groups,"
            " (SELECT json_group_object(d.name, s.name) FROM card_doors g"
            "  JOIN doors d ON d.id = g.door_id JOIN schedules s ON s.id = g.schedule_id"
            "  WHERE g.card = c.number) AS 'doors:json'"
            " FROM cards c JOIN people p ON p.id = c.person_id"
            " LEFT JOIN departments t ON t.id = p.department_id WHERE c.number = ?",
            db_int(number)));
}

gh_status store_roster_add_door(struct db *db, uint32_t number, const struct door_grant *grant)
{
    return db_exec(db, SQL("INSERT INTO card_doors (card, door_id, schedule_id) VALUES (?, ?, ?)",
                           db_int(number), db_int(grant->door_id), db_int(grant->schedule_id)));
}
