/*
 * A request and its reply. No protocol here numbers its frames, so the work lies in never taking
 * a late or doubled reply for the next one, without slowing a line that behaves.
 * docs/links.md sets out the rules.
 */
#include <poll.h>

#include "base/base.h"
#include "base/hash.h"
#include "link/internal.h"

/* How many requests wait for a quiet line after a stray reply was seen on it. */
enum {
    WARY_REQUESTS = 16
};

/* Whether a new UDP port can shut out every earlier reply. */
static bool can_move(const gh_link *link, const gh_request *request)
{
    return link->backend->datagrams && !request->unasked;
}

/* Whether a reply to the earlier request would also be a correct answer to this request. */
static bool repeats(const gh_request *request, uint64_t earlier)
{
    return request->repeatable && fingerprint(request->bytes, request->size) == earlier;
}

/* Returns the time after which no late reply can be mistaken for the reply to this request. */
static int64_t late_replies_end(gh_link *link, const gh_request *request)
{
    int64_t due = 0;

    for (size_t i = 0; i < LINK_LATE_REPLIES; i++) {
        const struct link_late_reply *late = &link->history.late_replies[i];
        if (late->tag == request->tag && !repeats(request, late->request))
            due = MAX(due, late->until_ms);
    }
    return due;
}

static void expect_late_reply(gh_link *link, const gh_request *request)
{
    struct link_late_reply *late_replies = link->history.late_replies, *oldest = late_replies;

    for (size_t i = 1; i < LINK_LATE_REPLIES; i++)
        if (late_replies[i].until_ms < oldest->until_ms)
            oldest = &late_replies[i];
    *oldest = (struct link_late_reply){request->tag, fingerprint(request->bytes, request->size),
                                       link_now_ms() + link->timeout_ms};
    link->history.quiet_waits = MAX(link->history.quiet_waits, 1);
}

/* Discards input as stale until the deadline. Unsolicited reports are still delivered. */
static gh_status discard_input(gh_link *link, const gh_request *request, int64_t deadline_ms,
                               gh_error *err)
{
    struct link_watch watch = {.request = request, .stale = SIZE_MAX};
    gh_frame never;
    gh_status status = link_await(link, &watch, deadline_ms, &never, err);

    if (watch.saw_stale || (!request->unasked && gh_link_buffered(link)))
        link->history.quiet_waits = WARY_REQUESTS;
    return status == GH_TIMEOUT ? GH_OK : status;
}

static gh_status wait_for_quiet(gh_link *link, const gh_request *request, gh_error *err)
{
    int64_t deadline = link_now_ms() + link->timeout_ms;

    while (link_now_ms() < MIN(link_quiet_at(link), deadline))
        TRY(discard_input(link, request, MIN(link_quiet_at(link), deadline), err));
    return GH_OK;
}

static gh_status clear_line(gh_link *link, const gh_request *request, gh_error *err)
{
    struct link_history *history = &link->history;

    if (can_move(link, request)) {
        if (!history->unanswered && repeats(request, history->request)) {
            link_udp_drop_spare(link); /* A link that only polls holds one descriptor. */
            return discard_input(link, request, 0, err);
        }
        link_discard(link, GH_TRACE_STALE);
        /* After silence, look the host up again too: its address may have changed. */
        return history->unanswered ? link->backend->open(link, err) : link_udp_renew(link, err);
    }
    TRY(discard_input(link, request, late_replies_end(link, request), err));
    if (history->quiet_waits > 0) {
        history->quiet_waits--;
        TRY(wait_for_quiet(link, request, err));
    }
    if (!request->unasked)
        link_discard(link, GH_TRACE_STALE);
    return GH_OK;
}

/* A link that broke while idle is reopened here, since nothing has been sent yet. */
static gh_status prepare(gh_link *link, const gh_request *request, gh_error *err)
{
    if (link->fd >= 0 && clear_line(link, request, NULL) == GH_OK)
        return GH_OK;
    gh_link_close(link);
    TRY(gh_link_open(link, err));
    return can_move(link, request) ? GH_OK : clear_line(link, request, err);
}

/* A reply that equals its request proves nothing, and much noise may have been a damaged echo. */
static void learn_echo(gh_link *link, const struct link_watch *watch)
{
    if (link->echo_fixed || link->history.reply == link->history.request)
        return;
    if (watch->saw_echo)
        link->echo = GH_ECHO_YES;
    else if (watch->damaged == 0 && watch->noise < watch->request->size / 2)
        link->echo = GH_ECHO_NO;
}

static unsigned patience_ms(const gh_link *link, const gh_request *request)
{
    return link->timeout_ms + request->extra_ms +
           gh_link_wire_ms(link, request->size + request->reply_size);
}

static gh_status attempt(gh_link *link, const gh_request *request, gh_frame *reply, gh_error *err)
{
    TRY(prepare(link, request, err));

    struct link_watch watch = {.request = request,
                               .stale = link->end - link->start,
                               .expect_echo = link->echo != GH_ECHO_NO || request->unlike_reply,
                               .echo_comes_first = link->echo == GH_ECHO_YES && !link->echo_fixed,
                               .stop_on_damage = request->repeatable && !request->unasked};
    if (request->reply_secret.size > 0)
        link_keep_secret(link);
    TRY(link_write(link, request->bytes, request->size, request->secret, err));
    link_udp_ready_spare(link);
    link->counters.retries += reply->sent++ > 0;
    link->history.request = fingerprint(request->bytes, request->size);

    gh_status status =
        link_await(link, &watch, link_now_ms() + patience_ms(link, request), reply, err);
    link->history.unanswered = status != GH_OK;
    if (status == GH_OK) {
        link->history.reply = fingerprint(reply->bytes, reply->size);
        learn_echo(link, &watch);
    } else if (!request->unasked && gh_link_buffered(link)) {
        watch.damaged++;
        link_discard(link, GH_TRACE_CORRUPT);
    }
    if (status != GH_OK && watch.echo_comes_first && !watch.saw_echo)
        link->echo = GH_ECHO_UNKNOWN;
    if (watch.saw_stale)
        link->history.quiet_waits = WARY_REQUESTS;
    link->counters.timeouts += status == GH_TIMEOUT && watch.damaged == 0;
    reply->damaged += watch.damaged > 0;
    return status;
}

static gh_status explain_failure(const gh_link *link, const gh_request *request,
                                 const gh_frame *reply, gh_status status, gh_error *err)
{
    if (!request->repeatable && reply->sent > 0)
        return FAIL(err, GH_UNSURE,
                    "no usable answer from %s to a command that is unsafe to repeat; it may have "
                    "run, so look at the device before you send it again",
                    link->name);
    if (status != GH_TIMEOUT || reply->sent == 0)
        return status;
    if (reply->damaged > 0)
        return FAIL(err, GH_TIMEOUT,
                    "no answer from %s but damaged ones; check the speed and the wiring",
                    link->name);
    return FAIL(err, GH_TIMEOUT,
                "no answer from %s within %u ms; check the device's power, address and wiring",
                link->name, patience_ms(link, request));
}

static gh_status ask(gh_link *link, const gh_request *request, gh_frame *reply, gh_error *err)
{
    unsigned retries = request->repeatable ? link->retries : 0, sent_before = reply->sent;
    gh_status status;
    bool again;

    do {
        unsigned sent = reply->sent;
        status = attempt(link, request, reply, err);
        again = status != GH_OK && reply->sent > sent;
    } while (again && retries-- > 0);

    if (reply->sent - sent_before > (status == GH_OK) && !can_move(link, request))
        expect_late_reply(link, request);
    return status == GH_OK ? GH_OK : explain_failure(link, request, reply, status, err);
}

static gh_status check_size(size_t size, gh_error *err)
{
    if (size == 0 || size > GH_LINK_LONG_FRAME_MAX)
        return FAIL(err, GH_INVALID, "a frame has 1 to %d bytes, not %zu", GH_LINK_LONG_FRAME_MAX,
                    size);
    return GH_OK;
}

gh_status gh_link_exchange(gh_link *link, const gh_request *request, gh_frame *reply, gh_error *err)
{
    uint64_t earlier_request = link->history.request, earlier_reply = link->history.reply;

    *reply = (gh_frame){0};
    TRY(check_size(request->size, err));
    TRY(ask(link, request, reply, err));
    if (!request->distinct || !request->repeatable || can_move(link, request) ||
        link->history.reply != earlier_reply)
        return GH_OK;
    /*
     * A duplicate reply answers a repeated request equally well, but the real reply is then still
     * to come.
     */
    if (link->history.request == earlier_request) {
        link->history.quiet_waits = MAX(link->history.quiet_waits, 1);
        return GH_OK;
    }

    /*
     * The wait is allowed twice: before asking again, and afterwards in case the first reply is
     * still to come.
     */
    link->history.quiet_waits = MAX(link->history.quiet_waits, 2);
    return ask(link, request, reply, err);
}

/* A write to a connection that the other end has closed would seem to succeed. */
static bool hung_up(const gh_link *link)
{
    return link->fd >= 0 && link_wait(link->fd, POLLRDHUP, 0);
}

gh_status gh_link_send(gh_link *link, const uint8_t *bytes, size_t size, gh_span secret,
                       gh_error *err)
{
    TRY(check_size(size, err));
    if (hung_up(link))
        gh_link_close(link);
    TRY(gh_link_open(link, err));
    link->history.request = fingerprint(bytes, size);
    return link_write(link, bytes, size, secret, err);
}
