/* The barrier on a camera's relay, which falls by itself, and the cars that come to it. */
#include <string.h>

#include "base/base.h"
#include "sim/camera/camera.h"

static void note_car(struct sim_camera *camera, const char *what)
{
    const char *plate = camera->cars.items[0].plate;
    sim_note(camera->device, what, json_pack("{ss?}", "plate", *plate ? plate : NULL));
}

static bool car_waits(const struct sim_camera *camera)
{
    return camera->cars.count > 0 && camera->stage == SIM_ROAD_WAITING;
}

static void driver_acts_in(struct sim_camera *camera, unsigned ms)
{
    sim_timer_start(camera->device, SIM_CAMERA_DRIVER_TIMER, ms);
}

static void stand_up(struct sim_camera *camera)
{
    camera->barrier = SIM_CAMERA_UP;
    sim_timer_start(camera->device, SIM_CAMERA_BARRIER_TIMER, camera->up_ms);
    if (car_waits(camera) && camera->let_in)
        driver_acts_in(camera, 0);
}

static void fall(struct sim_camera *camera)
{
    camera->barrier = SIM_CAMERA_DOWN;
    sim_timer_stop(camera->device, SIM_CAMERA_BARRIER_TIMER);
    sim_note(camera->device, "barrier_down", NULL);
}

void sim_camera_open(struct sim_camera *camera, const char *by)
{
    const char *plate = car_waits(camera) ? camera->cars.items[0].plate : "";
    camera->opened++;
    camera->let_in = true;
    sim_note(camera->device, "open",
             json_pack("{ss ss?}", "by", by, "plate", *plate ? plate : NULL));
    if (camera->barrier == SIM_CAMERA_UP) {
        stand_up(camera);
    } else if (camera->barrier == SIM_CAMERA_DOWN) {
        camera->barrier = SIM_CAMERA_RISING;
        sim_timer_start(camera->device, SIM_CAMERA_BARRIER_TIMER, camera->barrier_ms);
    }
}

/* The barrier has its own safety loop, so it never falls on a car. */
void sim_camera_move_barrier(struct sim_camera *camera)
{
    if (camera->barrier == SIM_CAMERA_RISING) {
        sim_note(camera->device, "barrier_up", NULL);
        stand_up(camera);
    } else if (camera->barrier == SIM_CAMERA_UP && camera->stage != SIM_ROAD_CROSSING) {
        fall(camera);
    }
}

static void drive_off(struct sim_camera *camera, const char *how)
{
    struct sim_camera_car *cars = camera->cars.items;
    note_car(camera, how);
    memmove(cars, cars + 1, --camera->cars.count * sizeof *cars);
    camera->stage = SIM_ROAD_COMING;
    if (camera->cars.count > 0)
        driver_acts_in(camera, camera->car_ms);
}

/* Only 臻识 and Hikvision are known to tell of a car that turns back. */
static void turn_back(struct sim_camera *camera, const char *how)
{
    struct sim_plate_read read = camera->cars.items[0].read;
    read.trigger = SIM_TRIGGER_TURNED_BACK;
    if (camera->make == SIM_VZENITH || camera->make == SIM_HIKVISION)
        sim_camera_take_read(camera, read);
    drive_off(camera, how);
}

static void be_read(struct sim_camera *camera)
{
    const struct sim_camera_car *car = camera->cars.items;
    int64_t left_ms = MAX(camera->gives_up_ms - sim_elapsed_ms(camera->device), 0);
    driver_acts_in(camera, (unsigned)(car->again_ms ? MIN(left_ms, car->again_ms) : left_ms));
    sim_camera_take_read(camera, car->read);
}

static void arrive(struct sim_camera *camera)
{
    const struct sim_camera_car *car = camera->cars.items;
    camera->stage = SIM_ROAD_WAITING;
    camera->let_in = false;
    camera->gives_up_ms = sim_elapsed_ms(camera->device) + car->patience_ms;
    note_car(camera, "arrived");
    be_read(camera);
    if (car->read_twice)
        be_read(camera);
}

/* The driver is honest, and does not use a barrier that is still up for the car ahead. */
static void decide(struct sim_camera *camera)
{
    if (camera->let_in && camera->barrier == SIM_CAMERA_RISING)
        return;
    bool may_go = camera->let_in && camera->barrier == SIM_CAMERA_UP;
    if (may_go && camera->cars.items[0].backs_away) {
        turn_back(camera, "backed_away");
    } else if (may_go) {
        camera->stage = SIM_ROAD_CROSSING;
        driver_acts_in(camera, camera->car_ms);
    } else if (sim_elapsed_ms(camera->device) >= camera->gives_up_ms) {
        drive_off(camera, "gave_up");
    } else {
        be_read(camera);
    }
}

void sim_camera_drive(struct sim_camera *camera)
{
    if (camera->cars.count == 0)
        return;
    switch (camera->stage) {
    case SIM_ROAD_COMING:
        arrive(camera);
        break;
    case SIM_ROAD_WAITING:
        decide(camera);
        break;
    case SIM_ROAD_CROSSING:
        camera->passed++;
        drive_off(camera, "passed");
        fall(camera);
        break;
    }
}
