/* The simulator's insides. Everything here is used with the simulator's lock held. */
#ifndef SIM_FRAME_FRAME_H
#define SIM_FRAME_FRAME_H

#include <netinet/in.h>
#include <pthread.h>

#include "base/base.h"
#include "sim/model.h"
#include "sim/sim.h"
#include "util/array.h"
#include "util/buffer.h"
#include "util/rng.h"
#include "util/zone.h"

enum {
    SIM_NAME_SIZE = 64,
    SIM_MATCH_SIZE = 34,
    SIM_WORDS = 32,
    SIM_FRAME_MAX = GH_LINK_LONG_FRAME_MAX,
};

/* An open descriptor. The record is reused and never freed, so a stale pointer does no harm. */
struct sim_channel {
    int fd; /* -1 while unused. */
    unsigned generation;
    struct sim_port *port;
    bool listens;
    struct buffer input;
    int64_t heard_ms;
    uint64_t frames;
};

union sim_address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
};

/* Where bytes came from, and so where their reply goes. */
struct sim_peer {
    struct sim_channel *channel;
    unsigned generation;
    union sim_address address; /* On UDP. */
};

enum sim_port_kind {
    PORT_NONE,
    PORT_UDP,
    PORT_TCP,
    PORT_PTY,
};

struct sim_counts {
    uint64_t frames_in, frames_out, bytes_in, bytes_out;
};

/* A socket or pty, and the devices behind it. */
struct sim_port {
    struct sim *sim;
    enum sim_port_kind kind;
    char link[GH_LINK_TEXT_SIZE];
    union sim_address address;
    int slave_fd; /* Held so that a pty outlives its users. */
    bool plugged;
    ARRAY_OF(struct sim_device *);
    struct sim_peer peer; /* Who spoke last. */

    unsigned baud; /* 0 for no pacing. */
    bool echo;
    int64_t free_at_us, busy_us;
    struct sim_counts counts;
};

struct sim_faults {
    unsigned deaf, drop, delay, twice, corrupt; /* Percentages. */
    unsigned delay_ms, twice_ms;
    struct rng rng;
    uint64_t unheard, dropped, delayed, doubled, corrupted;
};

/* What `lose` asked for. */
struct sim_loss {
    unsigned skip, count;
    bool request;
    uint8_t match[SIM_MATCH_SIZE];
    size_t match_size;
    bool striking; /* The reply to the latest request is to be lost. */
};

struct sim_device {
    const struct sim_family *family;
    struct sim_port *port;
    char name[SIM_NAME_SIZE];
    int64_t address;
    void *state;
    bool powered;

    /* Offsets from the machine's clocks; or, while frozen, the readings themselves. */
    int64_t wall_ms, elapsed_ms;
    bool frozen;
    int64_t timers[SIM_TIMERS]; /* In elapsed time, or NEVER. */

    struct sim_faults faults;
    struct sim_loss loss;
    struct sim_counts counts;

    struct {
        ARRAY_OF(char *);
    } account; /* As JSON text, which is a tenth of the size of the values. */
    uint64_t forgotten;
};

/* Bytes to send at a given moment; or, with a device, a reminder to look at its timers. */
struct sim_job {
    int64_t due_ms;
    uint64_t order;
    struct sim_device *device;
    struct sim_peer peer;
    uint8_t *bytes;
    size_t size;
};

struct sim {
    struct sim_config config;
    const struct zone *zone;
    struct rng seeds; /* Each device draws its own seed from here. */
    pthread_mutex_t lock;
    pthread_t thread;
    bool running, stopping;
    int epoll_fd, wake_fd;
    char folder[GH_LINK_TEXT_SIZE]; /* For ptys that were given no path. Made when first needed. */

    struct {
        ARRAY_OF(struct sim_device *);
    } devices;
    struct {
        ARRAY_OF(struct sim_port *);
    } ports;
    struct {
        ARRAY_OF(struct sim_channel *);
    } channels;
    struct {
        ARRAY_OF(struct sim_job);
        uint64_t added;
    } agenda;
    json_t *overheard; /* While `hear` runs, replies go here and not to the port. */
};

/* agenda.c. Adding takes over the job's bytes. */
void agenda_add(struct sim *sim, struct sim_job job);
int64_t agenda_run(struct sim *sim); /* Does what is due; returns when more will be, or NEVER. */
void agenda_forget(struct sim *sim, const struct sim_device *device);
void agenda_free(struct sim *sim);

/* port.c */
gh_status port_new(struct sim *sim, const char *link, struct sim_port **port, gh_error *err);
gh_status port_plug(struct sim_port *port, gh_error *err);
void port_unplug(struct sim_port *port);
void port_free(struct sim_port *port);

/* channel.c. Opening takes over the descriptor. */
gh_status channel_open(struct sim_port *port, int fd, bool listens, gh_error *err);
void channel_close(struct sim_channel *channel);
void channel_read(struct sim_channel *channel);
void port_send_datagram(struct sim_port *port, const struct sockaddr_in *to, const uint8_t *bytes,
                        size_t size);
void peer_send(const struct sim_peer *peer, const uint8_t *bytes, size_t size);

/* wire.c */
void wire_receive(const struct sim_peer *from, const uint8_t *bytes, size_t size);
void wire_deliver(struct sim_device *device, const uint8_t *frame, size_t size);

/* device.c */
gh_status sim_device_add(struct sim *sim, const struct sim_family *family, struct sim_call *call);
void device_free(struct sim_device *device);
struct sim_device *device_find(const struct sim *sim, const char *name);
json_t *device_describe(const struct sim_device *device);

/* time.c */
void time_start(struct sim_device *device);
void time_freeze(struct sim_device *device, bool frozen);
void time_advance(struct sim_device *device, int64_t ms);
void time_fire_timers(struct sim_device *device);

/* verbs.c */
extern const struct sim_verb sim_shared_verbs[];
void line_configure(struct sim_port *port, const struct sim_call *call);

/* command.c. Splitting cuts up the line. */
gh_status command_split(char *line, const char *words[SIM_WORDS], size_t *count, gh_error *err);
gh_status command_run(struct sim *sim, size_t count, const char *const at[], struct sim_call *call);
bool command_is_reserved(const char *name);

/* help.c. Writes nothing for an unknown topic. */
void help_write(const struct sim *sim, const char *topic, struct buffer *text);

/* call.c. `more` is a second list of parameters, or NULL. */
gh_status call_parse(struct sim_call *call, const struct sim_param *params,
                     const struct sim_param *more, size_t count, const char *const words[]);

#endif
