/* Loss and delay: the same read many times over, with no retries to hide what goes wrong. */
#include <stdlib.h>

#include "base/base.h"
#include "cli/doctor/doctor.h"
#include "cli/terminal.h"
#include "util/clock.h"

enum {
    READS_TO_GIVE_UP = 8, /* The limit for a device that has sent nothing at all. */
    DESCRIBE_RETRIES = 3,
};

static int by_size(const void *a, const void *b)
{
    return COMPARE(*(const int64_t *)a, *(const int64_t *)b);
}

/* Waiting out a late reply also keeps it from passing for a prompt answer to the next read. */
static gh_status tally_miss(struct doctor *doctor, struct tally *tally, bool damaged)
{
    uint64_t late_bytes;
    TRY(doctor_listen(doctor, gh_link_timeout(doctor->link), &late_bytes));
    if (damaged)
        tally->damaged++;
    else if (late_bytes > 0 && !doctor->family->speaks_unasked)
        tally->late++;
    else
        tally->lost++;
    return GH_OK;
}

static gh_status read_once(struct doctor *doctor, struct doctor_target *target, int64_t *delays)
{
    const gh_link_counters *now = gh_link_get_counters(doctor->link), before = *now;
    struct tally *tally = &target->tally;
    gh_status status = doctor->family->ask(doctor, target);

    tally->sent++;
    tally->extra_frames += now->stale_frames - before.stale_frames;
    if (status == GH_OK) {
        delays[tally->answered++] = clock_steady_ms() - doctor->sent_ms;
        tally->noise_bytes += now->noise_bytes - before.noise_bytes;
        return GH_OK;
    }
    TRY(doctor_ignore_silence(doctor, status));
    return tally_miss(doctor, tally,
                      now->bad_frames > before.bad_frames || now->noise_bytes > before.noise_bytes);
}

static gh_status describe(struct doctor *doctor, struct doctor_target *target)
{
    if (!doctor->family->describe)
        return GH_OK;
    gh_link_set_retries(doctor->link, DESCRIBE_RETRIES);
    gh_status status = doctor->family->describe(doctor, target);
    gh_link_set_retries(doctor->link, 0);
    return doctor_ignore_silence(doctor, status);
}

gh_status doctor_measure(struct doctor *doctor, struct doctor_target *target, unsigned reads)
{
    int64_t delays[DOCTOR_MOST_READS];
    struct tally *tally = &target->tally;
    struct cli_progress progress = {"reads"};
    gh_status status = GH_OK;

    doctor_note(doctor, "measuring");
    while (status == GH_OK && tally->sent < MIN(reads, COUNT_OF(delays)) &&
           (tally->sent < READS_TO_GIVE_UP || tally->lost < tally->sent)) {
        cli_progress_show(&progress, tally->sent, reads);
        status = read_once(doctor, target, delays);
    }
    cli_progress_end(&progress);
    if (status != GH_OK || tally->answered == 0)
        return status;

    qsort(delays, tally->answered, sizeof *delays, by_size);
    tally->least_ms = delays[0];
    tally->median_ms = delays[tally->answered / 2];
    tally->most_ms = delays[tally->answered - 1];
    return describe(doctor, target);
}
