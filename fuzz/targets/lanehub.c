/* The lane hub's codec and decoder. What the encoder makes of a frame decodes, with a right sum. */
#include <gatehouse/lanehub_proto.h>

#include "fuzz.h"

static void check_codec(gh_lanehub_firmware firmware, gh_lanehub_sender from, const uint8_t *bytes,
                        size_t size)
{
    gh_lanehub_message message;
    gh_lanehub_frame frame;
    gh_error err = {0};
    if (size > 0 && gh_lanehub_frame_size(bytes, size) > size)
        gh_lanehub_is_cut_short(bytes, size);
    if (!fuzz_ok(gh_lanehub_decode(firmware, from, bytes, size, &message, &err), &err))
        return;
    REQUIRE(message.data_size <= GH_LANEHUB_MAX_DATA && message.card <= GH_LANEHUB_MAX_CARD);
    if (!fuzz_ok(gh_lanehub_encode(firmware, &message, &frame, &err), &err))
        return;
    REQUIRE(gh_lanehub_decode(firmware, from, frame.bytes, frame.size, &message, NULL) == GH_OK);
    REQUIRE(!message.bad_check);
}

void fuzz_one(const uint8_t *bytes, size_t size)
{
    struct fuzz_exchange exchange = fuzz_exchange_of(bytes, size);
    check_codec(exchange.flags & FUZZ_VARIANT ? GH_LANEHUB_2014 : GH_LANEHUB_DRAFT,
                exchange.flags & FUZZ_FROM_DEVICE ? GH_LANEHUB_FROM_HUB : GH_LANEHUB_FROM_HOST,
                exchange.frame, exchange.size);
    fuzz_explain("lanehub", NULL, exchange);
}
