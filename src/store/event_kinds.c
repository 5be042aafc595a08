#include "store/event_kinds.h"

#include <assert.h>

#include "base/text.h"

/* The first kind is 1, which leaves the last place for the NULL. */
const char *const store_event_kinds[EVENT_KIND_END] = {
    [EVENT_GRANTED - 1] = "granted",
    [EVENT_DENIED - 1] = "denied",
    [EVENT_BUTTON - 1] = "button",
    [EVENT_REMOTE_OPEN - 1] = "remote_open",
    [EVENT_SUPER_PASSWORD - 1] = "super_password",
    [EVENT_DOOR_OPENED - 1] = "door_opened",
    [EVENT_DOOR_CLOSED - 1] = "door_closed",
    [EVENT_DURESS - 1] = "duress",
    [EVENT_HELD_OPEN - 1] = "held_open",
    [EVENT_FORCED - 1] = "forced",
    [EVENT_FIRE - 1] = "fire",
    [EVENT_LOCKED_DOWN - 1] = "locked_down",
    [EVENT_UNKNOWN - 1] = "unknown",
    [EVENT_LOCKDOWN_STARTED - 1] = "lockdown_started",
    [EVENT_LOCKDOWN_RELEASED - 1] = "lockdown_released",
    [EVENT_CAR_ENTERED - 1] = "car_entered",
    [EVENT_CAR_LEFT - 1] = "car_left",
    [EVENT_CAR_WAITING - 1] = "car_waiting",
    [EVENT_CAR_BACKED_AWAY - 1] = "car_backed_away",
    [EVENT_CAR_REFUSED - 1] = "car_refused",
    [EVENT_CARD_READ - 1] = "card_read",
    [EVENT_PLATE_READ - 1] = "plate_read",
    [EVENT_PARKING_PAYMENT - 1] = "parking_payment",
    [EVENT_PARKING_EXCEPTION - 1] = "parking_exception",
    [EVENT_DISPENSER - 1] = "dispenser",
    [EVENT_LOT_FULL - 1] = "lot_full",
    [EVENT_COLLECTOR_FULL - 1] = "collector_full",
    [EVENT_DEVICE_FAULT - 1] = "device_fault",
    [EVENT_BARRIER_STUCK - 1] = "barrier_stuck",
    [EVENT_TARIFF_NOT_LOADED - 1] = "tariff_not_loaded",
    [EVENT_TAP - 1] = "tap",
    [EVENT_WALLET - 1] = "wallet",
    [EVENT_WALLET_WRITTEN - 1] = "wallet_written",
    [EVENT_WALLET_CORRECTED - 1] = "wallet_corrected",
    [EVENT_WALLET_FLAGGED - 1] = "wallet_flagged",
    [EVENT_ONLINE - 1] = "online",
    [EVENT_OFFLINE - 1] = "offline",
    [EVENT_CLOCK_SET - 1] = "clock_set",
    [EVENT_GAP - 1] = "gap",
    [EVENT_CARDS_FOUND - 1] = "cards_found",
    [EVENT_PERMISSIONS_DIFFER - 1] = "permissions_differ",
    [EVENT_OPTIONS_CHANGED - 1] = "options_changed",
    [EVENT_BOARD_REPLACED - 1] = "board_replaced",
    [EVENT_MEMORY_LOST - 1] = "memory_lost",
    [EVENT_NOTICES_FAILED - 1] = "notices_failed",
    [EVENT_STORAGE_FAILED - 1] = "storage_failed",
    [EVENT_STORAGE_RECOVERED - 1] = "storage_recovered",
    [EVENT_PICTURES_STOPPED - 1] = "pictures_stopped",
    [EVENT_PICTURES_RESUMED - 1] = "pictures_resumed",
    [EVENT_BACKUP_FAILED - 1] = "backup_failed",
    [EVENT_BACKUP_RECOVERED - 1] = "backup_recovered",
    [EVENT_CLOCK_DOUBTED - 1] = "clock_doubted",
    [EVENT_CLOCK_TRUSTED - 1] = "clock_trusted",
};

const char *store_event_kind_name(enum event_kind kind)
{
    assert(kind > EVENT_NO_KIND && kind < EVENT_KIND_END && store_event_kinds[kind - 1]);
    return store_event_kinds[kind - 1];
}

enum event_kind store_event_kind_named(const char *name)
{
    int place = text_index(store_event_kinds, name);
    return place < 0 ? EVENT_UNKNOWN : (enum event_kind)(place + 1);
}
