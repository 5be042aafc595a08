/* The interface for device models. The simulator's core (sim/frame/) owns ports, pacing, faults,
 * power, the clock and the commands that all devices share. A model turns frames and commands
 * into replies and notes. It is called by one thread at a time, and never blocks. */
#ifndef SIM_MODEL_H
#define SIM_MODEL_H

#include <jansson.h>

#include <gatehouse/datetime.h>
#include <gatehouse/link.h>

struct sim_device;

/* Commands: `[DEVICE] VERB [VALUE...] [NAME=VALUE...]` */

enum sim_type {
    SIM_INT,  /* Decimal, or hex after 0x, from `min` to `max`. */
    SIM_FLAG, /* on, off, yes, no, true, false, 1 or 0. */
    SIM_TEXT,
    SIM_CHOICE,
    SIM_DATETIME,
};

/* A list of these ends with {0}. Values without a name fill it in order. */
struct sim_param {
    const char *name;
    enum sim_type type;
    const char *help;
    bool required;
    int64_t min, max;
    const char *const *choices; /* Ends with NULL. */
    const char *fallback;
};

#define SIM_PARAMS(...)  ((const struct sim_param[]){__VA_ARGS__, {0}})
#define SIM_STRINGS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* One run of a command. */
struct sim_call {
    json_t *values;
    json_t *answer;
    gh_error *err;
};

/* Values have been checked by now. One that was not given reads as its fallback, or else zero. */
bool sim_has(const struct sim_call *call, const char *name); /* Given, or has a fallback. */
int64_t sim_int(const struct sim_call *call, const char *name);
unsigned sim_unsigned(const struct sim_call *call, const char *name); /* Also a choice's place. */
bool sim_flag(const struct sim_call *call, const char *name);
const char *sim_text(const struct sim_call *call, const char *name); /* Any value, as typed. */
gh_datetime sim_datetime(const struct sim_call *call, const char *name);

/* Takes over an object, and adds its members to the answer. Reports NULL as a failure. */
gh_status sim_answer(struct sim_call *call, json_t *object);

/* A list of these ends with {0}. */
struct sim_verb {
    const char *name;
    const char *summary;
    gh_status (*run)(struct sim_device *device, struct sim_call *call);
    const struct sim_param *params;
    bool unpowered; /* It works while the power is cut; others are then refused. */
};

/* Families */

/* Listing one in sim/registry.c gives `add NAME` and `gatehouse sim NAME`. */
struct sim_family {
    const char *name;
    const char *summary;
    const char *const *examples;    /* For --help: whole command lines, ending with NULL. */
    const struct sim_param *params; /* What `add` takes besides name, link, baud and so on. */
    const char *address; /* The SIM_INT parameter that tells apart devices on a bus, or NULL. */
    const struct sim_verb *verbs;

    /* Finds the host's frames in the input. Its context is NULL. Only GH_SCAN_FRAME is passed on.
     */
    gh_scanner *scan;

    size_t state_size; /* The simulator allocates the state, zeroed: see sim_state. */
    gh_status (*create)(struct sim_device *device, struct sim_call *call);
    /* Every powered device on the port gets every frame, and ignores what is not for it. */
    void (*receive)(struct sim_device *device, const uint8_t *frame, size_t size);

    /* These may be NULL. */
    void (*destroy)(struct sim_device *device); /* Also after `create` has failed. */
    /* Whether a frame is for this device. It keeps `lose` and the counts exact on a bus. */
    bool (*addressed)(struct sim_device *device, const uint8_t *frame, size_t size);
    void (*timer)(struct sim_device *device, unsigned timer);
    void (*power)(struct sim_device *device, bool on); /* A cut has cancelled all timers. */
    json_t *(*show)(struct sim_device *device);        /* An object, for the `show` command. */

    /*
     * Another protocol under the same name and parameters. `add` makes one of those when the
     * address is above `last_address`, and they may share a link with these.
     */
    const struct sim_family *variant;
    int64_t last_address;
    const char *variant_name; /* In the variant: what `help` calls it. */

    /* For frames that have no checksum and rely on the network's: `corrupt` damages only a byte
     * among this many at the front, where a host can notice. 0 allows any byte. */
    size_t damage_span;
    bool tcp_only; /* Its usual link is tcp, in place of udp. */
};

extern const struct sim_family *const sim_families[];

/* What a model may ask of the simulator's core */

void *sim_state(const struct sim_device *device);
const char *sim_name(const struct sim_device *device);

/* Answers the frame being received (or the last one), through the faults and the line's pace. */
void sim_reply(struct sim_device *device, const uint8_t *bytes, size_t size);
/* Sends unasked, with the same faults and pace: on a pty, to every TCP client, or to the last
 * UDP sender. */
void sim_speak(struct sim_device *device, const uint8_t *bytes, size_t size);
/* Sends a datagram, which may be lost. A device on loopback sends only to loopback. */
void sim_send_datagram(struct sim_device *device, const uint8_t ip[4], uint16_t port,
                       const uint8_t *bytes, size_t size);
/* Whether the frame being received is not the first of its TCP connection. */
bool sim_connection_is_reused(const struct sim_device *device);

/* The device's wall clock. It runs by itself; `clock` and `advance` move it. */
gh_datetime sim_clock(const struct sim_device *device);
void sim_set_clock(struct sim_device *device, gh_datetime time);

/* Milliseconds that only go forward, for intervals. `advance` adds to them, and fires timers. */
int64_t sim_elapsed_ms(const struct sim_device *device);

enum {
    SIM_TIMERS = 16
};

/* Calls the family's `timer` once. Starting one that is running starts it afresh. */
void sim_timer_start(struct sim_device *device, unsigned timer, unsigned ms);
void sim_timer_stop(struct sim_device *device, unsigned timer);

/*
 * Adds to the device's own account of what happened, by which tests judge the host. It takes over
 * `details`, an object or NULL; the entry also gets "n", "device", "time" and "what".
 */
void sim_note(struct sim_device *device, const char *what, json_t *details);

#endif
