/* The desk reader's codec and decoder. A request that decodes encodes to the same bytes. */
#include <gatehouse/reader_proto.h>

#include "fuzz.h"

void fuzz_one(const uint8_t *bytes, size_t size)
{
    struct fuzz_exchange exchange = fuzz_exchange_of(bytes, size);
    gh_reader_request request;
    gh_reader_reply reply;
    gh_reader_frame frame;
    gh_error err = {0};
    if (fuzz_ok(gh_reader_decode_request(exchange.frame, exchange.size, &request, &err), &err) &&
        fuzz_ok(gh_reader_encode_request(&request, &frame, &err), &err))
        REQUIRE(frame.size == exchange.size &&
                memcmp(frame.bytes, exchange.frame, frame.size) == 0);
    for (gh_reader_function function = 0; function < GH_READER_FUNCTIONS; function++)
        if (fuzz_ok(gh_reader_decode_reply(function, exchange.frame, exchange.size, &reply, &err),
                    &err))
            REQUIRE(!reply.done || exchange.size == gh_reader_reply_size(function));
    fuzz_explain("reader", NULL, exchange);
}
