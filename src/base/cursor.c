#include "base/cursor.h"

#include <string.h>

struct reader reader_of(const uint8_t *bytes, size_t size)
{
    return (struct reader){.bytes = bytes, .size = size};
}

size_t reader_left(const struct reader *in)
{
    return in->size - in->at;
}

void read_skip(struct reader *in, size_t count)
{
    bool fits = count <= reader_left(in);
    in->overrun |= !fits;
    in->at = fits ? in->at + count : in->size;
}

void read_bytes(struct reader *in, void *bytes, size_t count)
{
    if (count == 0)
        return;
    if (count <= reader_left(in))
        memcpy(bytes, in->bytes + in->at, count);
    else
        memset(bytes, 0, count);
    read_skip(in, count);
}

uint8_t read_u8(struct reader *in)
{
    uint8_t value = 0;
    read_bytes(in, &value, 1);
    return value;
}

static uint32_t read_little(struct reader *in, unsigned width)
{
    uint32_t value = 0;
    for (unsigned i = 0; i < width; i++)
        value |= (uint32_t)read_u8(in) << (8 * i);
    return value;
}

static uint32_t read_big(struct reader *in, unsigned width)
{
    uint32_t value = 0;
    for (unsigned i = 0; i < width; i++)
        value = value << 8 | read_u8(in);
    return value;
}

uint16_t read_le16(struct reader *in)
{
    return (uint16_t)read_little(in, 2);
}

uint32_t read_le24(struct reader *in)
{
    return read_little(in, 3);
}

uint32_t read_le32(struct reader *in)
{
    return read_little(in, 4);
}

uint16_t read_be16(struct reader *in)
{
    return (uint16_t)read_big(in, 2);
}

uint32_t read_be24(struct reader *in)
{
    return read_big(in, 3);
}

uint32_t read_be32(struct reader *in)
{
    return read_big(in, 4);
}

uint8_t read_bcd(struct reader *in)
{
    uint8_t byte = read_u8(in);
    unsigned tens = byte >> 4, units = byte & 0x0FU;
    return tens > 9 || units > 9 ? NOT_BCD : (uint8_t)(tens * 10 + units);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): written through the cursor */
struct writer writer_of(uint8_t *bytes, size_t size)
{
    return (struct writer){.bytes = bytes, .size = size};
}

/* Claims the next `count` bytes. Returns NULL if there is nothing to write, or no room. */
static uint8_t *claim(struct writer *out, size_t count)
{
    out->overrun |= count > out->size - out->at;
    if (out->overrun || count == 0)
        return NULL;
    out->at += count;
    return out->bytes + out->at - count;
}

void write_fill(struct writer *out, uint8_t value, size_t count)
{
    uint8_t *room = claim(out, count);
    if (room)
        memset(room, value, count);
}

void write_bytes(struct writer *out, const void *bytes, size_t count)
{
    uint8_t *room = claim(out, count);
    if (room)
        memcpy(room, bytes, count);
}

void write_u8(struct writer *out, unsigned value)
{
    write_fill(out, (uint8_t)value, 1);
}

static void write_little(struct writer *out, uint32_t value, unsigned width)
{
    for (unsigned i = 0; i < width; i++)
        write_u8(out, value >> (8 * i));
}

static void write_big(struct writer *out, uint32_t value, unsigned width)
{
    while (width-- > 0)
        write_u8(out, value >> (8 * width));
}

void write_le16(struct writer *out, unsigned value)
{
    write_little(out, value, 2);
}

void write_le24(struct writer *out, uint32_t value)
{
    write_little(out, value, 3);
}

void write_le32(struct writer *out, uint32_t value)
{
    write_little(out, value, 4);
}

void write_be16(struct writer *out, unsigned value)
{
    write_big(out, value, 2);
}

void write_be24(struct writer *out, uint32_t value)
{
    write_big(out, value, 3);
}

void write_be32(struct writer *out, uint32_t value)
{
    write_big(out, value, 4);
}

void write_bcd(struct writer *out, unsigned value)
{
    write_u8(out, (value / 10 % 10) << 4 | value % 10);
}
