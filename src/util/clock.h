/* The program's two clocks. Nothing else in it asks the system for the time. */
#ifndef UTIL_CLOCK_H
#define UTIL_CLOCK_H

#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>
#include <stdint.h>

#define NEVER INT64_MAX

/*
 * The time of day, in seconds or milliseconds since 1970 UTC.
 *
 * If GATEHOUSE_CLOCK_FILE names a file, the native 64-bit integer in it is a live offset in
 * milliseconds. That is how a test or the demo moves a server and its simulators together.
 */
int64_t clock_now(void);
int64_t clock_now_ms(void);

/* All that is needed to tell a step of the time of day from time passing. */
struct clock_sample {
    int64_t now_ms;
    int64_t uptime_ms; /* Is never 0, cannot be set, and includes time spent suspended. */
    int64_t shift_ms;  /* The part of now_ms that is GATEHOUSE_CLOCK_FILE's offset. */
    bool shifted;      /* GATEHOUSE_CLOCK_FILE is in use. */
    bool synchronized; /* The kernel says that NTP is keeping the time. */
};

struct clock_sample clock_sample(void);

/* Milliseconds on CLOCK_MONOTONIC, for deadlines and intervals. */
int64_t clock_steady_ms(void);

/* A condition that waits by the steady clock. The wait is false once the deadline has passed. */
bool clock_cond_init(pthread_cond_t *cond);
bool clock_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex, int64_t deadline_ms);
/* Returns true if the semaphore was posted, and false after the deadline or a signal. */
bool clock_sem_wait(sem_t *semaphore, int64_t deadline_ms);

#endif
