/* Every kind of event. docs/events.md explains each, and the console has a name for each. */
#ifndef STORE_EVENT_KINDS_H
#define STORE_EVENT_KINDS_H

/* The store keeps their names, so these numbers are free to change. */
enum event_kind {
    EVENT_NO_KIND,
    EVENT_GRANTED,
    EVENT_DENIED,
    EVENT_BUTTON,
    EVENT_REMOTE_OPEN,
    EVENT_SUPER_PASSWORD,
    EVENT_DOOR_OPENED,
    EVENT_DOOR_CLOSED,
    EVENT_DURESS,
    EVENT_HELD_OPEN,
    EVENT_FORCED,
    EVENT_FIRE,
    EVENT_LOCKED_DOWN,
    EVENT_UNKNOWN,
    EVENT_LOCKDOWN_STARTED,
    EVENT_LOCKDOWN_RELEASED,
    EVENT_CAR_ENTERED,
    EVENT_CAR_LEFT,
    EVENT_CAR_WAITING,
    EVENT_CAR_BACKED_AWAY,
    EVENT_CAR_REFUSED,
    EVENT_CARD_READ,
    EVENT_PLATE_READ,
    EVENT_PARKING_PAYMENT,
    EVENT_PARKING_EXCEPTION,
    EVENT_DISPENSER,
    EVENT_LOT_FULL,
    EVENT_COLLECTOR_FULL,
    EVENT_DEVICE_FAULT,
    EVENT_BARRIER_STUCK,
    EVENT_TARIFF_NOT_LOADED,
    EVENT_TAP,
    EVENT_WALLET,
    EVENT_WALLET_WRITTEN,
    EVENT_WALLET_CORRECTED,
    EVENT_WALLET_FLAGGED,
    EVENT_ONLINE,
    EVENT_OFFLINE,
    EVENT_CLOCK_SET,
    EVENT_GAP,
    EVENT_CARDS_FOUND,
    EVENT_PERMISSIONS_DIFFER,
    EVENT_OPTIONS_CHANGED,
    EVENT_BOARD_REPLACED,
    EVENT_MEMORY_LOST,
    EVENT_NOTICES_FAILED,
    EVENT_STORAGE_FAILED,
    EVENT_STORAGE_RECOVERED,
    EVENT_PICTURES_STOPPED,
    EVENT_PICTURES_RESUMED,
    EVENT_BACKUP_FAILED,
    EVENT_BACKUP_RECOVERED,
    EVENT_CLOCK_DOUBTED,
    EVENT_CLOCK_TRUSTED,
    EVENT_KIND_END,
};

/* Their names, up to a NULL. */
extern const char *const store_event_kinds[];

const char *store_event_kind_name(enum event_kind kind);
/* For a protocol that names its own records. EVENT_UNKNOWN if the site has no such kind. */
enum event_kind store_event_kind_named(const char *name);

#endif
