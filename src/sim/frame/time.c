/* Each device's own clock and timers. */
#include "base/base.h"
#include "sim/caller.h"
#include "sim/frame/frame.h"
#include "util/clock.h"

static int64_t wall_ms(const struct sim_device *device)
{
    return device->wall_ms + (device->frozen ? 0 : clock_now_ms());
}

gh_datetime sim_clock(const struct sim_device *device)
{
    return gh_datetime_from_seconds(wall_ms(device) / MS_PER_SECOND);
}

int64_t sim_instant_ms(const struct sim_device *device)
{
    int64_t wall = wall_ms(device);
    gh_datetime time = gh_datetime_from_seconds(wall / MS_PER_SECOND);
    return zone_instant_near(device->port->sim->zone, time, clock_now()) * MS_PER_SECOND +
           wall % MS_PER_SECOND;
}

void sim_set_clock(struct sim_device *device, gh_datetime time)
{
    device->wall_ms += gh_datetime_to_seconds(time) * MS_PER_SECOND - wall_ms(device);
}

int64_t sim_elapsed_ms(const struct sim_device *device)
{
    return device->elapsed_ms + (device->frozen ? 0 : clock_steady_ms());
}

void time_start(struct sim_device *device)
{
    device->wall_ms = (int64_t)zone_offset(device->port->sim->zone, clock_now()) * MS_PER_SECOND;
    for (unsigned timer = 0; timer < SIM_TIMERS; timer++)
        sim_timer_stop(device, timer);
}

static void remind(struct sim_device *device, unsigned timer)
{
    if (!device->frozen && device->timers[timer] != NEVER)
        agenda_add(device->port->sim,
                   (struct sim_job){device->timers[timer] - device->elapsed_ms, .device = device});
}

static void remind_of_all(struct sim_device *device)
{
    for (unsigned timer = 0; timer < SIM_TIMERS; timer++)
        remind(device, timer);
}

void sim_timer_start(struct sim_device *device, unsigned timer, unsigned ms)
{
    device->timers[timer] = sim_elapsed_ms(device) + ms;
    remind(device, timer);
}

void sim_timer_stop(struct sim_device *device, unsigned timer)
{
    device->timers[timer] = NEVER;
}

static unsigned first_timer(const struct sim_device *device)
{
    unsigned first = 0;
    for (unsigned timer = 1; timer < SIM_TIMERS; timer++)
        if (device->timers[timer] < device->timers[first])
            first = timer;
    return first;
}

void time_fire_timers(struct sim_device *device)
{
    int64_t now = sim_elapsed_ms(device);
    for (unsigned timer; device->timers[timer = first_timer(device)] <= now;) {
        sim_timer_stop(device, timer);
        device->family->timer(device, timer);
    }
}

void time_freeze(struct sim_device *device, bool frozen)
{
    if (frozen == device->frozen)
        return;
    int sign = frozen ? 1 : -1;
    device->wall_ms += sign * clock_now_ms();
    device->elapsed_ms += sign * clock_steady_ms();
    device->frozen = frozen;
    remind_of_all(device);
}

/* Goes from timer to timer, so that each one finds the clock at its own moment. */
void time_advance(struct sim_device *device, int64_t ms)
{
    bool was_frozen = device->frozen;
    time_freeze(device, true);
    int64_t end = device->elapsed_ms + ms;
    do {
        int64_t next = MIN(end, device->timers[first_timer(device)]);
        int64_t step = MAX(next - device->elapsed_ms, 0);
        device->elapsed_ms += step;
        device->wall_ms += step;
        time_fire_timers(device);
    } while (device->elapsed_ms < end);
    time_freeze(device, was_frozen);
}
