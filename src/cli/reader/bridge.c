/* `gatehouse reader`: which card is there, and the bridge's own functions. */
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/reader/session.h"
#include "site/desk/card_view.h"

static gh_status show_uid(struct reader_session *session)
{
    struct cli *cli = session->cli;
    enum uid_order order;

    TRY(uid_order_parse(cli_text(cli, "uid-order"), &order, cli->err));
    TRY(reader_find_card(session));
    if (session->place.card.uid_is_partial)
        TRY(gh_reader_check_classic(&session->place.card, cli->err));
    return cli_print(cli, desk_card_view(&session->place.card, order));
}

static json_t *type_json(uint16_t type)
{
    char code[sizeof "0400"];
    unsigned blocks = gh_mifare_blocks(type);

    text_format(code, sizeof code, "%04X", type);
    return json_pack("{ss ss sb si si}", "type", gh_mifare_type_name(type), "code", code, "classic",
                     blocks > 0, "sectors", (int)gh_mifare_sector_of(blocks), "blocks",
                     (int)blocks);
}

static gh_status show_type(struct reader_session *session)
{
    TRY(reader_find_card(session));
    return cli_print(session->cli, type_json(session->place.card.type));
}

static gh_status call(struct reader_session *session, gh_reader_function function)
{
    return gh_reader_call(session->reader, &(gh_reader_request){function}, NULL, session->cli->err);
}

static gh_status request(struct reader_session *session)
{
    struct cli *cli = session->cli;
    gh_reader_request wake = {GH_READER_REQUEST, .halted_too = !cli_has(cli, "idle")};
    gh_reader_reply reply;

    TRY(gh_reader_call(session->reader, &wake, &reply, cli->err));
    return cli_print(cli, type_json(reply.type));
}

/* Switching the field off first puts the card in the one state that a request always suits. */
static gh_status fetch_uid(struct reader_session *session, uint8_t uid[GH_MIFARE_UID_SIZE])
{
    gh_error *err = session->cli->err;
    gh_reader_reply reply;

    TRY(call(session, GH_READER_ANTENNA_OFF));
    TRY(call(session, GH_READER_ANTENNA_ON));
    TRY(call(session, GH_READER_REQUEST));
    TRY(gh_reader_call(session->reader, &(gh_reader_request){GH_READER_ANTICOLLISION}, &reply,
                       err));
    memcpy(uid, reply.uid, sizeof reply.uid);
    return GH_OK;
}

static gh_status print_uid(struct cli *cli, const char *name, const uint8_t *uid)
{
    char hex[2 * GH_MIFARE_UID_SIZE + 1];

    return cli_print(cli,
                     json_pack("{ss}", name, hex_format(uid, GH_MIFARE_UID_SIZE, hex, sizeof hex)));
}

static gh_status anticollision(struct reader_session *session)
{
    uint8_t uid[GH_MIFARE_UID_SIZE];

    TRY(fetch_uid(session, uid));
    return print_uid(session->cli, "uid", uid);
}

static gh_status select_card(struct reader_session *session)
{
    struct cli *cli = session->cli;
    gh_reader_request select = {GH_READER_SELECT};
    uint8_t found[GH_MIFARE_UID_SIZE];

    if (cli_has(cli, "uid"))
        TRY(reader_parse_hex(cli, "uid", cli_text(cli, "uid"), select.uid, sizeof select.uid));
    TRY(fetch_uid(session, cli_has(cli, "uid") ? found : select.uid));
    TRY(gh_reader_call(session->reader, &select, NULL, cli->err));
    return print_uid(cli, "selected", select.uid);
}

static gh_status choose_mode(struct reader_session *session)
{
    struct cli *cli = session->cli;

    TRY(gh_reader_choose_mode(session->reader, GH_READER_NORMAL_MODE + cli_choice(cli, "mode"),
                              cli->err));
    return cli_print(cli, json_pack("{ss}", "mode", cli_text(cli, "mode")));
}

static gh_status reset(struct reader_session *session)
{
    TRY(call(session, GH_READER_RESET));
    return cli_print(session->cli, json_pack("{sb}", "reset", true));
}

static gh_status antenna(struct reader_session *session)
{
    TRY(call(session, GH_READER_ANTENNA_ON + cli_choice(session->cli, "state")));
    return cli_print(session->cli, json_pack("{ss}", "antenna", cli_text(session->cli, "state")));
}

static gh_status halt(struct reader_session *session)
{
    TRY(reader_find_card(session));
    TRY(call(session, GH_READER_HALT));
    return cli_print(session->cli, json_pack("{sb}", "halted", true));
}

/* clang-format off */
#define ORDER_OPTION                                                                               \
    {"uid-order", OPTION_CHOICE, NULL, "Which end of the UID the site's readers take for the "     \
     "low end of a card's number.", .choices = CLI_STRINGS("little", "big"), .fallback = "little"}
/* clang-format on */

static const struct command commands[] = {
    {"reader", "Read and write MIFARE cards at a desk reader."},
    {"reader uid", "Show the card's UID, and its number in every spelling.", reader_run,
     CLI_OPTIONS(ORDER_OPTION, READER_WAIT_OPTION),
     CLI_STRINGS("gatehouse reader uid --link /dev/ttyUSB0"), READER_VERB(show_uid)},
    {"reader wait", "Wait for a card, and show its UID.", reader_run,
     CLI_OPTIONS(ORDER_OPTION, {"wait", OPTION_INT, "SECONDS", "When to give up.", .max = 86400,
                                .fallback = "60"}),
     CLI_STRINGS("gatehouse reader wait --link /dev/ttyUSB0"), READER_VERB(show_uid)},
    {"reader type", "Show what type of card it is.", reader_run, CLI_OPTIONS(READER_WAIT_OPTION),
     CLI_STRINGS("gatehouse reader type --link /dev/ttyUSB0"), READER_VERB(show_type)},
    {"reader request", "Send one bare request for a card, leaving the antenna as it is.",
     reader_run, CLI_OPTIONS({"idle", OPTION_FLAG, NULL, "Do not wake a halted card."}),
     CLI_STRINGS("gatehouse reader request --link /dev/ttyUSB0 --idle"), READER_VERB(request)},
    {"reader anticollision", "Wake the card, and show the four bytes that it gives, unverified.",
     reader_run, NULL, CLI_STRINGS("gatehouse reader anticollision --link /dev/ttyUSB0"),
     READER_VERB(anticollision)},
    {"reader select", "Wake the card, and select it.", reader_run,
     CLI_OPTIONS({"uid", OPTION_TEXT, "HEX", "The card to select; the one there unless given."}),
     CLI_STRINGS("gatehouse reader select --link /dev/ttyUSB0 --uid 01A062BD"),
     READER_VERB(select_card)},
    {"reader halt", "Put the card to sleep. The bridge then leaves its mode.", reader_run,
     CLI_OPTIONS(READER_WAIT_OPTION), CLI_STRINGS("gatehouse reader halt --link /dev/ttyUSB0"),
     READER_VERB(halt)},
    {"reader mode", "Put the bridge in a mode, from whatever state it is in.", reader_run,
     CLI_OPTIONS({"mode", OPTION_CHOICE, NULL, "What test mode does is not documented.",
                  .positional = true, .choices = CLI_STRINGS("normal", "test"),
                  .fallback = "normal"}),
     CLI_STRINGS("gatehouse reader mode normal --link /dev/ttyUSB0"), READER_VERB(choose_mode)},
    {"reader reset", "Reset the reader's chip.", reader_run, NULL,
     CLI_STRINGS("gatehouse reader reset --link /dev/ttyUSB0"), READER_VERB(reset)},
    {"reader antenna", "Switch the antenna on or off.", reader_run,
     CLI_OPTIONS({"state", OPTION_CHOICE, NULL, "What it is to be.", .required = true,
                  .positional = true, .choices = CLI_STRINGS("on", "off")}),
     CLI_STRINGS("gatehouse reader antenna off --link /dev/ttyUSB0"), READER_VERB(antenna)},
    {0},
};

const struct command_group reader_bridge_commands = {SECTION_DEVICE, commands, reader_link_options};
