/* Slows down the guessing of passwords and codes. It does no locking, and keeps nothing on disk. */
#ifndef API_HTTP_THROTTLE_H
#define API_HTTP_THROTTLE_H

#include <stdint.h>

enum {
    THROTTLE_TALLIES = 1024,
    THROTTLE_KEY_SIZE = 16,
};

/* A zeroed throttle is empty and ready to use. */
struct throttle {
    struct tally {
        uint8_t key[THROTTLE_KEY_SIZE];
        unsigned failures;
        int64_t last;
    } tallies[THROTTLE_TALLIES];
};

struct guess {
    const char *name, *address;
    int64_t now;
};

/* Seconds until this guess may be made; 0 if it may be now. */
int64_t throttle_wait(struct throttle *throttle, const struct guess *guess);
void throttle_failed(struct throttle *throttle, const struct guess *guess);
void throttle_passed(struct throttle *throttle, const struct guess *guess);

#endif
