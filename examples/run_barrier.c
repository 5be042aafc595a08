/*
 * Raises a lane hub's barrier for one card, and lowers it when the car has passed.
 *
 *     cc run_barrier.c -o run_barrier $(pkg-config --cflags --libs gatehouse)
 *     ./run_barrier /dev/ttyUSB0 1193046
 */
#include <stdio.h>
#include <stdlib.h>

#include <gatehouse/lanehub.h>

enum {
    WAIT_MS = 60000
};

static gh_status on_report(gh_lanehub *hub, const gh_lanehub_message *report, unsigned long card,
                           gh_error *err)
{
    if (report->kind == GH_LANEHUB_CARD) {
        printf("lane %u: %s\n", report->lane, report->card == card ? "welcome" : "unknown card");
        return report->card == card ? gh_lanehub_open(hub, report->lane, err) : GH_OK;
    }
    bool has_passed = report->kind == GH_LANEHUB_CHANGE &&
                      report->input == GH_LANEHUB_BARRIER_LOOP && !report->present;
    /* This asks the loop again, and is GH_CONFLICT if another car is under the barrier by now. */
    return has_passed ? gh_lanehub_close_if_clear(hub, report->lane, err) : GH_OK;
}

static gh_status run(gh_lanehub *hub, unsigned long card, gh_error *err)
{
    gh_status status = gh_lanehub_handshake(hub, err);
    if (status == GH_OK)
        puts("waiting for cars");
    while (status == GH_OK || status == GH_CONFLICT) {
        gh_lanehub_message report;
        fflush(stdout);
        status = gh_lanehub_receive(hub, WAIT_MS, &report, err);
        if (status == GH_OK)
            status = on_report(hub, &report, card, err);
        else if (status == GH_TIMEOUT)
            status = gh_lanehub_handshake(hub, err); /* A quiet lane, or a dead hub? */
    }
    return status;
}

int main(int argc, char *argv[])
{
    if (argc != 3) {
        fprintf(stderr, "usage: run_barrier LINK CARD\n");
        return 2;
    }
    gh_link *link = NULL;
    gh_lanehub *hub = NULL;
    gh_error err;

    gh_status status = gh_link_new(argv[1], &gh_lanehub_link_defaults, &link, &err);
    if (status == GH_OK)
        status = gh_lanehub_new(link, NULL, &hub, &err);
    if (status == GH_OK)
        status = run(hub, strtoul(argv[2], NULL, 10), &err);
    if (status != GH_OK)
        fprintf(stderr, "%s\n", err.message);
    gh_lanehub_free(hub);
    gh_link_free(link);
    return status != GH_OK;
}
