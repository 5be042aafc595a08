/* A camera's requests: live reads first, then stored ones, with heartbeats beside them. */
#include <string.h>

#include "base/base.h"
#include "sim/camera/camera.h"

enum {
    MOST_STORED = 9000,
    /* This pause keeps the camera from spinning if the server answers at once. */
    COMET_PAUSE_MS = 5,
};

static void note_read(struct sim_camera *camera, const char *what,
                      const struct sim_plate_read *read)
{
    static const char *const triggers[] = {"arrival", "lingering", "turned_back"};
    sim_note(camera->device, what,
             json_pack("{sI ss? ss sb}", "number", (json_int_t)read->number, "read",
                       *read->plate ? read->plate : NULL, "trigger", triggers[read->trigger],
                       "fake", read->fake));
}

static struct sim_plate_read take_first(struct sim_plate_reads *reads)
{
    struct sim_plate_read first = reads->items[0];
    memmove(reads->items, reads->items + 1, --reads->count * sizeof first);
    return first;
}

static void store(struct sim_camera *camera, struct sim_plate_read read)
{
    read.stored = true;
    read.sendings = 0;
    bool kept = camera->stored.count < MOST_STORED && ARRAY_PUSH(&camera->stored, read);
    note_read(camera, kept ? "stored" : "forgotten", &read);
}

/* A request that cannot leave ends on the line's timer, like one whose reply is late. */
static void post(struct sim_camera *camera, enum sim_http_line number,
                 struct sim_http_request request)
{
    struct sim_camera_line *line = &camera->lines[number];
    struct sim_fate fate = {.request_lost = true};
    if (*camera->url && sim_is_plugged(camera->device) && !request.body.failed)
        fate = sim_fate_of(camera->device, (const uint8_t *)request.body.bytes, request.body.size);
    *line = (struct sim_camera_line){SIM_LINE_SENT, fate};
    sim_timer_stop(camera->device, number);
    if (fate.request_lost)
        buffer_free(&request.body);
    if (fate.request_lost ||
        !sim_http_post(camera->http, number, camera->url, request, camera->timeout_ms)) {
        line->stage = SIM_LINE_REPLY_LATE;
        sim_timer_start(camera->device, number, 0);
    }
}

static void send_next_read(struct sim_camera *camera)
{
    bool may_upload = camera->stored.count > 0 && !camera->upload_stopped;
    if (camera->lines[SIM_HTTP_READS].stage != SIM_LINE_IDLE ||
        (!camera->live.count && !may_upload))
        return;
    camera->sending_stored = camera->live.count == 0;
    struct sim_plate_read *read = (camera->sending_stored ? camera->stored : camera->live).items;
    post(camera, SIM_HTTP_READS, sim_camera_read_request(camera, read));
    read->sendings++;
}

static void give_up_on_live_read(struct sim_camera *camera)
{
    struct sim_plate_read read = take_first(&camera->live);
    bool car_waits = camera->cars.count > 0 && camera->stage == SIM_ROAD_WAITING;
    read.opened_itself = camera->opens_offline && car_waits && !camera->let_in &&
                         read.number == camera->last_read.number;
    store(camera, read);
    if (read.opened_itself)
        sim_camera_open(camera, "itself");
}

/* Returns the pause before the next request. */
static unsigned end_read(struct sim_camera *camera, const struct sim_camera_line *line)
{
    struct sim_plate_reads *reads = camera->sending_stored ? &camera->stored : &camera->live;
    const struct sim_plate_read *read = reads->items;
    if (!line->reply.accepted) {
        if (!read->stored && read->sendings > camera->resends)
            give_up_on_live_read(camera);
        return camera->resend_ms;
    }
    sim_note(camera->device, read->stored ? "uploaded" : "answered",
             json_pack("{sI sb}", "number", (json_int_t)read->number, "opens", line->reply.opens));
    if (read->stored && !line->reply.wants_more)
        camera->upload_stopped = true;
    if (line->reply.opens)
        sim_camera_open(camera, read->stored ? "stored_read" : "read");
    if (line->fate.twice && read->sendings == 1)
        return line->fate.twice_ms;
    take_first(reads);
    return 0;
}

static unsigned end_heartbeat(struct sim_camera *camera, const struct sim_camera_line *line)
{
    if (line->reply.opens)
        sim_camera_open(camera, "heartbeat");
    if (!camera->comet)
        return camera->heartbeat_ms;
    return line->reply.accepted ? COMET_PAUSE_MS : camera->resend_ms;
}

static void end_request(struct sim_camera *camera, enum sim_http_line number)
{
    struct sim_camera_line *line = &camera->lines[number];
    line->stage = SIM_LINE_IDLE;
    camera->connected = line->reply.accepted;
    camera->upload_stopped &= camera->connected;
    sim_timer_start(camera->device, number,
                    number == SIM_HTTP_READS ? end_read(camera, line)
                                             : end_heartbeat(camera, line));
}

void sim_camera_answered(struct sim_device *device, enum sim_http_line number, long status,
                         const char *reply)
{
    struct sim_camera *camera = sim_state(device);
    struct sim_camera_line *line = &camera->lines[number];
    bool arrives = !line->fate.reply_lost && line->fate.delay_ms < camera->timeout_ms &&
                   sim_is_plugged(device);
    line->reply = sim_camera_read_reply(camera, number, arrives ? status : 0, reply);
    line->stage = SIM_LINE_REPLY_LATE;
    if (line->fate.delay_ms)
        sim_timer_start(device, number, MIN(line->fate.delay_ms, camera->timeout_ms));
    else
        end_request(camera, number);
}

void sim_camera_line_timer(struct sim_camera *camera, enum sim_http_line line)
{
    if (camera->lines[line].stage == SIM_LINE_REPLY_LATE) {
        end_request(camera, line);
    } else if (line == SIM_HTTP_READS) {
        send_next_read(camera);
    } else if (camera->heartbeat_ms && *camera->url) {
        camera->heartbeats++;
        post(camera, line, sim_camera_heartbeat_request(camera));
    }
}

static void queue(struct sim_camera *camera, struct sim_plate_read read)
{
    if (!ARRAY_PUSH(&camera->live, read))
        note_read(camera, "forgotten", &read);
    send_next_read(camera);
}

void sim_camera_take_read(struct sim_camera *camera, struct sim_plate_read read)
{
    read.number = camera->last_read.number + 1;
    /* Some makes tell their reads apart only by the time. */
    read.time_ms = sim_instant_ms(camera->device);
    read.time_ms += read.time_ms == camera->last_read.time_ms;
    camera->last_read = read;
    note_read(camera, "read", &read);
    queue(camera, read);
}

void sim_camera_resend(struct sim_camera *camera)
{
    struct sim_plate_read read = camera->last_read;
    read.sendings = 1;
    queue(camera, read);
}

void sim_camera_disconnect(struct sim_camera *camera)
{
    for (unsigned line = 0; line < SIM_HTTP_LINES; line++) {
        sim_http_hang_up(camera->http, (enum sim_http_line)line);
        camera->lines[line] = (struct sim_camera_line){SIM_LINE_IDLE};
    }
    while (camera->live.count > 0)
        store(camera, take_first(&camera->live));
    camera->connected = camera->upload_stopped = false;
}

void sim_camera_connect(struct sim_camera *camera)
{
    for (unsigned line = 0; line < SIM_HTTP_LINES; line++)
        sim_timer_start(camera->device, line, 0);
}
