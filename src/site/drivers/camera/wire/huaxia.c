/* 华夏 in mode 5: a URL-encoded form. */
#include <inttypes.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "site/drivers/camera/wire/parts.h"

enum form_field {
    FORM_TYPE,
    FORM_PLATE,
    FORM_COLOUR,
    FORM_GENUINE,
    FORM_TIME,
    FORM_SCENE,
    FORM_CLOSE_UP,
    FORM_FIELD_COUNT,
};

enum {
    WORD_SIZE = 2 * PLATE_SIZE
};

static const struct {
    const char *name;
    enum form_field field;
} field_names[] = {
    {"type", FORM_TYPE},          {"plate_num", FORM_PLATE}, {"car_plate", FORM_PLATE},
    {"plate_color", FORM_COLOUR}, {"color", FORM_COLOUR},    {"plate_val", FORM_GENUINE},
    {"start_time", FORM_TIME},    {"picture", FORM_SCENE},   {"closeup_pic", FORM_CLOSE_UP},
};

/* Cuts off what comes before `mark`, or all that is left. */
static struct camera_bytes take_before(struct camera_bytes *rest, char mark)
{
    const uint8_t *found = memchr(rest->bytes, mark, rest->size);
    struct camera_bytes before = {rest->bytes, found ? (size_t)(found - rest->bytes) : rest->size};
    size_t taken = before.size + (found != NULL);
    *rest = (struct camera_bytes){rest->bytes + taken, rest->size - taken};
    return before;
}

/* In place. A plus sign is left as it is, since in a picture it is a digit. */
static struct camera_bytes percent_decode(struct camera_bytes text)
{
    if (!memchr(text.bytes, '%', text.size))
        return text;
    size_t size = 0;
    for (size_t at = 0; at < text.size; at++) {
        bool is_escape = text.bytes[at] == '%' && at + 2 < text.size;
        int high = is_escape ? hex_digit((char)text.bytes[at + 1]) : -1;
        int low = high >= 0 ? hex_digit((char)text.bytes[at + 2]) : -1;
        text.bytes[size++] = (uint8_t)(low >= 0 ? high << 4 | low : text.bytes[at]);
        at += low >= 0 ? 2 : 0;
    }
    return (struct camera_bytes){text.bytes, size};
}

static void split_form(struct camera_bytes body, struct camera_bytes form[FORM_FIELD_COUNT])
{
    while (body.size > 0 && memchr("\r\n", body.bytes[body.size - 1], sizeof "\r\n"))
        body.size--;
    while (body.size > 0) {
        struct camera_bytes value = take_before(&body, '&'), name = take_before(&value, '=');
        for (size_t i = 0; i < COUNT_OF(field_names); i++)
            if (camera_bytes_equal(name, field_names[i].name))
                form[field_names[i].field] = percent_decode(value);
    }
}

/* One that cannot be read is empty. */
static const char *word_of(struct camera_bytes value, char word[WORD_SIZE])
{
    struct buffer text = {0};
    gh_error ignored;
    bool sound = camera_text_decode(value, &text, &ignored) == GH_OK;
    text_copy(word, WORD_SIZE, sound ? buffer_text(&text) : "");
    text_replace(word, '+', ' ');
    buffer_free(&text);
    return word;
}

static void take_read(const struct camera_bytes form[FORM_FIELD_COUNT], struct camera_read *read)
{
    char word[WORD_SIZE];
    int64_t seconds;
    /* Its confidence is on a scale that is not known. */
    *read = (struct camera_read){.number = -1};
    read->colour = plate_colour_parse(word_of(form[FORM_COLOUR], word));
    camera_read_set_plate(read, word_of(form[FORM_PLATE], word));
    read->stored = camera_bytes_equal(form[FORM_TYPE], "offline");
    read->fake = *read->plate && form[FORM_GENUINE].size > 0 &&
                 !camera_bytes_equal(form[FORM_GENUINE], "true");
    read->scene = camera_base64_decode(form[FORM_SCENE]);
    read->close_up = camera_base64_decode(form[FORM_CLOSE_UP]);
    read->time =
        text_to_int(word_of(form[FORM_TIME], word), &seconds) ? camera_instant(seconds) : 0;
    if (read->time)
        text_format(read->key, sizeof read->key, "%" PRId64, read->time);
}

static gh_status parse(const struct camera_request *request, struct camera_push *push,
                       gh_error *err)
{
    struct camera_bytes form[FORM_FIELD_COUNT] = {0};
    *push = (struct camera_push){CAMERA_OTHER};
    split_form(request->body, form);
    struct camera_bytes type = form[FORM_TYPE];
    if (type.size == 0)
        return FAIL(err, GH_INVALID, "the camera sent no form with a type: check its model");
    if (camera_bytes_equal(type, "heartbeat"))
        *push = (struct camera_push){CAMERA_HEARTBEAT, .takes_order = true};
    if (!camera_bytes_equal(type, "online") && !camera_bytes_equal(type, "offline"))
        return GH_OK;
    if (!form[FORM_PLATE].bytes)
        return FAIL(err, GH_INVALID, "the camera's read has no '%s'", "plate_num");
    push->kind = CAMERA_READ;
    take_read(form, &push->read);
    return GH_OK;
}

static void reply(const struct camera_push *push, bool open, char text[CAMERA_REPLY_SIZE])
{
    static const char opening[] = ",\"gpio_data\":[{\"ionum\":\"io1\",\"action\":\"on\"}]";
    text_format(text, CAMERA_REPLY_SIZE, "{\"error_num\":0,\"error_str\":\"noerror\"%s}",
                open && camera_push_may_open(push) ? opening : "");
}

const struct camera_model camera_huaxia = {"huaxia", CAMERA_ORDERS_BY_HEARTBEAT, parse, reply};
