#include "base/message.h"

#include <stdio.h>
#include <string.h>

#include "base/cursor.h"
#include "base/hash.h"

/*
 * The parts are stored backwards from the end of `message`: the text's checksum, the count of
 * parts, and then the parts.
 */
enum {
    ROOM = sizeof((gh_error){0}).message,
    TAIL_SIZE = 5,
    PART_SIZE = sizeof(const char *) + 5,
};

const char *message_next_conversion(const char *format, size_t *size)
{
    const char *start = strchr(format, '%');
    while (start && start[1] == '%')
        start = strchr(start + 2, '%');
    if (!start)
        return NULL;
    *size = 1 + strspn(start + 1, "0123456789$#+- .*hljzt");
    *size += start[*size] != '\0';
    return start;
}

/*
 * Returns the length of the text that the first `size` bytes of a format produce, or -1 if the
 * length is unknown.
 */
static int length_up_to(const char *format, size_t size, va_list args)
{
    char head[ROOM];
    if (size >= sizeof head)
        return -1;
    memcpy(head, format, size);
    head[size] = '\0';
    va_list copy;
    va_copy(copy, args);
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* The whole format has been checked. */
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): the caller started the list */
    int length = vsnprintf(NULL, 0, head, copy);
#pragma GCC diagnostic pop
    va_end(copy);
    return length;
}

static bool add_part(struct message_parts *parts, const char *id, int start, int end, int depth)
{
    if (parts->count == MESSAGE_MOST_PARTS || start < 0 || end < start || end >= ROOM)
        return false;
    parts->items[parts->count++] =
        (struct message_part){id, (uint16_t)start, (uint16_t)end, (uint8_t)depth};
    return true;
}

void message_find_parts(struct message_parts *parts, const char *id, va_list args)
{
    parts->count = 0;
    bool found = add_part(parts, id, 0, length_up_to(id, strlen(id), args), 0);
    size_t size;
    for (const char *at = id; found && (at = message_next_conversion(at, &size)); at += size) {
        size_t before = (size_t)(at - id);
        found = add_part(parts, NULL, length_up_to(id, before, args),
                         length_up_to(id, before + size, args), 1);
    }
    if (!found)
        parts->count = 0;
}

static bool add_as_argument(struct message_parts *joined, const struct message_parts *inner,
                            int offset)
{
    for (const struct message_part *part = inner->items; part < inner->items + inner->count; part++)
        if (!add_part(joined, part->id, offset + part->start, offset + part->end, part->depth + 1))
            return false;
    return true;
}

void message_join_parts(struct message_parts *joined, const struct message_parts *context,
                        const struct message_parts *cause)
{
    joined->count = 0;
    if (context->count == 0 || cause->count == 0)
        return;
    int cause_start = context->items[0].end + (int)strlen(MESSAGE_BEFORE_CAUSE);
    if (!add_part(joined, MESSAGE_WITH_CONTEXT, 0, cause_start + cause->items[0].end, 0) ||
        !add_as_argument(joined, context, 0) || !add_as_argument(joined, cause, cause_start))
        joined->count = 0;
}

static uint32_t checksum(const char *text)
{
    return (uint32_t)fingerprint((const uint8_t *)text, strlen(text));
}

static bool has_room(const gh_error *err, size_t count)
{
    return count <= MESSAGE_MOST_PARTS &&
           strlen(err->message) + 1 + count * PART_SIZE + TAIL_SIZE <= ROOM;
}

void message_save_parts(gh_error *err, const struct message_parts *parts)
{
    if (parts->count == 0 || parts->items[0].end != strlen(err->message) ||
        !has_room(err, parts->count))
        return;
    size_t size = parts->count * PART_SIZE + TAIL_SIZE;
    struct writer out = writer_of((uint8_t *)err->message + ROOM - size, size);
    for (const struct message_part *part = parts->items; part < parts->items + parts->count;
         part++) {
        write_bytes(&out, &part->id, sizeof part->id);
        write_le16(&out, part->start);
        write_le16(&out, part->end);
        write_u8(&out, part->depth);
    }
    write_u8(&out, (unsigned)parts->count);
    write_le32(&out, checksum(err->message));
}

void message_load_parts(const gh_error *err, struct message_parts *parts)
{
    const uint8_t *tail = (const uint8_t *)err->message + ROOM - TAIL_SIZE;
    struct reader in = reader_of(tail, TAIL_SIZE);
    size_t count = read_u8(&in);
    bool saved = read_le32(&in) == checksum(err->message) && has_room(err, count);
    parts->count = saved ? count : 0;
    in = reader_of(tail - parts->count * PART_SIZE, parts->count * PART_SIZE);
    for (struct message_part *part = parts->items; part < parts->items + parts->count; part++) {
        read_bytes(&in, &part->id, sizeof part->id);
        part->start = read_le16(&in);
        part->end = read_le16(&in);
        part->depth = read_u8(&in);
    }
}
