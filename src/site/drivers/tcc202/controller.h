/*
 * The TCC202's driver. Whichever mode it runs in, the controller is kept loaded with all that it
 * needs to work alone, since it falls back to that after a power cut.
 */
#ifndef SITE_DRIVERS_TCC202_CONTROLLER_H
#define SITE_DRIVERS_TCC202_CONTROLLER_H

#include <gatehouse/tcc202.h>

#include "site/parking/lane_port.h"
#include "store/parking/controller_cards.h"

enum {
    TCC202_CARD_BITS = 32
};

/* Its lanes' addresses. */
enum {
    TCC202_ENTRY,
    TCC202_EXIT,
};

/* Cards still to be sent, from `next` on. Those before `stored` are noted in the store as done. */
struct card_queue {
    ARRAY_OF(gh_tcc202_card);
    size_t next, stored;
};

/* What the controller should hold. */
struct controller_plan {
    bool made, has_lanes, has_tariff;
    uint32_t flags;
    gh_tcc202_tariff tariff;
    struct card_queue removals, loads;
    struct controller_cards held; /* When the plan was made. */
    size_t refused;               /* Loads for which it had no room. */
};

struct controller {
    struct lane_port *port;
    gh_tcc202 *client;
    gh_tcc202_mode own_mode;     /* The one in which its lanes run. */
    gh_tcc202_mode mode;         /* The controller's current mode, or 0 if that is not known. */
    gh_tcc202_firmware firmware; /* AUTO until it is known. */
    unsigned unit;               /* Minor units in one of its own. */

    struct controller_plan plan;
    bool reloading; /* After a memory fault, until the marker that ends it. */
    bool batch_open;
    unsigned tariffs_checked;
    bool full; /* It should read no cards. */

    bool records_checked; /* Every read of a record so far has been accounted for. */
    bool record_spoiled;
    unsigned idle_count;     /* Its count when it last had no record to give. Expected to be 0. */
    gh_tcc202_polled polled; /* Its record, if any, has yet to be stored. */
    gh_tcc202_state state;
    gh_error stuck;        /* Why no further record can be read; GH_OK if they can. */
    bool direction_raised; /* The alarm of a record that went against its lane. */

    int64_t issue_at_ms; /* When the car on the loop is next offered a card; 0 with no car. */
};

extern const struct lane_family tcc202_lane_family;
extern const struct duty tcc202_plan_duty, tcc202_removals_duty, tcc202_cards_duty,
    tcc202_flags_duty, tcc202_tariff_duty, tcc202_clock_duty, tcc202_audit_duty, tcc202_lane_duty,
    tcc202_lanes_duty, tcc202_records_duty, tcc202_firmware_duty, tcc202_trouble_duty;

/* Cards, records, tariffs and the clock are documented for the offline mode only. */
gh_status tcc202_use_mode(struct device *device, gh_tcc202_mode mode, gh_error *err);

/* Polls once, stores any record that comes, and passes the status on. */
gh_status tcc202_poll(struct device *device, bool *came, gh_error *err);
gh_status tcc202_take_state(struct device *device, const gh_tcc202_state *state, gh_error *err);

gh_status tcc202_charges_alone(struct db *db, const struct device_row *device, bool *alone);

/* What the device's lanes are like. */
struct tcc202_lanes {
    bool entry, exit, dispenser;
};

gh_status tcc202_lanes_read(struct db *db, int64_t device_id, struct tcc202_lanes *lanes);

/* Takes the firmware from the settings or else detects it, and publishes any change. */
gh_status tcc202_find_firmware(struct device *device, gh_error *err);

/* These work the one-way firmware's dispenser in reader mode. A card that is due is signalled as
 * a press of the button. */
bool tcc202_card_is_due(struct device *device, bool card_shown);
gh_status tcc202_work_dispenser(struct device *device, gh_tcc202_output output, gh_error *err);

/* The value of a setting whose choices are these names; 0 if it is not set. */
unsigned tcc202_setting_code(const struct device_row *row, const char *setting,
                             const gh_tcc202_name *names);

/* Reloads a controller that has lost its memory. `reason` goes in the event. */
gh_status tcc202_reload(struct device *device, const char *reason, gh_error *err);
/* Notes in the store what has been removed and loaded. */
gh_status tcc202_store_progress(struct device *device, gh_error *err);
void tcc202_show_pending(struct device *device);
void tcc202_plan_free(struct controller_plan *plan);

#endif
