#include "cli/reader/session.h"

#include "base/base.h"
#include "base/text.h"

const struct cli_option reader_link_options[] = {CLI_DEVICE_OPTIONS, {0}};

gh_status reader_parse_hex(struct cli *cli, const char *option, const char *text, uint8_t *bytes,
                           size_t size)
{
    size_t count;

    if (hex_parse(text, bytes, size, &count, NULL) != GH_OK || count != size)
        return FAIL_FIELD(cli->err, GH_INVALID, option, "--%s takes %zu hex digits", option,
                          2 * size);
    return GH_OK;
}

unsigned reader_accepted_risks(const struct cli *cli)
{
    return (cli_has(cli, "permanent") ? GH_MIFARE_PERMANENT : 0) |
           (cli_has(cli, "zero-keys") ? GH_MIFARE_ZERO_KEYS : 0);
}

gh_status reader_find_card(struct reader_session *session)
{
    return gh_reader_find_card(session->reader, cli_unsigned(session->cli, "wait") * 1000,
                               &session->place.card, session->cli->err);
}

gh_status reader_run(struct cli *cli)
{
    const struct reader_verb *verb = cli->command->data;
    struct reader_session session = {
        cli, .place = {.block = cli_unsigned(cli, "block"), .key = gh_mifare_factory_key}};
    gh_link *link;

    session.place.key.type = cli_choice(cli, "key-type");
    if (cli_has(cli, "key"))
        TRY(reader_parse_hex(cli, "key", cli_text(cli, "key"), session.place.key.bytes,
                             GH_MIFARE_KEY_SIZE));
    TRY(cli_link_new(cli, NULL, &gh_reader_link_defaults, &link));
    gh_status status = gh_reader_new(link, &session.reader, cli->err);
    if (status == GH_OK)
        status = verb->run(&session);
    gh_reader_free(session.reader);
    gh_link_free(link);
    return status;
}
