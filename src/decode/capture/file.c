#include "decode/capture/file.h"

#include <errno.h>
#include <string.h>

#include "base/base.h"
#include "base/cursor.h"
#include "decode/capture/capture.h"
#include "util/array.h"

#define PCAP_MICROSECONDS 0xA1B2C3D4U
#define PCAP_NANOSECONDS  0xA1B23C4DU
#define SECTION_BLOCK     0x0A0D0D0AU
#define BYTE_ORDER_MARK   0x1A2B3C4DU

enum {
    WORD = 4,
    MILLION = 1000000,
    LARGEST_BLOCK = 16 << 20,
    PCAP_HEADER_REST = 20,
    PCAP_RECORD_HEADER = 16,
    BLOCK_OVERHEAD = 3 * WORD, /* Its type, and its length twice. */

    INTERFACE_BLOCK = 1,
    OLD_PACKET_BLOCK = 2,
    SIMPLE_PACKET_BLOCK = 3,
    PACKET_BLOCK = 6,
    RESOLUTION_OPTION = 9,
    RESOLUTION_IS_BINARY = 0x80,
};

struct interface {
    unsigned link_type;
    double ticks_a_second;
};

struct source {
    FILE *file;
    capture_packet_taker *take;
    void *context;
    bool big_endian;
    uint64_t packets;
    struct {
        ARRAY_OF(uint8_t);
    } block;
    struct {
        ARRAY_OF(struct interface);
    } interfaces;
};

static uint32_t word_at(const uint8_t bytes[WORD], bool big_endian)
{
    struct reader in = reader_of(bytes, WORD);
    return big_endian ? read_be32(&in) : read_le32(&in);
}

static bool is_pcap_magic(uint32_t word)
{
    return word == PCAP_MICROSECONDS || word == PCAP_NANOSECONDS;
}

static bool is_gzip(const uint8_t magic[CAPTURE_MAGIC_SIZE])
{
    return magic[0] == 0x1F && magic[1] == 0x8B;
}

bool capture_has_magic(const uint8_t magic[CAPTURE_MAGIC_SIZE])
{
    return word_at(magic, false) == SECTION_BLOCK || is_pcap_magic(word_at(magic, false)) ||
           is_pcap_magic(word_at(magic, true)) || is_gzip(magic);
}

static uint16_t read_16(const struct source *source, struct reader *in)
{
    return source->big_endian ? read_be16(in) : read_le16(in);
}

static uint32_t read_32(const struct source *source, struct reader *in)
{
    return source->big_endian ? read_be32(in) : read_le32(in);
}

static gh_status damaged(const struct source *source, const char *why, gh_error *err)
{
    return FAIL(err, GH_PROTOCOL, "the capture is damaged after packet %llu: %s",
                (unsigned long long)source->packets, why);
}

static bool is_at_end(const struct source *source)
{
    int next = getc(source->file);
    return next == EOF ? !ferror(source->file) : ungetc(next, source->file) == EOF;
}

/* The bytes last until the next call. */
static gh_status fetch(struct source *source, size_t size, struct reader *in, gh_error *err)
{
    if (size > LARGEST_BLOCK)
        return damaged(source, TEXT("a length is impossible"), err);
    if (!ARRAY_RESERVE(&source->block, size + 1))
        return FAIL_MEMORY(err);
    *in = reader_of(source->block.items, size);
    if (fread(source->block.items, 1, size, source->file) == size)
        return GH_OK;
    if (ferror(source->file))
        return FAIL(err, GH_STORAGE, "cannot read the capture: %s", strerror(errno));
    return FAIL(err, GH_PROTOCOL, "the capture is cut short after packet %llu",
                (unsigned long long)source->packets);
}

/* The packet is the next `size` bytes of `in`. */
static gh_status hand_over(struct source *source, struct capture_packet packet,
                           const struct reader *in, uint32_t original_size, gh_error *err)
{
    if (in->overrun || packet.size > reader_left(in))
        return damaged(source, TEXT("a packet is longer than its block"), err);
    packet.stamp.number = ++source->packets;
    packet.big_endian = source->big_endian;
    packet.bytes = in->bytes + in->at;
    packet.missing = original_size > packet.size ? original_size - packet.size : 0;
    return source->take(source->context, &packet, err);
}

static gh_status read_pcap(struct source *source, bool nanoseconds, gh_error *err)
{
    struct reader in;
    TRY(fetch(source, PCAP_HEADER_REST, &in, err));
    read_skip(&in, PCAP_HEADER_REST - WORD);
    struct capture_packet packet = {.link_type = read_32(source, &in) & UINT16_MAX};
    while (!is_at_end(source)) {
        TRY(fetch(source, PCAP_RECORD_HEADER, &in, err));
        int64_t seconds = read_32(source, &in), fraction = read_32(source, &in);
        packet.stamp.microseconds = seconds * MILLION + (nanoseconds ? fraction / 1000 : fraction);
        packet.size = read_32(source, &in);
        uint32_t original_size = read_32(source, &in);
        TRY(fetch(source, packet.size, &in, err));
        TRY(hand_over(source, packet, &in, original_size, err));
    }
    return GH_OK;
}

static double ticks_for(uint8_t resolution)
{
    double ticks = 1;
    for (int i = 0; i < (resolution & ~RESOLUTION_IS_BINARY); i++)
        ticks *= resolution & RESOLUTION_IS_BINARY ? 2 : 10;
    return ticks;
}

static gh_status read_interface(struct source *source, struct reader *in, gh_error *err)
{
    struct interface interface = {read_16(source, in), MILLION};
    read_skip(in, 2 + WORD);
    while (reader_left(in) > WORD) {
        unsigned code = read_16(source, in);
        size_t size = read_16(source, in);
        if (code == RESOLUTION_OPTION)
            interface.ticks_a_second = ticks_for(in->bytes[in->at]);
        read_skip(in, MIN((size + WORD - 1) / WORD * WORD, reader_left(in)));
    }
    return ARRAY_PUSH(&source->interfaces, interface) ? GH_OK : FAIL_MEMORY(err);
}

static int64_t microseconds_of(uint64_t ticks, const struct interface *interface)
{
    double microseconds = (double)ticks / (interface->ticks_a_second / MILLION);
    return microseconds < (double)UINT32_MAX * MILLION ? (int64_t)microseconds : 0;
}

static gh_status read_packet(struct source *source, uint32_t type, struct reader *in, gh_error *err)
{
    uint32_t which = type == PACKET_BLOCK ? read_32(source, in) : 0;
    if (type == OLD_PACKET_BLOCK) {
        which = read_16(source, in);
        read_skip(in, 2);
    }
    if (which >= source->interfaces.count)
        return damaged(source, TEXT("a packet names no interface"), err);
    const struct interface *interface = &source->interfaces.items[which];
    struct capture_packet packet = {.link_type = interface->link_type};
    if (type != SIMPLE_PACKET_BLOCK) {
        uint64_t high = read_32(source, in);
        packet.stamp.microseconds = microseconds_of(high << 32 | read_32(source, in), interface);
        packet.size = read_32(source, in);
    }
    uint32_t original_size = read_32(source, in);
    if (type == SIMPLE_PACKET_BLOCK)
        packet.size = MIN(original_size, reader_left(in));
    return hand_over(source, packet, in, original_size, err);
}

/* A section's byte order is given only after its length, which is written in that order. */
static gh_status read_byte_order(struct source *source, gh_error *err)
{
    struct reader in;
    TRY(fetch(source, WORD, &in, err));
    source->big_endian = word_at(in.bytes, true) == BYTE_ORDER_MARK;
    source->interfaces.count = 0;
    if (word_at(in.bytes, source->big_endian) != BYTE_ORDER_MARK)
        return damaged(source, TEXT("a section has no byte order"), err);
    return GH_OK;
}

static gh_status read_block(struct source *source, uint32_t type, gh_error *err)
{
    struct reader in;
    uint8_t length_bytes[WORD];
    size_t overhead = BLOCK_OVERHEAD + (type == SECTION_BLOCK ? WORD : 0);
    TRY(fetch(source, WORD, &in, err));
    read_bytes(&in, length_bytes, WORD);
    if (type == SECTION_BLOCK)
        TRY(read_byte_order(source, err));
    uint32_t length = word_at(length_bytes, source->big_endian);
    if (length < overhead || length % WORD != 0)
        return damaged(source, TEXT("a length is impossible"), err);
    TRY(fetch(source, length - overhead + WORD, &in, err));
    in.size -= WORD;
    if (word_at(in.bytes + in.size, source->big_endian) != length)
        return damaged(source, TEXT("a block's two lengths differ"), err);
    if (type == INTERFACE_BLOCK)
        return read_interface(source, &in, err);
    if (type == PACKET_BLOCK || type == SIMPLE_PACKET_BLOCK || type == OLD_PACKET_BLOCK)
        return read_packet(source, type, &in, err);
    return GH_OK;
}

static gh_status read_pcapng(struct source *source, gh_error *err)
{
    TRY(read_block(source, SECTION_BLOCK, err));
    while (!is_at_end(source)) {
        struct reader in;
        TRY(fetch(source, WORD, &in, err));
        TRY(read_block(source, read_32(source, &in), err));
    }
    return GH_OK;
}

static gh_status read_either(struct source *source, gh_error *err)
{
    struct reader in;
    TRY(fetch(source, CAPTURE_MAGIC_SIZE, &in, err));
    if (is_gzip(in.bytes))
        return FAIL(err, GH_INVALID, "the file is compressed: unpack it with gunzip first");
    source->big_endian = is_pcap_magic(word_at(in.bytes, true));
    uint32_t magic = read_32(source, &in);
    if (is_pcap_magic(magic))
        return read_pcap(source, magic == PCAP_NANOSECONDS, err);
    if (magic == SECTION_BLOCK)
        return read_pcapng(source, err);
    return FAIL(err, GH_INVALID, "the file is neither pcap nor pcapng");
}

gh_status capture_file_read(FILE *file, capture_packet_taker *take, void *context, gh_error *err)
{
    struct source source = {file, take, context};
    gh_status status = read_either(&source, err);
    ARRAY_FREE(&source.block);
    ARRAY_FREE(&source.interfaces);
    return status;
}
