#include "decode/decoder.h"
#include "fuzz.h"

struct fuzz_exchange fuzz_exchange_of(const uint8_t *bytes, size_t size)
{
    struct reader in = reader_of(bytes, size);
    struct fuzz_exchange exchange = {read_u8(&in)};
    size_t wanted = read_u8(&in);
    exchange.request = bytes + in.at;
    exchange.request_size = MIN(wanted, reader_left(&in));
    read_skip(&in, exchange.request_size);
    exchange.frame = bytes + in.at;
    exchange.size = reader_left(&in);
    return exchange;
}

static void explain(struct conversation *talk, const uint8_t *bytes, size_t size, enum sender from)
{
    if (size == 0 || size > DECODE_MAX_FRAME)
        return;
    conversation_measure(talk, bytes, size, from);
    json_t *explained = conversation_explain(talk, bytes, size, from), *field;
    size_t index;
    REQUIRE(explained);
    REQUIRE(json_is_true(json_object_get(explained, "ok")) ==
            json_is_null(json_object_get(explained, "error")));
    json_array_foreach (json_object_get(explained, "fields"), index, field)
        REQUIRE((size_t)json_integer_value(json_object_get(field, "offset")) < size);
    json_decref(explained);
}

void fuzz_explain(const char *family, const char *layout, struct fuzz_exchange exchange)
{
    struct conversation talk = {decoder_for(family), layout};
    enum sender from = exchange.flags & FUZZ_FROM_DEVICE ? SENDER_DEVICE : SENDER_HOST;
    REQUIRE(talk.decoder);
    explain(&talk, exchange.request, exchange.request_size, SENDER_HOST);
    explain(&talk, exchange.frame, exchange.size,
            exchange.flags & FUZZ_FROM_UNKNOWN ? SENDER_UNKNOWN : from);
}
