/*
 * Sets the address to which a board pushes events, as the setting `push` asks. A note remembers the
 * address that the site set, since the site may change or clear only that address unasked.
 */
#include <arpa/inet.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "site/drivers/wg64/cue.h"
#include "site/drivers/wg64/wg64.h"
#include "store/settings.h"

#define LISTENER_NOTE "listener"

enum {
    USUAL_PORT = 60001,
    CHECK_MS = 60000,
    ADDRESS_TEXT_SIZE = sizeof "255.255.255.255:65535",
};

struct address_text {
    char text[ADDRESS_TEXT_SIZE];
};

static struct address_text text_of(const gh_wg64_listener *listener)
{
    struct address_text address;
    const uint8_t *ip = listener->ip;
    text_format(address.text, sizeof address.text, "%u.%u.%u.%u:%u", ip[0], ip[1], ip[2], ip[3],
                listener->port);
    return address;
}

static gh_status read_note(struct device *device, struct address_text *given, gh_error *err)
{
    struct db *db;
    json_t *note = NULL;
    TRY(store_read_briefly(device->store, &db, err));
    gh_status status = store_finish(db, store_note_get(db, device->row.id, LISTENER_NOTE, &note));
    text_copy(given->text, sizeof given->text, json_is_string(note) ? json_string_value(note) : "");
    json_decref(note);
    return status;
}

static gh_status write_note(struct device *device, const char *given, gh_error *err)
{
    struct db *db;
    TRY(store_write(device->store, &db, err));
    json_t *note = given ? json_string(given) : NULL;
    gh_status status =
        given && !note ? FAIL_MEMORY(err) : store_note_set(db, device->row.id, LISTENER_NOTE, note);
    json_decref(note);
    return store_finish(db, status);
}

/* The address of this machine that the board's replies come to. Connecting sends nothing. */
static gh_status find_own_address(struct device *device, struct sockaddr_in *own, gh_error *err)
{
    char sender[GH_LINK_TEXT_SIZE];
    struct sockaddr_in board = {AF_INET, htons(GH_WG64_PORT)};
    socklen_t size = sizeof *own;
    gh_link_sender(device->link, sender);
    sender[strcspn(sender, ":")] = '\0';
    if (inet_pton(AF_INET, sender, &board.sin_addr) != 1)
        return FAIL(err, GH_UNSUPPORTED, "a board pushes its events only over IPv4");
    int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    bool found = fd >= 0 && connect(fd, (struct sockaddr *)&board, sizeof board) == 0 &&
                 getsockname(fd, (struct sockaddr *)own, &size) == 0;
    int cause = errno;
    if (fd >= 0)
        close(fd);
    if (!found)
        return FAIL(err, GH_SYSTEM, "cannot listen for pushed events on %s:%u: %s", sender,
                    GH_WG64_PORT, strerror(cause));
    own->sin_port = htons((uint16_t)device_setting_int(&device->row, "push_port", USUAL_PORT));
    return GH_OK;
}

static gh_status give_back(struct device *device, const struct address_text *given, gh_error *err)
{
    gh_wg64 *client = wg64_of(device)->client;
    gh_wg64_listener held;
    TRY(gh_wg64_get_listener(client, &held, err));
    if (text_equal(text_of(&held).text, given->text))
        TRY(gh_wg64_set_listener(client, &(gh_wg64_listener){0}, err));
    return write_note(device, NULL, err);
}

static gh_status keep_listener(struct device *device, void *state, gh_error *err)
{
    (void)state;
    gh_wg64 *client = wg64_of(device)->client;
    const char *push = device_setting_text(&device->row, "push", "off");
    struct address_text given;
    TRY(read_note(device, &given, err));
    if (text_equal(push, "off"))
        return *given.text ? give_back(device, &given, err) : GH_OK;

    struct sockaddr_in own = {0};
    gh_wg64_listener held, wanted = {0};
    TRY(gh_wg64_get_listener(client, &held, err));
    TRY(find_own_address(device, &own, err));
    memcpy(wanted.ip, &own.sin_addr, sizeof wanted.ip);
    wanted.port = ntohs(own.sin_port);
    struct address_text ours = text_of(&wanted), theirs = text_of(&held);
    bool is_set = text_equal(theirs.text, ours.text);
    bool is_free = held.ip[0] == 0 || is_set || text_equal(theirs.text, given.text);
    if (!is_free && !text_equal(push, "take_over")) {
        device_publish(device, "pushes_to", NULL);
        return FAIL(err, GH_CONFLICT,
                    "the board pushes its events to %s, so it is only polled; set push to "
                    "take_over if nothing there needs them",
                    theirs.text);
    }
    TRY(wg64_cue_start(device, &own, err));
    if (!is_set)
        TRY(gh_wg64_set_listener(client, &wanted, err));
    if (!text_equal(given.text, ours.text))
        TRY(write_note(device, ours.text, err));
    device_publish(device, "pushes_to", json_string(ours.text));
    device_again(device, CHECK_MS);
    return GH_OK;
}

const struct duty wg64_push_duty = {"pushes", PRIORITY_CHANGE, .step = keep_listener};
