/* Writes a JPEG in which every block of 8 by 8 pixels has one colour, and so needs no transform. */
#ifndef SIM_CAMERA_MOSAIC_H
#define SIM_CAMERA_MOSAIC_H

#include "util/buffer.h"

enum {
    SIM_MOSAIC_WIDTH = 96,
    SIM_MOSAIC_HEIGHT = 54,
};

struct sim_mosaic {
    int width, height;                                   /* In blocks. */
    uint32_t tiles[SIM_MOSAIC_HEIGHT][SIM_MOSAIC_WIDTH]; /* 0xRRGGBB */
};

/* The file is padded to `least_size` bytes with comments of noise, to be as large as a photo. */
void sim_mosaic_write(const struct sim_mosaic *mosaic, size_t least_size, struct buffer *jpeg);

#endif
