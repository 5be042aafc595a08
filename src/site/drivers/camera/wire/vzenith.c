/* 臻识 and 芊熠, which share their JSON envelope. */
#include <inttypes.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "site/drivers/camera/wire/parts.h"
#include "util/json.h"

enum {
    ARRIVAL_TRIGGERS = 1 | 2 | 4 | 8, /* Automatic, input, software, virtual loop. */
    TRIGGER_TURNED_BACK = 66,
    TYPE_FAKE = 29,
    TYPE_BADGE = 30,
    TYPE_NO_PLATE = 31,
    INPUT_COUNT = 4,
    LONGEST_STRING = 1024, /* A longer one is some other picture, and is dropped. */
};

/* The closing quote of the string whose text starts at `from`, or `end`. */
static uint8_t *string_end(uint8_t *from, uint8_t *end)
{
    for (uint8_t *quote = from; (quote = memchr(quote, '"', (size_t)(end - quote))); quote++) {
        const uint8_t *escapes = quote;
        while (escapes > from && escapes[-1] == '\\')
            escapes--;
        if ((quote - escapes) % 2 == 0)
            return quote;
    }
    return end;
}

static struct camera_bytes *picture_named(struct camera_bytes key, struct camera_read *read)
{
    if (camera_bytes_equal(key, "imageFile"))
        return &read->scene;
    return camera_bytes_equal(key, "imageFragmentFile") ? &read->close_up : NULL;
}

/*
 * Copies the JSON with its pictures' strings left empty, and notes where they lie. Jansson reads a
 * byte at a time, and a picture is a thousand times the size of the rest.
 */
static void lift_pictures(struct camera_bytes body, struct buffer *json, struct camera_read *read)
{
    struct camera_bytes *picture = NULL;
    uint8_t *at = body.bytes, *end = body.bytes + body.size, *opening;
    while (json->size <= CAMERA_MOST_TEXT && at < end &&
           (opening = memchr(at, '"', (size_t)(end - at)))) {
        uint8_t *closing = string_end(opening + 1, end);
        struct camera_bytes text = {opening + 1, (size_t)(closing - opening - 1)};
        size_t gap = (size_t)(opening - at);
        bool is_picture = picture && memchr(at, ':', gap) && !memchr(at, ',', gap);
        buffer_append(json, at,
                      gap + 1 + (is_picture || text.size > LONGEST_STRING ? 0 : text.size));
        buffer_append(json, closing, closing < end);
        if (is_picture)
            *picture = text;
        picture = picture_named(text, read);
        at = closing + (closing < end);
    }
    buffer_append(json, at, MIN((size_t)(end - at), CAMERA_MOST_TEXT + 1));
}

static gh_status load(struct camera_bytes body, struct camera_read *read, json_t **root,
                      gh_error *err)
{
    struct buffer lifted = {0}, text = {0};
    if (body.size > 0)
        lift_pictures(body, &lifted, read);
    struct camera_bytes bytes = {(uint8_t *)lifted.bytes, lifted.size};
    gh_status status = lifted.failed ? FAIL_MEMORY(err) : camera_text_decode(bytes, &text, err);
    /* Up to a zero byte, which firmware written in C may send after its text. */
    if (status == GH_OK && !(*root = json_loads(buffer_text(&text), 0, NULL)))
        status = FAIL(err, GH_INVALID, "the camera sent no sound JSON: check its model");
    buffer_free(&lifted);
    buffer_free(&text);
    return status;
}

/* Firmwares differ in whether they write a number, a string of digits or a boolean. */
static int64_t number_of(const json_t *object, const char *key, int64_t absent)
{
    const json_t *value = json_object_get(object, key);
    int64_t number;
    if (!value || json_is_null(value))
        return absent;
    if (json_is_boolean(value))
        return json_is_true(value);
    if (json_is_string(value))
        return text_to_int(json_string_value(value), &number) ? number : -1;
    return json_is_integer(value) ? json_integer_value(value) : -1;
}

static enum camera_motion motion_of(int64_t trigger)
{
    if (trigger >= 0 && trigger <= ARRIVAL_TRIGGERS)
        return CAMERA_ARRIVING;
    return trigger == TRIGGER_TURNED_BACK ? CAMERA_TURNED_BACK : CAMERA_LINGERING;
}

/* Older firmware numbers no records, and the time's microseconds then stand in. */
static void take_identity(const json_t *result, struct camera_read *read)
{
    const json_t *time = json_object_get(json_object_get(result, "timeStamp"), "Timeval");
    read->time = camera_instant(number_of(time, "sec", 0));
    read->number = MAX(number_of(result, "plateid", -1), -1);
    if (read->number >= 0)
        text_format(read->key, sizeof read->key, "%" PRId64, read->number);
    else if (read->time)
        text_format(read->key, sizeof read->key, ".%06" PRId64, number_of(time, "usec", 0));
}

static gh_status take_read(const json_t *result, bool is_vzenith, struct camera_read *read,
                           gh_error *err)
{
    static const enum plate_colour colours[] = {PLATE_COLOUR_UNKNOWN, PLATE_BLUE,  PLATE_YELLOW,
                                                PLATE_WHITE,          PLATE_BLACK, PLATE_GREEN,
                                                PLATE_YELLOW_GREEN};
    const char *plate = member_text(result, "license");
    if (!plate)
        return FAIL(err, GH_INVALID, "the camera's read has no '%s'", "license");
    /* 芊熠 numbers its types differently. */
    int64_t type = is_vzenith ? number_of(result, "type", 0) : 0;
    int64_t colour = number_of(result, "colorType", 0);
    if (colour > 0 && colour < (int64_t)COUNT_OF(colours))
        read->colour = colours[colour];
    camera_read_set_plate(read, type == TYPE_BADGE || type == TYPE_NO_PLATE ? "" : plate);
    read->confidence = camera_confidence(number_of(result, "confidence", 0));
    read->motion = motion_of(number_of(result, "triggerType", 0));
    read->stored = number_of(result, "isoffline", 0) != 0;
    read->resent = number_of(result, "retryflag", 0) != 0;
    read->fake = type == TYPE_FAKE || number_of(result, "is_fake_plate", 0) != 0 ||
                 (*read->plate && number_of(result, "realplate", 1) != 1);
    read->scene = camera_base64_decode(read->scene);
    read->close_up = camera_base64_decode(read->close_up);
    take_identity(result, read);
    return GH_OK;
}

static const json_t *result_of(const json_t *envelope, const char *name)
{
    return json_object_get(json_object_get(envelope, "result"), name);
}

static gh_status take_json(const json_t *root, bool is_vzenith, struct camera_push *push,
                           gh_error *err)
{
    const json_t *plate = json_object_get(root, "AlarmInfoPlate");
    const json_t *input = result_of(json_object_get(root, "AlarmGioIn"), "TriggerResult");
    const json_t *serial = json_object_get(root, "SerialData");
    if (plate) {
        push->kind = CAMERA_READ;
        return take_read(result_of(plate, "PlateResult"), is_vzenith, &push->read, err);
    }
    int64_t source = number_of(input, "source", -1), size = number_of(serial, "dataLen", -1);
    if (json_object_get(root, "heartbeat"))
        *push = (struct camera_push){CAMERA_HEARTBEAT, .takes_order = !is_vzenith};
    else if (source >= 0 && source < INPUT_COUNT)
        *push = (struct camera_push){CAMERA_INPUT, .input = (unsigned)source + 1,
                                     .input_on = number_of(input, "value", 0) == 1};
    else if (size >= 0 && size <= CAMERA_MOST_TEXT)
        *push = (struct camera_push){CAMERA_SERIAL, .serial_size = (size_t)size};
    else
        *push = (struct camera_push){CAMERA_OTHER};
    return GH_OK;
}

/* Only the names of its parts are looked at: the rest is the camera's login. */
static bool is_heartbeat(struct camera_multipart *parts)
{
    bool has_serial = false;
    for (struct camera_part part; camera_multipart_next(parts, &part);)
        has_serial |= text_equal(part.name, "serialno");
    return has_serial && !parts->damaged;
}

static gh_status parse(const struct camera_request *request, bool is_vzenith,
                       struct camera_push *push, gh_error *err)
{
    struct camera_multipart parts;
    json_t *root;
    *push = (struct camera_push){CAMERA_OTHER};
    if (camera_multipart_begin(request, &parts)) {
        if (!is_heartbeat(&parts))
            return FAIL(err, GH_INVALID, "the camera's form is no heartbeat: check its model");
        *push = (struct camera_push){CAMERA_HEARTBEAT, .takes_order = is_vzenith};
        return GH_OK;
    }
    TRY(load(request->body, &push->read, &root, err));
    gh_status status = take_json(root, is_vzenith, push, err);
    json_decref(root);
    return status;
}

static gh_status parse_vzenith(const struct camera_request *request, struct camera_push *push,
                               gh_error *err)
{
    return parse(request, true, push, err);
}

static gh_status parse_qianyi(const struct camera_request *request, struct camera_push *push,
                              gh_error *err)
{
    return parse(request, false, push, err);
}

/* "ok" opens the barrier, so it is never a mere acknowledgement. */
static void write_reply(const struct camera_push *push, bool open, const char *envelope,
                        const char *more, char text[CAMERA_REPLY_SIZE])
{
    const struct camera_read *read = &push->read;
    text_format(text, CAMERA_REPLY_SIZE, "{\"%s\":{\"info\":\"%s\"%s", envelope,
                open && camera_push_may_open(push) ? "ok" : "no", more);
    if (push->kind == CAMERA_READ && read->stored)
        text_append(text, CAMERA_REPLY_SIZE,
                    ",\"ContinuePushOffline\":{\"plateid\":%" PRId64 ",\"continue\":1}",
                    MAX(read->number, 0));
    else if (push->kind == CAMERA_READ && read->number >= 0)
        text_append(text, CAMERA_REPLY_SIZE, ",\"plateid\":%" PRId64, read->number);
    text_append(text, CAMERA_REPLY_SIZE, "}}");
}

static void reply_vzenith(const struct camera_push *push, bool open, char text[CAMERA_REPLY_SIZE])
{
    write_reply(push, open, "Response_AlarmInfoPlate", "", text);
}

static void reply_qianyi(const struct camera_push *push, bool open, char text[CAMERA_REPLY_SIZE])
{
    write_reply(push, open,
                push->kind == CAMERA_HEARTBEAT ? "Response_Heartbeat" : "Response_AlarmInfoPlate",
                push->kind == CAMERA_READ ? ",\"content\":\"retransfer_stop\"" : "", text);
}

const struct camera_model camera_vzenith = {"vzenith", CAMERA_ORDERS_BY_COMET, parse_vzenith,
                                            reply_vzenith};
const struct camera_model camera_qianyi = {"qianyi", CAMERA_ORDERS_BY_HEARTBEAT, parse_qianyi,
                                           reply_qianyi};
