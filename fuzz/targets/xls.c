/*
 * Old workbooks, through xls_digest in its child process. FreeXL may crash there, by design, so
 * this shows only that the parent survives whatever the child does. xls_records.c fuzzes our own
 * part.
 */
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "fuzz.h"

void __sanitizer_set_death_callback(void (*callback)(void)); /* NOLINT: the sanitizers' name */

/* The child's end is no finding, and must not hold the fuzzer up. */
static void let_child_die_quietly(void)
{
    __sanitizer_set_death_callback(NULL);
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    for (int number = 1; number < SIGRTMIN; number++)
        signal(number, SIG_DFL);
    setrlimit(RLIMIT_CPU, &(struct rlimit){1, 1});
}

void fuzz_one(const uint8_t *bytes, size_t size)
{
    static bool prepared;
    REQUIRE(prepared || pthread_atfork(NULL, NULL, let_child_die_quietly) == 0);
    prepared = true;
    if (size > 0 && bytes[0] == 0xD0)
        fuzz_table(bytes, size);
}
