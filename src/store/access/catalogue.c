#include "store/access/catalogue.h"

#include "base/base.h"
#include "store/access/employment.h"
#include "store/sql/db.h"

struct catalogue {
    const char *find, *add, *rename, *delete, *describe;
    gh_status (*missing)(gh_error *err, const char *name);
};

#define STATEMENTS(table, columns)                                                                 \
    .find = "SELECT id FROM " table " WHERE name = ?",                                             \
    .add = "INSERT INTO " table " (name) VALUES (?)",                                              \
    .rename = "UPDATE " table " SET name = ? WHERE id = ?",                                        \
    .delete = "DELETE FROM " table " WHERE id = ?",                                                \
    .describe = "SELECT id, name, " columns " FROM " table                                         \
                " t WHERE ?1 IN (0, id) ORDER BY name COLLATE dictionary"
#define IS_CURRENT "NOT " EMPLOYMENT_ENDED("p", "?2")

static gh_status no_department(gh_error *err, const char *name)
{
    return FAIL_FIELD(err, GH_NOT_FOUND, "department", "there is no department '%s'", name);
}

static gh_status no_group(gh_error *err, const char *name)
{
    return FAIL_FIELD(err, GH_NOT_FOUND, "groups", "there is no access group '%s'; add it first",
                      name);
}

static gh_status no_schedule(gh_error *err, const char *name)
{
    return FAIL_FIELD(err, GH_NOT_FOUND, "schedule", "there is no schedule '%s'; add it first",
                      name);
}

const struct catalogue store_departments_catalogue = {
    STATEMENTS("departments",
               "(SELECT count(*) FROM people p WHERE department_id = t.id AND " IS_CURRENT
               ") AS people,"
               " (SELECT json_group_array(g.name) FROM department_groups m"
               "  JOIN access_groups g ON g.id = m.group_id WHERE m.department_id = t.id)"
               " AS \"groups:json\""),
    .missing = no_department,
};

const struct catalogue store_groups_catalogue = {
    STATEMENTS("access_groups",
               "(SELECT count(*) FROM group_members WHERE group_id = t.id AND person_id NOT IN"
               "  (SELECT id FROM people WHERE last_day < ?2)) AS people,"
               " (SELECT json_group_array(json_object('door', d.name, 'schedule', s.name))"
               "  FROM group_doors g JOIN doors d ON d.id = g.door_id"
               "  JOIN schedules s ON s.id = g.schedule_id WHERE g.group_id = t.id)"
               " AS \"doors:json\""),
    .missing = no_group,
};

const struct catalogue store_schedules_catalogue = {
    STATEMENTS("schedules", "ignore_holidays AS \"ignore_holidays:bool\""),
    .missing = no_schedule,
};

gh_status store_catalogue_find(struct db *db, const struct catalogue *kind, const char *name,
                               int64_t *id)
{
    TRY(db_get_int(db, id, SQL(kind->find, db_text(name))));
    return *id ? GH_OK : kind->missing(db_error(db), name);
}

static gh_status write_name(struct db *db, const char *sql, const char *name, int64_t id)
{
    gh_status status = db_exec(db, SQL(sql, db_text(name), db_int(id)));

    if (status == GH_CONFLICT)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "name", "the name '%s' is taken", name);
    db_touch(db, TOPIC_ACCESS);
    return status;
}

gh_status store_catalogue_add(struct db *db, const struct catalogue *kind, const char *name,
                              int64_t *id)
{
    TRY(write_name(db, kind->add, name, 0));
    *id = db_last_id(db);
    return GH_OK;
}

gh_status store_catalogue_rename(struct db *db, const struct catalogue *kind, int64_t id,
                                 const char *name)
{
    return write_name(db, kind->rename, name, id);
}

gh_status store_catalogue_delete(struct db *db, const struct catalogue *kind, int64_t id)
{
    db_touch(db, TOPIC_ACCESS);
    return db_exec(db, SQL(kind->delete, db_int(id)));
}

gh_status store_catalogue_describe(struct db *db, const struct catalogue *kind, int64_t id,
                                   json_t **items)
{
    return db_get_objects(db, items, SQL(kind->describe, db_int(id), db_int(store_today(db))));
}
