/*
 * Every frame is read and written through these two cursors. Going past the end touches no memory:
 * it reads zeros, and sets `overrun`, which the caller checks once when it has finished.
 */
#ifndef BASE_CURSOR_H
#define BASE_CURSOR_H

#include <gatehouse/api.h>

struct reader {
    const uint8_t *bytes;
    size_t size, at;
    bool overrun;
};

struct writer {
    uint8_t *bytes;
    size_t size, at;
    bool overrun;
};

struct reader reader_of(const uint8_t *bytes, size_t size);
size_t reader_left(const struct reader *in);
void read_skip(struct reader *in, size_t count);
void read_bytes(struct reader *in, void *bytes, size_t count);
uint8_t read_u8(struct reader *in);
uint16_t read_le16(struct reader *in);
uint32_t read_le24(struct reader *in);
uint32_t read_le32(struct reader *in);
uint16_t read_be16(struct reader *in);
uint32_t read_be24(struct reader *in);
uint32_t read_be32(struct reader *in);
/* Two BCD digits. A byte that is not BCD reads as NOT_BCD, which no date or time accepts. */
uint8_t read_bcd(struct reader *in);
enum {
    NOT_BCD = 0xFF
};

struct writer writer_of(uint8_t *bytes, size_t size);
void write_fill(struct writer *out, uint8_t value, size_t count);
void write_bytes(struct writer *out, const void *bytes, size_t count);
void write_u8(struct writer *out, unsigned value);
void write_le16(struct writer *out, unsigned value);
void write_le24(struct writer *out, uint32_t value);
void write_le32(struct writer *out, uint32_t value);
void write_be16(struct writer *out, unsigned value);
void write_be24(struct writer *out, uint32_t value);
void write_be32(struct writer *out, uint32_t value);
void write_bcd(struct writer *out, unsigned value); /* The last two decimal digits. */

#endif
