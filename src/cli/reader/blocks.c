/* `gatehouse reader`: blocks and values. */
#include "base/base.h"
#include "base/text.h"
#include "cli/reader/session.h"

static gh_status print_block(struct reader_session *session, const uint8_t *data)
{
    char hex[2 * GH_MIFARE_BLOCK_SIZE + 1];

    return cli_print(session->cli,
                     json_pack("{si ss}", "block", (int)session->place.block, "data",
                               hex_format(data, GH_MIFARE_BLOCK_SIZE, hex, sizeof hex)));
}

static gh_status print_value(struct reader_session *session, unsigned block, int32_t value)
{
    return cli_print(session->cli, json_pack("{si si}", "block", (int)block, "value", value));
}

static gh_status authenticate(struct reader_session *session)
{
    TRY(reader_find_card(session));
    TRY(gh_reader_try_key(session->reader, &session->place, session->cli->err));
    return cli_print(session->cli,
                     json_pack("{si sb}", "sector", (int)gh_mifare_sector_of(session->place.block),
                               "authenticated", true));
}

static gh_status read_block(struct reader_session *session)
{
    uint8_t data[GH_MIFARE_BLOCK_SIZE];

    TRY(reader_find_card(session));
    TRY(gh_reader_read(session->reader, &session->place, data, session->cli->err));
    return print_block(session, data);
}

static gh_status write_block(struct reader_session *session)
{
    struct cli *cli = session->cli;
    unsigned accepted = reader_accepted_risks(cli);
    uint8_t data[GH_MIFARE_BLOCK_SIZE];

    TRY(reader_parse_hex(cli, "data", cli_text(cli, "data"), data, sizeof data));
    TRY(gh_mifare_check_write(session->place.block, data, accepted, cli->err));
    TRY(reader_find_card(session));
    TRY(gh_reader_write(session->reader, &session->place, data, accepted, cli->err));
    return cli_print(cli,
                     json_pack("{si sb}", "block", (int)session->place.block, "written", true));
}

static gh_status find_value_card(struct reader_session *session)
{
    TRY(gh_mifare_check_value_block(session->place.block, session->cli->err));
    return reader_find_card(session);
}

static gh_status get_value(struct reader_session *session)
{
    int32_t value;

    TRY(find_value_card(session));
    TRY(gh_reader_read_value(session->reader, &session->place, &value, session->cli->err));
    return print_value(session, session->place.block, value);
}

static gh_status set_value(struct reader_session *session)
{
    int32_t value = (int32_t)cli_int(session->cli, "value");
    uint8_t data[GH_MIFARE_BLOCK_SIZE];

    gh_mifare_encode_value(value, (uint8_t)session->place.block, data);
    TRY(find_value_card(session));
    TRY(gh_reader_write(session->reader, &session->place, data, 0, session->cli->err));
    return print_value(session, session->place.block, value);
}

static gh_status change_value(struct reader_session *session, int sign)
{
    int32_t value, change = sign * (int32_t)cli_int(session->cli, "amount");

    TRY(find_value_card(session));
    TRY(gh_reader_change_value(session->reader, &session->place, change, &value,
                               session->cli->err));
    return print_value(session, session->place.block, value);
}

static gh_status increment(struct reader_session *session)
{
    return change_value(session, 1);
}

static gh_status decrement(struct reader_session *session)
{
    return change_value(session, -1);
}

static gh_status copy_value(struct reader_session *session)
{
    unsigned target = cli_unsigned(session->cli, "to");
    int32_t value;

    TRY(find_value_card(session));
    TRY(gh_reader_copy_value(session->reader, &session->place, target, &value, session->cli->err));
    return print_value(session, target, value);
}

/* clang-format off */
#define AMOUNT_OPTION                                                                              \
    {"amount", OPTION_INT, "N", "By how much.", .required = true, .min = 1, .max = INT32_MAX}
/* clang-format on */

static const struct command commands[] = {
    {"reader auth", "Try a key on a block's sector.", reader_run, CLI_OPTIONS(READER_BLOCK_OPTIONS),
     CLI_STRINGS("gatehouse reader auth --link /dev/ttyUSB0 --block 4 --key A0A1A2A3A4A5"),
     READER_VERB(authenticate)},
    {"reader read", "Read a block.", reader_run, CLI_OPTIONS(READER_BLOCK_OPTIONS),
     CLI_STRINGS("gatehouse reader read --link /dev/ttyUSB0 --block 4"), READER_VERB(read_block)},
    {"reader write", "Write a block, and read it back.", reader_run,
     CLI_OPTIONS({"data", OPTION_TEXT, "HEX", "The block's 16 bytes.", .required = true},
                 READER_BLOCK_OPTIONS, READER_RISK_OPTIONS),
     CLI_STRINGS("gatehouse reader write --link /dev/ttyUSB0 --block 4 --data "
                 "00112233445566778899AABBCCDDEEFF"),
     "Block 0, and a trailer whose access bytes are inconsistent, are always refused. For a "
     "trailer, `gatehouse reader access set` is easier.",
     READER_VERB(write_block)},
    {"reader value", "Work with value blocks."},
    {"reader value get", "Read a value.", reader_run, CLI_OPTIONS(READER_BLOCK_OPTIONS),
     CLI_STRINGS("gatehouse reader value get --link /dev/ttyUSB0 --block 4"),
     READER_VERB(get_value)},
    {"reader value set", "Make a block a value block.", reader_run,
     CLI_OPTIONS({"value", OPTION_INT, "N", "Its value.", .required = true, .min = INT32_MIN,
                  .max = INT32_MAX},
                 READER_BLOCK_OPTIONS),
     CLI_STRINGS("gatehouse reader value set --link /dev/ttyUSB0 --block 4 --value 1000"),
     READER_VERB(set_value)},
    {"reader value increment", "Add to a value, at most once.", reader_run,
     CLI_OPTIONS(AMOUNT_OPTION, READER_BLOCK_OPTIONS),
     CLI_STRINGS("gatehouse reader value increment --link /dev/ttyUSB0 --block 4 --amount 50"),
     READER_VERB(increment)},
    {"reader value decrement", "Take from a value, at most once and never below zero.", reader_run,
     CLI_OPTIONS(AMOUNT_OPTION, READER_BLOCK_OPTIONS),
     CLI_STRINGS("gatehouse reader value decrement --link /dev/ttyUSB0 --block 4 --amount 50"),
     READER_VERB(decrement)},
    {"reader value copy", "Copy a value to another block of its sector.", reader_run,
     CLI_OPTIONS({"to", OPTION_INT, "N", "The block to copy it to.", .required = true,
                  .max = GH_MIFARE_MAX_BLOCKS - 1},
                 READER_BLOCK_OPTIONS),
     CLI_STRINGS("gatehouse reader value copy --link /dev/ttyUSB0 --block 4 --to 5"),
     READER_VERB(copy_value)},
    {0},
};

const struct command_group reader_block_commands = {SECTION_DEVICE, commands, reader_link_options};
