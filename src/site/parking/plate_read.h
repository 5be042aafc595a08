/*
 * From a camera to the car park.
 *
 * A camera's driver has a `struct lane_family` with `is_camera`, and a lane port like any other
 * driver's (site/parking/lane_port.h). A camera that is a lane's `device` works its barrier:
 *
 *   - An opening that answers its own read comes back in the verdict, and goes in the reply.
 *   - Any other, as after a payment, is ACTION_OPEN to the family's `perform`, and must never
 *     reach the camera after `place.open_by_ms`. GH_OK means that the camera has it, or that it
 *     is queued and the family's `opening` will tell. GH_UNSURE means that it may have.
 *   - ACTION_TELL is for its display, and must not wait. Nothing ever orders it closed.
 */
#ifndef SITE_PARKING_PLATE_READ_H
#define SITE_PARKING_PLATE_READ_H

#include "rules/parking/lane.h"
#include "rules/parking/plate.h"
#include "site/pictures/pictures.h"

/* Only a live read can open a barrier. */
enum plate_read_kind {
    PLATE_READ_LIVE,
    PLATE_READ_STORED, /* The camera kept it through an outage. It becomes a stay, once. */
    PLATE_READ_RESENT, /* The camera says that it has sent it before. Likewise. */
    PLATE_READ_FAKE,
    PLATE_READ_TURNED_BACK, /* The car has gone away, or drives the wrong way. */
    PLATE_READ_LINGERING,   /* More word of a car that was read before, and no arrival. */
};

enum {
    PLATE_READ_KEY_SIZE = 80
};

struct plate_read {
    enum plate_read_kind kind;
    char plate[PLATE_SIZE]; /* From plate_from_camera(). Empty for a car with no plate. */
    enum plate_colour colour;
    unsigned confidence; /* To 100, or 0 if none is given. */
    /* The camera's own number for the read, and its own time as an instant; empty and 0 if it gives
     * none. A read with the same number, time and plate as an earlier one is that one again. */
    char key[PLATE_READ_KEY_SIZE];
    int64_t camera_time;
    char picture[PICTURE_ID_SIZE],
        closeup[PICTURE_ID_SIZE]; /* The scene and the plate, or empty. */
    int64_t received_ms;    /* By the steady clock, when the request began to arrive; 0 for now. */
    bool late;              /* Stored or resent, whatever its kind. */
    bool reply_cannot_open; /* So even this read's own opening goes to `perform`. */
};

struct plate_verdict {
    bool open; /* The camera that sent the read is to open its barrier, at once. */
    bool has_words;
    struct lane_words words; /* For its display. */
};

/*
 * Hands a read to the camera's lane, and returns once its outcome is committed. A camera on no lane
 * is no failure: its read is only recorded. After a failure the read may not have been stored, so
 * answer with an error, and let the camera send it again.
 *
 * Any thread but a worker, with no transaction held. It can block for a few seconds.
 */
gh_status plate_read_deliver(struct site *site, int64_t camera_id, const struct plate_read *read,
                             struct plate_verdict *verdict, gh_error *err);
/* The same, from a recogniser that is no device of the site's. */
struct lane_row;
gh_status plate_read_deliver_at(struct site *site, const struct lane_row *lane,
                                const struct plate_read *read, gh_error *err);

#endif
