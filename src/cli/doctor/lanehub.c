/* Examines a lane hub, by the handshake and by queries. Nothing here moves a barrier or a card. */
#include <limits.h>

#include <gatehouse/lanehub.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/doctor/doctor.h"
#include "util/clock.h"

enum {
    SWEEP_PAUSE_MS = 10,
    LONGEST_WAIT_MS = 500, /* As long as the vendor's hosts wait after each frame. */
    GAP_TRIALS = 3,
};

/* The first is the vendor's usual one, and the others are those that an installer would count. */
static const uint8_t likely_lanes[] = {51, 52, 49, 50, 53, 54, 55, 56, 1, 2, 3, 4, 5, 6, 7, 8};

struct examination {
    struct doctor *doctor;
    struct hub_findings *found;
    gh_lanehub *hub;
    unsigned answers;
};

static gh_status open_hub(struct doctor *doctor, gh_lanehub **hub)
{
    TRY(gh_lanehub_new(doctor->link, NULL, hub, doctor->cli->err));
    if (doctor->echoes) /* On a line that echoes, only a second copy comes from the hub. */
        gh_link_set_echo(doctor->link, GH_ECHO_YES);
    return GH_OK;
}

gh_status doctor_hub_ask(struct doctor *doctor, const struct doctor_target *target)
{
    gh_lanehub *hub;
    gh_lanehub_message answer;
    gh_error *err = doctor->cli->err;
    TRY(open_hub(doctor, &hub));
    gh_status status =
        target->hub.ignores_handshake
            ? gh_lanehub_query(hub, target->hub.lanes[0], GH_LANEHUB_BOX_LOOP, &answer, err)
            : gh_lanehub_handshake(hub, err);
    gh_lanehub_free(hub);
    return status;
}

static void note_report(struct examination *exam, const gh_lanehub_message *report)
{
    struct hub_findings *found = exam->found;
    unsigned flags;
    if (gh_lanehub_dispenser_flags(report, &flags))
        found->dispenser_flags |= flags;
    found->silent_dispenser |= report->silent;
    found->reports_failures |= report->kind == GH_LANEHUB_COMMUNICATION_FAILED;
    exam->answers +=
        report->kind == GH_LANEHUB_ANSWER || report->kind == GH_LANEHUB_DISPENSER_REPLY;
    if (report->kind != GH_LANEHUB_ANSWER || report->input == GH_LANEHUB_BARRIER)
        return;
    found->is_of_2014 = report->code[0] == 'Q'; /* It echoes the query's code. */
    for (size_t i = 0; i < found->lane_count; i++)
        if (found->lanes[i] == report->lane)
            return;
    if (found->lane_count < COUNT_OF(found->lanes))
        found->lanes[found->lane_count++] = (uint8_t)report->lane;
}

/* Listens for `ms`, or until there have been `enough` answers in all. */
static gh_status listen_for(struct examination *exam, int64_t ms, unsigned enough)
{
    int64_t until_ms = clock_steady_ms() + ms;
    for (int64_t left = ms; left > 0 && exam->answers < enough;
         left = until_ms - clock_steady_ms()) {
        gh_lanehub_message report;
        gh_status status =
            gh_lanehub_receive(exam->hub, (unsigned)left, &report, exam->doctor->cli->err);
        if (status == GH_OK)
            note_report(exam, &report);
        else if (status != GH_TIMEOUT)
            return status;
    }
    return GH_OK;
}

static gh_status query(struct examination *exam, unsigned lane, gh_lanehub_input input)
{
    gh_lanehub_message message = {GH_LANEHUB_QUERY, lane, .input = input};
    return gh_lanehub_send(exam->hub, &message, exam->doctor->cli->err);
}

static int64_t patience_ms(const struct examination *exam)
{
    return MIN(gh_link_timeout(exam->doctor->link), LONGEST_WAIT_MS);
}

static gh_status find_lanes(struct examination *exam)
{
    for (size_t i = 0; i < COUNT_OF(likely_lanes); i++) {
        TRY(query(exam, likely_lanes[i], GH_LANEHUB_BOX_LOOP));
        TRY(listen_for(exam, SWEEP_PAUSE_MS, UINT_MAX));
    }
    TRY(listen_for(exam, patience_ms(exam), 1));
    if (exam->found->lane_count)
        return GH_OK;
    /* A hub that needs a gap may have missed them all. */
    TRY(query(exam, likely_lanes[0], GH_LANEHUB_BOX_LOOP));
    return listen_for(exam, patience_ms(exam), 1);
}

/* Finds the shortest gap at which two queries in a row are both answered. If there is no such
 * gap, the line is at fault. */
static gh_status find_gap(struct examination *exam)
{
    static const unsigned gaps[] = {0, 100, LONGEST_WAIT_MS};
    for (size_t i = 0; i < COUNT_OF(gaps); i++) {
        gh_lanehub_set_gap(exam->hub, gaps[i]);
        for (int trial = 0; trial < GAP_TRIALS; trial++) {
            exam->answers = 0;
            TRY(query(exam, exam->found->lanes[0], GH_LANEHUB_BOX_LOOP));
            TRY(query(exam, exam->found->lanes[0], GH_LANEHUB_BARRIER_LOOP));
            TRY(listen_for(exam, patience_ms(exam), 2));
            if (exam->answers >= 2) {
                exam->found->gap_ms = gaps[i];
                return GH_OK;
            }
        }
    }
    return GH_OK;
}

static gh_status ask_dispensers(struct examination *exam)
{
    for (size_t i = 0; i < exam->found->lane_count; i++) {
        gh_lanehub_message ask = {GH_LANEHUB_DISPENSER, exam->found->lanes[i],
                                  .action = GH_LANEHUB_DISPENSER_STATUS};
        exam->answers = 0;
        TRY(gh_lanehub_send(exam->hub, &ask, exam->doctor->cli->err));
        TRY(listen_for(exam, patience_ms(exam), 1));
    }
    return GH_OK;
}

/* Searches by querying lanes, for a hub that has answered no handshake. */
gh_status doctor_hub_find_by_lanes(struct doctor *doctor)
{
    /* On a line that echoes, the queries would come back and be counted as noise. */
    if (doctor->echoes)
        return GH_OK;
    struct doctor_target target = {.hub.ignores_handshake = true};
    struct examination exam = {doctor, &target.hub};
    TRY(open_hub(doctor, &exam.hub));
    gh_status status = find_lanes(&exam);
    /* One handshake can be lost. */
    for (int trial = 0; status == GH_OK && target.hub.lane_count && trial < GAP_TRIALS; trial++)
        target.hub.ignores_handshake &= gh_lanehub_handshake(exam.hub, NULL) != GH_OK;
    gh_lanehub_free(exam.hub);
    if (target.hub.lane_count)
        doctor_add(doctor, target);
    return doctor_ignore_silence(doctor, status);
}

static gh_status examine(struct examination *exam)
{
    TRY(find_lanes(exam));
    if (!exam->found->lane_count)
        return GH_OK;
    TRY(find_gap(exam));
    return ask_dispensers(exam);
}

gh_status doctor_hub_describe(struct doctor *doctor, struct doctor_target *target)
{
    const struct hub_findings *found = &target->hub;
    struct examination exam = {doctor, &target->hub};
    TRY(open_hub(doctor, &exam.hub));
    gh_status status = examine(&exam);
    gh_lanehub_free(exam.hub);
    if (status != GH_OK || !found->lane_count)
        return status;
    char lanes[4 * COUNT_OF(found->lanes) + 1] = "";
    for (size_t i = 0; i < found->lane_count; i++)
        text_append(lanes, sizeof lanes, "%s%u", i ? "," : "", found->lanes[i]);
    target->details =
        json_pack("{ss ss}", "firmware", found->is_of_2014 ? "2014" : "draft", "lanes", lanes);
    return target->details ? GH_OK : FAIL_MEMORY(doctor->cli->err);
}

bool doctor_hub_is_private(const struct doctor *doctor, const uint8_t *bytes, size_t size)
{
    (void)doctor;
    gh_lanehub_message report;
    if (gh_lanehub_decode(GH_LANEHUB_DRAFT, GH_LANEHUB_FROM_HUB, bytes, size, &report, NULL) !=
        GH_OK)
        return true;
    return report.kind != GH_LANEHUB_HANDSHAKE && report.kind != GH_LANEHUB_ANSWER &&
           report.kind != GH_LANEHUB_COMMUNICATION_FAILED &&
           !(report.kind == GH_LANEHUB_DISPENSER_REPLY && !report.bad_check);
}
