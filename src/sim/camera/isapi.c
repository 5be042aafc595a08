/* The web server of a Hikvision camera: a Digest login, and the order to open. */
#include <gnutls/crypto.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/camera/camera.h"

#define REALM        "Simulated camera"
#define BARRIER_PATH "/ISAPI/Parking/channels/1/barrierGate"
#define LENGTH_FIELD "\r\nContent-Length:"

enum {
    REQUEST_SIZE = GH_LINK_LONG_FRAME_MAX + 1,
    MD5_SIZE = 16,
    WORD_SIZE = 128,
};

static const char *copy_request(const uint8_t *bytes, size_t size, char text[REQUEST_SIZE])
{
    size = MIN(size, REQUEST_SIZE - 1);
    memcpy(text, bytes, size);
    text[size] = '\0';
    return text;
}

gh_scan sim_isapi_scan(void *context, const uint8_t *bytes, size_t size, bool quiet, size_t *length)
{
    (void)context;
    char text[REQUEST_SIZE];
    const char *end = strstr(copy_request(bytes, size, text), "\r\n\r\n");
    const char *field = strcasestr(text, LENGTH_FIELD);
    size_t body = field && end && field < end ? strtoul(field + strlen(LENGTH_FIELD), NULL, 10) : 0;
    size_t head = end ? (size_t)(end - text) + strlen("\r\n\r\n") : 0;
    if (end && body <= size - head) {
        *length = head + body;
        return GH_SCAN_FRAME;
    }
    *length = size;
    return quiet ? GH_SCAN_NOISE : GH_SCAN_MORE;
}

/* A parameter of the Authorization header, or an empty word. `name` is such as " nc=". */
static const char *parameter(const char *request, const char *name, char word[WORD_SIZE])
{
    const char *at = strstr(request, name);
    at = at ? at + strlen(name) : "";
    at += *at == '"';
    text_format(word, WORD_SIZE, "%.*s", (int)strcspn(at, "\",\r"), at);
    return word;
}

GH_PRINTF(2, 3) static const char *md5_of(char hex[WORD_SIZE], const char *format, ...)
{
    char text[REQUEST_SIZE];
    uint8_t digest[MD5_SIZE] = {0};
    va_list args;
    va_start(args, format);
    text_vformat(text, sizeof text, format, args);
    va_end(args);
    if (gnutls_hash_fast(GNUTLS_DIG_MD5, text, strlen(text), digest) != 0)
        return "";
    return sodium_bin2hex(hex, WORD_SIZE, digest, sizeof digest);
}

/* RFC 2617, with qop=auth. A nonce serves for one order. */
static bool is_logged_in(const struct sim_camera *camera, const char *request)
{
    char login[WORD_SIZE], target[WORD_SIZE], count[WORD_SIZE], theirs[WORD_SIZE];
    char given[WORD_SIZE], wanted[WORD_SIZE];
    const char *digest =
        md5_of(wanted, "%s:%08x:%s:%s:auth:%s",
               md5_of(login, "%s:" REALM ":%s", camera->user, camera->password), camera->nonce,
               parameter(request, " nc=", count), parameter(request, " cnonce=", theirs),
               md5_of(target, "PUT:" BARRIER_PATH));
    return *digest && text_equal(digest, parameter(request, " response=", given));
}

static void answer(struct sim_camera *camera, const char *status, const char *body)
{
    char text[REQUEST_SIZE];
    text_format(text, sizeof text, "HTTP/1.1 %s\r\n", status);
    if (text_starts_with(status, "401"))
        text_append(text, sizeof text,
                    "WWW-Authenticate: Digest qop=\"auth\", realm=\"" REALM
                    "\", nonce=\"%08x\"\r\n",
                    camera->nonce);
    text_append(text, sizeof text, "Content-Length: %zu\r\n\r\n%s", strlen(body), body);
    sim_reply(camera->device, (const uint8_t *)text, strlen(text));
}

void sim_isapi_receive(struct sim_device *device, const uint8_t *frame, size_t size)
{
    struct sim_camera *camera = sim_state(device);
    char request[REQUEST_SIZE];
    copy_request(frame, size, request);
    if (camera->make != SIM_HIKVISION) {
        answer(camera, "404 Not Found", "");
    } else if (!text_starts_with(request, "PUT " BARRIER_PATH " ") ||
               !is_logged_in(camera, request)) {
        if (strcasestr(request, "\r\nAuthorization:"))
            sim_note(device, "login_refused", NULL);
        answer(camera, "401 Unauthorized", "");
    } else if (strstr(request, "<ctrlMode>open</ctrlMode>")) {
        camera->nonce++;
        sim_camera_open(camera, "request");
        answer(camera, "200 OK", "<ResponseStatus><statusCode>1</statusCode></ResponseStatus>");
    } else {
        sim_note(device, "other_order", NULL);
        answer(camera, "400 Bad Request",
               "<ResponseStatus><statusCode>6</statusCode></ResponseStatus>");
    }
}
