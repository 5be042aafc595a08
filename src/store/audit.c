#include "store/audit.h"

#include "store/clock.h"
#include "store/sql/db.h"
#include "util/message_json.h"

gh_status store_audit_add(struct db *db, const struct audit_entry *entry)
{
    struct clock_verdict clock = store_clock(db);
    json_t *failure = entry->failure ? message_of_error(entry->failure) : NULL;
    gh_status status =
        db_exec(db, SQL("INSERT INTO audit (time, who, action, request, before, after, failure,"
                        " doubtful_time) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                        db_int(clock.now), db_text(entry->who), db_text(entry->action),
                        db_json(entry->request), db_json(entry->before), db_json(entry->after),
                        db_json(failure), db_int(clock_state_is_doubt(clock.state))));
    json_decref(failure);
    return status;
}

#define SELECT_AUDIT                                                                               \
    "SELECT id, time AS 'time:time', who, action, request AS 'request:json',"                      \
    " before AS 'before:json', after AS 'after:json', failure AS 'failure:message',"               \
    " doubtful_time AS 'doubtful_time:bool' FROM audit"                                            \
    " WHERE id < ?1 AND time >= ?2 AND time < ?3"
#define NEWEST_PAGE " ORDER BY id DESC LIMIT ?4"

gh_status store_audit_entries(struct db *db, const struct audit_filter *filter, json_t **entries)
{
    const char *sql = filter->who ? SELECT_AUDIT " AND who = ?5 COLLATE NOCASE" NEWEST_PAGE
                                  : SELECT_AUDIT NEWEST_PAGE;
    return db_get_objects(db, entries,
                          SQL(sql, db_int(filter->after ? filter->after : INT64_MAX),
                              db_int(filter->from), db_int(filter->to ? filter->to : INT64_MAX),
                              db_int(filter->limit), db_text(filter->who)));
}
