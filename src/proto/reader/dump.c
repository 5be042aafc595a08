/* Dump files, as libnfc, Proxmark, MIFARE Classic Tool and Flipper write them. */
#include <stdlib.h>
#include <string.h>

#include <gatehouse/mifare.h>

#include "base/base.h"
#include "base/text.h"
#include "proto/reader/text_file.h"

#define SECTOR_HEADING "+Sector:"
#define BLOCK_LABEL    "Block "

enum {
    BLOCK_TEXT_SIZE = 2 * GH_MIFARE_BLOCK_SIZE + 1
};

struct parse {
    struct text_file file;
    gh_mifare_dump *dump;
    bool seen[GH_MIFARE_MAX_BLOCKS];
    unsigned count, next; /* Blocks so far, and the number of one that gives none. */
    bool sparse;          /* The format leaves out the sectors that could not be read. */
    gh_error *err;
};

/* `ending` is what must follow the bytes. */
static gh_status take_block(struct parse *parse, unsigned long block, const char *text,
                            const char *ending)
{
    gh_mifare_dump *dump = parse->dump;
    unsigned line = parse->file.line;

    if (block >= GH_MIFARE_MAX_BLOCKS)
        return FAIL(parse->err, GH_INVALID, "line %u: no card has more than 256 blocks", line);
    if (parse->seen[block])
        return FAIL(parse->err, GH_INVALID, "line %u: block %lu is given twice", line, block);
    text = text_hex_bytes(text, dump->data[block], GH_MIFARE_BLOCK_SIZE, &dump->known[block]);
    if (!text_equal(text, ending))
        return FAIL(parse->err, GH_INVALID, "line %u is not a block of 32 hex digits", line);
    parse->seen[block] = true;
    parse->count++;
    parse->next = (unsigned)block + 1;
    dump->blocks = MAX(dump->blocks, parse->next);
    return GH_OK;
}

/* Reads the number that follows `label`. Returns the rest, or NULL. */
static const char *numbered(const char *text, const char *label, unsigned long *number)
{
    char *rest;

    if (!text_starts_with(text, label))
        return NULL;
    text += strlen(label);
    *number = strtoul(text, &rest, 10);
    return rest == text ? NULL : rest;
}

static gh_status take_line(struct parse *parse, const char *line, bool labelled)
{
    unsigned long number;
    const char *rest = numbered(line, BLOCK_LABEL, &number);

    if (rest)
        return take_block(parse, number, rest, "");
    if (numbered(line, SECTOR_HEADING, &number)) {
        parse->next = gh_mifare_first_block((unsigned)MIN(number, GH_MIFARE_MAX_BLOCKS));
        parse->sparse = true;
        return GH_OK;
    }
    return labelled ? GH_OK : take_block(parse, parse->next, line, "");
}

/* Only a block is a member whose name is a number and whose value is a string. */
static gh_status take_member(struct parse *parse, const char *member)
{
    unsigned long number;
    const char *rest = numbered(member, "\"", &number);

    if (!rest || *rest != '"')
        return GH_OK;
    rest += 1 + strspn(rest + 1, " :");
    return *rest == '"' ? take_block(parse, number, rest + 1, "\"") : GH_OK;
}

static gh_status parse_text(struct parse *parse)
{
    char piece[TEXT_PIECE_SIZE];
    struct text_file start = parse->file;

    if (!text_file_next(&start, piece))
        return FAIL(parse->err, GH_INVALID, "the file is empty");
    bool json = piece[0] == '{', labelled = text_starts_with(piece, "Filetype:");
    parse->file.breaks = json ? "{}," : NULL;
    while (text_file_next(&parse->file, piece))
        TRY(json ? take_member(parse, piece) : take_line(parse, piece, labelled));

    gh_mifare_dump *dump = parse->dump;
    dump->blocks =
        dump->blocks > GH_MIFARE_S50_BLOCKS ? GH_MIFARE_MAX_BLOCKS : GH_MIFARE_S50_BLOCKS;
    if (parse->count == 0 || (!parse->sparse && parse->count != dump->blocks))
        return FAIL(parse->err, GH_INVALID,
                    "the dump has %u blocks, where an S50 has 64 and an S70 256", parse->count);
    return GH_OK;
}

static gh_status parse_raw(const uint8_t *file, size_t size, gh_mifare_dump *dump, gh_error *err)
{
    if (size != (size_t)GH_MIFARE_S50_BLOCKS * GH_MIFARE_BLOCK_SIZE && size != sizeof dump->data)
        return FAIL(err, GH_INVALID, "a raw dump has 1024 or 4096 bytes, not %zu", size);
    memcpy(dump->data, file, size);
    dump->blocks = (unsigned)(size / GH_MIFARE_BLOCK_SIZE);
    for (unsigned block = 0; block < dump->blocks; block++)
        dump->known[block] = GH_MIFARE_KNOWN_ALL;
    return GH_OK;
}

/* Some tools write 4096 bytes for any card. No real sector is all zeros. */
static void drop_padding(gh_mifare_dump *dump)
{
    static const uint8_t zeros[GH_MIFARE_BLOCK_SIZE];

    for (unsigned block = GH_MIFARE_S50_BLOCKS; block < dump->blocks; block++)
        if (dump->known[block] != GH_MIFARE_KNOWN_ALL ||
            memcmp(dump->data[block], zeros, sizeof zeros) != 0)
            return;
    dump->blocks = GH_MIFARE_S50_BLOCKS;
}

gh_status gh_mifare_parse_dump(const uint8_t *file, size_t size, gh_mifare_dump *dump,
                               gh_error *err)
{
    struct parse parse = {.dump = dump, .err = err};

    *dump = (gh_mifare_dump){0};
    TRY(text_file_open(&parse.file, file, size) ? parse_text(&parse)
                                                : parse_raw(file, size, dump, err));
    drop_padding(dump);
    return GH_OK;
}

static void write_text(struct writer *out, const char *text)
{
    write_bytes(out, text, strlen(text));
}

static void write_hex_block(struct writer *out, const gh_mifare_dump *dump, unsigned block)
{
    char hex[BLOCK_TEXT_SIZE];

    hex_format(dump->data[block], GH_MIFARE_BLOCK_SIZE, hex, sizeof hex);
    for (size_t i = 0; hex[i]; i++)
        write_u8(out, dump->known[block] >> i / 2 & 1 ? (uint8_t)hex[i] : '-');
}

static void write_json(struct writer *out, const gh_mifare_dump *dump, unsigned blocks)
{
    write_text(out, "{\n  \"Created\": \"gatehouse\",\n  \"FileType\": \"mfcard\",\n"
                    "  \"blocks\": {\n");
    for (unsigned block = 0; block < blocks; block++) {
        char name[sizeof "    \"255\": \""];
        text_format(name, sizeof name, "    \"%u\": \"", block);
        write_text(out, name);
        write_hex_block(out, dump, block);
        write_text(out, block + 1 < blocks ? "\",\n" : "\"\n");
    }
    write_text(out, "  }\n}\n");
}

size_t gh_mifare_format_dump(const gh_mifare_dump *dump, gh_mifare_dump_format format,
                             uint8_t file[GH_MIFARE_DUMP_FILE_SIZE])
{
    struct writer out = writer_of(file, GH_MIFARE_DUMP_FILE_SIZE);
    unsigned blocks = MIN(dump->blocks, GH_MIFARE_MAX_BLOCKS);

    if (format == GH_MIFARE_DUMP_JSON)
        write_json(&out, dump, blocks);
    else if (format == GH_MIFARE_DUMP_RAW)
        write_bytes(&out, dump->data, (size_t)blocks * GH_MIFARE_BLOCK_SIZE);
    for (unsigned block = 0; format == GH_MIFARE_DUMP_TEXT && block < blocks; block++) {
        write_hex_block(&out, dump, block);
        write_u8(&out, '\n');
    }
    return out.at;
}
