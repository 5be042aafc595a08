/* The inside of a lane port, which the drivers do not see. */
#ifndef SITE_PARKING_RUNNING_LANE_H
#define SITE_PARKING_RUNNING_LANE_H

#include "site/parking/gate.h"
#include "site/parking/lane_port.h"
#include "site/parking/plate_read.h"
#include "store/parking/lanes.h"

struct running_lane {
    struct lane_row row; /* Its memory is what the store has. */
    struct lane machine;
    enum lane_reading full_sign; /* What the device was last told. */
    enum lane_reading published[3];
    int64_t open_by_ms; /* That of the last occasion. */
};

struct lane_port {
    const struct lane_family *family;
    bool decides, loaded;
    size_t next_to_ask;
    ARRAY_OF(struct running_lane);
};

enum {
    LANE_KEY_SIZE = 16
};

/* Where in its device's published state a lane's loops are. Any thread. Returns `key`. */
const char *lane_state_key(unsigned address, char key[LANE_KEY_SIZE]);

struct lane_port *lane_port_of(const struct device *device);
/* Reloads any changed lanes first. The result is valid until the next reload. */
gh_status lane_port_find(struct device *device, int64_t lane_id, struct running_lane **lane,
                         gh_error *err);
struct lane_place running_lane_place(const struct running_lane *lane);

/* Works out a signal inside the write transaction that then stores its outcome. */
typedef gh_status lane_decision(const struct gate *gate, void *context, struct lane_signal *signal);

/* Something from outside the device that a lane must decide on: an order, or a camera's read. */
struct lane_occasion {
    lane_decision *decide;
    void *context;
    int64_t open_by_ms; /* See struct lane_place. */
    const char *who;    /* The operator, or NULL. */
    /* Unless NULL, the opening and the words go here, in place of to the device. */
    struct plate_verdict *reply;
    bool committed; /* Set once the decision is stored. */
};

/* Commits a decision with all that follows from it, and only then acts on it. GH_CONFLICT, with
 * the decision stored, if the car had gone by then and the barrier was left as it was. */
gh_status running_lane_decide(struct device *device, struct running_lane *lane,
                              struct lane_occasion *occasion, gh_error *err);
/* Learns what has become of an opening that was queued, if there is one. */
gh_status running_lane_follow_opening(struct device *device, struct running_lane *lane,
                                      bool withdraw, gh_error *err);
gh_status running_lane_signal(struct device *device, struct running_lane *lane,
                              const struct lane_signal *signal, gh_error *err);
gh_status running_lane_perform(struct device *device, struct running_lane *lane,
                               struct lane_action action, gh_error *err);
void running_lane_lose_link(struct device *device, struct running_lane *lane);

#endif
