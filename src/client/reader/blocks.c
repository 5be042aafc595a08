/*
 * Reads and writes blocks and values. The line has no checksum, so data is accepted only after it
 * has been read twice.
 */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "client/reader/handle.h"

enum {
    READS_TO_AGREE = 4 /* The most reads of one block, of which two in a row must be equal. */
};

static gh_status read_agreed(gh_reader *reader, const gh_reader_place *place, void *data,
                             gh_error *err)
{
    const gh_reader_request request = {GH_READER_READ, .block = (uint8_t)place->block};
    gh_reader_reply reply;

    for (unsigned reads = 0; reads < READS_TO_AGREE; reads++) {
        TRY(gh_reader_call(reader, &request, &reply, err));
        if (reads > 0 && memcmp(data, reply.data, sizeof reply.data) == 0)
            return GH_OK;
        memcpy(data, reply.data, sizeof reply.data);
    }
    return reader_garbled(reader, err);
}

gh_status gh_reader_read(gh_reader *reader, const gh_reader_place *place,
                         uint8_t data[GH_MIFARE_BLOCK_SIZE], gh_error *err)
{
    return reader_in_sector(reader, place, read_agreed, data, err);
}

static gh_status not_as_written(unsigned block, gh_error *err)
{
    return FAIL(err, GH_TIMEOUT, "block %u does not read back as it was written", block);
}

static gh_status write_data(gh_reader *reader, const gh_reader_place *place, void *context,
                            gh_error *err)
{
    const gh_reader_request *request = context;
    gh_reader_request read = {GH_READER_READ, .block = request->block};
    gh_reader_reply back;

    TRY(gh_reader_call(reader, request, NULL, err));
    TRY(gh_reader_call(reader, &read, &back, err));
    if (memcmp(back.data, request->data, sizeof back.data) != 0)
        return not_as_written(place->block, err);
    return GH_OK;
}

/* GH_DENIED if the card has another trailer. Key A can always read the access bytes. */
static gh_status verify_trailer(gh_reader *reader, gh_reader_place place,
                                const gh_mifare_trailer *wanted, gh_error *err)
{
    uint8_t data[GH_MIFARE_BLOCK_SIZE];

    place.key.type = GH_MIFARE_KEY_A;
    memcpy(place.key.bytes, wanted->key_a, GH_MIFARE_KEY_SIZE);
    TRY(gh_reader_try_key(reader, &place, err));
    TRY(gh_reader_read(reader, &place, data, err));

    gh_mifare_trailer found = gh_mifare_decode_trailer(data);
    gh_mifare_access access;
    if (memcmp(found.access, wanted->access, sizeof found.access) != 0 ||
        found.spare != wanted->spare || !gh_mifare_decode_access(found.access, &access))
        return GH_DENIED;
    if (gh_mifare_allows(access, GH_MIFARE_TRAILER_GROUP, GH_MIFARE_READ_KEY_B, GH_MIFARE_KEY_A))
        return memcmp(found.key_b, wanted->key_b, GH_MIFARE_KEY_SIZE) == 0 ? GH_OK : GH_DENIED;
    place.key.type = GH_MIFARE_KEY_B;
    memcpy(place.key.bytes, wanted->key_b, GH_MIFARE_KEY_SIZE);
    return gh_reader_try_key(reader, &place, err);
}

struct trailer_write {
    const gh_reader_request *request;
    bool sent;
};

static gh_status send_trailer(gh_reader *reader, const gh_reader_place *place, void *context,
                              gh_error *err)
{
    struct trailer_write *write = context;

    (void)place;
    write->sent = true;
    return gh_reader_call(reader, write->request, NULL, err);
}

/*
 * After a lost reply, the old key may fail because the write worked. Only the new keys can show
 * whether it did.
 */
static gh_status write_trailer(gh_reader *reader, const gh_reader_place *place,
                               const gh_reader_request *request, gh_error *err)
{
    gh_mifare_trailer wanted = gh_mifare_decode_trailer(request->data);
    struct trailer_write write = {request};
    gh_status status = reader_in_sector(reader, place, send_trailer, &write, err);

    if (!write.sent || (status != GH_OK && status != GH_DENIED))
        return status;
    status = verify_trailer(reader, *place, &wanted, err);
    if (status == GH_DENIED)
        return FAIL(err, GH_DENIED,
                    "sector %u did not take all of the new trailer; its conditions may not allow "
                    "that with this key",
                    gh_mifare_sector_of(place->block));
    return status;
}

gh_status gh_reader_write(gh_reader *reader, const gh_reader_place *place,
                          const uint8_t data[GH_MIFARE_BLOCK_SIZE], unsigned accepted,
                          gh_error *err)
{
    gh_reader_request request = {GH_READER_WRITE, .block = (uint8_t)place->block};

    TRY(gh_mifare_check_write(place->block, data, accepted, err));
    memcpy(request.data, data, sizeof request.data);
    if (gh_mifare_is_trailer(place->block))
        return write_trailer(reader, place, &request, err);
    return reader_in_sector(reader, place, write_data, &request, err);
}

/* A value block checks itself, so one good read is enough. */
static gh_status read_value(gh_reader *reader, const gh_reader_place *place, void *value,
                            gh_error *err)
{
    const gh_reader_request request = {GH_READER_READ, .block = (uint8_t)place->block};
    gh_reader_reply reply;

    TRY(gh_reader_call(reader, &request, &reply, err));
    if (gh_mifare_decode_value(reply.data, value))
        return GH_OK;
    TRY(read_agreed(reader, place, reply.data, err));
    if (gh_mifare_decode_value(reply.data, value))
        return GH_OK;
    return FAIL_FIELD(err, GH_CONFLICT, "block", "block %u is not a value block", place->block);
}

gh_status gh_reader_read_value(gh_reader *reader, const gh_reader_place *place, int32_t *value,
                               gh_error *err)
{
    TRY(gh_mifare_check_value_block(place->block, err));
    return reader_in_sector(reader, place, read_value, value, err);
}

struct copy {
    unsigned target;
    int32_t value;
};

static gh_status copy_value(gh_reader *reader, const gh_reader_place *place, void *context,
                            gh_error *err)
{
    struct copy *copy = context;
    gh_reader_request request = {GH_READER_COPY, .block = (uint8_t)place->block,
                                 .target = (uint8_t)copy->target};
    gh_reader_place target = {place->card, copy->target, place->key};
    int32_t copied;

    TRY(read_value(reader, place, &copy->value, err));
    TRY(gh_reader_call(reader, &request, NULL, err));
    TRY(read_value(reader, &target, &copied, err));
    return copied == copy->value ? GH_OK : not_as_written(copy->target, err);
}

gh_status gh_reader_copy_value(gh_reader *reader, const gh_reader_place *place, unsigned target,
                               int32_t *value, gh_error *err)
{
    struct copy copy = {target};

    TRY(gh_mifare_check_value_block(place->block, err));
    TRY(gh_mifare_check_value_block(target, err));
    if (gh_mifare_sector_of(target) != gh_mifare_sector_of(place->block))
        return FAIL_FIELD(err, GH_INVALID, "to", "a value is copied only within its sector");
    TRY(reader_in_sector(reader, place, copy_value, &copy, err));
    *value = copy.value;
    return GH_OK;
}

struct change {
    int32_t amount;
    bool begun; /* `before` has been read. */
    int32_t before;
    bool in_doubt; /* A command has gone out since the value was last read. */
};

static gh_status check_range(const struct change *change, gh_error *err)
{
    int64_t after = (int64_t)change->before + change->amount;

    if (after > INT32_MAX || (after < 0 && change->amount < 0))
        return FAIL_FIELD(err, GH_LIMIT, "amount",
                          "the value is %" PRId32 ", and would become %" PRId64
                          "; it must stay between 0 and 2147483647",
                          change->before, after);
    return GH_OK;
}

/* Reads the value, and says whether the change has been made. */
static gh_status look(gh_reader *reader, const gh_reader_place *place, struct change *change,
                      bool *made, gh_error *err)
{
    int32_t value;

    TRY(read_value(reader, place, &value, err));
    if (!change->begun)
        change->before = value;
    change->begun = true;
    TRY(check_range(change, err));
    *made = value == change->before + change->amount;
    if (!*made && value != change->before)
        return FAIL(err, GH_CONFLICT, "block %u holds %" PRId32 ", which nobody asked for",
                    place->block, value);
    change->in_doubt = false;
    return GH_OK;
}

static gh_status change_value(gh_reader *reader, const gh_reader_place *place, void *context,
                              gh_error *err)
{
    struct change *change = context;
    gh_reader_request request = {GH_READER_VALUE, .block = (uint8_t)place->block,
                                 .increment = change->amount > 0,
                                 .amount = (uint32_t)llabs(change->amount)};
    bool made;

    TRY(look(reader, place, change, &made, err));
    if (made)
        return GH_OK;
    change->in_doubt = true;
    gh_status status = gh_reader_call(reader, &request, NULL, err);
    if (status != GH_OK)
        return status == GH_UNSURE ? GH_TIMEOUT : status;
    TRY(look(reader, place, change, &made, err));
    return made ? GH_OK : not_as_written(place->block, err);
}

gh_status gh_reader_change_value(gh_reader *reader, const gh_reader_place *place, int32_t change,
                                 int32_t *value, gh_error *err)
{
    struct change state = {change};
    int32_t now;

    TRY(gh_mifare_check_value_block(place->block, err));
    gh_status status = reader_in_sector(reader, place, change_value, &state, err);
    /* Reading the value is always safe, even when the link allows no retry. */
    if (state.in_doubt && status != GH_CONFLICT) {
        if (gh_reader_read_value(reader, place, &now, NULL) != GH_OK)
            return FAIL(err, GH_UNSURE,
                        "contact was lost while block %u was being changed from %" PRId32
                        "; read its value before you try again",
                        place->block, state.before);
        if (now == state.before + change)
            status = GH_OK;
        else if (status == GH_TIMEOUT)
            return FAIL(err, GH_TIMEOUT, "no usable answer from %s; block %u holds %" PRId32,
                        gh_link_name(reader->link), place->block, now);
    }
    if (status == GH_OK)
        *value = state.before + change;
    return status;
}
