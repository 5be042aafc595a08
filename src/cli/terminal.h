/* The person at the terminal: questions, progress and Ctrl-C. */
#ifndef CLI_TERMINAL_H
#define CLI_TERMINAL_H

#include "cli/command.h"

/* The option that every command which calls cli_confirm has. */
#define CLI_OPTION_YES                                                                             \
    {                                                                                              \
        "yes", OPTION_FLAG, NULL, "Do not ask first."                                              \
    }

/* Asks a question such as "Delete all 12 records?". Refuses without --yes or a terminal. */
GH_PRINTF(2, 3) gh_status cli_confirm(struct cli *cli, const char *format, ...);

/* `struct cli_progress progress = {"records"};` It shows on standard error after a second. */
struct cli_progress {
    const char *what;

    int64_t began_ms, shown_ms;
    uint64_t done_at_start;
};

void cli_progress_show(struct cli_progress *progress, uint64_t done, uint64_t total);
void cli_progress_end(struct cli_progress *progress);

/* From now on, SIGINT and SIGTERM interrupt system calls and make cli_interrupted true. */
void cli_catch_interrupts(void);
bool cli_interrupted(void);
/* Sleeps. False, and sooner, if interrupted. */
bool cli_pause(unsigned ms);

#endif
