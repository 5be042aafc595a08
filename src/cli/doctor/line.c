/* Listening to the link, and keeping a transcript that is safe to hand to a stranger. */
#include <string.h>

#include <gatehouse/door_proto.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/doctor/doctor.h"
#include "util/clock.h"

enum {
    ECHO_TEST_SIZE = 6,
    ECHO_WAIT_MS = 300,
};

static void write_line(const struct doctor *doctor, const char *line)
{
    if (doctor->transcript)
        fprintf(doctor->transcript, "%s\n", line);
    if (cli_has(doctor->cli, "trace"))
        fprintf(stderr, "%s\n", line);
}

void doctor_note(struct doctor *doctor, const char *format, ...)
{
    char line[1024] = "# ";
    va_list args;
    va_start(args, format);
    text_vformat(line + strlen(line), sizeof line - strlen(line), format, args);
    va_end(args);
    write_line(doctor, line);
}

/* Bytes that were not understood could be anything, so only their number is kept. */
static bool may_show(const struct doctor *doctor, const gh_trace *trace)
{
    const struct family *family = doctor->family;
    if (trace->kind != GH_TRACE_RECEIVED)
        return trace->kind == GH_TRACE_SENT || trace->kind == GH_TRACE_ECHO;
    return family && !(family->is_private && family->is_private(doctor, trace->bytes, trace->size));
}

static void record(void *context, const gh_trace *trace)
{
    static const char *const names[] = {[GH_TRACE_RECEIVED] = "private",
                                        [GH_TRACE_STALE] = "stale",
                                        [GH_TRACE_CORRUPT] = "corrupt",
                                        [GH_TRACE_NOISE] = "noise"};
    struct doctor *doctor = context;
    char line[GH_TRACE_TEXT_SIZE];
    if (trace->kind == GH_TRACE_SENT)
        doctor->sent_ms = clock_steady_ms();
    if (doctor->muted)
        return;
    if (may_show(doctor, trace)) {
        write_line(doctor, gh_trace_format(trace, line, sizeof line));
        return;
    }
    doctor->garbled += trace->kind == GH_TRACE_RECEIVED ? 0 : trace->size;
    doctor_note(doctor, "%s, length %zu", names[trace->kind], trace->size);
}

void doctor_watch(struct doctor *doctor)
{
    gh_link_set_tracer(doctor->link, record, doctor);
}

gh_status doctor_ignore_silence(struct doctor *doctor, gh_status status)
{
    switch (status) {
    case GH_TIMEOUT:
    case GH_REFUSED:
    case GH_PROTOCOL:
        return GH_OK;
    case GH_LINK: /* A TCP device may hang up on another family's frame. */
        return gh_link_open(doctor->link, doctor->cli->err);
    default:
        return status;
    }
}

static gh_scan scan_nothing(void *context, const uint8_t *bytes, size_t size, bool quiet,
                            size_t *length)
{
    (void)context, (void)bytes, (void)quiet;
    *length = size;
    return GH_SCAN_NOISE;
}

gh_status doctor_listen(struct doctor *doctor, unsigned ms, uint64_t *bytes)
{
    const gh_link_counters *counters = gh_link_get_counters(doctor->link);
    uint64_t before = counters->bytes_received;
    gh_frame never;
    gh_status status =
        gh_link_receive(doctor->link, scan_nothing, NULL, ms, &never, doctor->cli->err);
    *bytes = counters->bytes_received - before;
    return doctor_ignore_silence(doctor, status);
}

static gh_scan scan_echo(void *sent, const uint8_t *bytes, size_t size, bool quiet, size_t *length)
{
    (void)quiet;
    if (memcmp(bytes, sent, MIN(size, ECHO_TEST_SIZE)) != 0)
        return GH_SCAN_NOISE;
    *length = ECHO_TEST_SIZE;
    return size < ECHO_TEST_SIZE ? GH_SCAN_MORE : GH_SCAN_FRAME;
}

/*
 * A hub answers a handshake with a copy of it, so a bare adapter that echoes would pass for one.
 * These bytes start no family's frame, and the door boards' own library sends them astray.
 */
gh_status doctor_test_echo(struct doctor *doctor)
{
    uint8_t bytes[ECHO_TEST_SIZE];
    gh_link *link = doctor->link;
    gh_error *err = doctor->cli->err;
    unsigned wait_ms = MIN(gh_link_timeout(link), ECHO_WAIT_MS);
    gh_frame echo;

    memset(bytes, GH_DOOR_END, sizeof bytes);
    doctor->muted = true;
    gh_status status = gh_link_send(link, bytes, sizeof bytes, (gh_span){0}, err);
    if (status == GH_OK)
        status = gh_link_receive(link, scan_echo, bytes,
                                 wait_ms + gh_link_wire_ms(link, sizeof bytes), &echo, err);
    doctor->muted = false;
    doctor->echoes = status == GH_OK;
    doctor_note(doctor, "echo: %s", doctor->echoes ? "yes" : "no");
    return doctor_ignore_silence(doctor, status);
}
