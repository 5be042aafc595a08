/* Alarms that depend on a lasting state: those whose cause is still present, and long outages. */
#ifndef STORE_STANDING_ALARMS_H
#define STORE_STANDING_ALARMS_H

#include "store/store.h"
#include "util/array.h"

struct standing_alarm {
    int64_t id, device_id; /* The device is 0 if it has been removed. */
    unsigned door;         /* Its number, or 0 for the whole board. */
    bool has_sensor, inverted;
};

struct standing_alarms {
    ARRAY_OF(struct standing_alarm);
};

/*
 * Marks the alarm as standing, whether or not it is acknowledged. It replaces any earlier alarm of
 * the same kind and place.
 */
gh_status store_alarm_stand(struct db *db, int64_t id);
gh_status store_alarm_end_standing(struct db *db, int64_t id);
gh_status store_standing_alarms(struct db *db, struct standing_alarms *alarms);
gh_status store_standing_alarm_count(struct db *db, int64_t *count);

/*
 * Finds the event that began a device's present outage, and its time. Gives 0 if that event is
 * already an alarm.
 */
gh_status store_outage_without_alarm(struct db *db, int64_t device_id, int64_t *id, int64_t *time);
/* Makes an alarm of an event that is already stored, and queues the notices of it. */
gh_status store_alarm_raise(struct db *db, int64_t id);

#endif
