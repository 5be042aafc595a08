/* Parses and formats the text that names a link. */
#include <arpa/inet.h>
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"
#include "link/host.h"
#include "link/internal.h"

#define BAD_LINK(err, ...) FAIL_FIELD(err, GH_INVALID, "link", __VA_ARGS__)
#define BAUD_OPTION        "baud="
#define RS485_OPTION       "rs485="
#define SCHEME_SIZE        (sizeof "udp://" - 1)

static const gh_link_defaults plain_defaults = {.baud = 9600};

static gh_status parse_baud(const char *text, gh_link_address *address, gh_error *err)
{
    int64_t baud;
    speed_t speed;

    if (!text_to_int(text, &baud) || baud <= 0 || baud > INT_MAX)
        return BAD_LINK(err, "\"%s\" is not a baud rate; try ?baud=9600", text);
    address->baud = (unsigned)baud;
    return link_serial_speed(address->baud, &speed, err);
}

static gh_status parse_rs485(const char *text, gh_rs485 *rs485, gh_error *err)
{
    if (text_equal(text, "on"))
        *rs485 = GH_RS485_ON;
    else if (text_equal(text, "inverted"))
        *rs485 = GH_RS485_INVERTED;
    else
        return BAD_LINK(err, "rs485 is \"on\" or \"inverted\", not \"%s\"", text);
    return GH_OK;
}

/* Reads NAME=VALUE&NAME=VALUE, modifying `options`, which may be NULL. */
static gh_status parse_options(char *options, gh_link_address *address, gh_rs485 *rs485,
                               gh_error *err)
{
    for (const char *option; (option = strsep(&options, "&"));) {
        if (text_starts_with(option, BAUD_OPTION))
            TRY(parse_baud(option + strlen(BAUD_OPTION), address, err));
        else if (text_starts_with(option, RS485_OPTION))
            TRY(parse_rs485(option + strlen(RS485_OPTION), rs485, err));
        else
            return BAD_LINK(err, "a link has no option \"%s\"; there are baud=N and rs485=on",
                            option);
    }
    return GH_OK;
}

static bool is_host(const char *host, bool bracketed)
{
    for (const char *c = host; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr(bracketed ? ":.%-_" : ".-_", *c))
            return false;
    return *host != '\0' && (!bracketed || strchr(host, ':'));
}

/* No host name ends in a number, so this was meant as an IPv4 address. */
static bool ends_in_number(const char *host)
{
    size_t end = strlen(host);

    end -= end > 0 && host[end - 1] == '.';
    size_t start = end;
    while (start > 0 && host[start - 1] != '.')
        start--;
    if (strncasecmp(host + start, "0x", 2) == 0)
        return start + 2 + strspn(host + start + 2, "0123456789abcdefABCDEF") == end;
    return start < end && start + strspn(host + start, "0123456789") == end;
}

gh_status link_check_host(const char *host, const char *field, gh_error *err)
{
    struct in_addr ignored;

    if (strchr(host, ':') || !ends_in_number(host) || inet_pton(AF_INET, host, &ignored) == 1)
        return GH_OK;
    return FAIL_FIELD(err, GH_INVALID, field,
                      "\"%s\" is not an IP address: write four numbers from 0 to 255, with no "
                      "leading zeros",
                      host);
}

/* Reads HOST[:PORT] or [IPV6][:PORT], cutting `text` up as it goes. */
static gh_status parse_endpoint(char *text, gh_link_address *address, gh_error *err)
{
    char *bracket = text[0] == '[' ? strchr(text, ']') : NULL;
    char *colon = strchr(bracket ? bracket : text, ':');
    int64_t port = address->port;

    if (colon) {
        *colon = '\0';
        if (!text_to_int(colon + 1, &port) || port < 1 || port > UINT16_MAX)
            return BAD_LINK(err, "\"%s\" is not a port; give a number from 1 to 65535", colon + 1);
    }
    if (bracket && bracket[1] == '\0') {
        *bracket = '\0';
        text++;
    }
    if (!is_host(text, bracket) || !text_copy(address->name, sizeof address->name, text))
        return BAD_LINK(err, "\"%s\" is not a host name or an IP address", text);
    TRY(link_check_host(text, "link", err));
    if (port == 0)
        return BAD_LINK(err, "the link to %s needs a port, as in HOST:PORT", text);
    address->port = (uint16_t)port;
    return GH_OK;
}

static gh_status parse_path(const char *path, gh_link_address *address, gh_error *err)
{
    if (!strchr(path, '/') || strstr(path, "://") ||
        !text_copy(address->name, sizeof address->name, path))
        return BAD_LINK(err,
                        "\"%s\" is not a link; give udp://HOST[:PORT], tcp://HOST:PORT or a "
                        "serial port's path, such as /dev/ttyUSB0",
                        path);
    return GH_OK;
}

/*
 * Whether the text is an IP address with no scheme. A bare name is not taken for a host, since it
 * may be "ttyUSB0".
 */
static bool is_bare_address(const char *text)
{
    return text[0] == '[' || (strchr(text, '.') && isdigit((unsigned char)text[0]) &&
                              text[strspn(text, "0123456789.:")] == '\0');
}

static gh_status parse_place(char *text, const gh_link_defaults *defaults, gh_link_address *address,
                             gh_error *err)
{
    bool udp = strncasecmp(text, "udp://", SCHEME_SIZE) == 0;

    if (udp || strncasecmp(text, "tcp://", SCHEME_SIZE) == 0) {
        address->kind = udp ? GH_LINK_UDP : GH_LINK_TCP;
        address->port = udp ? defaults->port : 0;
        return parse_endpoint(text + SCHEME_SIZE, address, err);
    }
    if (defaults->port == GH_LINK_DOOR_PORT && is_bare_address(text)) {
        address->kind = GH_LINK_UDP;
        address->port = defaults->port;
        return parse_endpoint(text, address, err);
    }
    if (address->baud == 0)
        address->baud = defaults->baud ? defaults->baud : plain_defaults.baud;
    return parse_path(text, address, err);
}

gh_status gh_link_parse_rs485(const char *text, const gh_link_defaults *defaults,
                              gh_link_address *address, gh_rs485 *rs485, gh_error *err)
{
    char copy[GH_LINK_TEXT_SIZE], *options = copy;

    if (!text_copy(copy, sizeof copy, text))
        return BAD_LINK(err, "a link can be at most %d bytes long", GH_LINK_TEXT_SIZE - 1);
    *address = (gh_link_address){.kind = GH_LINK_SERIAL};
    *rs485 = GH_RS485_AS_IT_IS;

    char *place = strsep(&options, "?");
    TRY(parse_options(options, address, rs485, err));
    TRY(parse_place(place, defaults ? defaults : &plain_defaults, address, err));
    if (*rs485 != GH_RS485_AS_IT_IS && address->kind != GH_LINK_SERIAL)
        return BAD_LINK(err, "rs485 is for a serial port of this machine, not a network link");
    return GH_OK;
}

gh_status gh_link_parse(const char *text, const gh_link_defaults *defaults,
                        gh_link_address *address, gh_error *err)
{
    gh_rs485 ignored;

    return gh_link_parse_rs485(text, defaults, address, &ignored, err);
}

const char *link_address_format(const gh_link_address *address, char text[GH_LINK_TEXT_SIZE])
{
    bool ipv6 = strchr(address->name, ':');

    if (address->kind == GH_LINK_SERIAL)
        text_copy(text, GH_LINK_TEXT_SIZE, address->name);
    else
        text_format(text, GH_LINK_TEXT_SIZE, "%s://%s%s%s:%u",
                    address->kind == GH_LINK_UDP ? "udp" : "tcp", ipv6 ? "[" : "", address->name,
                    ipv6 ? "]" : "", address->port);
    return text;
}

const char *gh_link_canonical(const gh_link_address *address, char text[GH_LINK_TEXT_SIZE])
{
    char path[PATH_MAX];

    link_address_format(address, text);
    if (address->kind != GH_LINK_SERIAL) {
        for (char *c = text; *c; c++)
            *c = (char)tolower((unsigned char)*c);
    } else if (realpath(address->name, path) && strlen(path) < GH_LINK_TEXT_SIZE) {
        text_copy(text, GH_LINK_TEXT_SIZE, path);
    }
    return text;
}
