/*
 * What plate cameras send, and how each make is answered. Nothing here does I/O or reads a clock.
 * docs/protocols/cameras.md has the facts and how sure each is.
 */
#ifndef SITE_DRIVERS_CAMERA_WIRE_WIRE_H
#define SITE_DRIVERS_CAMERA_WIRE_WIRE_H

#include "rules/parking/plate.h"
#include "util/zone.h"

enum {
    CAMERA_KEY_SIZE = 80,
    CAMERA_REPLY_SIZE = 200,
    CAMERA_MOST_TEXT = 64 * 1024, /* Of a request's JSON or XML, without its pictures. */
};

struct camera_bytes {
    uint8_t *bytes;
    size_t size;
};

/* Parsing overwrites the body, since pictures are decoded where they lie. */
struct camera_request {
    const char *content_type; /* Or NULL. */
    struct camera_bytes body;
    const struct zone *zone; /* For a time that names no offset. */
};

struct camera_read {
    char plate[PLATE_SIZE]; /* In the normal form; empty if the camera saw none. */
    enum plate_colour colour;
    unsigned confidence; /* To 100, or 0 if the camera gives none on that scale. */
    enum camera_motion {
        CAMERA_ARRIVING,
        CAMERA_LINGERING, /* Also any trigger that is not known to be an arrival. */
        CAMERA_TURNED_BACK,
    } motion;
    bool stored, resent, fake;
    int64_t time;                        /* By the camera's clock, or 0. */
    int64_t number;                      /* The camera's record number, or -1. */
    char key[CAMERA_KEY_SIZE];           /* With the time, it tells this read from the others. */
    struct camera_bytes scene, close_up; /* Within the body. A damaged picture is left out. */
};

/* It has no room for a heartbeat's login, which is never copied out of the body. */
struct camera_push {
    enum camera_push_kind {
        CAMERA_OTHER,
        CAMERA_READ,
        CAMERA_HEARTBEAT,
        CAMERA_INPUT,
        CAMERA_SERIAL,
    } kind;
    struct camera_read read;
    bool takes_order; /* A heartbeat whose reply can open the barrier. */
    unsigned input;   /* From 1. */
    bool input_on;
    size_t serial_size;
};

struct camera_model {
    const char *name;
    enum camera_orders {
        CAMERA_ORDERS_BY_COMET,     /* It beats again once answered, so its heartbeat is held. */
        CAMERA_ORDERS_BY_HEARTBEAT, /* Its next heartbeat is answered with the order. */
        CAMERA_ORDERS_BY_REQUEST,   /* No reply opens its barrier: it is sent a request. */
    } orders;
    /* GH_INVALID or GH_LIMIT, with a message that quotes nothing from the request. */
    gh_status (*parse)(const struct camera_request *request, struct camera_push *push,
                       gh_error *err);
    /* Writes JSON, or nothing. It ignores `open` unless camera_push_may_open. */
    void (*reply)(const struct camera_push *push, bool open, char text[CAMERA_REPLY_SIZE]);
};

extern const struct camera_model camera_vzenith, camera_qianyi, camera_huaxia, camera_hikvision;

/* NULL for an unknown name. */
const struct camera_model *camera_model_named(const char *name);

/* Whether it is a live read of an arriving car, or a heartbeat that takes an order. */
bool camera_push_may_open(const struct camera_push *push);

#endif
