#include "store/access/people.h"

#include <inttypes.h>

#include "base/text.h"
#include "store/access/cards.h"
#include "store/access/catalogue.h"
#include "store/access/employment.h"
#include "store/attendance/history.h"
#include "store/clock.h"
#include "store/sql/columns.h"

#define SELECT_PERSON "SELECT id, key, name, department_id, visitor, note, phone FROM people "

/* Leaves the id 0 when there is no row. */
static gh_status read_person(struct db_rows rows, struct person *person)
{
    person->id = 0;
    if (db_next(&rows)) {
        person->id = db_column_int(&rows, 0);
        text_copy(person->key, sizeof person->key, db_column_text(&rows, 1));
        text_copy(person->name, sizeof person->name, db_column_text(&rows, 2));
        person->department_id = db_column_int(&rows, 3);
        person->visitor = db_column_int(&rows, 4);
        text_copy(person->note, sizeof person->note, db_column_text(&rows, 5));
        text_copy(person->phone, sizeof person->phone, db_column_text(&rows, 6));
    }
    return db_close(&rows);
}

static gh_status no_such_person(struct db *db, int64_t id)
{
    return FAIL_FIELD(db_error(db), GH_NOT_FOUND, "person", "there is no person %" PRId64, id);
}

gh_status store_person_get(struct db *db, int64_t id, struct person *person)
{
    TRY(read_person(db_select(db, SQL(SELECT_PERSON "WHERE id = ?", db_int(id))), person));
    return person->id ? GH_OK : no_such_person(db, id);
}

static gh_status write_person(struct db *db, struct person *person)
{
    const char *sql = person->id
                          ? "UPDATE people SET key = ?, name = ?, visitor = ?, note = ?, phone = ?"
                            " WHERE id = ?"
                          : "INSERT INTO people (key, name, visitor, note, phone, first_seen,"
                            " name_order, department_id)"
                            " VALUES (?, ?, ?, ?, ?, ?, name_order(?2), ?)";
    gh_status status =
        db_exec(db, SQL(sql, db_text(person->key[0] ? person->key : NULL), db_text(person->name),
                        db_int(person->visitor), db_text(person->note),
                        db_text(person->phone[0] ? person->phone : NULL),
                        db_int(person->id ? person->id : store_clock(db).dates_at),
                        db_id(person->department_id)));

    if (status == GH_CONFLICT)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "key", "somebody else has the ID '%s'",
                          person->key);
    if (status == GH_OK && !person->id)
        person->id = db_last_id(db);
    db_touch(db, TOPIC_ACCESS);
    return status;
}

static gh_status write_department(struct db *db, int64_t id, int64_t department_id)
{
    TRY(db_exec(db, SQL("UPDATE people SET department_id = ?2"
                        " WHERE id = ?1 AND department_id IS NOT ?2",
                        db_int(id), db_id(department_id))));
    if (db_changes(db) == 0)
        return GH_OK;
    db_touch(db, TOPIC_ACCESS);
    return store_person_follow_department(db, id);
}

#define CARRIED_GROUPS                                                                             \
    " FROM people p JOIN department_groups USING (department_id) WHERE p.id = ?1 AND NOT "         \
    "p.removed"

static gh_status add_carried_groups(struct db *db, int64_t id)
{
    return db_exec(db, SQL("INSERT OR IGNORE INTO group_members (person_id, group_id, own)"
                           " SELECT p.id, group_id, 0" CARRIED_GROUPS,
                           db_int(id)));
}

gh_status store_person_save(struct db *db, struct person *person)
{
    bool is_new = person->id == 0;

    TRY(write_person(db, person));
    /* A new person has no earlier department to keep for past days. */
    if (is_new)
        return person->department_id ? add_carried_groups(db, person->id) : GH_OK;
    return store_person_set_department(db, person->id, person->department_id);
}

gh_status store_person_set_department(struct db *db, int64_t id, int64_t department_id)
{
    TRY(store_department_history_note(db, id, department_id));
    return write_department(db, id, department_id);
}

gh_status store_person_follow_department(struct db *db, int64_t id)
{
    TRY(db_exec(db, SQL("DELETE FROM group_members WHERE person_id = ?1 AND NOT own"
                        " AND group_id NOT IN (SELECT group_id" CARRIED_GROUPS ")",
                        db_int(id))));

    int64_t lost = db_changes(db);
    TRY(add_carried_groups(db, id));
    return lost || db_changes(db) ? store_person_cards_changed(db, id) : GH_OK;
}

gh_status store_person_remove(struct db *db, int64_t id, int32_t today)
{
    for (;;) {
        int64_t card;

        TRY(db_get_int(db, &card, SQL("SELECT number FROM cards WHERE person_id = ?", db_int(id))));
        if (!card)
            return store_employment_remove(db, id, today);
        TRY(store_card_delete(db, (uint32_t)card));
    }
}

gh_status store_person_find_any(struct db *db, const char *key, int64_t *id)
{
    return db_get_int(db, id,
                      SQL("SELECT coalesce((SELECT id FROM people WHERE key = ?1 AND NOT removed),"
                          " (SELECT max(id) FROM people WHERE key = ?1 AND removed))",
                          db_text(key)));
}

gh_status store_person_find_removed(struct db *db, const char *key, const char *name, int64_t *id)
{
    return db_get_int(db, id,
                      SQL("SELECT id FROM people WHERE key = ?1 AND removed"
                          " AND (?2 = '' OR name = ?2) ORDER BY id DESC",
                          db_text(key), db_text(name)));
}

gh_status store_person_get_groups(struct db *db, int64_t id, struct id_list *groups)
{
    return db_read_ids(db_select(db, SQL("SELECT group_id FROM group_members WHERE person_id = ?"
                                         " AND own ORDER BY group_id",
                                         db_int(id))),
                       groups);
}

gh_status store_person_cards_changed(struct db *db, int64_t id)
{
    db_touch(db, TOPIC_ACCESS);
    return db_exec(db, SQL("INSERT OR IGNORE INTO changed_cards"
                           " SELECT number FROM cards WHERE person_id = ?",
                           db_int(id)));
}

static gh_status add_member(struct db *db, int64_t id, int64_t group_id)
{
    return db_exec(db, SQL("INSERT INTO group_members (person_id, group_id) VALUES (?, ?)"
                           " ON CONFLICT DO UPDATE SET own = 1 WHERE NOT own",
                           db_int(id), db_int(group_id)));
}

gh_status store_person_set_groups(struct db *db, int64_t id, const struct id_list *groups)
{
    TRY(db_exec(db, SQL("DELETE FROM group_members WHERE person_id = ?", db_int(id))));
    for (size_t i = 0; i < groups->count; i++)
        TRY(add_member(db, id, groups->items[i]));
    TRY(store_person_follow_department(db, id));
    return store_person_cards_changed(db, id);
}

gh_status store_person_join_group(struct db *db, int64_t id, int64_t group_id, bool *changed)
{
    TRY(add_member(db, id, group_id));
    if (db_changes(db) == 0)
        return GH_OK;
    *changed = true;
    return store_person_cards_changed(db, id);
}

gh_status store_person_leave_group(struct db *db, int64_t id, int64_t group_id, bool *changed,
                                   bool *kept)
{
    int64_t carried;

    TRY(db_get_int(
        db, &carried,
        SQL("SELECT 1" CARRIED_GROUPS " AND group_id = ?2", db_int(id), db_int(group_id))));
    *kept |= carried != 0;
    TRY(db_exec(db, SQL("UPDATE group_members SET own = 0"
                        " WHERE person_id = ? AND group_id = ? AND own",
                        db_int(id), db_int(group_id))));
    if (db_changes(db) == 0)
        return GH_OK;
    *changed = true;
    db_touch(db, TOPIC_ACCESS);
    return store_person_follow_department(db, id);
}

#define NEXT_CARD_TERMS "pin, card_first_day, card_last_day, end_minute, start_minute"

gh_status store_person_get_terms(struct db *db, int64_t id, struct card_terms *terms)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT " NEXT_CARD_TERMS " FROM people WHERE id = ?", db_int(id)));
    bool found = db_next(&rows);

    *terms = found ? db_column_terms(&rows, 0) : OPEN_TERMS;
    TRY(db_close(&rows));
    return found ? GH_OK : no_such_person(db, id);
}

gh_status store_person_set_terms(struct db *db, int64_t id, const struct card_terms *terms)
{
    return db_exec(db, SQL("UPDATE people SET (" NEXT_CARD_TERMS ") = (?, ?, ?, ?, ?) WHERE id = ?",
                           TERMS_VALUES(terms), db_int(id)));
}

gh_status store_person_describe(struct db *db, int64_t id, json_t **person)
{
    TRY(db_get_object(
        db, person,
        SQL("SELECT p.id, p.key, p.name, d.name AS department, p.visitor AS \"visitor:bool\","
            " p.phone, (SELECT picture FROM photos WHERE person_id = p.id) AS photo,"
            " p.note, (SELECT json_group_array(g.name) FROM group_members m"
            "  JOIN access_groups g ON g.id = m.group_id WHERE m.person_id = p.id AND m.own)"
            " AS \"groups:json\", (SELECT json_group_array(g.name) FROM department_groups m"
            "  JOIN access_groups g ON g.id = m.group_id"
            "  WHERE m.department_id = p.department_id AND NOT p.removed)"
            " AS \"department_groups:json\""
            " FROM people p LEFT JOIN departments d ON d.id = p.department_id WHERE p.id = ?",
            db_int(id))));
    return *person ? GH_OK : no_such_person(db, id);
}

gh_status store_department_find(struct db *db, const char *name, int64_t *id)
{
    return store_catalogue_find(db, &store_departments_catalogue, name, id);
}

gh_status store_department_ensure(struct db *db, const char *name, int64_t *id)
{
    *id = 0;
    if (!name[0])
        return GH_OK;

    gh_status status = store_department_find(db, name, id);
    return status == GH_NOT_FOUND ? store_catalogue_add(db, &store_departments_catalogue, name, id)
                                  : status;
}
