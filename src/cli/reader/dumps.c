/* `gatehouse reader`: whole cards, to and from files. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/reader/session.h"
#include "files/text_file.h"

enum {
    LARGEST_FILE = 1 << 20,
    KEY_LINE_SIZE = 64,
    LINE_LIST_SIZE = 200,
    OWNER_ONLY = 0600, /* A dump holds keys. */
};

/* Adds the keys of a list that has bad lines, and names those. Returns how many lines were keys. */
static size_t salvage_keys(const char *path, const char *text, gh_mifare_keyring *ring)
{
    char bad[LINE_LIST_SIZE] = "";
    size_t good = 0;

    for (unsigned line = 1; *text; line++) {
        size_t size = strcspn(text, "\r\n"), indent = strspn(text, " \t");

        /* Only as much of the line as a key needs is parsed, or the line could be taken for a
         * binary file. */
        if (gh_mifare_parse_keys((const uint8_t *)text, MIN(size, KEY_LINE_SIZE), ring, NULL) ==
            GH_OK)
            good++;
        else if (indent < size && text[indent] != '#')
            text_append(bad, sizeof bad, *bad ? ", %u" : "%u", line);
        text += size + text_starts_with(text + size, "\r\n");
        text += *text != '\0';
    }
    if (good > 0)
        fprintf(stderr, "Warning: %s: these lines are not keys of 12 hex digits: %s\n", path, bad);
    return good;
}

/* Reads a dump; or, if `dump` is NULL, adds a file's keys to the ring. */
static gh_status load(const char *path, gh_mifare_dump *dump, gh_mifare_keyring *ring,
                      gh_error *err)
{
    struct buffer file = {0};
    gh_status status = text_file_read_or_binary(path, LARGEST_FILE, &file, err);

    if (status == GH_OK) {
        const uint8_t *bytes = (const uint8_t *)buffer_text(&file);
        status = dump ? gh_mifare_parse_dump(bytes, file.size, dump, err)
                      : gh_mifare_parse_keys(bytes, file.size, ring, err);
        if (!dump && status == GH_INVALID && salvage_keys(path, buffer_text(&file), ring) > 0)
            status = GH_OK;
        if (status != GH_OK)
            gh_error_prefix(err, "%s", path);
    }
    buffer_free(&file);
    return status;
}

static gh_status gather_keys(struct cli *cli, gh_mifare_keyring *ring)
{
    uint8_t key[GH_MIFARE_KEY_SIZE];
    const char *text;

    for (size_t i = 0; (text = cli_text_at(cli, "key", i)); i++) {
        TRY(reader_parse_hex(cli, "key", text, key, sizeof key));
        TRY(gh_mifare_add_key(ring, GH_MIFARE_ANY_SECTOR, key, cli->err));
    }
    for (size_t i = 0; (text = cli_text_at(cli, "keys", i)); i++)
        TRY(load(text, NULL, ring, cli->err));
    return gh_mifare_add_key(ring, GH_MIFARE_ANY_SECTOR, gh_mifare_factory_key.bytes, cli->err);
}

static gh_mifare_dump_format format_for(const struct cli *cli, const char *path)
{
    const char *dot = strrchr(path, '.'), *extension = dot ? dot + 1 : "";

    if (cli_has(cli, "format"))
        return cli_choice(cli, "format");
    if (strcasecmp(extension, "eml") == 0 || strcasecmp(extension, "txt") == 0)
        return GH_MIFARE_DUMP_TEXT;
    return strcasecmp(extension, "json") == 0 ? GH_MIFARE_DUMP_JSON : GH_MIFARE_DUMP_RAW;
}

/* A dump holds keys, and the file that it replaces may be readable by everybody. */
static bool make_private(int fd)
{
    struct stat file;
    return fstat(fd, &file) == 0 && (!S_ISREG(file.st_mode) || fchmod(fd, OWNER_ONLY) == 0);
}

static gh_status save(struct cli *cli, const char *path, const gh_mifare_dump *dump)
{
    uint8_t file[GH_MIFARE_DUMP_FILE_SIZE];
    size_t size = gh_mifare_format_dump(dump, format_for(cli, path), file);
    int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, OWNER_ONLY);

    errno = fd < 0 ? errno : ENOSPC; /* A short write sets none. */
    bool written = fd >= 0 && make_private(fd) && write(fd, file, size) == (ssize_t)size;
    if (fd < 0 || close(fd) != 0 || !written)
        return FAIL(cli->err, GH_STORAGE, "cannot write %s: %s", path, strerror(errno));
    return GH_OK;
}

/* Whether the sector's access conditions let neither key read the block. */
static bool is_sealed(const gh_mifare_dump *dump, unsigned block)
{
    unsigned last = gh_mifare_trailer_block(gh_mifare_sector_of(block));
    unsigned group = gh_mifare_group_of(block);
    gh_mifare_trailer trailer = gh_mifare_decode_trailer(dump->data[last]);
    gh_mifare_access access;

    return block != last &&
           (dump->known[last] & GH_MIFARE_KNOWN_ACCESS) == GH_MIFARE_KNOWN_ACCESS &&
           gh_mifare_decode_access(trailer.access, &access) &&
           !gh_mifare_allows(access, group, GH_MIFARE_READ, GH_MIFARE_KEY_A) &&
           !gh_mifare_allows(access, group, GH_MIFARE_READ, GH_MIFARE_KEY_B);
}

static bool is_missing(const gh_mifare_dump *dump, unsigned block)
{
    return dump->known[block] != GH_MIFARE_KNOWN_ALL;
}

static bool needs_another_key(const gh_mifare_dump *dump, unsigned block)
{
    return is_missing(dump, block) && !is_sealed(dump, block);
}

/* Lists the sectors with a block that passes the test, and says whether there are any. */
static bool find_sectors(const gh_mifare_dump *dump, bool (*test)(const gh_mifare_dump *, unsigned),
                         char list[GH_MIFARE_MAX_BLOCKS])
{
    list[0] = '\0';
    for (unsigned block = 0; block < dump->blocks; block++) {
        if (!test(dump, block))
            continue;
        text_append(list, GH_MIFARE_MAX_BLOCKS, list[0] ? ", %u" : "%u",
                    gh_mifare_sector_of(block));
        block = gh_mifare_trailer_block(gh_mifare_sector_of(block));
    }
    return list[0] != '\0';
}

static gh_status refuse_partial(const gh_mifare_dump *dump, gh_error *err)
{
    char locked[GH_MIFARE_MAX_BLOCKS], sealed[GH_MIFARE_MAX_BLOCKS];

    if (find_sectors(dump, needs_another_key, locked))
        return FAIL(err, GH_DENIED,
                    "the keys do not open all of these sectors: %s; give more keys, or --partial",
                    locked);
    find_sectors(dump, is_sealed, sealed);
    return FAIL(err, GH_DENIED,
                "the access conditions forbid reading blocks of these sectors with any key: %s; "
                "give --partial to save the rest",
                sealed);
}

static gh_status dump_card(struct reader_session *session)
{
    struct cli *cli = session->cli;
    gh_mifare_keyring ring = {0};
    gh_mifare_dump dump;
    char gaps[GH_MIFARE_MAX_BLOCKS];

    TRY(gather_keys(cli, &ring));
    TRY(reader_find_card(session));
    TRY(gh_reader_dump(session->reader, &session->place.card, &ring, &dump, cli->err));
    bool partial = find_sectors(&dump, is_missing, gaps);
    if (partial && !cli_has(cli, "partial"))
        return refuse_partial(&dump, cli->err);
    TRY(save(cli, cli_text(cli, "file"), &dump));
    return cli_print(cli, json_pack("{si ss?}", "blocks", (int)dump.blocks, "incomplete_sectors",
                                    partial ? gaps : NULL));
}

static gh_status restore_card(struct reader_session *session)
{
    struct cli *cli = session->cli;
    gh_mifare_keyring ring = {0};
    gh_reader_restored restored;
    gh_mifare_dump dump;

    TRY(load(cli_text(cli, "file"), &dump, NULL, cli->err));
    TRY(gather_keys(cli, &ring));
    TRY(gh_mifare_add_dump_keys(&ring, &dump, cli->err));
    TRY(reader_find_card(session));
    TRY(gh_reader_restore(session->reader, &session->place.card, &ring, &dump,
                          reader_accepted_risks(cli), &restored, cli->err));
    return cli_print(cli, json_pack("{si si si}", "written", (int)restored.written, "unchanged",
                                    (int)restored.unchanged, "skipped", (int)restored.skipped));
}

/* Keys are never printed. They stay in the file. */
static json_t *block_row(const gh_mifare_dump *dump, unsigned block)
{
    char hex[2 * GH_MIFARE_BLOCK_SIZE + 1];
    unsigned shown = gh_mifare_is_trailer(block) ? GH_MIFARE_KNOWN_ACCESS : GH_MIFARE_KNOWN_ALL;
    int32_t value;
    bool is_value = gh_mifare_decode_value(dump->data[block], &value);

    hex_format(dump->data[block], GH_MIFARE_BLOCK_SIZE, hex, sizeof hex);
    for (size_t i = 0; hex[i]; i++) {
        if (!(dump->known[block] >> i / 2 & 1))
            hex[i] = '-';
        else if (!(shown >> i / 2 & 1))
            hex[i] = 'X';
    }
    return json_pack("{si si ss so}", "sector", (int)gh_mifare_sector_of(block), "block",
                     (int)block, "data", hex, "value",
                     is_value ? json_integer(value) : json_null());
}

static gh_status inspect(struct cli *cli)
{
    struct cli_table table = {cli, "sector block data value"};
    gh_status status = GH_OK;
    gh_mifare_dump dump;

    TRY(load(cli_text(cli, "file"), &dump, NULL, cli->err));
    for (unsigned block = 0; status == GH_OK && block < dump.blocks; block++)
        status = cli_table_add(&table, block_row(&dump, block));
    cli_table_end(&table);
    return status;
}

/* clang-format off */
#define FILE_OPTION                                                                                \
    {"file", OPTION_PATH, "FILE", "The dump.", .required = true, .positional = true}
#define KEYRING_OPTIONS                                                                            \
    {"key", OPTION_TEXT, "HEX", "A key to try on every sector, beside the factory key.",           \
     .repeats = true},                                                                             \
    {"keys", OPTION_PATH, "FILE", "More keys: a key a line, a dump, or Proxmark's key file.",      \
     .repeats = true},                                                                             \
    READER_WAIT_OPTION
/* clang-format on */

static const struct command commands[] = {
    {"reader dump", "Save the whole card, with its keys, to a file.", reader_run,
     CLI_OPTIONS(FILE_OPTION,
                 {"format", OPTION_CHOICE, NULL,
                  "Unless given: text for .eml and .txt, json for .json, and otherwise raw.",
                  .choices = CLI_STRINGS("raw", "text", "json")},
                 {"partial", OPTION_FLAG, NULL, "Save it even if the keys do not open everything."},
                 KEYRING_OPTIONS),
     CLI_STRINGS("gatehouse reader dump card.mfd --link /dev/ttyUSB0 --key A0A1A2A3A4A5"),
     READER_VERB(dump_card)},
    {"reader restore", "Write a dump to the card, all but block 0.", reader_run,
     CLI_OPTIONS(FILE_OPTION, KEYRING_OPTIONS, READER_RISK_OPTIONS),
     CLI_STRINGS("gatehouse reader restore card.mfd --link /dev/ttyUSB0"),
     "Nothing is written unless every trailer is safe and the keys allow every write. The dump's "
     "own keys are tried too, so a restore that was cut short can be run again.",
     READER_VERB(restore_card)},
    {"reader inspect", "Show a dump's blocks without its keys, and with no reader.", inspect,
     CLI_OPTIONS(FILE_OPTION), CLI_STRINGS("gatehouse reader inspect card.mfd"),
     .shared = (const struct cli_option[]){{0}}},
    {0},
};

const struct command_group reader_dump_commands = {SECTION_DEVICE, commands, reader_link_options};
