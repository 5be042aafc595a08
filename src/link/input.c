/* Finds the wanted frame among the bytes that arrive. */
#include <errno.h>
#include <poll.h>
#include <string.h>

#include "base/base.h"
#include "link/internal.h"

enum {
    QUIET_MIN_MS = 30, /* A USB adapter may hold bytes back for 16 ms. */
    QUIET_BYTES = 4,
    READS_PAST_DEADLINE = 16, /* Enough to drain waiting input, but not endless noise. */
};

static const gh_span no_secret;

static size_t waiting(const gh_link *link)
{
    return link->end - link->start;
}

bool gh_link_buffered(const gh_link *link)
{
    return waiting(link) > 0;
}

int64_t link_quiet_at(const gh_link *link)
{
    return link->last_input_ms + MAX(gh_link_wire_ms(link, QUIET_BYTES), QUIET_MIN_MS);
}

/* Counts and traces the next `size` bytes, and moves past them. */
static void consume(gh_link *link, gh_trace_kind kind, size_t size, gh_span secret)
{
    if (size == 0)
        return;
    link->counters.frames_received += kind == GH_TRACE_RECEIVED;
    link->counters.stale_frames += kind == GH_TRACE_STALE;
    link->counters.bad_frames += kind == GH_TRACE_CORRUPT;
    link->counters.noise_bytes += kind == GH_TRACE_NOISE ? size : 0;
    link_trace(link, kind, link->input + link->start, size, secret);
    link->start += size;
}

void link_discard(gh_link *link, gh_trace_kind kind)
{
    consume(link, kind, waiting(link), no_secret);
}

/* Reads once. Returns GH_TIMEOUT if the line stayed silent until the deadline. */
static gh_status fill(gh_link *link, int64_t deadline_ms, gh_error *err)
{
    memmove(link->input, link->input + link->start, waiting(link));
    link->end -= link->start;
    link->start = 0;
    /* When there is no time to wait, reading a socket directly saves a call to poll. */
    bool at_once = link->backend->datagrams && deadline_ms == 0;
    if (!at_once && !link_wait(link->fd, POLLIN, deadline_ms))
        return GH_TIMEOUT;

    ssize_t got =
        link->backend->read(link, link->input + link->end, sizeof link->input - link->end);
    if (got < 0 && at_once && errno == EAGAIN)
        return GH_TIMEOUT;
    if (got < 0)
        return errno == EAGAIN || errno == EINTR ? GH_OK : link_broke(link, errno, err);
    if (got == 0 && !link->backend->datagrams)
        return link_broke(link, 0, err);
    link->end += (size_t)got;
    link->counters.bytes_received += (size_t)got;
    link->last_input_ms = link_now_ms();
    return GH_OK;
}

/* A stretch of the input: either what the scanner found there, or the adapter's echo. */
struct piece {
    gh_scan scan;
    bool echo;
    size_t size;
};

static struct piece identify(const gh_link *link, const struct link_watch *watch, size_t offset,
                             bool quiet)
{
    const gh_request *request = watch->request;
    const uint8_t *bytes = link->input + link->start + offset;
    size_t size = waiting(link) - offset;
    struct piece piece = {.scan = GH_SCAN_MORE, .size = 1};

    if (size == 0)
        return piece;
    if (watch->expect_echo && offset >= watch->stale &&
        memcmp(bytes, request->bytes, MIN(size, request->size)) == 0) {
        if (size >= request->size)
            return (struct piece){GH_SCAN_OTHER, true, request->size};
        if (!quiet)
            return piece;
    }
    piece.scan = request->scan(request->context, bytes, size, quiet, &piece.size);
    piece.size = MIN(MAX(piece.size, 1), size);
    size_t longest = MIN(MAX(request->reply_size, GH_LINK_FRAME_MAX), GH_LINK_LONG_FRAME_MAX);
    if (piece.scan == GH_SCAN_MORE && (link->backend->datagrams || size >= longest))
        return (struct piece){GH_SCAN_CORRUPT, false, link->backend->datagrams ? size : 1};
    return piece;
}

static void pass(gh_link *link, struct link_watch *watch, gh_trace_kind kind, size_t size,
                 gh_span secret)
{
    watch->stale -= MIN(watch->stale, size);
    consume(link, kind, size, secret);
}

/* Deals with a piece that is not the reply. */
static void set_aside(gh_link *link, struct link_watch *watch, struct piece piece)
{
    const gh_request *request = watch->request;

    if (piece.echo) {
        watch->expect_echo = false;
        watch->saw_echo = true;
        pass(link, watch, GH_TRACE_ECHO, piece.size, request->secret);
    } else if (piece.scan == GH_SCAN_CORRUPT) {
        watch->damaged += watch->stale == 0;
        pass(link, watch, GH_TRACE_CORRUPT, piece.size, no_secret);
    } else if (piece.scan == GH_SCAN_OTHER && request->unasked) {
        const uint8_t *bytes = link->input + link->start;
        pass(link, watch, GH_TRACE_RECEIVED, piece.size, no_secret);
        request->unasked(request->context, bytes, piece.size);
    } else {
        watch->saw_stale = true;
        pass(link, watch, GH_TRACE_STALE, piece.size, no_secret);
    }
}

/* Input that comes before the echo was sent before the request, unless the echo was damaged. */
static bool is_stale(const struct link_watch *watch)
{
    return watch->stale > 0 || (watch->echo_comes_first && !watch->saw_echo && watch->noise == 0 &&
                                watch->damaged == 0);
}

/* Scans the input. Returns true when it has found the frame. */
static bool scan_input(gh_link *link, struct link_watch *watch, bool quiet, gh_frame *frame)
{
    size_t noise = 0;

    for (;;) {
        struct piece piece = identify(link, watch, noise, quiet);
        if (piece.scan == GH_SCAN_NOISE) {
            noise += piece.size;
            continue;
        }
        watch->noise += noise;
        pass(link, watch, GH_TRACE_NOISE, noise, no_secret);
        noise = 0;
        if (piece.scan == GH_SCAN_MORE)
            return false;
        if (piece.scan == GH_SCAN_FRAME && !is_stale(watch)) {
            frame->bytes = link->input + link->start;
            frame->size = piece.size;
            consume(link, GH_TRACE_RECEIVED, piece.size, watch->request->reply_secret);
            return true;
        }
        set_aside(link, watch, piece);
    }
}

gh_status link_await(gh_link *link, struct link_watch *watch, int64_t deadline_ms, gh_frame *frame,
                     gh_error *err)
{
    bool quiet = false;

    for (unsigned overtime = 0;; overtime += link_now_ms() >= deadline_ms) {
        if (scan_input(link, watch, quiet || link->backend->datagrams, frame))
            return GH_OK;

        bool give_up = watch->stop_on_damage && watch->damaged > 0;
        if ((give_up && quiet) || overtime > READS_PAST_DEADLINE)
            return GH_TIMEOUT;
        bool until_quiet =
            !quiet && (give_up || waiting(link) > 0) && link_quiet_at(link) <= deadline_ms;
        gh_status status = fill(link, until_quiet ? link_quiet_at(link) : deadline_ms, err);
        quiet = status == GH_TIMEOUT && until_quiet;
        if (status != GH_OK && !quiet)
            return status;
    }
}

gh_status gh_link_receive(gh_link *link, gh_scanner *scan, void *context, unsigned timeout_ms,
                          gh_frame *frame, gh_error *err)
{
    const gh_request request = {.scan = scan, .context = context};
    struct link_watch watch = {.request = &request};

    *frame = (gh_frame){0};
    TRY(gh_link_open(link, err));
    gh_status status = link_await(link, &watch, link_now_ms() + timeout_ms, frame, err);
    frame->damaged = watch.damaged;
    if (status == GH_TIMEOUT)
        return FAIL(err, GH_TIMEOUT, "nothing came from %s within %u ms", link->name, timeout_ms);
    return status;
}

gh_status gh_link_drain(gh_link *link, gh_error *err)
{
    TRY(gh_link_open(link, err));
    link->last_input_ms = link_now_ms();

    int64_t deadline = link->last_input_ms + link->timeout_ms;
    while (link->last_input_ms <= deadline) {
        link_discard(link, GH_TRACE_STALE);
        gh_status status = fill(link, link_quiet_at(link), err);
        if (status != GH_OK)
            return status == GH_TIMEOUT ? GH_OK : status;
    }
    return FAIL(err, GH_TIMEOUT, "%s never goes quiet; check the speed and the wiring", link->name);
}
