/* Starts the program's threads. */
#ifndef UTIL_THREAD_H
#define UTIL_THREAD_H

#include <pthread.h>

#include <gatehouse/error.h>

/* Starts a joinable thread with a small stack, which leaves signals to the main thread. */
gh_status thread_start(pthread_t *thread, void *(*run)(void *), void *argument, gh_error *err);

#endif
