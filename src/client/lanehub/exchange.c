#include "client/lanehub/exchange.h"

#include <poll.h>
#include <stdlib.h>

#include "base/base.h"
#include "link/clock.h"

const gh_link_defaults gh_lanehub_link_defaults = {GH_LANEHUB_BAUD, GH_LANEHUB_PORT};

gh_status gh_lanehub_new(gh_link *link, const gh_lanehub_options *options, gh_lanehub **hub,
                         gh_error *err)
{
    *hub = malloc(sizeof **hub);
    if (!*hub)
        return FAIL_MEMORY(err);
    **hub = (gh_lanehub){link, options ? *options : (gh_lanehub_options){0}};
    /* The line is full duplex, and the answer to a handshake is a copy of it. */
    gh_link_set_echo(link, GH_ECHO_NO);
    return GH_OK;
}

void gh_lanehub_free(gh_lanehub *hub)
{
    free(hub);
}

uint64_t gh_lanehub_bad_checks(const gh_lanehub *hub)
{
    return hub->bad_checks;
}

void gh_lanehub_set_gap(gh_lanehub *hub, unsigned milliseconds)
{
    hub->gap_ms = milliseconds;
}

unsigned gh_lanehub_gap_left(const gh_lanehub *hub)
{
    if (!hub->gap_ms || !hub->sent_ms)
        return 0;
    return (unsigned)MAX(hub->sent_ms + hub->gap_ms - link_now_ms(), 0);
}

static void wait_out_gap(const gh_lanehub *hub)
{
    for (unsigned left; (left = gh_lanehub_gap_left(hub)) > 0;)
        poll(NULL, 0, (int)left);
}

struct awaited {
    gh_lanehub *hub;
    const gh_lanehub_message *request; /* NULL if any frame will do. */
};

static gh_status decode(const gh_lanehub *hub, const uint8_t *bytes, size_t size,
                        gh_lanehub_message *message, gh_error *err)
{
    return gh_lanehub_decode(hub->options.firmware, GH_LANEHUB_FROM_HUB, bytes, size, message, err);
}

static gh_status take(gh_lanehub *hub, const uint8_t *bytes, size_t size,
                      gh_lanehub_message *message, gh_error *err)
{
    TRY(decode(hub, bytes, size, message, err));
    hub->bad_checks += message->bad_check;
    return GH_OK;
}

static bool answers(const gh_lanehub_message *reply, const gh_lanehub_message *request)
{
    bool same_lane = reply->lane == request->lane;
    switch (request->kind) {
    case GH_LANEHUB_QUERY:
        return same_lane && reply->kind == GH_LANEHUB_ANSWER && reply->input == request->input;
    case GH_LANEHUB_DISPENSER:
        return same_lane && reply->kind == GH_LANEHUB_DISPENSER_REPLY &&
               reply->action == request->action;
    case GH_LANEHUB_SPEAK:
        return same_lane && reply->kind == GH_LANEHUB_SPOKEN;
    default:
        return reply->kind == GH_LANEHUB_HANDSHAKE;
    }
}

static gh_scan scan_frame(void *context, const uint8_t *bytes, size_t size, bool quiet,
                          size_t *length)
{
    const struct awaited *awaited = context;
    size_t whole = gh_lanehub_frame_size(bytes, size);
    if (whole == 0)
        return GH_SCAN_NOISE;
    if (whole > size)
        return quiet && gh_lanehub_is_cut_short(bytes, size) ? GH_SCAN_CORRUPT : GH_SCAN_MORE;
    gh_lanehub_message message;
    *length = whole;
    bool decoded = decode(awaited->hub, bytes, whole, &message, NULL) == GH_OK;
    /*
     * A damaged length can reach the tail of a later frame. The frames in between are still valid.
     */
    if ((!decoded || message.bad_check) && gh_lanehub_is_cut_short(bytes, whole)) {
        *length = 1;
        return GH_SCAN_CORRUPT;
    }
    if (!decoded || (message.bad_check && awaited->hub->options.strict))
        return GH_SCAN_CORRUPT;
    return !awaited->request || answers(&message, awaited->request) ? GH_SCAN_FRAME : GH_SCAN_OTHER;
}

static void pass_on(void *context, const uint8_t *bytes, size_t size)
{
    gh_lanehub *hub = ((struct awaited *)context)->hub;
    gh_lanehub_message report;
    if (take(hub, bytes, size, &report, NULL) == GH_OK && hub->options.listener)
        hub->options.listener(hub->options.context, &report);
}

static bool is_repeatable(const gh_lanehub_message *request)
{
    if (request->kind == GH_LANEHUB_DISPENSER)
        return request->action == GH_LANEHUB_DISPENSER_STATUS;
    return request->kind != GH_LANEHUB_SPEAK;
}

gh_status lanehub_exchange(gh_lanehub *hub, const gh_lanehub_message *request,
                           gh_lanehub_message *reply, gh_error *err)
{
    gh_lanehub_frame frame;
    TRY(gh_lanehub_encode(hub->options.firmware, request, &frame, err));
    struct awaited awaited = {hub, request};
    gh_request sent = {
        .bytes = frame.bytes,
        .size = frame.size,
        .scan = scan_frame,
        .context = &awaited,
        .repeatable = is_repeatable(request),
        .extra_ms = request->kind == GH_LANEHUB_SPEAK ? GH_LANEHUB_CLIP_MS : 0,
        .tag = (uint32_t)request->kind << 8 | request->lane,
        .unasked = pass_on,
    };
    gh_frame answer;
    wait_out_gap(hub);
    gh_status status = gh_link_exchange(hub->link, &sent, &answer, err);
    hub->sent_ms = link_now_ms();
    return status == GH_OK ? take(hub, answer.bytes, answer.size, reply, err) : status;
}

gh_status gh_lanehub_send(gh_lanehub *hub, const gh_lanehub_message *message, gh_error *err)
{
    gh_lanehub_frame frame;
    TRY(gh_lanehub_encode(hub->options.firmware, message, &frame, err));
    wait_out_gap(hub);
    TRY(gh_link_send(hub->link, frame.bytes, frame.size, (gh_span){0}, err));
    hub->sent_ms = link_now_ms();
    return GH_OK;
}

gh_status gh_lanehub_receive(gh_lanehub *hub, unsigned timeout_ms, gh_lanehub_message *report,
                             gh_error *err)
{
    gh_frame frame;
    TRY(gh_link_receive(hub->link, scan_frame, &(struct awaited){hub}, timeout_ms, &frame, err));
    return take(hub, frame.bytes, frame.size, report, err);
}
