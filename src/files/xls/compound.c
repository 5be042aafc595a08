/*
 * Writers get the header's counts wrong and leave the last sector short, so only the chains are
 * believed. Every walk is bounded by the size of what it walks through.
 */
#include "files/xls/compound.h"

#include <ctype.h>
#include <string.h>

#include "base/base.h"
#include "base/cursor.h"
#include "util/array.h"

enum {
    SECTOR_SHIFT_AT = 30,
    DIRECTORY_AT = 48,
    HEADER_FAT_SECTORS = 109,
    SMALL_SECTOR_SHIFT = 9,
    LARGE_SECTOR_SHIFT = 12,
    MINI_SECTOR_SIZE = 64,
    LINK_SIZE = 4,

    ENTRY_SIZE = 128,
    ENTRY_NAME_SIZE = 64,
    ENTRY_TYPE_AT = 66,
    ENTRY_START_AT = 116,
    TYPE_STREAM = 2,
};

/* Bytes cut into sectors, with a table that gives each one's successor. */
struct sectors {
    struct reader bytes;
    size_t size;
    struct buffer links;
};

struct compound {
    struct sectors whole, mini;
    struct buffer directory, mini_stream;
    uint32_t mini_cutoff, first_mini_link_sector;
};

struct entry {
    struct reader name;
    unsigned type;
    uint32_t left, right, child, start, size;
};

struct entry_ids {
    ARRAY_OF(uint32_t);
};

bool compound_is_file(const uint8_t *bytes, size_t size)
{
    static const uint8_t signature[] = {0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1};

    return size >= sizeof signature && memcmp(bytes, signature, sizeof signature) == 0;
}

static struct reader reader_over(const struct buffer *buffer)
{
    return reader_of((const uint8_t *)buffer_text(buffer), buffer->size);
}

static size_t sector_count(const struct sectors *sectors)
{
    return (reader_left(&sectors->bytes) + sectors->size - 1) / sectors->size;
}

/* Empty if there is no such sector, as for the mark that ends a chain. */
static struct reader sector_at(const struct sectors *sectors, uint32_t id)
{
    struct reader in = sectors->bytes;

    read_skip(&in, id < sector_count(sectors) ? id * sectors->size : SIZE_MAX);
    return reader_of(in.bytes + in.at, MIN(reader_left(&in), sectors->size));
}

static uint32_t next_sector(const struct sectors *sectors, uint32_t id)
{
    struct reader in = reader_over(&sectors->links);

    read_skip(&in, (size_t)id * LINK_SIZE);
    return reader_left(&in) >= LINK_SIZE ? read_le32(&in) : UINT32_MAX;
}

/* Appends up to `most` bytes. A chain that is longer than the file runs in a circle. */
static gh_status read_chain(const struct sectors *sectors, uint32_t id, size_t most,
                            struct buffer *out)
{
    for (size_t steps = 0; id < sector_count(sectors); id = next_sector(sectors, id)) {
        struct reader sector = sector_at(sectors, id);
        size_t size = MIN(sector.size, most - out->size);

        if (++steps > sector_count(sectors))
            return GH_INVALID;
        buffer_append(out, sector.bytes, size);
        if (sector.size < sectors->size)
            break; /* After a short sector, any further bytes would be at the wrong offset. */
    }
    return out->failed ? GH_NO_MEMORY : GH_OK;
}

/* Appends the sectors of the table that `list` names, until every sector of the file has a link. */
static void add_link_sectors(struct sectors *sectors, struct reader *list, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct reader sector = sector_at(sectors, read_le32(list));

        if (!list->overrun && sectors->links.size < sector_count(sectors) * LINK_SIZE)
            buffer_append(&sectors->links, sector.bytes, sector.size);
    }
}

static gh_status open_file(struct compound *file, struct reader header)
{
    struct sectors *sectors = &file->whole;

    sectors->bytes = header;
    read_skip(&header, SECTOR_SHIFT_AT);
    sectors->size =
        1U << (read_le16(&header) == LARGE_SECTOR_SHIFT ? LARGE_SECTOR_SHIFT : SMALL_SECTOR_SHIFT);
    read_skip(&sectors->bytes, sectors->size); /* The header takes up a sector. */
    read_skip(&header, DIRECTORY_AT - header.at);

    uint32_t directory = read_le32(&header);
    read_skip(&header, 4);
    file->mini_cutoff = read_le32(&header);
    file->first_mini_link_sector = read_le32(&header);
    read_skip(&header, 4);

    /* The list of the table's sectors begins in the header, and goes on in a chain of its own. */
    uint32_t more = read_le32(&header);
    bool has_more = read_le32(&header) > 0 || more > 0;
    add_link_sectors(sectors, &header, HEADER_FAT_SECTORS);
    for (size_t steps = 0;
         has_more && more < sector_count(sectors) && steps < sector_count(sectors); steps++) {
        struct reader list = sector_at(sectors, more);

        add_link_sectors(sectors, &list, sectors->size / LINK_SIZE - 1);
        more = read_le32(&list);
        has_more = !list.overrun;
    }
    return sectors->links.failed ? GH_NO_MEMORY
                                 : read_chain(sectors, directory, SIZE_MAX, &file->directory);
}

static bool entry_at(const struct compound *file, uint32_t id, struct entry *entry)
{
    if (id >= file->directory.size / ENTRY_SIZE)
        return false;

    struct reader in =
        reader_of((const uint8_t *)file->directory.bytes + (size_t)id * ENTRY_SIZE, ENTRY_SIZE);
    entry->name = reader_of(in.bytes, ENTRY_NAME_SIZE);
    read_skip(&in, ENTRY_TYPE_AT);
    entry->type = read_u8(&in);
    read_skip(&in, 1);
    entry->left = read_le32(&in);
    entry->right = read_le32(&in);
    entry->child = read_le32(&in);
    read_skip(&in, ENTRY_START_AT - in.at);
    entry->start = read_le32(&in);
    entry->size = read_le32(&in);
    return true;
}

static bool is_stream_named(struct entry entry, const char *name)
{
    do {
        unsigned unit = read_le16(&entry.name);
        if (unit > INT8_MAX || tolower((int)unit) != tolower((unsigned char)*name))
            return false;
    } while (*name++);
    return entry.type == TYPE_STREAM;
}

/* The whole tree is searched, since writers do not all keep it in order. */
static gh_status search(const struct compound *file, uint32_t top, const char *name,
                        struct entry *entry, struct entry_ids *waiting)
{
    size_t left = file->directory.size / ENTRY_SIZE;

    if (!ARRAY_PUSH(waiting, top))
        return GH_NO_MEMORY;
    for (size_t i = 0; i < waiting->count; i++) {
        if (!entry_at(file, waiting->items[i], entry))
            continue;
        if (is_stream_named(*entry, name))
            return GH_OK;
        if (left-- == 0)
            return GH_INVALID;
        if (!ARRAY_PUSH(waiting, entry->left) || !ARRAY_PUSH(waiting, entry->right))
            return GH_NO_MEMORY;
    }
    return GH_NOT_FOUND;
}

static gh_status read_stream(struct compound *file, const char *name, struct buffer *stream)
{
    struct entry_ids waiting = {0};
    struct entry root, entry;

    if (!entry_at(file, 0, &root))
        return GH_INVALID;

    gh_status status = search(file, root.child, name, &entry, &waiting);
    ARRAY_FREE(&waiting);
    TRY(status);
    if (entry.size >= file->mini_cutoff)
        return read_chain(&file->whole, entry.start, entry.size, stream);

    /* Small streams share one stream, the root's, which is cut into sectors of its own. */
    TRY(read_chain(&file->whole, root.start, SIZE_MAX, &file->mini_stream));
    TRY(read_chain(&file->whole, file->first_mini_link_sector, SIZE_MAX, &file->mini.links));
    file->mini.bytes = reader_over(&file->mini_stream);
    file->mini.size = MINI_SECTOR_SIZE;
    return read_chain(&file->mini, entry.start, entry.size, stream);
}

gh_status compound_read(const uint8_t *bytes, size_t size, const char *name, struct buffer *stream)
{
    struct compound file = {0};
    gh_status status = open_file(&file, reader_of(bytes, size));

    if (status == GH_OK)
        status = read_stream(&file, name, stream);
    buffer_free(&file.whole.links);
    buffer_free(&file.mini.links);
    buffer_free(&file.directory);
    buffer_free(&file.mini_stream);
    return status;
}
