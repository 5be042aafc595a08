/* Operations on the site's devices, of every kind. A path names one as "device". */
#ifndef SITE_OVERVIEW_DEVICE_OPS_H
#define SITE_OVERVIEW_DEVICE_OPS_H

#include <gatehouse/link.h>

#include "site/op.h"
#include "store/devices.h"

operation device_kinds_list, devices_list, device_show, device_trace;
operation device_add, device_change, device_remove;
/* For the audit trail: the device under its old name or its new one, without its health. */
operation device_show_settings;

struct device_link {
    gh_link_address address;
    gh_rs485 rs485;
};

gh_status device_parse_link(const struct device_row *row, struct device_link *link, gh_error *err);
gh_status device_reply(struct op *op, const struct device_row *row, bool with_health);

#endif
