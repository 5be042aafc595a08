#include "site/cameras/running.h"

#include <arpa/inet.h>
#include <assert.h>
#include <poll.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "base/base.h"
#include "base/text.h"
#include "site/cue.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    MEMORY_SHARE = 24 * 1024 * 1024,
    MOST_HELD = 4, /* A camera holds one heartbeat open; any others are left from a broken link. */
    ONLINE_PATIENCE_MS = 1000,
    LOG_PAUSE_MS = 10000,
    V4_AT = 12,
};

struct running_camera {
    struct camera_setup setup;
    LIST_ENTRY(running_camera) link;
    pthread_cond_t changed;
    struct device *device; /* NULL once it has stopped. */
    unsigned users;
    int64_t reserved;

    bool online;
    int64_t heard_ms, logged_ms;
    gh_error refusal;

    enum camera_order order;
    int64_t order_until_ms;
    uint64_t heartbeats;
    unsigned held;
};

/* One lock guards all of it, and is never held across I/O. A process has one such listener. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static LIST_HEAD(, running_camera) cameras;
static char listener_url[CAMERA_LISTENER_URL_SIZE];

void cameras_listen_at(const char *url)
{
    struct running_camera *camera;
    pthread_mutex_lock(&lock);
    text_copy(listener_url, sizeof listener_url, url ? url : "");
    LIST_FOREACH(camera, &cameras, link)
    pthread_cond_broadcast(&camera->changed);
    pthread_mutex_unlock(&lock);
}

bool cameras_listener_url(char url[CAMERA_LISTENER_URL_SIZE])
{
    pthread_mutex_lock(&lock);
    text_copy(url, CAMERA_LISTENER_URL_SIZE, listener_url);
    pthread_mutex_unlock(&lock);
    return *url;
}

gh_status running_camera_start(struct device *device, const struct camera_setup *setup,
                               struct running_camera **camera, gh_error *err)
{
    struct running_camera *made = malloc(sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    *made = (struct running_camera){*setup, .device = device, .users = 1};
    if (!clock_cond_init(&made->changed)) {
        free(made);
        return FAIL_MEMORY(err);
    }
    pthread_mutex_lock(&lock);
    LIST_INSERT_HEAD(&cameras, made, link);
    pthread_mutex_unlock(&lock);
    *camera = made;
    return GH_OK;
}

void running_camera_stop(struct running_camera *camera)
{
    if (!camera)
        return;
    pthread_mutex_lock(&lock);
    LIST_REMOVE(camera, link);
    camera->device = NULL;
    pthread_cond_broadcast(&camera->changed);
    pthread_mutex_unlock(&lock);
    camera_release(camera);
}

void camera_release(struct running_camera *camera)
{
    pthread_mutex_lock(&lock);
    bool is_last = --camera->users == 0;
    pthread_mutex_unlock(&lock);
    if (!is_last)
        return;
    assert(!camera->device && camera->reserved == 0);
    pthread_cond_destroy(&camera->changed);
    free(camera);
}

const struct camera_setup *running_camera_setup(const struct running_camera *camera)
{
    return &camera->setup;
}

static struct running_camera *find(const struct site *site, const char *secret)
{
    struct running_camera *camera, *found = NULL;
    if (strlen(secret) != CAMERA_SECRET_SIZE - 1)
        return NULL;
    pthread_mutex_lock(&lock);
    LIST_FOREACH(camera, &cameras, link)
    if (sodium_memcmp(camera->setup.secrets.secret, secret, CAMERA_SECRET_SIZE) == 0 &&
        camera->setup.site == site)
        found = camera;
    if (found)
        found->users++;
    pthread_mutex_unlock(&lock);
    return found;
}

gh_status camera_admit(const struct site *site, const char *secret, const struct in6_addr *peer,
                       struct running_camera **camera)
{
    struct running_camera *found = find(site, secret);
    if (!found)
        return GH_NOT_FOUND;
    if (!found->setup.has_source || IN6_ARE_ADDR_EQUAL(peer, &found->setup.source)) {
        *camera = found;
        return GH_OK;
    }
    char address[INET6_ADDRSTRLEN] = "";
    bool is_v4 = IN6_IS_ADDR_V4MAPPED(peer);
    inet_ntop(is_v4 ? AF_INET : AF_INET6, &peer->s6_addr[is_v4 ? V4_AT : 0], address,
              sizeof address);
    gh_error why;
    gh_status status =
        FAIL(&why, GH_REFUSED, "a request came from %s, which is not the camera's source", address);
    camera_note_refusal(found, &why);
    camera_release(found);
    return status;
}

bool camera_reserve(struct running_camera *camera, int64_t bytes)
{
    pthread_mutex_lock(&lock);
    bool fits = camera->reserved + bytes <= MEMORY_SHARE;
    camera->reserved += fits ? bytes : 0;
    pthread_mutex_unlock(&lock);
    return fits;
}

void camera_note_refusal(struct running_camera *camera, const gh_error *why)
{
    int64_t now_ms = clock_steady_ms();
    pthread_mutex_lock(&lock);
    bool is_due = !camera->logged_ms || now_ms - camera->logged_ms >= LOG_PAUSE_MS;
    camera->logged_ms = is_due ? now_ms : camera->logged_ms;
    camera->refusal = *why;
    pthread_mutex_unlock(&lock);
    log_line(is_due ? LEVEL_WARNING : LEVEL_DEBUG, "%s: %s", camera->setup.name, why->message);
}

gh_status camera_answer(struct running_camera *camera, struct camera_call *call)
{
    gh_error err;
    pthread_mutex_lock(&lock);
    bool is_running = camera->device != NULL;
    pthread_mutex_unlock(&lock);
    /* Its secret may have been renewed while this request was arriving. */
    if (!is_running)
        return GH_BUSY;
    gh_status status = camera->setup.answer(camera, call, &err);
    if (status != GH_OK)
        camera_note_refusal(camera, &err);
    return status;
}

void running_camera_set_online(struct running_camera *camera, bool online)
{
    pthread_mutex_lock(&lock);
    camera->online = online;
    pthread_cond_broadcast(&camera->changed);
    pthread_mutex_unlock(&lock);
}

void running_camera_heard(struct running_camera *camera)
{
    int64_t now_ms = clock_steady_ms();
    pthread_mutex_lock(&lock);
    camera->heard_ms = now_ms;
    camera->refusal.status = GH_OK;
    if (camera->device)
        device_heard(camera->device);
    while (camera->device && !camera->online &&
           clock_cond_wait(&camera->changed, &lock, now_ms + ONLINE_PATIENCE_MS))
        continue;
    pthread_mutex_unlock(&lock);
}

int64_t running_camera_last_heard(struct running_camera *camera, gh_error *refusal)
{
    pthread_mutex_lock(&lock);
    int64_t heard_ms = camera->heard_ms;
    *refusal = camera->refusal;
    pthread_mutex_unlock(&lock);
    return heard_ms;
}

void running_camera_publish(struct running_camera *camera, const char *key, json_t *value)
{
    pthread_mutex_lock(&lock);
    if (camera->device)
        device_publish(camera->device, key, value);
    else
        json_decref(value);
    pthread_mutex_unlock(&lock);
}

void running_camera_leave_order(struct running_camera *camera, int64_t deadline_ms)
{
    pthread_mutex_lock(&lock);
    camera->order = CAMERA_ORDER_WAITS;
    camera->order_until_ms = deadline_ms;
    pthread_cond_broadcast(&camera->changed);
    pthread_mutex_unlock(&lock);
}

static bool order_waits(const struct running_camera *camera)
{
    return camera->order == CAMERA_ORDER_WAITS && clock_steady_ms() < camera->order_until_ms;
}

enum camera_order running_camera_order(struct running_camera *camera, bool withdraw)
{
    pthread_mutex_lock(&lock);
    if (camera->order == CAMERA_ORDER_WAITS && (withdraw || !order_waits(camera)))
        camera->order = CAMERA_ORDER_DROPPED;
    enum camera_order order = camera->order;
    pthread_mutex_unlock(&lock);
    return order;
}

static bool has_hung_up(int socket)
{
    struct pollfd watched = {socket, POLLRDHUP};
    return poll(&watched, 1, 0) != 0;
}

/* A camera beats again only when it has given up on the last, so only the newest takes an order. */
bool running_camera_take_order(struct running_camera *camera, int socket, int64_t until_ms)
{
    bool takes = false;
    if (has_hung_up(socket))
        return false;
    pthread_mutex_lock(&lock);
    uint64_t own = ++camera->heartbeats;
    bool may_wait = ++camera->held <= MOST_HELD;
    while (camera->device && *listener_url) {
        if (own == camera->heartbeats && order_waits(camera)) {
            takes = !has_hung_up(socket);
            break;
        }
        if (!may_wait || !clock_cond_wait(&camera->changed, &lock, until_ms))
            break;
    }
    camera->held--;
    if (takes)
        camera->order = CAMERA_ORDER_GIVEN;
    pthread_mutex_unlock(&lock);
    return takes;
}
