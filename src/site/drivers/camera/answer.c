/* Answers one request from a camera. */
#include "base/base.h"
#include "base/text.h"
#include "site/drivers/camera/camera.h"
#include "site/parking/plate_read.h"

_Static_assert((int)CAMERA_REPLY_SIZE <= (int)CAMERA_ANSWER_SIZE, "a call has room for a reply");

/* What is no arrival stays none, however late it comes. */
static enum plate_read_kind kind_of(const struct camera_read *read)
{
    if (read->motion == CAMERA_TURNED_BACK)
        return PLATE_READ_TURNED_BACK;
    if (read->motion == CAMERA_LINGERING)
        return PLATE_READ_LINGERING;
    if (read->fake)
        return PLATE_READ_FAKE;
    if (read->stored)
        return PLATE_READ_STORED;
    return read->resent ? PLATE_READ_RESENT : PLATE_READ_LIVE;
}

static gh_status deliver(const struct camera_setup *setup, const struct camera_read *read,
                         int64_t began_ms, bool *open, gh_error *err)
{
    struct plate_verdict verdict = {0};
    struct plate_read plate = {kind_of(read),
                               .colour = read->colour,
                               .confidence = read->confidence,
                               .camera_time = read->time,
                               .received_ms = began_ms,
                               .late = read->stored || read->resent,
                               .reply_cannot_open = *setup->control_url};
    text_copy(plate.plate, sizeof plate.plate, read->plate);
    text_copy(plate.key, sizeof plate.key, read->key);
    if (plate.kind != PLATE_READ_LINGERING) {
        picture_save_car(setup->site, read->scene.bytes, read->scene.size, plate.picture);
        picture_save_car(setup->site, read->close_up.bytes, read->close_up.size, plate.closeup);
    }
    TRY(plate_read_deliver(setup->site, setup->id, &plate, &verdict, err));
    *open = verdict.open && plate.kind == PLATE_READ_LIVE;
    return GH_OK;
}

static void publish_input(struct running_camera *camera, const struct camera_push *push)
{
    char key[16];
    text_format(key, sizeof key, "input_%u", push->input);
    running_camera_publish(camera, key, json_boolean(push->input_on));
}

gh_status camera_answer_call(struct running_camera *camera, struct camera_call *call, gh_error *err)
{
    const struct camera_setup *setup = running_camera_setup(camera);
    const struct camera_model *model = setup->model;
    struct camera_request request = {
        call->content_type, {call->body, call->size}, site_zone(setup->site)};
    struct camera_push push;
    bool open = false;
    TRY(model->parse(&request, &push, err));
    running_camera_heard(camera);

    if (push.kind == CAMERA_READ) {
        TRY(deliver(setup, &push.read, call->began_ms, &open, err));
    } else if (push.kind == CAMERA_INPUT) {
        publish_input(camera, &push);
    } else if (camera_push_may_open(&push) && setup->obeys_heartbeats) {
        int64_t hold_ms = model->orders == CAMERA_ORDERS_BY_COMET ? setup->hold_ms : 0;
        open = running_camera_take_order(camera, call->socket, call->began_ms + hold_ms);
    }
    model->reply(&push, open, call->reply);
    return GH_OK;
}
