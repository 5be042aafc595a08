/*
 * Reads of many records or permissions. Pages are a shortcut that no document describes, so each is
 * checked against reads by index before anything from it is handed over.
 */
#include <inttypes.h>

#include "base/base.h"
#include "client/door/exchange.h"
#include "client/door/strays.h"

enum stage {
    BY_INDEX,
    READ_PAGE,
    CHECK_PAGE,
};

enum {
    /* A page and its check cost as much as nine exchanges by index. */
    FEWEST_RECORDS_BY_PAGE = 19,
    FEWEST_PERMISSIONS_BY_PAGE = 10,
};

static gh_status missing(const gh_door *board, uint32_t index, gh_error *err)
{
    return FAIL(err, GH_NOT_FOUND,
                "board %u has nothing at index %" PRIu32 ": somebody else may have cleared it",
                board->serial, index);
}

static bool may_use_pages(const gh_door *board, const gh_door_paging *paging, uint32_t next)
{
    return board->layout == GH_DOOR_CLASSIC && board->pages != PAGES_UNUSABLE &&
           next >= paging->by_index_until;
}

/*
 * A board that has given good pages is allowed one bad page, since it may have changed or been
 * offline meanwhile.
 */
static void doubt_pages(gh_door *board)
{
    board->pages = board->pages == PAGES_PROVEN ? PAGES_UNTRIED : PAGES_UNUSABLE;
}

/* Leaves *page NULL if the board does not return the page. */
static gh_status read_page(gh_door *board, unsigned number, const uint8_t **page, gh_error *err)
{
    gh_door_message reply;
    gh_status status =
        gh_door_call(board, REQUEST(GH_DOOR_READ_PAGE, .index = number), &reply, err);
    *page = status == GH_OK ? reply.page : NULL;
    if (status != GH_PROTOCOL && status != GH_TIMEOUT)
        return status;
    doubt_pages(board);
    return GH_OK;
}

static void distrust_page(gh_door *board, gh_door_paging *paging, uint32_t until)
{
    doubt_pages(board);
    paging->stage = BY_INDEX;
    paging->by_index_until = until;
}

static void deliver_records(gh_door_download *download, size_t count)
{
    download->count = count;
    download->next += (uint32_t)count;
}

static size_t records_left_in_page(const gh_door_download *download, gh_door_address address)
{
    if (address.page == 0 || address.offset >= GH_DOOR_PAGE_SIZE ||
        address.offset % GH_DOOR_CLASSIC_RECORD_SIZE != 0)
        return 0;
    size_t in_page = (size_t)(GH_DOOR_PAGE_SIZE - address.offset) / GH_DOOR_CLASSIC_RECORD_SIZE;
    return MIN(in_page, download->last + 1 - download->next);
}

/* Switches to reading a page if that is quicker, given the next record and its address. */
static bool choose_page(const gh_door *board, gh_door_download *download, gh_door_record first,
                        gh_door_address address)
{
    bool chosen = first.raw_size > 0 && may_use_pages(board, &download->paging, download->next) &&
                  records_left_in_page(download, address) >= FEWEST_RECORDS_BY_PAGE;
    download->paging.stage = chosen ? READ_PAGE : BY_INDEX;
    download->first = first;
    download->address = address;
    return chosen;
}

static gh_status download_by_index(gh_door *board, gh_door_download *download, gh_error *err)
{
    gh_door_message reply;
    bool classic = board->layout == GH_DOOR_CLASSIC;
    TRY(door_read_surely(
        board, REQUEST(classic ? GH_DOOR_READ_RECORDS : GH_DOOR_STATUS, .index = download->next),
        &reply, err));
    download->records[0] = classic ? reply.records[0] : reply.status.record;
    download->records[1] = reply.records[1];
    if (choose_page(board, download, download->records[0], reply.addresses[0]))
        return GH_OK;
    if (download->records[0].raw_size == 0)
        return missing(board, download->next, err);
    deliver_records(download,
                    download->records[1].raw_size > 0 && download->next < download->last ? 2 : 1);
    return GH_OK;
}

static gh_status download_page(gh_door *board, gh_door_download *download, gh_error *err)
{
    const uint8_t *page;
    gh_door_paging *paging = &download->paging;
    TRY(read_page(board, download->address.page, &page, err));
    paging->stage = page ? CHECK_PAGE : BY_INDEX;
    paging->unchecked = page ? records_left_in_page(download, download->address) : 0;
    for (size_t i = 0; i < paging->unchecked; i++)
        download->records[i] = gh_door_record_unpack(
            GH_DOOR_CLASSIC, page + download->address.offset + i * GH_DOOR_CLASSIC_RECORD_SIZE);
    return GH_OK;
}

static bool page_agrees(const gh_door_download *download, const gh_door_record *last,
                        gh_door_address address)
{
    size_t count = download->paging.unchecked;
    for (size_t i = 0; i < count; i++)
        if (download->records[i].raw_size == 0)
            return false;
    return gh_door_record_equal(&download->records[0], &download->first) &&
           gh_door_record_equal(&download->records[count - 1], last) &&
           address.page == download->address.page &&
           address.offset == download->address.offset + (count - 1) * GH_DOOR_CLASSIC_RECORD_SIZE;
}

/* One read checks this page's last record, and brings the next page's first with its address. */
static gh_status check_record_page(gh_door *board, gh_door_download *download, gh_error *err)
{
    gh_door_record pair[2];
    gh_door_address addresses[2];
    uint32_t end = download->next + (uint32_t)download->paging.unchecked;
    TRY(gh_door_read_pair(board, end - 1, pair, addresses, err));
    if (!page_agrees(download, &pair[0], addresses[0])) {
        distrust_page(board, &download->paging, end);
        return GH_OK;
    }
    board->pages = PAGES_PROVEN;
    deliver_records(download, download->paging.unchecked);
    choose_page(board, download, pair[1], addresses[1]);
    return GH_OK;
}

gh_status gh_door_download_step(gh_door *board, gh_door_download *download, gh_error *err)
{
    gh_door_layout layout;
    download->count = 0;
    if (download->next == 0)
        return FAIL(err, GH_INVALID, "indexes count from 1");
    if (download->next > download->last)
        return GH_OK;
    TRY(gh_door_detect(board, &layout, err));
    if (download->paging.stage == READ_PAGE)
        return download_page(board, download, err);
    if (download->paging.stage == CHECK_PAGE)
        return check_record_page(board, download, err);
    return download_by_index(board, download, err);
}

static size_t permissions_left_in_page(const gh_door_read_back *read)
{
    return MIN(GH_DOOR_PERMISSIONS_PER_PAGE - (read->next - 1) % GH_DOOR_PERMISSIONS_PER_PAGE,
               read->last + 1 - read->next);
}

static bool choose_permission_page(const gh_door *board, gh_door_read_back *read,
                                   gh_door_permission first)
{
    bool chosen = may_use_pages(board, &read->paging, read->next) &&
                  permissions_left_in_page(read) >= FEWEST_PERMISSIONS_BY_PAGE;
    read->paging.stage = chosen ? READ_PAGE : BY_INDEX;
    read->first = first;
    return chosen;
}

static gh_status read_back_by_index(gh_door *board, gh_door_read_back *read, gh_error *err)
{
    gh_door_message reply;
    TRY(door_read_surely(board, REQUEST(GH_DOOR_READ_PERMISSION, .index = read->next), &reply,
                         err));
    read->entries[0] = reply.permission;
    if (read->entries[0].door == 0)
        return missing(board, read->next, err);
    read->count = choose_permission_page(board, read, read->entries[0]) ? 0 : 1;
    read->next += (uint32_t)read->count;
    return GH_OK;
}

static gh_status read_back_page(gh_door *board, gh_door_read_back *read, gh_error *err)
{
    const uint8_t *page;
    size_t skipped = (read->next - 1) % GH_DOOR_PERMISSIONS_PER_PAGE;
    TRY(read_page(board,
                  GH_DOOR_FIRST_PERMISSION_PAGE + (read->next - 1) / GH_DOOR_PERMISSIONS_PER_PAGE,
                  &page, err));
    read->paging.stage = page ? CHECK_PAGE : BY_INDEX;
    read->paging.unchecked = page ? permissions_left_in_page(read) : 0;
    for (size_t i = 0; i < read->paging.unchecked; i++)
        read->entries[i] = gh_door_permission_unpack(
            GH_DOOR_CLASSIC, page + (skipped + i) * GH_DOOR_PERMISSION_SIZE);
    return GH_OK;
}

/*
 * After a good page, the next page's first entry is not checked, because any shift also shows in
 * its last entry.
 */
static gh_status check_permission_page(gh_door *board, gh_door_read_back *read, gh_error *err)
{
    gh_door_permission last;
    size_t count = read->paging.unchecked;
    uint32_t end = read->next + (uint32_t)count;
    TRY(gh_door_read_permission(board, end - 1, &last, err));
    bool agrees =
        door_same_permission(board->layout, &read->entries[count - 1], &last) &&
        (!read->first.door || door_same_permission(board->layout, read->entries, &read->first));
    for (size_t i = 0; i < count; i++)
        agrees &= read->entries[i].door != 0;
    if (!agrees) {
        distrust_page(board, &read->paging, end);
        return GH_OK;
    }
    board->pages = PAGES_PROVEN;
    read->count = count;
    read->next = end;
    choose_permission_page(board, read, (gh_door_permission){0});
    return GH_OK;
}

gh_status gh_door_read_back_step(gh_door *board, gh_door_read_back *read, gh_error *err)
{
    read->count = 0;
    if (read->next == 0)
        return FAIL(err, GH_INVALID, "indexes count from 1");
    if (read->next > read->last)
        return GH_OK;
    if (read->paging.stage == READ_PAGE)
        return read_back_page(board, read, err);
    if (read->paging.stage == CHECK_PAGE)
        return check_permission_page(board, read, err);
    return read_back_by_index(board, read, err);
}
