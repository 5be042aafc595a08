#include "sim/caller.h"

#include <sys/eventfd.h>

#include "sim/frame/frame.h"

void sim_enter(struct sim_device *device)
{
    pthread_mutex_lock(&device->port->sim->lock);
}

/* The simulator's own thread may be asleep past a timer that has just been started. */
void sim_leave(struct sim_device *device)
{
    struct sim *sim = device->port->sim;
    pthread_mutex_unlock(&sim->lock);
    eventfd_write(sim->wake_fd, 1);
}

bool sim_is_plugged(const struct sim_device *device)
{
    return device->port->plugged || device->port->kind == PORT_NONE;
}

bool sim_is_local(const struct sim_device *device)
{
    const union sim_address *address = &device->port->address;
    if (address->any.sa_family == AF_INET)
        return ntohl(address->v4.sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    return address->any.sa_family != AF_INET6 || IN6_IS_ADDR_LOOPBACK(&address->v6.sin6_addr);
}

const struct zone *sim_zone(const struct sim_device *device)
{
    return device->port->sim->zone;
}
