/* `gatehouse reader access`: a sector's conditions, in words. */
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/reader/session.h"

enum {
    LAST_SECTOR = 39
};

static json_t *group_row(unsigned sector, unsigned group, gh_mifare_access access)
{
    unsigned condition = access.conditions[group], first = gh_mifare_first_block(sector);
    bool is_trailer = group == GH_MIFARE_TRAILER_GROUP;
    char blocks[sizeof "250-254"], bits[sizeof "000"], rights[GH_MIFARE_RIGHTS_TEXT_SIZE];

    while (gh_mifare_group_of(first) != group)
        first++;
    unsigned last = first;
    while (gh_mifare_group_of(last + 1) == group)
        last++;
    text_format(blocks, sizeof blocks, first == last ? "%u" : "%u-%u", first, last);
    text_format(bits, sizeof bits, "%u%u%u", condition >> 2, condition >> 1 & 1, condition & 1);
    return json_pack(
        "{ss ss ss ss ss}", "blocks", blocks, "kind", is_trailer ? "trailer" : "data", "bits", bits,
        "condition",
        (is_trailer ? gh_mifare_trailer_conditions : gh_mifare_data_conditions)[condition],
        "rights", gh_mifare_format_rights(access, group, rights));
}

static gh_status print_access(struct cli *cli, unsigned sector, const uint8_t *bytes)
{
    struct cli_table table = {cli, "blocks kind bits condition rights"};
    gh_mifare_access access;
    gh_status status = GH_OK;

    if (!gh_mifare_decode_access(bytes, &access))
        return FAIL(cli->err, GH_CONFLICT,
                    "those access bytes are inconsistent: they lock a sector for good");
    for (unsigned group = 0; status == GH_OK && group < COUNT_OF(access.conditions); group++)
        status = cli_table_add(&table, group_row(sector, group, access));
    cli_table_end(&table);
    return status;
}

static gh_status explain(struct cli *cli)
{
    uint8_t bytes[GH_MIFARE_ACCESS_SIZE];

    TRY(reader_parse_hex(cli, "bytes", cli_text(cli, "bytes"), bytes, sizeof bytes));
    return print_access(cli, 0, bytes);
}

static gh_status read_trailer(struct reader_session *session, gh_mifare_trailer *trailer)
{
    uint8_t data[GH_MIFARE_BLOCK_SIZE];

    session->place.block = gh_mifare_trailer_block(cli_unsigned(session->cli, "sector"));
    TRY(reader_find_card(session));
    TRY(gh_reader_read(session->reader, &session->place, data, session->cli->err));
    *trailer = gh_mifare_decode_trailer(data);
    return GH_OK;
}

static gh_status show(struct reader_session *session)
{
    gh_mifare_trailer trailer;

    TRY(read_trailer(session, &trailer));
    return print_access(session->cli, cli_unsigned(session->cli, "sector"), trailer.access);
}

static gh_status change_conditions(struct cli *cli, gh_mifare_access *access)
{
    unsigned given = 0;

    while (cli_text_at(cli, "blocks", given))
        given++;
    if (given > 1 && given != GH_MIFARE_TRAILER_GROUP)
        return FAIL_FIELD(cli->err, GH_INVALID, "blocks",
                          "give --blocks once for the whole sector, or three times in order");
    for (unsigned group = 0; given > 0 && group < GH_MIFARE_TRAILER_GROUP; group++)
        access->conditions[group] = (uint8_t)text_index(gh_mifare_data_conditions,
                                                        cli_text_at(cli, "blocks", group % given));
    if (cli_has(cli, "trailer"))
        access->conditions[GH_MIFARE_TRAILER_GROUP] = (uint8_t)cli_choice(cli, "trailer");
    return GH_OK;
}

/* A trailer is written whole, so a key that stays must be known: either it was just used to
 * authenticate, or it can be read. */
static gh_status settle_key(struct reader_session *session, gh_mifare_key_type type, bool was_read,
                            uint8_t key[GH_MIFARE_KEY_SIZE])
{
    const char *option = type == GH_MIFARE_KEY_A ? "key-a" : "key-b";
    struct cli *cli = session->cli;

    if (cli_has(cli, option))
        return reader_parse_hex(cli, option, cli_text(cli, option), key, GH_MIFARE_KEY_SIZE);
    if (session->place.key.type == type)
        memcpy(key, session->place.key.bytes, GH_MIFARE_KEY_SIZE);
    else if (!was_read)
        return FAIL_FIELD(cli->err, GH_INVALID, option,
                          "the card hides that key, and it would be overwritten: give --%s",
                          option);
    return GH_OK;
}

static gh_status set(struct reader_session *session)
{
    struct cli *cli = session->cli;
    uint8_t data[GH_MIFARE_BLOCK_SIZE];
    gh_mifare_trailer trailer;
    gh_mifare_access access;

    TRY(read_trailer(session, &trailer));
    if (!gh_mifare_decode_access(trailer.access, &access))
        return FAIL(cli->err, GH_PROTOCOL, "the card gave inconsistent access bytes");
    bool b_was_read = gh_mifare_allows(access, GH_MIFARE_TRAILER_GROUP, GH_MIFARE_READ_KEY_B,
                                       session->place.key.type);
    TRY(settle_key(session, GH_MIFARE_KEY_A, false, trailer.key_a));
    TRY(settle_key(session, GH_MIFARE_KEY_B, b_was_read, trailer.key_b));
    TRY(change_conditions(cli, &access));
    gh_mifare_encode_access(access, trailer.access);
    gh_mifare_encode_trailer(&trailer, data);
    TRY(gh_reader_write(session->reader, &session->place, data, reader_accepted_risks(cli),
                        cli->err));
    return print_access(cli, cli_unsigned(cli, "sector"), trailer.access);
}

/* clang-format off */
#define SECTOR_OPTION                                                                              \
    {"sector", OPTION_INT, "N", "The sector's number.", .required = true, .max = LAST_SECTOR}
/* clang-format on */

static const struct command commands[] = {
    {"reader access", "Show and set who may do what in a sector."},
    {"reader access show", "Show a sector's conditions.", reader_run,
     CLI_OPTIONS(SECTOR_OPTION, READER_KEY_OPTIONS),
     CLI_STRINGS("gatehouse reader access show --link /dev/ttyUSB0 --sector 1"), READER_VERB(show)},
    {"reader access set", "Change a sector's conditions or keys. What is not named stays.",
     reader_run,
     CLI_OPTIONS(SECTOR_OPTION,
                 {"blocks", OPTION_CHOICE, NULL,
                  "The data blocks' condition: once for all, or three times in order.",
                  .repeats = true, .choices = gh_mifare_data_conditions},
                 {"trailer", OPTION_CHOICE, NULL, "The trailer's condition.",
                  .choices = gh_mifare_trailer_conditions},
                 {"key-a", OPTION_TEXT, "HEX", "The new key A."},
                 {"key-b", OPTION_TEXT, "HEX", "The new key B."}, READER_KEY_OPTIONS,
                 READER_RISK_OPTIONS),
     CLI_STRINGS("gatehouse reader access set --link /dev/ttyUSB0 --sector 1 --blocks value "
                 "--trailer b-manages --key-a A0A1A2A3A4A5 --key-b B0B1B2B3B4B5"),
     "Data blocks are open (either key does anything), value (either reads and decrements, B "
     "writes and increments), debit-only, read-only, b-writes (either reads), b-only (B reads and "
     "writes), b-reads or sealed.\n\n"
     "Under the trailer conditions factory (A changes everything), b-manages (B does) and "
     "b-sets-access, the conditions can be changed again. The others need --permanent.",
     READER_VERB(set)},
    {"reader access explain", "Put three access bytes into words, with no reader.", explain,
     CLI_OPTIONS({"bytes", OPTION_TEXT, "HEX", "Bytes 6 to 8 of a trailer.", .required = true,
                  .positional = true}),
     CLI_STRINGS("gatehouse reader access explain 08778F"),
     .shared = (const struct cli_option[]){{0}}},
    {0},
};

const struct command_group reader_access_commands = {SECTION_DEVICE, commands, reader_link_options};
