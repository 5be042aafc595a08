/* The families that can be simulated. */
#include "sim/model.h"

extern const struct sim_family door_family, tcc202_family, lanehub_family, reader_family,
    camera_family;

const struct sim_family *const sim_families[] = {
    &door_family, &tcc202_family, &lanehub_family, &reader_family, &camera_family, NULL,
};
