/* The lane hub client's public commands. */
#include "base/base.h"
#include "client/lanehub/exchange.h"

gh_status gh_lanehub_handshake(gh_lanehub *hub, gh_error *err)
{
    gh_lanehub_message reply;
    return lanehub_exchange(hub, &(gh_lanehub_message){GH_LANEHUB_HANDSHAKE}, &reply, err);
}

gh_status gh_lanehub_set_time(gh_lanehub *hub, gh_datetime clock, gh_error *err)
{
    return gh_lanehub_send(hub, &(gh_lanehub_message){GH_LANEHUB_SET_TIME, .clock = clock}, err);
}

gh_status gh_lanehub_set_network(gh_lanehub *hub, const gh_lanehub_network *network, gh_error *err)
{
    gh_lanehub_message message = {GH_LANEHUB_SET_NETWORK, .network = *network};
    return gh_lanehub_send(hub, &message, err);
}

gh_status gh_lanehub_reset_network(gh_lanehub *hub, gh_error *err)
{
    return gh_lanehub_send(hub, &(gh_lanehub_message){GH_LANEHUB_RESET_NETWORK}, err);
}

gh_status gh_lanehub_show_digits(gh_lanehub *hub, gh_lanehub_digits digits, gh_error *err)
{
    gh_lanehub_message message = {GH_LANEHUB_SHOW_DIGITS, .digits = digits};
    return gh_lanehub_send(hub, &message, err);
}

gh_status gh_lanehub_open(gh_lanehub *hub, unsigned lane, gh_error *err)
{
    return gh_lanehub_send(hub, &(gh_lanehub_message){GH_LANEHUB_OPEN, lane}, err);
}

gh_status gh_lanehub_close(gh_lanehub *hub, unsigned lane, gh_error *err)
{
    return gh_lanehub_send(hub, &(gh_lanehub_message){GH_LANEHUB_CLOSE, lane}, err);
}

gh_status gh_lanehub_close_if_clear(gh_lanehub *hub, unsigned lane, gh_error *err)
{
    gh_lanehub_message loop;
    TRY(gh_lanehub_query(hub, lane, GH_LANEHUB_BARRIER_LOOP, &loop, err));
    if (loop.present)
        return FAIL(err, GH_CONFLICT, "a car is under the barrier of lane %u, so it stays open",
                    lane);
    return gh_lanehub_close(hub, lane, err);
}

gh_status gh_lanehub_resend(gh_lanehub *hub, unsigned lane, gh_error *err)
{
    return gh_lanehub_send(hub, &(gh_lanehub_message){GH_LANEHUB_RESEND, lane}, err);
}

gh_status gh_lanehub_query(gh_lanehub *hub, unsigned lane, gh_lanehub_input input,
                           gh_lanehub_message *answer, gh_error *err)
{
    gh_lanehub_message query = {GH_LANEHUB_QUERY, lane, .input = input};
    return lanehub_exchange(hub, &query, answer, err);
}

gh_status gh_lanehub_dispenser(gh_lanehub *hub, unsigned lane, gh_lanehub_action action,
                               gh_lanehub_message *reply, gh_error *err)
{
    gh_lanehub_message request = {GH_LANEHUB_DISPENSER, lane, .action = action};
    TRY(lanehub_exchange(hub, &request, reply, err));
    if (reply->silent)
        return FAIL(
            err, GH_REFUSED,
            "the dispenser of lane %u does not respond to the hub; check its power and cable",
            lane);
    return GH_OK;
}

gh_status gh_lanehub_set_lane_clock(gh_lanehub *hub, unsigned lane, gh_datetime clock,
                                    gh_error *err)
{
    gh_lanehub_message message = {GH_LANEHUB_SET_LANE_CLOCK, lane, .clock = clock};
    return gh_lanehub_send(hub, &message, err);
}

gh_status gh_lanehub_show(gh_lanehub *hub, unsigned lane, const char *text, gh_lanehub_text style,
                          gh_error *err)
{
    TRY(gh_lanehub_set_text(&style, text, err));
    return gh_lanehub_send(hub, &(gh_lanehub_message){GH_LANEHUB_SHOW, lane, .text = style}, err);
}

gh_status gh_lanehub_speak(gh_lanehub *hub, unsigned lane, const gh_lanehub_speech *speech,
                           gh_error *err)
{
    gh_lanehub_message message = {GH_LANEHUB_SPEAK, lane, .speech = *speech}, done;
    if (speech->count < 1 || speech->count > GH_LANEHUB_MAX_CLIPS)
        return FAIL(err, GH_INVALID, "a lane says 1 to 48 clips at a time, not %zu", speech->count);
    if (hub->options.firmware == GH_LANEHUB_2014)
        return gh_lanehub_send(hub, &message, err);
    for (size_t i = 0;; i++) {
        message.speech = (gh_lanehub_speech){1, {speech->clips[i]}};
        if (i + 1 == speech->count)
            return gh_lanehub_send(hub, &message, err);
        /* If the hub's report of the clip's end is lost, the clip has still had time to play. */
        gh_status status = lanehub_exchange(hub, &message, &done, err);
        if (status != GH_OK && status != GH_UNSURE)
            return status;
    }
}
