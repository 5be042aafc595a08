#include "site/parking/journal.h"

#include "store/events.h"
#include "store/parking/exceptions.h"
#include "store/parking/stays.h"

static int64_t lot_of(const struct journal_entry *entry)
{
    if (entry->stay && entry->stay->lot_id)
        return entry->stay->lot_id;
    return entry->lane ? entry->lane->lot_id : 0;
}

static uint32_t card_of(const struct journal_entry *entry)
{
    return entry->card || !entry->stay ? entry->card : entry->stay->card;
}

static const char *plate_of(const struct journal_entry *entry)
{
    if (entry->stay && entry->stay->id && entry->stay->plate[0])
        return entry->stay->plate;
    return entry->read && entry->read->plate[0] ? entry->read->plate : NULL;
}

static json_t *detail_of(const struct journal_entry *entry, const struct lot *lot)
{
    const struct stay *stay = entry->stay && entry->stay->id ? entry->stay : NULL;
    const char *picture = entry->read && entry->read->picture[0] ? entry->read->picture : NULL;
    return json_pack(
        "{s:s*, s:s*, s:o*, s:s*, s:s*, s:o*, s:o*, s:s*, s:s*}", "lot", lot->id ? lot->name : NULL,
        "lane", entry->lane ? entry->lane->name : NULL, "stay",
        stay ? json_integer(stay->id) : NULL, "plate", plate_of(entry), "picture", picture,
        "amount", entry->amount ? json_integer(entry->amount) : NULL, "inside",
        lot->id ? json_integer(lot->inside) : NULL, "operator", entry->who, "note", entry->reason);
}

gh_status journal_event(struct db *db, struct journal_entry entry)
{
    struct lot lot = {0};
    if (lot_of(&entry))
        TRY(store_lot_get(db, lot_of(&entry), &lot));
    json_t *detail = detail_of(&entry, &lot);
    if (!detail)
        return FAIL_MEMORY(db_error(db));
    struct event event = {
        .kind = entry.kind,
        .reason = entry.cause,
        .time = entry.time,
        .device_id = entry.lane ? entry.lane->device_id : entry.device_id,
        .card = card_of(&entry),
        .raw = entry.raw,
        .raw_size = entry.raw_size,
        .detail = detail,
        .alarm = entry.alarm,
    };
    gh_status status = store_event_add(db, &event, NULL);
    json_decref(detail);
    return status;
}

gh_status journal_exception(struct db *db, struct journal_entry entry)
{
    TRY(store_exception_add(db, &(struct parking_exception){
                                    .kind = entry.cause,
                                    .time = entry.time,
                                    .lot_id = lot_of(&entry),
                                    .stay_id = entry.stay ? entry.stay->id : 0,
                                    .card = card_of(&entry),
                                    .lane = entry.lane ? entry.lane->name : NULL,
                                    .who = entry.who,
                                    .reason = entry.reason,
                                    .read_id = entry.read ? entry.read->first_id : 0,
                                }));
    entry.kind = EVENT_PARKING_EXCEPTION;
    return journal_event(db, entry);
}
