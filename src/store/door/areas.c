#include "store/door/areas.h"

#include "base/base.h"
#include "store/sql/db.h"

gh_status store_door_set_area(struct db *db, int64_t door_id, const char *area)
{
    db_touch(db, TOPIC_DEVICES);
    return db_exec(db, SQL("UPDATE doors SET area = coalesce((SELECT area FROM doors"
                           " WHERE area = ?1 AND id != ?2), ?1) WHERE id = ?2",
                           db_text(area), db_int(door_id)));
}

gh_status store_area_check(struct db *db, const char *area)
{
    int64_t found;
    TRY(db_get_int(db, &found, SQL("SELECT 1 FROM doors WHERE area = ?", db_text(area))));
    return found ? GH_OK : FAIL(db_error(db), GH_NOT_FOUND, "there is no area named '%s'", area);
}

gh_status store_area_rename(struct db *db, const char *area, const char *name)
{
    int64_t taken;
    TRY(store_area_check(db, area));
    TRY(db_get_int(
        db, &taken,
        SQL("SELECT 1 FROM doors WHERE area = ? AND area != ?", db_text(name), db_text(area))));
    if (taken)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "name", "the name '%s' is taken", name);
    db_touch(db, TOPIC_DEVICES);
    return db_exec(db,
                   SQL("UPDATE doors SET area = ? WHERE area = ?", db_text(name), db_text(area)));
}

gh_status store_areas(struct db *db, const char *area, json_t **areas)
{
    return db_get_objects(db, areas,
                          SQL("SELECT area AS name, json_group_array(name) AS 'doors:json'"
                              " FROM doors WHERE area = coalesce(?, area) GROUP BY area",
                              db_text(area)));
}
