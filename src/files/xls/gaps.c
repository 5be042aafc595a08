/*
 * FreeXL reads a formula as an empty cell, and an empty last day means "for ever". So this walks
 * the workbook's records ([MS-CFB], [MS-XLS]) to find where the formulas and merged cells are.
 */
#include <freexl.h>
#include <string.h>

#include "base/base.h"
#include "base/cursor.h"
#include "files/cell.h"
#include "files/xls/xls.h"

enum {
    /* In the compound file's header. */
    SECTOR_SHIFT_AT = 30,
    DIRECTORY_AT = 48,
    MINI_TABLE_AT = 60,
    /* In an entry of its directory, of which the first holds the mini sectors. */
    ENTRY_SIZE = 128,
    ENTRY_START_AT = 116,
    ENTRY_BYTES_AT = 120,
    MINI_SECTOR_SIZE = 64,
    MINI_STREAM_LIMIT = 4096,

    RECORD_FORMULA = 0x0006,
    RECORD_MERGED_CELLS = 0x00E5,
    RECORD_BOOL_OR_ERROR = 0x0205,
    RECORD_BEGIN = 0x0809,
    RECORD_HEAD_SIZE = 4,
    BEGINS_WORKSHEET = 0x0010,
};

struct compound {
    const void *book;
    struct reader file;
    struct buffer directory, mini_sectors, mini_table, stream;
};

static uint32_t le32_at(const void *bytes, size_t size, size_t offset)
{
    struct reader in = reader_of(bytes, size);

    read_skip(&in, offset);
    uint32_t value = read_le32(&in);
    return in.overrun ? UINT32_MAX : value;
}

/* Appends a chain of sectors. It ends at one that is not in the file, as the end mark is not. */
static void read_chain(const struct compound *compound, unsigned sector, struct buffer *out)
{
    const struct reader *file = &compound->file;
    size_t size = (size_t)1 << (le32_at(file->bytes, file->size, SECTOR_SHIFT_AT) & 0xF);

    while (sector < (file->size - 1) / size && out->size < file->size && !out->failed) {
        size_t at = (sector + (size_t)1) * size;
        buffer_append(out, file->bytes + at, MIN(size, file->size - at));
        if (freexl_get_FAT_entry(compound->book, sector, &sector) != FREEXL_OK)
            return;
    }
}

static void read_mini_chain(struct compound *compound, uint32_t sector)
{
    const struct buffer *directory = &compound->directory;
    struct buffer *sectors = &compound->mini_sectors, *table = &compound->mini_table;

    read_chain(compound, le32_at(directory->bytes, directory->size, ENTRY_START_AT), sectors);
    read_chain(compound, le32_at(compound->file.bytes, compound->file.size, MINI_TABLE_AT), table);
    for (size_t size = 0; sector < sectors->size / MINI_SECTOR_SIZE && size < MINI_STREAM_LIMIT;
         size += MINI_SECTOR_SIZE) {
        buffer_append(&compound->stream, sectors->bytes + (size_t)sector * MINI_SECTOR_SIZE,
                      MINI_SECTOR_SIZE);
        sector = le32_at(table->bytes, table->size, sector * sizeof sector);
    }
}

static bool has_name(const char *entry, const char *name)
{
    for (size_t i = 0; i <= strlen(name); i++)
        if (entry[2 * i] != name[i] || entry[2 * i + 1] != 0)
            return false;
    return true;
}

static void read_workbook_stream(struct compound *compound)
{
    struct buffer *directory = &compound->directory;

    read_chain(compound, le32_at(compound->file.bytes, compound->file.size, DIRECTORY_AT),
               directory);
    for (size_t at = 0; at + ENTRY_SIZE <= directory->size; at += ENTRY_SIZE) {
        const char *entry = directory->bytes + at;
        uint32_t start = le32_at(entry, ENTRY_SIZE, ENTRY_START_AT);

        if (!has_name(entry, "Workbook") && !has_name(entry, "Book"))
            continue;
        if (le32_at(entry, ENTRY_SIZE, ENTRY_BYTES_AT) < MINI_STREAM_LIMIT)
            read_mini_chain(compound, start);
        else
            read_chain(compound, start, &compound->stream);
        return;
    }
}

static bool list_merged(struct reader body, unsigned sheet, struct xls_gaps *gaps)
{
    for (unsigned count = read_le16(&body); count > 0 && !body.overrun; count--) {
        unsigned top = read_le16(&body), bottom = read_le16(&body), column = read_le16(&body);

        read_skip(&body, 2); /* Its last column. */
        for (unsigned row = top + 1; row <= bottom; row++)
            if (!ARRAY_PUSH(gaps, (struct xls_gap){sheet, row, column, NULL, top}))
                return false;
    }
    return true;
}

static bool list_gaps(struct reader in, struct xls_gaps *gaps)
{
    unsigned sheets = 0;

    while (reader_left(&in) >= RECORD_HEAD_SIZE) {
        unsigned kind = read_le16(&in), size = read_le16(&in);
        struct reader body = reader_of(in.bytes + in.at, MIN(size, reader_left(&in)));

        if (kind == RECORD_MERGED_CELLS && !list_merged(body, sheets - 1, gaps))
            return false;

        unsigned row = read_le16(&body), column = read_le16(&body);
        struct xls_gap gap = {sheets - 1, row, column, CELL_UNREAD_FORMULA};

        read_skip(&in, body.size);
        read_skip(&body, 3); /* A cell's style, and a truth value or an error's code. */
        if (kind == RECORD_BEGIN && column == BEGINS_WORKSHEET)
            sheets++;
        if (kind == RECORD_BOOL_OR_ERROR && read_u8(&body))
            gap.text = "#VALUE!";
        else if (kind != RECORD_FORMULA)
            continue;
        if (!ARRAY_PUSH(gaps, gap))
            return false;
    }
    return true;
}

bool xls_find_gaps(const void *book, const uint8_t *bytes, size_t size, struct xls_gaps *gaps)
{
    struct compound compound = {book, reader_of(bytes, size)};
    const struct buffer *stream = &compound.stream;

    read_workbook_stream(&compound);

    bool found = stream->size > 0 && !stream->failed &&
                 list_gaps(reader_of((const uint8_t *)stream->bytes, stream->size), gaps);
    buffer_free(&compound.directory);
    buffer_free(&compound.mini_sectors);
    buffer_free(&compound.mini_table);
    buffer_free(&compound.stream);
    return found;
}
