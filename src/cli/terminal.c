#include "cli/terminal.h"

#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "util/clock.h"

enum {
    QUIET_START_MS = 1000,
    REDRAW_MS = 200,
    LOG_LINE_MS = 10000,
};

static atomic_bool interrupted;

gh_status cli_confirm(struct cli *cli, const char *format, ...)
{
    if (cli_has(cli, "yes"))
        return GH_OK;
    char question[400], answer[16] = "";
    va_list args;
    va_start(args, format);
    text_vformat(question, sizeof question, format, args);
    va_end(args);
    text_make_safe(question);
    if (!isatty(STDIN_FILENO))
        return FAIL(cli->err, GH_REFUSED, "%s There is no terminal to ask on: add --yes", question);

    fprintf(stderr, "%s [y/N] ", question);
    if (fgets(answer, sizeof answer, stdin))
        answer[strcspn(answer, "\r\n")] = '\0';
    if (strcasecmp(answer, "y") != 0 && strcasecmp(answer, "yes") != 0)
        return FAIL(cli->err, GH_REFUSED, "nothing was done");
    return GH_OK;
}

static void draw_progress(const struct cli_progress *progress, uint64_t done, uint64_t total)
{
    bool redraws = isatty(STDERR_FILENO);
    double ms_each = (double)(progress->shown_ms - progress->began_ms) /
                     (double)(done - progress->done_at_start);
    uint64_t left = (uint64_t)(ms_each * (double)(total - done) / 1000) + 1;
    fprintf(stderr, "%s%s: %" PRIu64 " of %" PRIu64 " (%" PRIu64 "%%), %" PRIu64 ":%02u left%s",
            redraws ? "\r" : "", progress->what, done, total, done * 100 / total, left / 60,
            (unsigned)(left % 60), redraws ? "\033[K" : "\n");
}

void cli_progress_show(struct cli_progress *progress, uint64_t done, uint64_t total)
{
    int64_t now = clock_steady_ms();
    if (progress->began_ms == 0 || done < progress->done_at_start) {
        progress->began_ms = now;
        progress->done_at_start = done;
    }
    if (done == progress->done_at_start || done >= total ||
        now - progress->began_ms < QUIET_START_MS ||
        now - progress->shown_ms < (isatty(STDERR_FILENO) ? REDRAW_MS : LOG_LINE_MS))
        return;
    progress->shown_ms = now;
    draw_progress(progress, done, total);
}

void cli_progress_end(struct cli_progress *progress)
{
    if (progress->shown_ms != 0 && isatty(STDERR_FILENO))
        fputs("\r\033[K", stderr);
    *progress = (struct cli_progress){progress->what};
}

static void note_interrupt(int signal)
{
    (void)signal;
    interrupted = true;
}

void cli_catch_interrupts(void)
{
    struct sigaction action = {.sa_handler = note_interrupt};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool cli_interrupted(void)
{
    return interrupted;
}

bool cli_pause(unsigned ms)
{
    if (!interrupted)
        poll(NULL, 0, (int)ms);
    return !interrupted;
}
