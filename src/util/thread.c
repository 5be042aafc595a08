#include "util/thread.h"

#include <signal.h>
#include <string.h>

#include "base/base.h"

/* A thousand stacks of the usual 8 MB would not fit a 32-bit machine's address space. */
enum {
    STACK_SIZE = 1024 * 1024
};

static int create(pthread_t *thread, void *(*run)(void *), void *argument)
{
    pthread_attr_t attributes;
    int fault = pthread_attr_init(&attributes);
    if (fault != 0)
        return fault;
    fault = pthread_attr_setstacksize(&attributes, STACK_SIZE);
    if (fault == 0)
        fault = pthread_create(thread, &attributes, run, argument);
    pthread_attr_destroy(&attributes);
    return fault;
}

gh_status thread_start(pthread_t *thread, void *(*run)(void *), void *argument, gh_error *err)
{
    sigset_t blocked, before;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    sigaddset(&blocked, SIGTERM);
    sigaddset(&blocked, SIGHUP);
    sigaddset(&blocked, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    int fault = create(thread, run, argument);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return fault == 0 ? GH_OK : FAIL(err, GH_SYSTEM, "cannot start a thread: %s", strerror(fault));
}
