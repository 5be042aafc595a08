/* Tries a broker's addresses in turn. A non-blocking libmosquitto tries only the first. */
#include "api/mqtt/dial.h"

#include <mqtt_protocol.h>

#include <gatehouse/link.h>

#include "base/base.h"
#include "base/text.h"
#include "site/integrations/ops.h"

enum {
    KEEP_ALIVE_SECONDS = 30,
    PROBE_PATIENCE_MS = 3000,
};

gh_status dial_start(struct dial *dial, const struct feed *feed, gh_error *err)
{
    const char *host = store_feed_text(feed, "host");
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM}, *found;
    *dial = (struct dial){feed};
    int fault = getaddrinfo(host, NULL, &hints, &found);
    if (fault)
        return FAIL(err, GH_LINK, "cannot find the broker's host %s: %s", host,
                    gai_strerror(fault));
    for (const struct addrinfo *next = found; next && dial->count < DIAL_MOST_ADDRESSES;
         next = next->ai_next) {
        struct dial_address *address = &dial->addresses[dial->count];
        address->family = next->ai_family;
        dial->count += getnameinfo(next->ai_addr, next->ai_addrlen, address->text,
                                   sizeof address->text, NULL, 0, NI_NUMERICHOST) == 0;
    }
    freeaddrinfo(found);
    if (dial->count == 0)
        return FAIL(err, GH_LINK, "cannot find the broker's host %s: %s", host,
                    gai_strerror(EAI_NONAME));
    return GH_OK;
}

static bool takes_connections(const struct dial_address *address, int port)
{
    char text[GH_LINK_TEXT_SIZE];
    gh_link *link;
    text_format(text, sizeof text, address->family == AF_INET6 ? "tcp://[%s]:%d" : "tcp://%s:%d",
                address->text, port);
    if (gh_link_new(text, NULL, &link, NULL) != GH_OK)
        return false;
    gh_link_set_timeout(link, PROBE_PATIENCE_MS);
    bool opens = gh_link_open(link, NULL) == GH_OK;
    gh_link_free(link);
    return opens;
}

/*
 * The library checks a certificate against the host that it is given, so TLS needs the name.
 * Binding to a family's wildcard then leads it to that family's first address. A later one is
 * reached only by the blocking call, which is safe if those before it refuse and this one answers.
 */
static int connect_by_name(const struct dial *dial, struct mosquitto *client, int port)
{
    const struct dial_address *address = &dial->addresses[dial->at];
    const char *host = store_feed_text(dial->feed, "host");
    const char *wildcard = address->family == AF_INET6 ? "::" : "0.0.0.0";
    bool is_first = true, would_hang = false;
    for (const struct dial_address *earlier = dial->addresses; earlier < address; earlier++) {
        is_first &= earlier->family != address->family;
        would_hang |= earlier->family == address->family && earlier->silent;
    }
    if (is_first)
        return mosquitto_connect_bind_async(client, host, port, KEEP_ALIVE_SECONDS, wildcard);
    if (would_hang || !takes_connections(address, port))
        return MOSQ_ERR_NO_CONN;
    return mosquitto_connect_bind(client, host, port, KEEP_ALIVE_SECONDS, wildcard);
}

int dial_connect(const struct dial *dial, struct mosquitto *client)
{
    int port = mqtt_port(dial->feed);
    int result = mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION,
                                      dial->older_protocol ? MQTT_PROTOCOL_V311 : MQTT_PROTOCOL_V5);
    if (result != MOSQ_ERR_SUCCESS)
        return result;
    if (store_feed_flag(dial->feed, "tls"))
        return connect_by_name(dial, client, port);
    return mosquitto_connect_async(client, dial->addresses[dial->at].text, port,
                                   KEEP_ALIVE_SECONDS);
}

bool dial_next(struct dial *dial, bool silent)
{
    dial->addresses[dial->at].silent = silent;
    dial->older_protocol = !dial->older_protocol && !silent;
    dial->at += !dial->older_protocol;
    return dial->at < dial->count;
}
