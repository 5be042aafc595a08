/* Reading sixteen slots or events at a time, from a board that proves that it can. */
#include "base/base.h"
#include "client/wg64/exchange.h"

static bool same_answer(const gh_wg64_message *a, const gh_wg64_message *b)
{
    return gh_wg64_card_equal(&a->card, &b->card) && gh_wg64_event_equal(&a->event, &b->event);
}

/*
 * Tests whether a board supports batches: the last reply of a batch must equal the reply to the
 * same request sent alone. A board that answers the lone request but ignores or garbles the batch
 * does not support them.
 */
static gh_status prove(gh_wg64 *board, const gh_wg64_message *requests, size_t count,
                       gh_wg64_message *replies, gh_error *err)
{
    gh_wg64_message alone;
    gh_status status = wg64_call_batch(board, requests, count, replies, err);
    if (status != GH_OK && status != GH_TIMEOUT && status != GH_UNSUPPORTED)
        return status;
    TRY(gh_wg64_call(board, &requests[count - 1], &alone, err));
    bool proven = status == GH_OK && same_answer(&alone, &replies[count - 1]);
    board->proofs[GH_WG64_BATCHES] = proven ? GH_WG64_PROVEN : GH_WG64_ABSENT;
    return GH_OK;
}

gh_status wg64_read_run(gh_wg64 *board, gh_wg64_function function, uint32_t first, size_t *count,
                        gh_wg64_message replies[GH_WG64_BATCH], gh_error *err)
{
    gh_wg64_proof *batches = &board->proofs[GH_WG64_BATCHES];
    gh_wg64_message requests[GH_WG64_BATCH];
    /* Batches are only known to work over UDP. */
    if (gh_link_get_address(board->link)->kind != GH_LINK_UDP)
        *batches = GH_WG64_ABSENT;
    /* A few reads are not worth the wait for a board that turns out to ignore batches. */
    if (*batches == GH_WG64_ABSENT || (*batches == GH_WG64_UNTRIED && *count < GH_WG64_BATCH))
        *count = 1;
    for (size_t i = 0; i < *count; i++)
        requests[i] = (gh_wg64_message){(uint8_t)function, .index = first + (uint32_t)i};

    if (*count > 1 && *batches == GH_WG64_UNTRIED) {
        TRY(prove(board, requests, *count, replies, err));
        if (*batches == GH_WG64_PROVEN)
            return GH_OK;
        *count = 1;
    }
    gh_status status = wg64_call_batch(board, requests, *count, replies, err);
    if (status != GH_OK && *count > 1)
        *batches = GH_WG64_UNTRIED;
    return status;
}
