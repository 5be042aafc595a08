/* Drawn pictures of cars, for simulated cameras and the demo. */
#ifndef SIM_CAMERA_PICTURE_H
#define SIM_CAMERA_PICTURE_H

#include "util/buffer.h"

/* In the order of 臻识's numbers, which start at 1. */
enum sim_plate_colour {
    SIM_PLATE_BLUE,
    SIM_PLATE_YELLOW,
    SIM_PLATE_WHITE,
    SIM_PLATE_BLACK,
    SIM_PLATE_GREEN,
    SIM_PLATE_YELLOW_GREEN,
};

struct sim_picture {
    const char *plate; /* Empty for a car with none. It also chooses the car's paint. */
    enum sim_plate_colour colour;
    bool close_up;
    size_t least_size; /* The file is padded to this many bytes. */
};

/* Appends a JPEG file. */
void sim_picture_draw(const struct sim_picture *picture, struct buffer *jpeg);

#endif
