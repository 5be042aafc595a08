#include "api/notices/rate.h"

#include <assert.h>
#include <pthread.h>
#include <sodium.h>
#include <string.h>

#include "base/base.h"

enum {
    WINDOW_MS = SECONDS_PER_MINUTE * MS_PER_SECOND,
    MOST_URLS = 64, /* Twice the channels that a site can have. */
};

struct history {
    uint8_t key[crypto_hash_sha256_BYTES];
    unsigned count;
    int64_t sent_ms[RATE_FOR_ALARMS]; /* Newest first. */
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct history histories[MOST_URLS];

/* A new URL takes the place of the one that has been idle longest. */
static struct history *history_of(const char *url)
{
    struct history fresh = {0}, *idlest = histories;
    crypto_hash_sha256(fresh.key, (const uint8_t *)url, strlen(url));
    for (struct history *history = histories; history < histories + MOST_URLS; history++) {
        if (memcmp(history->key, fresh.key, sizeof fresh.key) == 0)
            return history;
        if (history->sent_ms[0] < idlest->sent_ms[0])
            idlest = history;
    }
    *idlest = fresh;
    return idlest;
}

int64_t rate_take_turn(const char *url, unsigned most, int64_t gap_ms, int64_t now_ms)
{
    assert(most > 0 && most <= RATE_FOR_ALARMS);
    pthread_mutex_lock(&lock);
    struct history *history = history_of(url);
    int64_t *sent_ms = history->sent_ms;
    int64_t due_ms = history->count > 0 ? MAX(now_ms, sent_ms[0] + gap_ms) : now_ms;
    if (history->count >= most)
        due_ms = MAX(due_ms, sent_ms[most - 1] + WINDOW_MS);
    if (due_ms == now_ms) {
        memmove(sent_ms + 1, sent_ms, (RATE_FOR_ALARMS - 1) * sizeof *sent_ms);
        sent_ms[0] = now_ms;
        history->count = MIN(history->count + 1, RATE_FOR_ALARMS);
    }
    pthread_mutex_unlock(&lock);
    return due_ms - now_ms;
}
