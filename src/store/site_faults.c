#include "store/site_faults.h"

#include "base/base.h"
#include "store/clock.h"
#include "store/sql/db.h"

#define CLOSED_BY "Gatehouse"

static gh_status find_alarm(struct db *db, enum event_kind kind, int64_t *id)
{
    return db_get_int(db, id,
                      SQL("SELECT event_id FROM site_faults WHERE kind = ?",
                          db_text(store_event_kind_name(kind))));
}

gh_status store_fault_lasts(struct db *db, enum event_kind kind, bool *lasts)
{
    int64_t id;
    TRY(find_alarm(db, kind, &id));
    *lasts = id != 0;
    return GH_OK;
}

gh_status store_fault_begin(struct db *db, const struct event *event)
{
    int64_t id;
    TRY(find_alarm(db, event->kind, &id));
    if (id)
        return GH_OK;
    struct event alarm = *event;
    alarm.alarm = true;
    TRY(store_event_add(db, &alarm, &id));
    return db_exec(db, SQL("INSERT INTO site_faults (kind, event_id) VALUES (?, ?)",
                           db_text(store_event_kind_name(event->kind)), db_int(id)));
}

gh_status store_fault_end(struct db *db, enum event_kind kind, enum event_kind recovery)
{
    int64_t id, count;
    TRY(find_alarm(db, kind, &id));
    if (!id)
        return GH_OK;
    TRY(store_alarm_acknowledge(db, id, CLOSED_BY, NULL, store_clock(db).now, &count));
    TRY(db_exec(
        db, SQL("DELETE FROM site_faults WHERE kind = ?", db_text(store_event_kind_name(kind)))));
    return store_event_add(db, &(struct event){.kind = recovery}, NULL);
}
