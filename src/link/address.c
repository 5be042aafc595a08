/* Links as text. */
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"
#include "link/internal.h"

#define BAD_LINK(err, ...) FAIL_FIELD(err, GH_INVALID, "link", __VA_ARGS__)
#define BAUD_OPTION        "baud="
#define SCHEME_SIZE        (sizeof "udp://" - 1)

static const gh_link_defaults plain_defaults = {.baud = 9600};

static gh_status parse_option(const char *option, gh_link_address *address, gh_error *err)
{
    int64_t baud;
    speed_t speed;

    if (!text_starts_with(option, BAUD_OPTION))
        return BAD_LINK(err, "a link has no option \"%s\"; the only one is ?baud=N", option);
    option += strlen(BAUD_OPTION);
    if (!text_to_int(option, &baud) || baud <= 0 || baud > INT_MAX)
        return BAD_LINK(err, "\"%s\" is not a baud rate; try ?baud=9600", option);
    address->baud = (unsigned)baud;
    return link_serial_speed(address->baud, &speed, err);
}

static bool is_host(const char *host, bool bracketed)
{
    for (const char *c = host; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr(bracketed ? ":.%-_" : ".-_", *c))
            return false;
    return *host != '\0' && (!bracketed || strchr(host, ':'));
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

gh_status gh_link_parse(const char *text, const gh_link_defaults *defaults,
                        gh_link_address *address, gh_error *err)
{
    char copy[GH_LINK_TEXT_SIZE];

    if (!defaults)
        defaults = &plain_defaults;
    if (!text_copy(copy, sizeof copy, text))
        return BAD_LINK(err, "a link can be at most %d bytes long", GH_LINK_TEXT_SIZE - 1);
    *address = (gh_link_address){.kind = GH_LINK_SERIAL};

    char *option = strchr(copy, '?');
    if (option) {
        *option = '\0';
        TRY(parse_option(option + 1, address, err));
    }
    bool udp = strncasecmp(copy, "udp://", SCHEME_SIZE) == 0;
    if (udp || strncasecmp(copy, "tcp://", SCHEME_SIZE) == 0) {
        address->kind = udp ? GH_LINK_UDP : GH_LINK_TCP;
        address->port = udp ? defaults->port : 0;
        return parse_endpoint(copy + SCHEME_SIZE, address, err);
    }
    if (address->baud == 0)
        address->baud = defaults->baud ? defaults->baud : plain_defaults.baud;
    return parse_path(copy, address, err);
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
