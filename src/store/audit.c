#include "store/audit.h"

#include "base/base.h"
#include "store/audit_names.h"
#include "store/clock.h"
#include "store/sql/db.h"
#include "util/json.h"
#include "util/message_json.h"

/* An entry's names are stored inside its request, under a name that no field can have. */
#define NAMES_MEMBER "$names"

/* Creates `names` unless it is given. The caller owns it, even after a failure. */
static gh_status find_names(struct db *db, const struct audit_entry *entry, json_t **names)
{
    if (!*names)
        TRY(store_audit_names_new(db, names));
    TRY(store_audit_names_add(db, entry->action, entry->request, *names));
    TRY(store_audit_names_add(db, entry->action, entry->before, *names));
    return store_audit_names_add(db, entry->action, entry->after, *names);
}

static gh_status insert(struct db *db, const struct audit_entry *entry, const json_t *request)
{
    struct clock_verdict clock = store_clock(db);
    json_t *failure = entry->failure ? message_of_error(entry->failure) : NULL;
    gh_status status =
        db_exec(db, SQL("INSERT INTO audit (time, who, action, request, before, after, failure,"
                        " doubtful_time) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                        db_int(clock.now), db_text(entry->who), db_text(entry->action),
                        db_json(request), db_json(entry->before), db_json(entry->after),
                        db_json(failure), db_int(clock_state_is_doubt(clock.state))));
    json_decref(failure);
    return status;
}

gh_status store_audit_add(struct db *db, const struct audit_entry *entry)
{
    if (!json_is_object(entry->request))
        return insert(db, entry, entry->request);
    json_t *names = json_incref(entry->names), *request = json_copy((json_t *)entry->request);
    gh_status status = find_names(db, entry, &names);
    if (status == GH_OK)
        status = json_object_set(request, NAMES_MEMBER, names) == 0 ? insert(db, entry, request)
                                                                    : FAIL_MEMORY(db_error(db));
    json_decref(request);
    json_decref(names);
    return status;
}

/* An entry that an older version wrote has no stored names, so it gets the current names. */
static gh_status attach_names(struct db *db, json_t *row)
{
    struct audit_entry entry = {.action = member_text(row, "action"),
                                .request = json_object_get(row, "request"),
                                .before = json_object_get(row, "before"),
                                .after = json_object_get(row, "after")};
    json_t *names = json_incref(json_object_get(entry.request, NAMES_MEMBER));
    gh_status status = names ? GH_OK : find_names(db, &entry, &names);
    if (status == GH_OK && json_object_set(row, "names", names) != 0)
        status = FAIL_MEMORY(db_error(db));
    json_decref(names);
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
    TRY(db_get_objects(db, entries,
                       SQL(sql, db_int(filter->after ? filter->after : INT64_MAX),
                           db_int(filter->from), db_int(filter->to ? filter->to : INT64_MAX),
                           db_int(filter->limit), db_text(filter->who))));
    gh_status status = GH_OK;
    for (size_t i = 0; status == GH_OK && i < json_array_size(*entries); i++) {
        json_t *row = json_array_get(*entries, i);
        if (filter->with_names)
            status = attach_names(db, row);
        json_object_del(json_object_get(row, "request"), NAMES_MEMBER);
    }
    if (status != GH_OK)
        json_decref(*entries);
    return status;
}
