/*
 * What a device family gives the site, and what the site gives it.
 *
 * Each link has one worker thread, and everything here runs on it unless marked, so a driver needs
 * no locks. Its work is split into duties. A duty does about one exchange a step; between steps the
 * worker picks what is most urgent on the link.
 */
#ifndef SITE_DRIVER_H
#define SITE_DRIVER_H

#include <gatehouse/link.h>

#include "site/op.h"
#include "site/setting.h"
#include "store/events.h"

struct device {
    struct site *site;
    struct store *store;
    struct device_row row; /* If the row changes, the device is stopped and started again. */
    gh_link *link;         /* Shared by all devices on the bus. It reopens by itself. */
    void *state;           /* The driver's: `state_size` bytes, zeroed. */
};

struct door_family;
struct duty;
struct lane_family;

struct driver {
    /* Drivers may share a kind, if their addresses differ: the address then chooses among them. */
    const char *kind;
    const char *protocol; /* The name of its decoder, where that is not the kind. */
    /* The field that holds the device's address on its bus, or NULL if it has a link to itself. */
    const char *address_field;
    uint32_t lowest_address, highest_address;
    /* The fields of POST /devices that this kind keeps in row.settings. */
    const struct setting *settings;
    /* Further fields that the kind accepts, and that `saved` stores elsewhere. Ends with NULL. */
    const char *const *other_fields;

    const struct door_family *doors; /* For a door board: see site/doors/family.h. */
    unsigned card_bits; /* For any other device that admits by card: how many bits it can hold. */
    const struct lane_family *lanes; /* For a car-park device: see site/parking/lane_port.h. */

    /* Any thread. The link's speed and port where its text gives none. NULL for a device that has
     * no link, since it calls the server. */
    gh_link_defaults (*link_defaults)(const struct device_row *row);
    /* Optional; the operation's thread. Called in the transaction that adds or edits a device,
     * after its row is saved, to check it and keep what goes with it. */
    gh_status (*saved)(struct op *op, const struct device_row *row);
    /* Optional; the operation's thread. Adds members to the device's JSON. */
    gh_status (*describe)(struct op *op, const struct device_row *row, json_t *device);
    /*
     * Optional; the operation's thread. Adds members that only this operator may see, and that are
     * never audited.
     */
    gh_status (*describe_private)(struct op *op, const struct device_row *row, json_t *device);
    /*
     * The device sends unsolicited frames, so its probe is also due whenever bytes wait on the
     * link.
     */
    bool speaks_unasked;
    const struct duty *const *duties; /* Ends with NULL. */

    size_t state_size;
    /* Makes the handles. Runs on any thread, while the worker is paused: no I/O on the link. */
    gh_status (*start)(struct device *device, gh_error *err);
    /*
     * Optional. Runs under the same rules as `start`, and is also called after a start that failed.
     */
    void (*stop)(struct device *device);
    /* Optional. The device has just gone offline, or answered for the first time since. */
    void (*presence)(struct device *device, bool online);
};

/* When several duties are due, each priority gets a share of the link's time, so none starves. */
enum priority {
    PRIORITY_PERSON, /* Somebody is waiting: a lane, a desk. */
    PRIORITY_REVOKE,
    PRIORITY_POLL,
    PRIORITY_CHANGE,
    PRIORITY_BULK,
    PRIORITY_AUDIT,
    PRIORITY_COUNT,
};

/*
 * Every duty is due when its device starts, and when it comes back from being offline. After a step
 * it is due again by device_again, else by its interval, its topics, or device_wake.
 *
 * A step that fails is tried again: after GH_TIMEOUT, GH_UNSURE or GH_LINK, as soon as the probe
 * gets an answer; otherwise after a growing pause, and its message shows as the device's problem.
 */
struct duty {
    const char *name;
    enum priority priority;
    unsigned interval_ms; /* 0: only when woken. */
    unsigned topics;
    /* A driver has one probe. Its success means that the device is there, and until then the other
     * duties wait. So the probe does no retries of its own. */
    bool probe;
    bool offline_too; /* The duty does not use the link, and so does not wait for the probe. */
    /*
     * The duty keeps the device in step with its topics. From a commit until the duty's next good
     * step, the device shows at least one pending change. That step must call device_set_pending.
     */
    bool syncs;

    size_t state_size; /* Its own state: zeroed, and kept until the device stops. */
    gh_status (*step)(struct device *device, void *state, gh_error *err);
    void (*release)(void *state); /* Optional. */
};

extern const struct driver *const site_drivers[];

/* By the kind and the address; NULL for an unknown kind. Any thread. */
const struct driver *driver_of(const struct device_row *row);
const char *driver_protocol(const struct driver *driver);

/* Makes the running duty due again in that many milliseconds. Pass 0 if it has more to do now. */
void device_again(struct device *device, int64_t ms);
/* Makes another duty due now. */
void device_wake(struct device *device, const struct duty *duty);
void *device_duty_state(struct device *device, const struct duty *duty);
bool device_is_online(const struct device *device);

/* Sets how many of a duty's changes the device has yet to confirm, and how long they will take. */
void device_set_pending(struct device *device, const struct duty *duty, int64_t count,
                        int64_t ms_left);
/*
 * Shows a value under "state" in the device's JSON, and takes ownership of it. NULL removes the
 * key.
 */
void device_publish(struct device *device, const char *key, json_t *value);
/* Keeps a copy of a subject's own struct, of up to DEVICE_SHARED_SIZE bytes, for fleet_shared(). */
#define DEVICE_SHARED_SIZE 64
void device_share(struct device *device, const void *state, size_t size);
/* Stores an event about this device in a transaction of its own. A failure is logged. */
void device_report(struct device *device, struct event event);

#endif
