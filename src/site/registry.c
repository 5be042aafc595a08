/* The families that a site can run. */
#include "site/driver.h"

extern const struct driver door34_driver, wg64_driver, tcc202_driver, lanehub_driver, reader_driver,
    camera_driver;

const struct driver *const site_drivers[] = {
    &door34_driver, &wg64_driver,   &tcc202_driver, &lanehub_driver,
    &reader_driver, &camera_driver, NULL,
};
