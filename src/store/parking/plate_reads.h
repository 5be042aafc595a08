/* Every plate that a camera has read, and what came of it. */
#ifndef STORE_PARKING_PLATE_READS_H
#define STORE_PARKING_PLATE_READS_H

#include <jansson.h>

#include "rules/parking/plate.h"
#include "store/store.h"

enum read_outcome {
    READ_NOTED, /* Nothing was decided on it. */
    READ_ADMITTED,
    READ_WAITING,
    READ_REFUSED,
    READ_MERGED, /* Another read stands for its car. */
};

extern const char *const store_read_outcome_names[]; /* Ends with NULL. */

enum {
    READ_KEY_SIZE = 80,
    READ_PICTURE_SIZE = 40,
    READ_REASON_SIZE = 32,
};

/* The key of a read of a car that turned back, which may have come with that of its arrival. */
#define READ_TURNED_BACK "turned_back"

struct read_row {
    int64_t id;
    int64_t first_id; /* The first read of the same car at that lane, which may be this one. */
    int64_t time;     /* The server's for a live read, and otherwise the best that is known. */
    int64_t lane_id, camera_id; /* Each may be 0. */
    char camera_key[READ_KEY_SIZE];
    int64_t camera_time;
    bool live; /* It told of a car that had just come to the lane. */
    char plate[PLATE_SIZE];
    enum plate_colour colour;
    unsigned confidence;
    char picture[READ_PICTURE_SIZE], closeup[READ_PICTURE_SIZE];
    enum read_outcome outcome;
    char reason[READ_REASON_SIZE]; /* That of the outcome's event. */
    int64_t stay_id;
    bool opened; /* The reply to it opened the barrier. */
};

/* Sets its `id`, and its `first_id` if that is 0. */
gh_status store_read_add(struct db *db, struct read_row *read);
/* `reason` may be NULL. */
gh_status store_read_conclude(struct db *db, int64_t id, enum read_outcome outcome,
                              const char *reason, int64_t stay_id);
gh_status store_read_mark_opened(struct db *db, int64_t id);

/* Each of these gives a read whose `id` is 0 if there is none. */
gh_status store_read_get(struct db *db, int64_t id, struct read_row *read);
/* The last that its camera has sent before with the same key, time and plate. */
gh_status store_read_original(struct db *db, const struct read_row *again, struct read_row *read);
/* The one that stands for the car whose first read that was. */
gh_status store_read_of_car(struct db *db, int64_t first_id, struct read_row *read);
/* The one that stands for a lane's last car with a live read, of those before that id. */
gh_status store_read_last_at(struct db *db, int64_t lane_id, int64_t before, struct read_row *read);
/* Likewise, of those up to an instant. */
gh_status store_read_last_until(struct db *db, int64_t lane_id, int64_t time,
                                struct read_row *read);
/* The newest that stands for a car with the plate of `like` at its lane, within so many seconds of
 * its time. Only the lane's last few hundred cars are looked at. */
gh_status store_read_about(struct db *db, const struct read_row *like, int64_t seconds,
                           struct read_row *read);
/* For an arrival, word that its plate turned back; and for such word, the arrival. It lies up to so
 * many seconds later by the same camera's clock, or earlier if they are negative. */
gh_status store_read_by_camera_time(struct db *db, const struct read_row *like, int64_t seconds,
                                    struct read_row *read);
/* The nearest read, with a stay, that may be of the same wait at the barrier as `like`: its camera
 * read that plate within so many seconds, or with no other plate in between. */
gh_status store_read_of_same_wait(struct db *db, const struct read_row *like, int64_t seconds,
                                  bool stored_only, struct read_row *read);
gh_status store_read_last_from(struct db *db, int64_t camera_id, struct read_row *read);

/* Null for 0. */
gh_status store_read_describe(struct db *db, int64_t id, json_t **read);

#endif
