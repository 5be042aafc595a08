#include "site/notices/alarm_kinds.h"

#include "base/base.h"
#include "base/text.h"

const struct alarm_kind alarm_kinds[] = {
    {EVENT_FIRE, NULL, TEXT("Fire alarm"), .urgent = true},
    {EVENT_DURESS, NULL, TEXT("Duress"), .urgent = true},
    {EVENT_UNKNOWN, "smoke_or_gas", TEXT("Smoke or gas alarm"), .urgent = true},
    {EVENT_UNKNOWN, "emergency_call", TEXT("Emergency call"), .urgent = true},
    {EVENT_UNKNOWN, "burglary", TEXT("Burglar alarm")},
    {EVENT_FORCED, NULL, TEXT("Forced open")},
    {EVENT_HELD_OPEN, NULL, TEXT("Held open")},
    {EVENT_OFFLINE, NULL, TEXT("Went offline")},
    {EVENT_PARKING_EXCEPTION, "forced", TEXT("Barrier forced")},
    {EVENT_PARKING_EXCEPTION, "barred_plate", TEXT("Barred car")},
    {EVENT_PARKING_EXCEPTION, NULL, TEXT("Parking exception")},
    {EVENT_BARRIER_STUCK, NULL, TEXT("Barrier stuck")},
    {EVENT_DISPENSER, "empty", TEXT("Card dispenser out of cards")},
    {EVENT_DISPENSER, "low", TEXT("Card dispenser running low")},
    {EVENT_DISPENSER, NULL, TEXT("Card dispenser needs attention")},
    {EVENT_COLLECTOR_FULL, NULL, TEXT("Card collector full")},
    {EVENT_TARIFF_NOT_LOADED, NULL, TEXT("Tariff not loaded")},
    {EVENT_WALLET_FLAGGED, NULL, TEXT("Card flagged")},
    {EVENT_WALLET_CORRECTED, NULL, TEXT("Card balance corrected")},
    {EVENT_DEVICE_FAULT, NULL, TEXT("Device fault")},
    {EVENT_MEMORY_LOST, NULL, TEXT("Memory lost")},
    {EVENT_GAP, NULL, TEXT("Records lost")},
    {EVENT_PERMISSIONS_DIFFER, NULL, TEXT("Board's cards differed")},
    {EVENT_CARDS_FOUND, NULL, TEXT("Cards found on the board")},
    {EVENT_STORAGE_FAILED, NULL, TEXT("Storage failed")},
    {EVENT_BACKUP_FAILED, NULL, TEXT("Backup failed")},
    {EVENT_PICTURES_STOPPED, NULL, TEXT("Pictures are not being saved")},
    {EVENT_CLOCK_DOUBTED, NULL, TEXT("Server clock in doubt")},
    {EVENT_NOTICES_FAILED, NULL, TEXT("Notices not delivered")},
    {0},
};

const struct alarm_kind *alarm_kind_find(enum event_kind kind, const char *reason)
{
    for (const struct alarm_kind *row = alarm_kinds; row->kind; row++)
        if (row->kind == kind && (!reason || !row->reason || text_equal(row->reason, reason)))
            return row;
    return NULL;
}
