/* Everything that happened at the site, and the alarms among it. */
#ifndef STORE_EVENTS_H
#define STORE_EVENTS_H

#include <jansson.h>

#include "rules/card_search.h"
#include "store/event_kinds.h"
#include "store/store.h"

enum event_direction {
    EVENT_NO_DIRECTION,
    EVENT_IN,
    EVENT_OUT,
};

/* Leave out what does not apply. Names are looked up and copied in. */
struct event {
    enum event_kind kind;
    const char *reason; /* A snake_case code. */
    int64_t time;       /* 0 for now. */
    int64_t device_id;
    unsigned door; /* Its number on that device. */
    unsigned reader;
    enum event_direction direction; /* The way that the reader or button leads. */
    uint32_t card;                  /* As `cards.number` keeps it. Its holder is looked up. */
    bool card_is_24_bits;           /* The device saw only the low 24 bits. */
    int64_t person_id;              /* For an event about a person, with no card. */
    const gh_datetime *device_time;
    bool doubtful_time;
    const uint8_t *raw;
    size_t raw_size;
    const json_t *detail; /* An object, borrowed. */
    bool alarm;           /* Stays open until somebody acknowledges it. */
    const char *cause;    /* A code for what really lay behind a board's vague reason. */
};

/* `id` may be NULL. */
gh_status store_event_add(struct db *db, const struct event *event, int64_t *id);

/* Zero or NULL leaves a filter out. */
struct event_filter {
    int64_t after;     /* The last id of the page before. */
    bool newest_first; /* By time; otherwise by rising id. */
    int64_t from, to;  /* from <= time < to */
    const char *kind;
    int64_t device_id, door_id, person_id;
    uint32_t card;
    /* Matches any of these cards. A 24-bit number also matches longer cards that end in it. */
    struct card_readings any_card;
    unsigned limit;
};

/* An array of events as the API gives them. */
gh_status store_events(struct db *db, const struct event_filter *filter, json_t **events);
gh_status store_last_event_id(struct db *db, int64_t *id);
/* [{"time","granted","denied"}] for each of `count` spans of `seconds`. */
gh_status store_event_counts(struct db *db, int64_t from, int64_t seconds, unsigned count,
                             json_t **counts);

/* Alarms are events, newest first, with who acknowledged them. */
enum alarm_choice {
    ALARMS_OPEN,
    ALARMS_STANDING, /* See store/standing_alarms.h. */
    ALARMS_ALL,
};

/* Lists one door's alarms, or all for 0. */
gh_status store_alarms(struct db *db, enum alarm_choice choice, int64_t door_id, int64_t after,
                       unsigned limit, json_t **alarms);
gh_status store_alarm_get(struct db *db, int64_t id, json_t **alarm);
/* Counts one device's open alarms, or all for 0. */
gh_status store_open_alarm_count(struct db *db, int64_t device_id, int64_t *count);
/*
 * Maps each door id, in decimal, to the kinds of its open or standing alarms, including its board's
 * fire alarm.
 */
gh_status store_door_alarm_kinds(struct db *db, json_t **kinds);
/* One alarm, or every open one for 0. An acknowledged alarm stays as it is. */
gh_status store_alarm_acknowledge(struct db *db, int64_t id, const char *who, const char *note,
                                  int64_t now, int64_t *count);

#endif
