#include "api/notices/faults.h"

#include <ctype.h>
#include <sodium.h>
#include <string.h>

#include "api/feeds/transfer.h"
#include "base/base.h"
#include "base/text.h"

enum {
    SHORTEST_URL_SECRET = 8,
    /* A token this long is taken for a secret, such as a signature or a base64 login. */
    SHORTEST_ANY_TOKEN = 24,
    BASE64 = sodium_base64_VARIANT_ORIGINAL_NO_PADDING,
};

/* libcurl's detailed messages may hold the URL, so only its fixed ones are used. */
gh_status notice_fault_of_transfer(CURL *curl, CURLcode result, gh_error *err)
{
    long number = 0;
    switch (result) {
    case CURLE_COULDNT_RESOLVE_HOST:
        return FAIL(err, GH_LINK,
                    "the host's name cannot be found: check it, and this server's DNS");
    case CURLE_COULDNT_CONNECT:
        if (curl_easy_getinfo(curl, CURLINFO_OS_ERRNO, &number) != CURLE_OK || !number)
            break;
        return FAIL(err, GH_LINK, "cannot connect, so check the host, port and firewall: %s",
                    strerror((int)number));
    case CURLE_OPERATION_TIMEDOUT:
        return FAIL(err, GH_LINK,
                    "no answer came in %d seconds: check the port, its kind of encryption and "
                    "the firewall",
                    TRANSFER_PATIENCE_SECONDS);
    case CURLE_PEER_FAILED_VERIFICATION:
        return FAIL(err, GH_LINK,
                    "its certificate is not trusted: check the host's name and this server's "
                    "clock, or give the authority's certificate");
    case CURLE_SSL_CONNECT_ERROR:
        return FAIL(err, GH_LINK,
                    "TLS could not be set up: check the port and its kind of encryption");
    default:
        break;
    }
    return FAIL(err, GH_LINK, "cannot reach the receiver: %s", curl_easy_strerror(result));
}

static size_t word_size(const char *text)
{
    size_t size = 0;
    while (isalnum((unsigned char)text[size]) || text[size] == '-' || text[size] == '_')
        size++;
    return size;
}

/* A word before "=" only names a part of the query, as access_token does. */
static bool is_value_in_url(const char *url, const char *word, size_t size)
{
    const char *found = memmem(url, strlen(url), word, size);
    return size >= SHORTEST_URL_SECRET && found && found[size] != '=';
}

/* The size of the secret that the text begins with, or 0. */
static size_t secret_size(const struct channel *channel, const char *encoded, const char *text)
{
    const char *secret = channel->feed.secret;
    size_t size = word_size(text);
    if (*secret && text_starts_with(text, secret))
        return strlen(secret);
    if (*secret && text_starts_with(text, encoded))
        return strlen(encoded);
    if (is_value_in_url(channel->url, text, size))
        return size;
    size = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+");
    return size >= SHORTEST_ANY_TOKEN ? size : 0;
}

const char *notice_quote(const struct channel *channel, const char *words,
                         char quote[NOTICE_QUOTE_SIZE])
{
    const char *secret = channel->feed.secret;
    char encoded[sodium_base64_ENCODED_LEN(FEED_SECRET_SIZE, BASE64)];
    sodium_bin2base64(encoded, sizeof encoded, (const uint8_t *)secret, strlen(secret), BASE64);
    size_t size = 0;
    while (*words && size + strlen("***") < NOTICE_QUOTE_SIZE) {
        size_t hidden = secret_size(channel, encoded, words);
        if (hidden) {
            memset(quote + size, '*', strlen("***"));
            size += strlen("***");
            words += hidden;
        } else {
            quote[size++] = *words++;
        }
    }
    quote[size] = '\0';
    text_mend(quote);
    return quote;
}
