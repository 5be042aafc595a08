/* The door boards' codec and decoder. A request that can be sent again reads back the same. */
#include <gatehouse/door_proto.h>

#include "fuzz.h"

enum {
    TAIL_SIZE = 3
};

static void mend(uint8_t *frame, size_t size)
{
    unsigned sum = 0;
    for (size_t i = 1; i < size - TAIL_SIZE; i++)
        sum += frame[i];
    struct writer out = writer_of(frame + size - TAIL_SIZE, TAIL_SIZE);
    write_le16(&out, sum & UINT16_MAX);
    write_u8(&out, GH_DOOR_END);
}

static void check_codec(gh_door_layout layout, gh_door_sender from, const uint8_t *bytes,
                        size_t size)
{
    gh_door_message message;
    gh_door_frame once, twice;
    gh_error err = {0};
    if (!fuzz_ok(gh_door_decode(layout, from, bytes, size, &message, &err), &err))
        return;
    gh_door_event event = gh_door_record_meaning(message.serial, &message.status.record);
    REQUIRE(event.door <= GH_DOOR_DOORS && event.reader <= GH_DOOR_READERS);
    REQUIRE(gh_door_kind_name(event.kind));
    if (from != GH_DOOR_FROM_HOST ||
        !fuzz_ok(gh_door_encode(layout, from, &message, &once, &err), &err))
        return;
    REQUIRE(gh_door_decode(layout, from, once.bytes, once.size, &message, NULL) == GH_OK);
    REQUIRE(gh_door_encode(layout, from, &message, &twice, NULL) == GH_OK);
    REQUIRE(once.size == twice.size && memcmp(once.bytes, twice.bytes, once.size) == 0);
}

void fuzz_one(const uint8_t *bytes, size_t size)
{
    uint8_t *copy = malloc(size + !size);
    REQUIRE(copy);
    struct fuzz_exchange exchange = fuzz_exchange_of(memcpy(copy, bytes, size), size);
    gh_door_layout layout = exchange.flags & FUZZ_VARIANT ? GH_DOOR_V80 : GH_DOOR_CLASSIC;
    if (exchange.flags & FUZZ_MEND && exchange.size > TAIL_SIZE)
        mend(copy + size - exchange.size, exchange.size);
    check_codec(layout, exchange.flags & FUZZ_FROM_DEVICE ? GH_DOOR_FROM_BOARD : GH_DOOR_FROM_HOST,
                exchange.frame, exchange.size);
    fuzz_explain("door", NULL, exchange);
    fuzz_explain("door", gh_door_layout_name(layout), exchange);
    free(copy);
}
