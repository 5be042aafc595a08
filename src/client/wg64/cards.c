/* A board's cards: one at a time, read back, and uploaded whole. */
#include "base/base.h"
#include "client/wg64/exchange.h"

enum {
    MOST_SLOTS = 1000000, /* Stops reading a board that never reports the end of its slots. */
    UPLOAD_SAMPLES = 5,
};

gh_status gh_wg64_count_cards(gh_wg64 *board, uint32_t *count, gh_error *err)
{
    gh_wg64_message reply;
    TRY(gh_wg64_call(board, WG64_REQUEST(GH_WG64_COUNT_CARDS), &reply, err));
    *count = reply.index;
    return GH_OK;
}

gh_status gh_wg64_find_card(gh_wg64 *board, uint32_t number, gh_wg64_card *card, gh_error *err)
{
    gh_wg64_message reply;
    TRY(gh_wg64_call(board, WG64_REQUEST(GH_WG64_FIND_CARD, .card = {number}), &reply, err));
    *card = reply.card.number == number ? reply.card : (gh_wg64_card){0};
    return GH_OK;
}

gh_status gh_wg64_put_card(gh_wg64 *board, const gh_wg64_card *card, gh_error *err)
{
    TRY(gh_wg64_card_check(card, err));
    return wg64_write_safely(board, WG64_REQUEST(GH_WG64_PUT_CARD, .card = *card), err);
}

/* The answer to a deletion proves nothing: a repeat says no, and some firmware says yes wrongly. */
gh_status gh_wg64_delete_card(gh_wg64 *board, uint32_t number, gh_error *err)
{
    gh_wg64_message reply;
    gh_wg64_card left;
    TRY(gh_wg64_call(board, WG64_REQUEST(GH_WG64_DELETE_CARD, .card = {number}), &reply, err));
    TRY(gh_wg64_find_card(board, number, &left, err));
    if (left.number != 0)
        return FAIL(err, GH_REFUSED, "board %u still has card %u after deleting it",
                    (unsigned)board->serial, number);
    return GH_OK;
}

gh_status gh_wg64_clear_cards(gh_wg64 *board, gh_error *err)
{
    uint32_t left;
    TRY(wg64_command(board, WG64_REQUEST(GH_WG64_CLEAR_CARDS), err));
    TRY(gh_wg64_count_cards(board, &left, err));
    return left == 0 ? GH_OK : wg64_refused(board, GH_WG64_CLEAR_CARDS, err);
}

gh_status gh_wg64_read_back_step(gh_wg64 *board, gh_wg64_read_back *read, gh_error *err)
{
    read->count = 0;
    if (read->done)
        return GH_OK;
    if (read->slots >= MOST_SLOTS)
        return FAIL(err, GH_PROTOCOL, "the cards of board %u have no end", (unsigned)board->serial);
    /*
     * The first few slots are read singly, so a board with few cards is never tested for batches.
     */
    bool few = read->slots < GH_WG64_BATCH && board->proofs[GH_WG64_BATCHES] != GH_WG64_PROVEN;
    size_t count = few ? 1 : GH_WG64_BATCH;
    gh_wg64_message replies[GH_WG64_BATCH];
    TRY(wg64_read_run(board, GH_WG64_READ_SLOT, read->slots + 1, &count, replies, err));
    for (size_t i = 0; i < count && !read->done; i++) {
        uint32_t number = replies[i].card.number;
        read->done = number == 0;
        read->slots += !read->done;
        if (!read->done && number != GH_WG64_DELETED_CARD)
            read->cards[read->count++] = replies[i].card;
    }
    return GH_OK;
}

static gh_status prepare_upload(gh_wg64 *board, const gh_wg64_upload *upload, gh_error *err)
{
    if (upload->count < 1 || upload->count > GH_WG64_MAX_UPLOAD)
        return FAIL(err, GH_INVALID, "an upload has 1 to %d cards", GH_WG64_MAX_UPLOAD);
    for (size_t i = 0; i < upload->count; i++) {
        TRY(gh_wg64_card_check(&upload->cards[i], err));
        if (i > 0 && upload->cards[i].number <= upload->cards[i - 1].number)
            return FAIL(err, GH_INVALID, "the cards of an upload must be in rising order");
    }
    gh_wg64_message replies[GH_WG64_BATCH];
    size_t count = GH_WG64_BATCH;
    if (board->proofs[GH_WG64_BATCHES] == GH_WG64_UNTRIED && upload->count > GH_WG64_BATCH)
        TRY(wg64_read_run(board, GH_WG64_READ_SLOT, 1, &count, replies, err));
    return GH_OK;
}

static gh_status fail_without_upload(gh_wg64 *board, gh_error *err)
{
    board->proofs[GH_WG64_UPLOAD] = GH_WG64_ABSENT;
    return FAIL(err, GH_UNSUPPORTED, "board %u does not take a sorted upload",
                (unsigned)board->serial);
}

/* The cards take effect when the last one is sent, so the profiles are checked just before it. */
static gh_status send_cards(gh_wg64 *board, gh_wg64_upload *upload, gh_error *err)
{
    gh_wg64_message requests[GH_WG64_BATCH], replies[GH_WG64_BATCH];
    size_t most = board->proofs[GH_WG64_BATCHES] == GH_WG64_PROVEN ? GH_WG64_BATCH : 1;
    size_t count = MIN(upload->count - upload->sent, most);
    if (upload->sent == 0 || upload->sent + count == upload->count)
        for (size_t i = 0; i < upload->count; i++)
            TRY(wg64_require_profiles(board, &upload->cards[i], err));
    for (size_t i = 0, at = upload->sent; i < count; i++, at++)
        requests[i] = (gh_wg64_message){GH_WG64_UPLOAD_CARD, .index = (uint32_t)at + 1,
                                        (uint32_t)upload->count, .card = upload->cards[at]};
    gh_status status = wg64_call_batch(board, requests, count, replies, err);
    for (size_t i = 0; status == GH_OK && i < count; i++)
        if (replies[i].value != GH_WG64_DONE)
            status = wg64_refused(board, GH_WG64_UPLOAD_CARD, err);
    if (status == GH_OK)
        upload->sent += count;
    else if (upload->sent == 0 && board->proofs[GH_WG64_UPLOAD] == GH_WG64_UNTRIED &&
             gh_wg64_call(board, WG64_REQUEST(GH_WG64_COUNT_CARDS), replies, NULL) == GH_OK)
        return fail_without_upload(board, err);
    return status;
}

static gh_status check_upload(gh_wg64 *board, gh_wg64_upload *upload, gh_error *err)
{
    uint32_t count;
    TRY(gh_wg64_count_cards(board, &count, err));
    if (count != upload->count)
        return fail_without_upload(board, err);
    for (size_t i = 0; i < UPLOAD_SAMPLES; i++) {
        const gh_wg64_card *sent = &upload->cards[(upload->count - 1) * i / (UPLOAD_SAMPLES - 1)];
        gh_wg64_card held;
        TRY(gh_wg64_find_card(board, sent->number, &held, err));
        if (!gh_wg64_card_equal(&held, sent))
            return fail_without_upload(board, err);
    }
    board->proofs[GH_WG64_UPLOAD] = GH_WG64_PROVEN;
    upload->done = true;
    return GH_OK;
}

gh_status gh_wg64_upload_step(gh_wg64 *board, gh_wg64_upload *upload, gh_error *err)
{
    if (upload->done)
        return GH_OK;
    if (board->proofs[GH_WG64_UPLOAD] == GH_WG64_ABSENT)
        return fail_without_upload(board, err);
    if (upload->sent == 0)
        TRY(prepare_upload(board, upload, err));
    return upload->sent < upload->count ? send_cards(board, upload, err)
                                        : check_upload(board, upload, err);
}
