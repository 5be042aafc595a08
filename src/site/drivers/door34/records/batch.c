/* Reads a run of records, makes sure that they did not move meanwhile, and stores them. */
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "site/drivers/door34/records/collector.h"
#include "util/clock.h"

enum {
    LARGEST_BATCH = 1024,
    MOST_HALVINGS = 6,
    LONGEST_BATCH_MS = 10000,
};

void batch_drop(struct record_batch **batch)
{
    if (*batch)
        ARRAY_FREE(*batch);
    free(*batch);
    *batch = NULL;
}

bool batch_is_complete(const struct collector *collector, const struct record_batch *batch)
{
    if (!batch)
        return false;
    return batch->download.next > batch->download.last ||
           batch->count >= (size_t)LARGEST_BATCH >> collector->batch_halvings ||
           (batch->count > 0 && clock_steady_ms() - batch->began_ms >= LONGEST_BATCH_MS);
}

/*
 * A full board shifts its records at every swipe, so a spoilt batch is followed by a shorter one.
 */
static void give_up(struct device *device)
{
    struct collector *collector = collector_of(device);
    collector->batch_halvings = MIN(collector->batch_halvings + 1, MOST_HALVINGS);
    search_begin(device, false);
}

static gh_status read_on(struct device *device, struct record_batch *batch, gh_error *err)
{
    gh_door_download *download = &batch->download;
    if (!ARRAY_RESERVE(batch,
                       MIN(COUNT_OF(download->records), download->last + 1 - download->next)))
        return FAIL_MEMORY(err);
    gh_status status = gh_door_download_step(door34_of(device)->client, download, err);
    if (status == GH_NOT_FOUND) {
        give_up(device);
        return status;
    }
    memcpy(batch->items + batch->count, download->records, download->count * sizeof *batch->items);
    batch->count += download->count;
    return status;
}

/* What is known of the next page carries over, so that a long download does not read it twice. */
static void start_next(struct record_batch **batch)
{
    (*batch)->first = (*batch)->download.next;
    (*batch)->count = 0;
    (*batch)->began_ms = clock_steady_ms();
    if ((*batch)->first > (*batch)->download.last)
        batch_drop(batch);
}

static gh_status store_if_unmoved(struct device *device, struct record_batch **batch, gh_error *err)
{
    struct collector *collector = collector_of(device);
    const struct cursor *cursor = &collector->cursor;
    bool unmoved;
    if (cursor->top > 0)
        TRY(search_record_is_at(device, cursor->top, &cursor->tail[0], &unmoved, err));
    else
        TRY(search_record_is_at(device, (*batch)->first, &(*batch)->items[0], &unmoved, err));
    if (!unmoved) {
        give_up(device);
        return GH_OK;
    }
    TRY(cursor_add_batch(device, *batch, err));
    collector->batch_halvings -= collector->batch_halvings > 0;
    start_next(batch);
    return GH_OK;
}

gh_status batch_step(struct device *device, struct record_batch **batch, uint32_t first,
                     uint32_t last, gh_error *err)
{
    if (*batch && (*batch)->first != first)
        batch_drop(batch);
    if (!*batch) {
        if (!(*batch = malloc(sizeof **batch)))
            return FAIL_MEMORY(err);
        **batch = (struct record_batch){first, clock_steady_ms(), {first, last}};
    }
    if (batch_is_complete(collector_of(device), *batch))
        return store_if_unmoved(device, batch, err);
    return read_on(device, *batch, err);
}
