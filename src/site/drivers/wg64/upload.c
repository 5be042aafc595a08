/*
 * Replaces all of a board's cards by a sorted upload. On a board that was empty, the count shows
 * that it has worked. On any other the new table may take doors away, so it is read back in full.
 */
#include <stdlib.h>

#include "site/drivers/wg64/wg64.h"

/* Without batches an upload saves no time, and a lost reply would restart it. */
unsigned wg64_replace_rate(struct device *device)
{
    const struct wg64 *wg64 = wg64_of(device);
    if (gh_wg64_proof_of(wg64->client, GH_WG64_BATCHES) == GH_WG64_ABSENT ||
        gh_wg64_proof_of(wg64->client, GH_WG64_UPLOAD) == GH_WG64_ABSENT || wg64->wide_number)
        return 0;
    return wg64->cards_counted > 0 ? GH_WG64_BATCH / 2 : GH_WG64_BATCH;
}

static gh_status begin(struct device *device, struct wg64_upload *upload,
                       const struct held_entry *entries, size_t count, gh_error *err)
{
    uint32_t held;
    TRY(gh_wg64_count_cards(wg64_of(device)->client, &held, err));
    upload->count = 0;
    if (!ARRAY_RESERVE(upload, count))
        return FAIL_MEMORY(err);
    for (size_t i = 0; i < count; i++) {
        struct permission entry = permission_unpack(entries[i].key, &entries[i].have);
        upload->items[upload->count++] = wg64_card_for_board(device, &entry);
    }
    upload->sending = (gh_wg64_upload){upload->items, count};
    upload->checking = (gh_wg64_read_back){.done = held == 0};
    return GH_OK;
}

static int by_number(const void *a, const void *b)
{
    return COMPARE(((const gh_wg64_card *)a)->number, ((const gh_wg64_card *)b)->number);
}

/* The board has given the right count, so it is enough that each of its cards is one that was sent.
 */
static gh_status check_some(struct device *device, struct wg64_upload *upload, gh_error *err)
{
    TRY(gh_wg64_read_back_step(wg64_of(device)->client, &upload->checking, err));
    for (size_t i = 0; i < upload->checking.count; i++) {
        const gh_wg64_card *held = &upload->checking.cards[i];
        const gh_wg64_card *sent =
            bsearch(held, upload->items, upload->count, sizeof *held, by_number);
        if (!sent || !gh_wg64_card_equal(held, sent))
            return FAIL(err, GH_UNSUPPORTED, "board %u does not take a sorted upload",
                        (unsigned)device->row.address);
    }
    return GH_OK;
}

gh_status wg64_replace_step(struct device *device, const struct held_entry *entries, size_t count,
                            size_t *sent, gh_error *err)
{
    struct wg64 *wg64 = wg64_of(device);
    struct wg64_upload *upload = &wg64->upload;
    if (*sent == 0)
        TRY(begin(device, upload, entries, count, err));
    TRY(upload->sending.done ? check_some(device, upload, err)
                             : gh_wg64_upload_step(wg64->client, &upload->sending, err));
    if (upload->sending.sent == count)
        wg64->hidden.count = 0;
    bool confirmed = upload->sending.done && upload->checking.done;
    *sent = confirmed ? count : MIN(upload->sending.sent, count - 1);
    if (confirmed)
        ARRAY_FREE(upload);
    return GH_OK;
}
