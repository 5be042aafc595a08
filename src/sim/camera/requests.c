/* What each make sends, and what it makes of a reply. */
#include <inttypes.h>
#include <sodium.h>
#include <stdlib.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/camera/camera.h"
#include "util/json.h"

#define JSON_TYPE      "application/json"
#define FORM_TYPE      "application/x-www-form-urlencoded"
#define MULTIPART_TYPE "multipart/form-data; boundary=" BOUNDARY
#define BOUNDARY       "sample-boundary"
#define SERIAL_NUMBER  "00000000-00000001"

enum {
    HTTP_OK = 200,
    CONFIDENCE = 95,
    BYTES_PER_KB = 1024,
    US_PER_MS = 1000,
};

/* Empty where the camera would send none. The caller frees it. */
static struct buffer draw(const struct sim_camera *camera, const struct sim_plate_read *read,
                          bool close_up)
{
    struct buffer jpeg = {0};
    size_t least_size = close_up ? 0 : (size_t)camera->picture_kb * BYTES_PER_KB;
    if (camera->picture_kb > 0 && (*read->plate || !close_up))
        sim_picture_draw(&(struct sim_picture){read->plate, read->colour, close_up, least_size},
                         &jpeg);
    return jpeg;
}

/* Appends `lead`, the picture in the make's base64 and `tail`, if there is a picture. Frees it. */
static void append_base64(const struct sim_camera *camera, struct buffer *body, const char *lead,
                          struct buffer jpeg, const char *tail)
{
    int variant =
        camera->make == SIM_HUAXIA ? sodium_base64_VARIANT_URLSAFE : sodium_base64_VARIANT_ORIGINAL;
    size_t size = sodium_base64_encoded_len(jpeg.size, variant);
    char *text = malloc(size);
    body->failed |= !text || jpeg.failed;
    if (text && jpeg.size > 0) {
        sodium_bin2base64(text, size, (const uint8_t *)jpeg.bytes, jpeg.size, variant);
        if (camera->make == SIM_HUAXIA)
            text_replace(text, '=', '.');
        buffer_append_text(body, lead);
        buffer_append_text(body, text);
        buffer_append_text(body, tail);
    }
    free(text);
    buffer_free(&jpeg);
}

static void write_json_read(const struct sim_camera *camera, const struct sim_plate_read *read,
                            struct buffer *body)
{
    static const int triggers[] = {
        [SIM_TRIGGER_ARRIVAL] = 8, [SIM_TRIGGER_LINGERING] = 64, [SIM_TRIGGER_TURNED_BACK] = 66};
    bool green = read->colour >= SIM_PLATE_GREEN;
    buffer_printf(body,
                  "{\"AlarmInfoPlate\":{\"channel\":0,\"ipaddr\":\"127.0.0.1\",\"serialno\":\"%s\","
                  "\"result\":{\"PlateResult\":{\"license\":\"%s\",\"colorType\":%d,"
                  "\"confidence\":%d,\"triggerType\":%d,\"isoffline\":%d,"
                  "\"timeStamp\":{\"Timeval\":{\"sec\":%" PRId64 ",\"usec\":%" PRId64 "}}",
                  SERIAL_NUMBER, *read->plate ? read->plate : "_无_",
                  *read->plate ? (int)read->colour + 1 : 0, *read->plate ? CONFIDENCE : 0,
                  triggers[read->trigger], read->stored, read->time_ms / MS_PER_SECOND,
                  read->time_ms % MS_PER_SECOND * US_PER_MS);
    if (camera->make == SIM_VZENITH)
        buffer_printf(body,
                      ",\"type\":%d,\"plateid\":%" PRId64 ",\"is_fake_plate\":%d,"
                      "\"gioouts\":[{\"ionum\":0,\"ctrltype\":%d}]",
                      green ? 19 : 1, read->number, read->fake, read->opened_itself ? 2 : 0);
    else
        buffer_printf(body, ",\"type\":%d,\"realplate\":%s,\"retryflag\":%d", green ? 11 : 1,
                      read->fake ? "false" : "true", read->sendings > 0);
    append_base64(camera, body, ",\"imageFile\":\"", draw(camera, read, false), "\"");
    append_base64(camera, body, ",\"imageFragmentFile\":\"", draw(camera, read, true), "\"");
    buffer_append_text(body, "}}}}");
}

static void write_form_read(const struct sim_camera *camera, const struct sim_plate_read *read,
                            struct buffer *body)
{
    static const char *const colours[] = {"蓝色", "黄色", "白色", "黑色", "绿色", "黄绿色"};
    buffer_printf(body, "type=%s&mode=5&plate_num=", read->stored ? "offline" : "online");
    buffer_append_url_part(body, *read->plate ? read->plate : "无牌车");
    buffer_append_text(body, "&plate_color=");
    buffer_append_url_part(body, *read->plate ? colours[read->colour] : "未知");
    buffer_printf(body,
                  "&plate_val=%s&start_time=%" PRId64 "&cam_id=020000000001&is_whitelist=%s"
                  "&triger_type=video",
                  read->fake ? "false" : "true", read->time_ms / MS_PER_SECOND,
                  read->opened_itself ? "true" : "false");
    append_base64(camera, body, "&picture=", draw(camera, read, false), "");
    append_base64(camera, body, "&closeup_pic=", draw(camera, read, true), "");
}

static void begin_part(struct buffer *body, const char *name)
{
    buffer_printf(body, "%s--" BOUNDARY "\r\nContent-Disposition: form-data; name=\"%s\"\r\n\r\n",
                  body->size ? "\r\n" : "", name);
}

static void end_parts(struct buffer *body)
{
    buffer_append_text(body, "\r\n--" BOUNDARY "--\r\n");
}

static void append_picture_part(struct buffer *body, const char *name, struct buffer jpeg)
{
    body->failed |= jpeg.failed;
    if (jpeg.size > 0) {
        begin_part(body, name);
        buffer_append(body, jpeg.bytes, jpeg.size);
    }
    buffer_free(&jpeg);
}

static void begin_alert(const struct sim_camera *camera, const char *type, int64_t time_ms,
                        struct buffer *body)
{
    char time[INSTANT_TEXT_SIZE];
    buffer_printf(body,
                  "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<EventNotificationAlert "
                  "version=\"2.0\" xmlns=\"http://www.isapi.org/ver20/XMLSchema\">\n"
                  "<dateTime>%s</dateTime>\n<eventType>%s</eventType>\n",
                  zone_format(sim_zone(camera->device), time_ms / MS_PER_SECOND, time), type);
}

static void write_xml_read(const struct sim_camera *camera, const struct sim_plate_read *read,
                           struct buffer *body)
{
    static const char *const colours[] = {"blue",  "yellow", "white",
                                          "black", "green",  "newEnergyYellowGreen"};
    begin_part(body, "anpr.xml");
    begin_alert(camera, "ANPR", read->time_ms, body);
    buffer_printf(body,
                  "<ANPR>\n<licensePlate>%s</licensePlate>\n<direction>%s</direction>\n"
                  "<confidenceLevel>%d</confidenceLevel>\n<plateColor>%s</plateColor>\n</ANPR>\n"
                  "<UUID>%" PRId64 "-%" PRId64 "</UUID>\n"
                  "<isDataRetransmission>%s</isDataRetransmission>\n</EventNotificationAlert>\n",
                  *read->plate ? read->plate : "unknown",
                  read->trigger == SIM_TRIGGER_TURNED_BACK ? "reverse" : "forward",
                  *read->plate ? CONFIDENCE : 0, *read->plate ? colours[read->colour] : "unknown",
                  read->time_ms, read->number, read->stored || read->sendings ? "true" : "false");
    append_picture_part(body, "licensePlatePicture.jpg", draw(camera, read, true));
    append_picture_part(body, "detectionPicture.jpg", draw(camera, read, false));
    end_parts(body);
}

struct sim_http_request sim_camera_read_request(const struct sim_camera *camera,
                                                const struct sim_plate_read *read)
{
    struct sim_http_request request = {JSON_TYPE};
    if (camera->make == SIM_HUAXIA) {
        request.content_type = FORM_TYPE;
        write_form_read(camera, read, &request.body);
    } else if (camera->make == SIM_HIKVISION) {
        request.content_type = MULTIPART_TYPE;
        write_xml_read(camera, read, &request.body);
    } else {
        write_json_read(camera, read, &request.body);
    }
    return request;
}

static void write_login_form(const struct sim_camera *camera, struct buffer *body)
{
    const char *const fields[][2] = {
        {"device_name", sim_name(camera->device)},
        {"ipaddr", "127.0.0.1"},
        {"port", "80"},
        {"user_name", camera->user},
        {"pass_wd", camera->password},
        {"serialno", SERIAL_NUMBER},
        {"channel_num", "1"},
    };
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        begin_part(body, fields[i][0]);
        buffer_append_text(body, fields[i][1]);
    }
    end_parts(body);
}

struct sim_http_request sim_camera_heartbeat_request(const struct sim_camera *camera)
{
    static const char *const types[] = {MULTIPART_TYPE, JSON_TYPE, FORM_TYPE, "application/xml"};
    struct sim_http_request request = {types[camera->make]};
    switch (camera->make) {
    case SIM_VZENITH:
        write_login_form(camera, &request.body);
        break;
    case SIM_QIANYI:
        buffer_printf(&request.body, "{\"heartbeat\":{\"countid\":%u,\"serialno\":\"%s\"}}",
                      camera->heartbeats, SERIAL_NUMBER);
        break;
    case SIM_HUAXIA:
        buffer_append_text(&request.body, "type=heartbeat&mode=5&cam_id=020000000001");
        break;
    case SIM_HIKVISION:
        begin_alert(camera, "heartBeat", sim_instant_ms(camera->device), &request.body);
        buffer_append_text(&request.body, "</EventNotificationAlert>\n");
        break;
    }
    return request;
}

struct sim_camera_reply sim_camera_read_reply(const struct sim_camera *camera,
                                              enum sim_http_line line, long status,
                                              const char *text)
{
    if (status != HTTP_OK)
        return (struct sim_camera_reply){0};
    struct sim_camera_reply reply = {.accepted = true, .wants_more = true};
    bool is_heartbeat = line == SIM_HTTP_HEARTBEATS;
    json_t *root = json_loads(text, 0, NULL);
    const json_t *response = json_object_get(root, camera->make == SIM_QIANYI && is_heartbeat
                                                       ? "Response_Heartbeat"
                                                       : "Response_AlarmInfoPlate");
    const json_t *output = json_array_get(json_object_get(root, "gpio_data"), 0);
    const json_t *more = json_object_get(response, "ContinuePushOffline");
    if (camera->make == SIM_HUAXIA)
        reply.opens = text_equal(member_text(output, "action"), "on");
    else if (camera->make != SIM_HIKVISION)
        reply.opens = text_equal(member_text(response, "info"), "ok");
    if (camera->make == SIM_VZENITH) {
        reply.opens &= camera->comet || !is_heartbeat;
        reply.wants_more = json_integer_value(json_object_get(more, "continue")) == 1;
    }
    json_decref(root);
    return reply;
}
