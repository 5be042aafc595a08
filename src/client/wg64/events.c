/* Reading events, whose indexes never shift. */
#include "base/base.h"
#include "client/wg64/exchange.h"

gh_status gh_wg64_read_event(gh_wg64 *board, uint32_t index, gh_wg64_event *event, gh_error *err)
{
    gh_wg64_message reply;
    TRY(gh_wg64_call(board, WG64_REQUEST(GH_WG64_READ_EVENT, .index = index), &reply, err));
    *event = reply.event;
    return GH_OK;
}

/*
 * Handles an index that returned no event. The board's oldest event shows how many have been
 * overwritten. If none has, the reply may have been a late one, so the index is read again. An
 * index below the newest event that stays blank also counts as lost, so that it does not hold up
 * later events.
 */
static gh_status resolve_missing(gh_wg64 *board, gh_wg64_download *download, gh_error *err)
{
    gh_wg64_event oldest, newest, *again = &download->events[0];
    TRY(gh_wg64_read_event(board, GH_WG64_OLDEST_EVENT, &oldest, err));
    if (gh_wg64_event_exists(&oldest) && oldest.index > download->next) {
        download->overwritten = MIN(oldest.index - 1, download->last) - download->next + 1;
        return GH_OK;
    }
    TRY(gh_wg64_read_event(board, GH_WG64_NEWEST_EVENT, &newest, err));
    TRY(gh_wg64_read_event(board, download->next, again, err));
    if (gh_wg64_event_exists(again))
        download->count = 1;
    else if (again->type == GH_WG64_EVENT_OVERWRITTEN ||
             (gh_wg64_event_exists(&newest) && newest.index > download->next))
        download->overwritten = 1;
    else
        return FAIL(err, GH_NOT_FOUND, "board %u has no event %u", (unsigned)board->serial,
                    download->next);
    return GH_OK;
}

gh_status gh_wg64_download_step(gh_wg64 *board, gh_wg64_download *download, gh_error *err)
{
    download->count = download->overwritten = 0;
    if (download->next == GH_WG64_OLDEST_EVENT || download->last == GH_WG64_NEWEST_EVENT)
        return FAIL(err, GH_INVALID, "a download needs the indexes of its first and last events");
    if (download->next > download->last)
        return GH_OK;
    gh_wg64_message replies[GH_WG64_BATCH];
    size_t count = MIN(download->last - download->next + 1, (uint32_t)GH_WG64_BATCH);
    /*
     * An event names its index, and no other reply is accepted here, so all reads can share a port.
     */
    board->keeps_port = board->proofs[GH_WG64_BATCHES] == GH_WG64_ABSENT;
    gh_status status =
        wg64_read_run(board, GH_WG64_READ_EVENT, download->next, &count, replies, err);
    board->keeps_port = false;
    TRY(status);
    for (size_t i = 0; i < count && gh_wg64_event_exists(&replies[i].event); i++)
        download->events[download->count++] = replies[i].event;
    if (download->count == 0)
        TRY(resolve_missing(board, download, err));
    download->next += (uint32_t)download->count + download->overwritten;
    return GH_OK;
}

gh_status gh_wg64_get_bookmark(gh_wg64 *board, uint32_t *index, gh_error *err)
{
    gh_wg64_message reply;
    TRY(gh_wg64_call(board, WG64_REQUEST(GH_WG64_GET_BOOKMARK), &reply, err));
    *index = reply.index;
    return GH_OK;
}

gh_status gh_wg64_set_bookmark(gh_wg64 *board, uint32_t index, gh_error *err)
{
    return wg64_command(board, WG64_REQUEST(GH_WG64_SET_BOOKMARK, .index = index), err);
}

gh_status gh_wg64_get_listener(gh_wg64 *board, gh_wg64_listener *listener, gh_error *err)
{
    gh_wg64_message reply;
    TRY(gh_wg64_call(board, WG64_REQUEST(GH_WG64_GET_LISTENER), &reply, err));
    *listener = reply.listener;
    return GH_OK;
}

gh_status gh_wg64_set_listener(gh_wg64 *board, const gh_wg64_listener *listener, gh_error *err)
{
    return wg64_command(board, WG64_REQUEST(GH_WG64_SET_LISTENER, .listener = *listener), err);
}
