/* A simulated plate camera, with its barrier and the road before it. */
#ifndef SIM_CAMERA_CAMERA_H
#define SIM_CAMERA_CAMERA_H

#include "sim/caller.h"
#include "sim/camera/http.h"
#include "sim/camera/picture.h"
#include "util/array.h"

enum {
    SIM_PLATE_SIZE = 48,
    SIM_LOGIN_SIZE = 72,
};

enum sim_camera_make {
    SIM_VZENITH,
    SIM_QIANYI,
    SIM_HUAXIA,
    SIM_HIKVISION,
};

/* A line's timer has the line's own number. */
enum sim_camera_timer {
    SIM_CAMERA_BARRIER_TIMER = SIM_HTTP_LINES,
    SIM_CAMERA_DRIVER_TIMER,
};

struct sim_plate_read {
    char plate[SIM_PLATE_SIZE]; /* As read; empty for none. */
    enum sim_plate_colour colour;
    enum sim_trigger {
        SIM_TRIGGER_ARRIVAL,
        SIM_TRIGGER_LINGERING,
        SIM_TRIGGER_TURNED_BACK,
    } trigger;
    bool fake, stored, opened_itself;
    unsigned sendings; /* How often it has been sent already. */
    int64_t number, time_ms;
};

struct sim_plate_reads {
    ARRAY_OF(struct sim_plate_read);
};

struct sim_camera_car {
    char plate[SIM_PLATE_SIZE];
    struct sim_plate_read read; /* What the camera first makes of it. */
    unsigned patience_ms, again_ms;
    bool backs_away, read_twice;
};

/* One request, from its sending until its reply has been obeyed. */
struct sim_camera_line {
    enum {
        SIM_LINE_IDLE, /* Or pausing until its timer. */
        SIM_LINE_SENT,
        SIM_LINE_REPLY_LATE,
    } stage;
    struct sim_fate fate;
    struct sim_camera_reply {
        bool accepted, opens, wants_more;
    } reply;
};

struct sim_camera {
    struct sim_device *device;
    enum sim_camera_make make;
    char url[512], user[SIM_LOGIN_SIZE], password[SIM_LOGIN_SIZE];
    bool comet, opens_offline;
    unsigned heartbeat_ms, timeout_ms, resends, resend_ms, picture_kb;
    unsigned barrier_ms, up_ms, car_ms;

    struct sim_http *http;
    struct sim_camera_line lines[SIM_HTTP_LINES];
    struct sim_plate_reads live, stored; /* Oldest first. */
    bool sending_stored, upload_stopped, connected;
    struct sim_plate_read last_read;
    unsigned heartbeats, nonce;

    enum sim_camera_barrier {
        SIM_CAMERA_DOWN,
        SIM_CAMERA_RISING,
        SIM_CAMERA_UP,
    } barrier;
    struct {
        ARRAY_OF(struct sim_camera_car);
    } cars; /* The first is before the camera, and the others queue. */
    enum {
        SIM_ROAD_COMING,
        SIM_ROAD_WAITING,
        SIM_ROAD_CROSSING,
    } stage;
    bool let_in; /* The barrier has been told to open since this car came. */
    int64_t gives_up_ms;
    unsigned opened, passed;
};

/* requests.c: each make's own words. */
struct sim_http_request sim_camera_read_request(const struct sim_camera *camera,
                                                const struct sim_plate_read *read);
struct sim_http_request sim_camera_heartbeat_request(const struct sim_camera *camera);
struct sim_camera_reply sim_camera_read_reply(const struct sim_camera *camera,
                                              enum sim_http_line line, long status,
                                              const char *text);

/* pushing.c. Taking a read gives it its number and time. */
void sim_camera_take_read(struct sim_camera *camera, struct sim_plate_read read);
void sim_camera_resend(struct sim_camera *camera);
void sim_camera_connect(struct sim_camera *camera); /* Starts afresh, as at power on. */
void sim_camera_disconnect(struct sim_camera *camera);
void sim_camera_line_timer(struct sim_camera *camera, enum sim_http_line line);
sim_http_answered sim_camera_answered;

/* road.c. `by` names the cause in the device's account. */
void sim_camera_open(struct sim_camera *camera, const char *by);
void sim_camera_move_barrier(struct sim_camera *camera);
void sim_camera_drive(struct sim_camera *camera);

/* isapi.c: Hikvision's own web server. */
gh_scanner sim_isapi_scan;
void sim_isapi_receive(struct sim_device *device, const uint8_t *frame, size_t size);

#endif
