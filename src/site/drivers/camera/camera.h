/* The driver of plate cameras. They call the server, so it has no link. */
#ifndef SITE_DRIVERS_CAMERA_CAMERA_H
#define SITE_DRIVERS_CAMERA_CAMERA_H

#include "site/cameras/running.h"
#include "site/drivers/camera/wire/wire.h"

/* settings.c: the driver's members of the same names, and what a running camera makes of them. */
extern const struct setting camera_settings[];
gh_status camera_saved(struct op *op, const struct device_row *row);
gh_status camera_describe(struct op *op, const struct device_row *row, json_t *device);
gh_status camera_describe_private(struct op *op, const struct device_row *row, json_t *device);
gh_status camera_read_setup(const struct device *device, struct camera_setup *setup, gh_error *err);

/* answer.c, on a thread of the listener. */
gh_status camera_answer_call(struct running_camera *camera, struct camera_call *call,
                             gh_error *err);

/* isapi.c: requests to a Hikvision camera at its control_url. Any thread. */
gh_status camera_isapi_check_url(const char *url, gh_error *err);
gh_status camera_isapi_open(const struct camera_setup *setup, int64_t deadline_ms, gh_error *err);
bool camera_isapi_answers(const struct camera_setup *setup);

#endif
