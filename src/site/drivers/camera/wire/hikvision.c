/* Hikvision's ISAPI alerts: XML, alone or in a multipart body with the pictures. */
#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"
#include "files/xml.h"
#include "site/drivers/camera/wire/parts.h"

enum alert_field {
    ALERT_TYPE,
    ALERT_TIME,
    ALERT_UUID,
    ALERT_SENT_LATE,
    ALERT_PLATE,
    ALERT_CONFIDENCE,
    ALERT_DIRECTION,
    ALERT_COLOUR,
    ALERT_FIELD_COUNT,
};

enum {
    VALUE_SIZE = 80,
};

struct alert {
    char path[256];    /* Of the element being read, such as "/EventNotificationAlert/ANPR". */
    unsigned unlisted; /* How many elements deeper than `path` has room for. */
    char values[ALERT_FIELD_COUNT][VALUE_SIZE];
    bool has_plate;
};

/* By whole paths, since such names as `direction` recur deeper down with other meanings. */
static const char *const field_paths[ALERT_FIELD_COUNT + 1] = {
    [ALERT_TYPE] = "/EventNotificationAlert/eventType",
    [ALERT_TIME] = "/EventNotificationAlert/dateTime",
    [ALERT_UUID] = "/EventNotificationAlert/UUID",
    [ALERT_SENT_LATE] = "/EventNotificationAlert/isDataRetransmission",
    [ALERT_PLATE] = "/EventNotificationAlert/ANPR/licensePlate",
    [ALERT_CONFIDENCE] = "/EventNotificationAlert/ANPR/confidenceLevel",
    [ALERT_DIRECTION] = "/EventNotificationAlert/ANPR/direction",
    [ALERT_COLOUR] = "/EventNotificationAlert/ANPR/plateColor",
};

static void on_start(struct xml_reader *xml, const char *name, const char **attributes)
{
    (void)attributes;
    struct alert *alert = xml->context;
    if (alert->unlisted || strlen(alert->path) + 1 + strlen(name) >= sizeof alert->path)
        alert->unlisted++;
    else
        text_append(alert->path, sizeof alert->path, "/%s", name);
    xml->collecting = true;
    buffer_drop(&xml->text, xml->text.size);
}

static void copy_trimmed(const char *text, char value[VALUE_SIZE])
{
    text += strspn(text, " \t\r\n");
    size_t size = strlen(text);
    while (size > 0 && strchr(" \t\r\n", text[size - 1]))
        size--;
    text_format(value, VALUE_SIZE, "%.*s", (int)size, text);
}

static void on_end(struct xml_reader *xml, const char *name)
{
    (void)name;
    struct alert *alert = xml->context;
    if (alert->unlisted) {
        alert->unlisted--;
        return;
    }
    int field = text_index(field_paths, alert->path);
    if (field >= 0)
        copy_trimmed(buffer_text(&xml->text), alert->values[field]);
    alert->has_plate |= field == ALERT_PLATE;
    char *last = strrchr(alert->path, '/');
    if (last)
        *last = '\0';
}

static gh_status read_alert(struct camera_bytes bytes, struct alert *alert, gh_error *err)
{
    struct buffer text = {0};
    struct xml_reader xml = {on_start, on_end, alert};
    gh_status status = camera_text_decode(bytes, &text, err);
    const char *start = buffer_text(&text) + strspn(buffer_text(&text), " \t\r\n");
    if (status == GH_OK &&
        (xml_read_text(start, &xml, err) != GH_OK || !*alert->values[ALERT_TYPE]))
        status = FAIL(err, GH_INVALID, "the camera sent no sound XML alert: check its model");
    buffer_free(&text);
    return status;
}

static enum plate_colour colour_named(const char *name)
{
    if (strcasecmp(name, "newEnergyYellowGreen") == 0)
        return PLATE_YELLOW_GREEN;
    return strcasecmp(name, "newEnergyGreen") == 0 ? PLATE_GREEN : plate_colour_parse(name);
}

static void take_read(const struct alert *alert, const struct zone *zone, struct camera_read *read)
{
    const char *uuid = alert->values[ALERT_UUID], *time = alert->values[ALERT_TIME];
    const char *late = alert->values[ALERT_SENT_LATE];
    int64_t confidence, instant;
    gh_error ignored;
    read->number = -1;
    read->colour = colour_named(alert->values[ALERT_COLOUR]);
    camera_read_set_plate(read, alert->values[ALERT_PLATE]);
    if (text_to_int(alert->values[ALERT_CONFIDENCE], &confidence))
        read->confidence = camera_confidence(confidence);
    if (strcasecmp(alert->values[ALERT_DIRECTION], "reverse") == 0)
        read->motion = CAMERA_TURNED_BACK;
    read->stored = *late && strcasecmp(late, "false") != 0;
    read->time = zone_parse(zone, time, &instant, &ignored) == GH_OK ? camera_instant(instant) : 0;
    text_copy(read->key, sizeof read->key, *uuid ? uuid : time);
}

/* The alert is the first part. Pictures go by their parts' names, since file names differ. */
static gh_status split_parts(struct camera_multipart *parts, struct camera_bytes *alert,
                             struct camera_read *read, gh_error *err)
{
    struct camera_bytes vehicle = {0};
    *alert = (struct camera_bytes){0};
    for (struct camera_part part; camera_multipart_next(parts, &part);) {
        if (text_starts_with(part.name, "licensePlatePicture"))
            read->close_up = part.content;
        else if (text_starts_with(part.name, "detectionPicture"))
            read->scene = part.content;
        else if (text_starts_with(part.name, "vehiclePicture"))
            vehicle = part.content;
        else if (!alert->bytes || text_equal(part.name, "anpr.xml"))
            *alert = part.content;
    }
    /* The vehicle's picture stands in for whichever of the two is missing. */
    if (!read->scene.size)
        read->scene = vehicle;
    else if (!read->close_up.size)
        read->close_up = vehicle;
    /* Damage after the alert costs a picture, and not the car. */
    return alert->bytes
               ? GH_OK
               : FAIL(err, GH_INVALID, "the camera sent no sound XML alert: check its model");
}

static gh_status parse(const struct camera_request *request, struct camera_push *push,
                       gh_error *err)
{
    struct camera_multipart parts;
    struct camera_bytes text = request->body;
    struct alert alert = {0};
    *push = (struct camera_push){CAMERA_OTHER};
    if (camera_multipart_begin(request, &parts))
        TRY(split_parts(&parts, &text, &push->read, err));
    TRY(read_alert(text, &alert, err));
    const char *type = alert.values[ALERT_TYPE];
    if (strcasecmp(type, "ANPR") != 0) {
        bool beats = strcasecmp(type, "heartBeat") == 0;
        *push = (struct camera_push){beats ? CAMERA_HEARTBEAT : CAMERA_OTHER};
        return GH_OK;
    }
    if (!alert.has_plate)
        return FAIL(err, GH_INVALID, "the camera's read has no '%s'", "licensePlate");
    push->kind = CAMERA_READ;
    take_read(&alert, request->zone, &push->read);
    return GH_OK;
}

static void reply(const struct camera_push *push, bool open, char text[CAMERA_REPLY_SIZE])
{
    (void)push, (void)open;
    text[0] = '\0';
}

const struct camera_model camera_hikvision = {"hikvision", CAMERA_ORDERS_BY_REQUEST, parse, reply};
