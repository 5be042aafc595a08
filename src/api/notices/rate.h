/* Keeps to a chat robot's rate limit. The limit is counted by URL, since several channels and
 * the test button may share one robot. */
#ifndef API_NOTICES_RATE_H
#define API_NOTICES_RATE_H

#include <stdint.h>

enum {
    /* WeCom and DingTalk accept 20 messages a minute. Past that, DingTalk blocks for ten
     * minutes. */
    RATE_FOR_ALARMS = 18,
    RATE_FOR_TESTS = 10, /* So that tests never use up the alarms' share. */
};

/*
 * Counts a message and returns 0, if there have been fewer than `most` in the last minute and none
 * in the last `gap_ms`. Otherwise returns the milliseconds to wait. Safe from any thread.
 */
int64_t rate_take_turn(const char *url, unsigned most, int64_t gap_ms, int64_t now_ms);

#endif
