/*
 * Between a family's driver and the car park. The driver turns frames into signals and actions into
 * frames; the port runs each lane's state machine, and commits before it has anything carried out.
 *
 * Everything here runs on the device's worker. A driver's state must BEGIN with a
 * `struct lane_port *`, which lane_port_start sets: that is how the cashier's orders find it.
 *
 * A driver has, beside its own duties:
 *   - one with LANE_PORT_TOPICS and `offline_too`, that calls lane_port_reload;
 *   - one at PRIORITY_PERSON, that signals all that the device has said, calls lane_port_tick, and
 *     is due again after lane_port_pause_ms.
 */
#ifndef SITE_PARKING_LANE_PORT_H
#define SITE_PARKING_LANE_PORT_H

#include "rules/parking/hourly_table.h"
#include "rules/parking/lane.h"
#include "site/driver.h"
#include "store/parking/lanes.h"

#define LANE_PORT_TOPICS (TOPIC_PARKING | TOPIC_STAYS)

/* A lane as its driver knows it. The family chooses what `address` means. */
struct lane_place {
    unsigned address;
    bool exit, dispenser;
    enum lane_dispenser dispenser_state;
    const char *name;   /* It lasts until the lanes are reloaded. */
    int64_t open_by_ms; /* By the steady clock, the latest that an opening may reach a camera. */
};

enum {
    FEN_PER_YUAN = 100 /* To a device, a yuan is a whole unit of any currency. */
};

/* What has become of an order to open that was queued for a camera. */
enum lane_opening {
    OPENING_PENDING,
    OPENING_SENT,
    OPENING_UNSURE,
    OPENING_DROPPED, /* It expired, or was withdrawn. */
};

/* All that the car park knows of a protocol. */
struct lane_family {
    unsigned card_bits;   /* 24 or 32. */
    bool barrier_loop;    /* False for a device with one loop: signal that as the approach loop. */
    bool dispenser;       /* False if it cannot be told to dispense or collect. */
    bool reports_changes; /* It tells of its loops unasked. */
    bool is_camera;       /* It reads plates, and has no loops: see site/parking/plate_read.h. */

    /* The operation's thread. Checks a new lane, and gives it its address and usual equipment. */
    gh_status (*place)(struct op *op, const struct device_row *device, struct lane_row *lane);
    /* Optional, on the operation's thread. Whether the device charges at its exit by itself,
     * ignoring earlier payments. */
    gh_status (*charges_alone)(struct db *db, const struct device_row *device, bool *alone);

    /*
     * Carries out one action, once, and never calls back into the port: what the device says
     * meanwhile is kept, and signalled in order afterwards. An action that the device lacks is
     * GH_OK. After a failure the port drops the remaining actions and forgets the loops.
     *
     * GH_CONFLICT is no failure: it drops an order to open or close that the device's latest words
     * have overtaken. A driver that polls anyway may ignore ACTION_SENSE.
     */
    gh_status (*perform)(struct device *device, struct lane_place place,
                         const struct lane_action *action, gh_error *err);

    /* Optional. Signals everything that the device has reported, before an operator's order is
     * decided. GH_CONFLICT if a stall may have delayed the order. */
    gh_status (*catch_up)(struct device *device, gh_error *err);
    /* Optional. Whether nothing waits to be signalled or sent, so that a query would go at once. */
    bool (*is_clear)(const struct device *device);
    /* For a family that only queues its openings: returns what became of the last one. With
     * `withdraw`, an opening that still waits is withdrawn first. */
    enum lane_opening (*opening)(struct device *device, bool withdraw);
};

struct lane_port;

/*
 * From the driver's `start` and `stop`. A device that `decides` by itself gets ACTION_FULL and
 * manual openings, and nothing else; its signals only feed the live view.
 */
gh_status lane_port_start(struct device *device, bool decides, gh_error *err);
void lane_port_stop(struct device *device);

/* Takes up changes to the device's lanes and lots. It does not use the link. */
gh_status lane_port_reload(struct device *device, gh_error *err);
/* The device's lanes, counting from 0. False past the last. */
bool lane_port_place(const struct device *device, size_t index, struct lane_place *place);

/* A signal for an address that is no lane is dropped. One that changes nothing costs nothing. */
gh_status lane_port_signal(struct device *device, unsigned address, struct lane_signal signal,
                           gh_error *err);
gh_status lane_port_tick(struct device *device, gh_error *err);
int64_t lane_port_pause_ms(const struct device *device);
/* Reports may have been missed: the device went offline, restarted, or sent a spoiled frame. */
void lane_port_link_lost(struct device *device);
/* Raises the alarm that a driver may have left with a card which the exit should have taken. */
void lane_port_report_uncollected(struct device *device);

/* What a controller needs in order to work alone. */
struct lane_holding_card {
    uint32_t number;
    /* Within 2000 to 2099, and `to` includes the days of grace. Zeroed for a visitor's card. */
    gh_date from, to;
};

struct lane_holding {
    /* By rising number: the passes of its lot and the visitors' cards, less any that is blocked. */
    struct {
        ARRAY_OF(struct lane_holding_card);
    } cards;
    bool has_entry, has_exit;
    bool expired_as_visitor; /* An expired monthly card pays as a visitor does. */
    bool one_in_one_out;
    bool has_table;
    struct hourly_table table;
    gh_error no_table; /* If the device has a lane but no table of fees, this says why. */
};

/* It can change with TOPIC_PARKING and TOPIC_ACCESS. `unit` is the controller's, in fen. */
gh_status lane_holding_read(struct db *db, int64_t device_id, unsigned unit,
                            struct lane_holding *holding);
void lane_holding_free(struct lane_holding *holding); /* After a failure too. */

/* What a controller did by itself. */
struct lane_record {
    enum lane_record_kind {
        RECORD_ENTRY,
        RECORD_EXIT,
        RECORD_FORCED,
        RECORD_ILLEGAL_CARD,
    } kind;
    bool stored_value; /* The fee came off a balance on the card, and was not paid in cash. */
    uint32_t card;
    int64_t entered, left; /* Instants; 0 where the record has none, or nonsense. */
    int64_t fee;           /* In hundredths of a whole unit, as the controller counts. */
    char plate[32];        /* UTF-8, or empty. */
    const uint8_t *raw;
    size_t raw_size;
};

/*
 * Turns a record into a stay, a payment and an event, in the caller's write transaction. Records
 * may come in any order, and one whose bytes this device has given before changes nothing.
 */
gh_status lane_record_apply(struct db *db, int64_t device_id, const struct lane_record *record,
                            int64_t now);

#endif
