/* A board's records: a ring of pages, in which deleted records lie until their page is reused. */
#include <inttypes.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/door/board.h"

enum {
    /* Page 0803, offset 1F0. A board that has been used does not begin at the top of a page. */
    FIRST_POSITION = 3 * RECORDS_PER_PAGE + 62,
    SPARE_PAGES = 5,
    LEFT_OVER_CARD = 0x010000 + 999,
    READER_BITS = 0x03,
    AREA_FACTOR = 100000,
};

static uint32_t ring_size(const struct board_log *log)
{
    return (log->limit / RECORDS_PER_PAGE + SPARE_PAGES) * RECORDS_PER_PAGE;
}

void log_start(struct board *board)
{
    ARRAY_FREE(&board->log);
    board->log.first = board->log.next = FIRST_POSITION;
}

uint32_t log_count(const struct board *board)
{
    return (uint32_t)(board->log.next - board->log.first);
}

/* The array holds the latest turn of the ring, and so begins at the first position. */
static size_t place_of(const struct board_log *log, uint64_t position)
{
    return (size_t)((position - FIRST_POSITION) % ring_size(log));
}

const struct record *log_record(const struct board *board, uint32_t index)
{
    const struct board_log *log = &board->log;
    if (index < 1 || index > log_count(board))
        return NULL;
    return &log->items[place_of(log, log->first + index - 1)];
}

uint32_t log_address(const struct board *board, uint32_t index)
{
    uint32_t slot = (uint32_t)((board->log.first + index - 1) % ring_size(&board->log));
    return (FIRST_RECORD_PAGE + slot / RECORDS_PER_PAGE) << 16 |
           slot % RECORDS_PER_PAGE * CLASSIC_RECORD_SIZE;
}

/* The position that a slot holds now, or will hold once its page has been filled; or -1. */
static int64_t position_at(const struct board_log *log, unsigned page, unsigned slot)
{
    int64_t size = ring_size(log);
    int64_t wanted = ((int64_t)page - FIRST_RECORD_PAGE) * RECORDS_PER_PAGE + slot;
    int64_t last = (int64_t)(log->next | (RECORDS_PER_PAGE - 1));
    if (wanted < 0 || wanted >= size || wanted > last || slot >= RECORDS_PER_PAGE)
        return -1;
    return last - (last - wanted) % size;
}

uint32_t log_index_at(const struct board *board, uint32_t address)
{
    const struct board_log *log = &board->log;
    int64_t position = position_at(log, address >> 16, (address & 0xFFFF) / CLASSIC_RECORD_SIZE);
    if (position < (int64_t)log->first || position >= (int64_t)log->next)
        return 0;
    return (uint32_t)((uint64_t)position - log->first + 1);
}

const struct record *log_slot(const struct board *board, unsigned page, unsigned slot)
{
    static const struct record left_over = {LEFT_OVER_CARD, {{2019, 1, 1}}, STATUS_NO_PERMISSION};
    const struct board_log *log = &board->log;
    int64_t position = position_at(log, page, slot);
    if (position < 0 || position >= (int64_t)log->next)
        return NULL;
    return position < FIRST_POSITION ? &left_over : &log->items[place_of(log, (uint64_t)position)];
}

bool log_store(struct board *board, struct record record)
{
    struct board_log *log = &board->log;
    size_t place = place_of(log, log->next);
    if (place < log->count)
        log->items[place] = record;
    else if (!ARRAY_PUSH(log, record))
        return false;
    log->next++;
    if (log_count(board) > log->limit)
        log_delete(board, 1, "overflow");
    return true;
}

void log_add(struct board *board, uint32_t card, unsigned status)
{
    struct record record = {card, board_clock(board), (uint8_t)status};
    if (log_store(board, record))
        sim_note(board->device, "record", log_describe(board, &record));
}

void log_delete(struct board *board, uint32_t count, const char *by)
{
    count = MIN(count, log_count(board));
    board->log.first += count;
    sim_note(board->device, "records_deleted",
             json_pack("{sI ss}", "count", (json_int_t)count, "by", by));
}

json_t *card_json(uint32_t card)
{
    if (card > LOW_24_BITS)
        return json_sprintf("%010" PRIu32, card);
    return json_sprintf("%" PRIu32, (card >> 16) * AREA_FACTOR + (card & 0xFFFF));
}

gh_status card_from_text(const char *text, uint32_t *card, gh_error *err)
{
    int64_t number;
    bool valid = text_to_int(text, &number) && number > 0 && number <= UINT32_MAX;
    if (valid && strlen(text) <= sizeof "25565535" - 1 && !strpbrk(text, "xX")) {
        valid = number % AREA_FACTOR <= UINT16_MAX && number / AREA_FACTOR <= UINT8_MAX;
        number = number / AREA_FACTOR << 16 | number % AREA_FACTOR;
    }
    if (!valid || (number & LOW_24_BITS) <= LAST_NUMBER)
        return FAIL_FIELD(err, GH_INVALID, "card",
                          "\"%s\" is not a card; write one as 25409969, 0016656113 or 0xFE26F1",
                          text);
    *card = (uint32_t)number;
    return GH_OK;
}

const char *log_reason(unsigned status)
{
    static const struct {
        enum record_status status;
        const char *reason;
    } reasons[] = {
        {STATUS_NO_PERMISSION, "no_permission"}, {STATUS_WRONG_PIN, "wrong_pin"},
        {STATUS_ANTI_PASSBACK, "anti_passback"}, {STATUS_MULTI_CARD, "multi_card"},
        {STATUS_FIRST_CARD, "first_card"},       {STATUS_DOOR_CLOSED, "door_closed"},
        {STATUS_INTERLOCK, "interlock"},         {STATUS_NOT_VALID_NOW, "not_valid_now"},
    };
    for (size_t i = 0; i < COUNT_OF(reasons); i++)
        if (reasons[i].status == (status & ~(unsigned)READER_BITS))
            return reasons[i].reason;
    return NULL;
}

static const char *kind_of_number(const struct record *record)
{
    switch (record->status) {
    case STATUS_REMOTE_OPEN:
        return "remote_open";
    case STATUS_HELD_OPEN:
        return "held_open";
    case STATUS_FORCED:
        return "forced";
    default:
        if (record->card >= NUMBER_DOOR_OPENED)
            return record->card >= NUMBER_DOOR_CLOSED ? "door_closed" : "door_opened";
        return "button";
    }
}

static json_t *describe_at_reader(const struct board *board, const char *kind, json_t *card,
                                  unsigned reader, const char *reason)
{
    return json_pack("{ss so si si ss?}", "kind", kind, "card", card, "reader", (int)reader + 1,
                     "door", (int)board_door_of(board, reader) + 1, "reason", reason);
}

json_t *log_describe(const struct board *board, const struct record *record)
{
    const char *reason = log_reason(record->status);
    unsigned reader = record->status & READER_BITS;
    if (record->card > LAST_NUMBER)
        return describe_at_reader(board, reason ? "denied" : "granted", card_json(record->card),
                                  reader, reason);
    if (record->card == NUMBER_SUPER_PASSWORD)
        return describe_at_reader(board, "super_password", json_null(), reader, NULL);
    if (record->status == STATUS_DURESS)
        return describe_at_reader(board, "duress", json_null(), record->card, NULL);
    if (record->status == STATUS_WHOLE_BOARD)
        return json_pack("{ss sn sn sn sn}", "kind",
                         record->card == NUMBER_FIRE ? "fire" : "locked_down", "card", "reader",
                         "door", "reason");
    return json_pack("{ss sn sn si sn}", "kind", kind_of_number(record), "card", "reader", "door",
                     (int)(record->card % DOORS) + 1, "reason");
}
