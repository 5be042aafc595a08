/* What the makes' parsers share. */
#ifndef SITE_DRIVERS_CAMERA_WIRE_PARTS_H
#define SITE_DRIVERS_CAMERA_WIRE_PARTS_H

#include "site/drivers/camera/wire/wire.h"
#include "util/buffer.h"

bool camera_bytes_equal(struct camera_bytes bytes, const char *text);

/* Decodes either alphabet in place, past line breaks and JSON's escapes. Empty if it is damaged. */
struct camera_bytes camera_base64_decode(struct camera_bytes text);

/* Fills an empty buffer with UTF-8. What is not that already is taken for GB18030. */
gh_status camera_text_decode(struct camera_bytes bytes, struct buffer *text, gh_error *err);

/* Set its colour first, since one that stands before the plate is only second best. */
void camera_read_set_plate(struct camera_read *read, const char *text);
/* A confidence, or 0 if it is off the scale. */
unsigned camera_confidence(int64_t percent);
/* A Unix time, or 0 if it cannot be one. */
int64_t camera_instant(int64_t seconds);

/* A multipart body, read a part at a time. */
struct camera_multipart {
    struct camera_bytes rest;
    char delimiter[80];
    bool damaged;
};

struct camera_part {
    char name[64];
    struct camera_bytes content;
};

/* False unless the request's type is multipart, with a boundary. */
bool camera_multipart_begin(const struct camera_request *request, struct camera_multipart *parts);
/* False after the last, and where the body is cut short, which sets `damaged`. */
bool camera_multipart_next(struct camera_multipart *parts, struct camera_part *part);

#endif
