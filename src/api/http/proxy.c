#include "api/http/proxy.h"

#include <arpa/inet.h>
#include <limits.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

#define PATH_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_/"

enum {
    V4_BITS = 32,
    V6_BITS = 128,
    V4_AT = (V6_BITS - V4_BITS) / CHAR_BIT,
    ENTRY_SIZE = 64,
};

static struct in6_addr mapped(struct in_addr v4)
{
    struct in6_addr v6 = {0};
    memset(&v6.s6_addr[V4_AT - 2], UINT8_MAX, 2);
    memcpy(&v6.s6_addr[V4_AT], &v4, sizeof v4);
    return v6;
}

/* Returns the width in bits of the address as it was written, or 0 if it is not an address. */
static unsigned parse_address(const char *text, struct in6_addr *address)
{
    struct in_addr v4;
    if (inet_pton(AF_INET, text, &v4) != 1)
        return inet_pton(AF_INET6, text, address) == 1 ? V6_BITS : 0;
    *address = mapped(v4);
    return V4_BITS;
}

/* One entry of a list, without the spaces around it. */
static void copy_entry(const char *start, const char *end, char entry[ENTRY_SIZE])
{
    start += strspn(start, " \t");
    while (end > start && strchr(" \t", end[-1]))
        end--;
    text_format(entry, ENTRY_SIZE, "%.*s", (int)MAX(end - start, 0), start);
}

static bool parse_network(const char *entry, struct proxy_network *network)
{
    char address[ENTRY_SIZE];
    const char *slash = strchrnul(entry, '/');
    copy_entry(entry, slash, address);
    unsigned width = parse_address(address, &network->address);
    int64_t bits = width;
    if (!width || (*slash && !text_to_int(slash + 1, &bits)) || bits < 1 || bits > width)
        return false;
    network->bits = V6_BITS - width + (unsigned)bits;
    return true;
}

static gh_status parse_trusted(const char *list, struct proxy *proxy, gh_error *err)
{
    for (const char *end; list; list = *end ? end + 1 : NULL) {
        char entry[ENTRY_SIZE];
        end = strchrnul(list, ',');
        copy_entry(list, end, entry);
        if (proxy->trusted_count == PROXY_MOST_TRUSTED)
            return FAIL(err, GH_INVALID, "--trusted-proxy takes at most %d addresses or networks",
                        PROXY_MOST_TRUSTED);
        if (!parse_network(entry, &proxy->trusted[proxy->trusted_count++]))
            return FAIL(err, GH_INVALID,
                        "--trusted-proxy takes addresses or networks, such as 127.0.0.1 or "
                        "10.0.0.0/24, not '%s'",
                        entry);
    }
    return GH_OK;
}

/* The path goes unescaped into a page and a cookie, so special characters are refused. */
static gh_status parse_base_path(const char *text, struct proxy *proxy, gh_error *err)
{
    size_t size = strlen(text);
    if (*text != '/' || strspn(text, PATH_CHARACTERS) != size || strstr(text, "//") ||
        size >= PROXY_PATH_SIZE)
        return FAIL(err, GH_INVALID,
                    "--base-path must be a path such as /gate, of letters, digits, '-' and '_'");
    text_format(proxy->base_path, PROXY_PATH_SIZE, "%.*s", (int)size - (text[size - 1] == '/'),
                text);
    if (text_equal(proxy->base_path, "/api") || text_starts_with(proxy->base_path, "/api/"))
        return FAIL(err, GH_INVALID, "--base-path cannot begin with /api, which is the API's own");
    return GH_OK;
}

gh_status proxy_parse(const char *base_path, const char *trusted, struct proxy *proxy,
                      gh_error *err)
{
    *proxy = (struct proxy){0};
    TRY(parse_base_path(base_path ? base_path : "/", proxy, err));
    return parse_trusted(trusted, proxy, err);
}

const char *proxy_own_path(const struct proxy *proxy, const char *path)
{
    if (!text_starts_with(path, proxy->base_path))
        return path;
    const char *rest = path + strlen(proxy->base_path);
    if (!*rest)
        return "/";
    return *rest == '/' ? rest : path;
}

static bool is_within(const struct in6_addr *address, const struct proxy_network *network)
{
    unsigned whole = network->bits / CHAR_BIT, rest = network->bits % CHAR_BIT;
    if (memcmp(address, &network->address, whole) != 0)
        return false;
    return !rest ||
           !((address->s6_addr[whole] ^ network->address.s6_addr[whole]) >> (CHAR_BIT - rest));
}

static bool is_trusted(const struct proxy *proxy, const struct in6_addr *address)
{
    for (size_t i = 0; i < proxy->trusted_count; i++)
        if (is_within(address, &proxy->trusted[i]))
            return true;
    return false;
}

/*
 * Each proxy adds the address that it heard from to the list's end. So the list is read backwards,
 * and only for as long as a trusted proxy wrote it: the rest is whatever the client chose to send.
 */
const char *proxy_client(const struct proxy *proxy, const struct sockaddr *peer,
                         const char *forwarded_for, char text[INET6_ADDRSTRLEN])
{
    const struct sockaddr_in *v4 = (const void *)peer;
    const struct sockaddr_in6 *v6 = (const void *)peer;
    struct in6_addr client = peer->sa_family == AF_INET6 ? v6->sin6_addr : mapped(v4->sin_addr);
    for (size_t size = forwarded_for ? strlen(forwarded_for) : 0;
         size && is_trusted(proxy, &client);) {
        const char *comma = memrchr(forwarded_for, ',', size);
        char entry[ENTRY_SIZE];
        struct in6_addr earlier;
        copy_entry(comma ? comma + 1 : forwarded_for, forwarded_for + size, entry);
        if (!parse_address(entry, &earlier))
            break;
        client = earlier;
        size = comma ? (size_t)(comma - forwarded_for) : 0;
    }
    return IN6_IS_ADDR_V4MAPPED(&client)
               ? inet_ntop(AF_INET, &client.s6_addr[V4_AT], text, INET6_ADDRSTRLEN)
               : inet_ntop(AF_INET6, &client, text, INET6_ADDRSTRLEN);
}
