/* Describes the drivers, for a form that adds or changes a device. */
#include "site/doors/family.h"
#include "site/overview/device_ops.h"

/* A serial number's first digit tells its doors, so there is a range for each such digit. */
static json_t *describe_doors(const struct driver *driver)
{
    json_t *ranges = json_array();
    uint32_t step = 1;
    while (step <= driver->highest_address / 10)
        step *= 10;
    for (uint32_t from = step; driver->doors && from <= driver->highest_address; from += step) {
        json_t *range = json_pack("{sI si}", "from", (json_int_t)from, "doors",
                                  (int)driver->doors->count_doors(from));
        if (json_array_append_new(ranges, range) != 0) {
            json_decref(ranges);
            return NULL;
        }
    }
    return ranges;
}

gh_status device_kinds_list(struct op *op)
{
    TRY(op_reply_list(op, json_array()));
    for (const struct driver *const *each = site_drivers; *each; each++) {
        const struct driver *driver = *each;
        TRY(op_add_item(op,
                        json_pack("{ss ss ss? sI sI so so}", "kind", driver->kind, "protocol",
                                  driver_protocol(driver), "address_field", driver->address_field,
                                  "lowest_address", (json_int_t)driver->lowest_address,
                                  "highest_address", (json_int_t)driver->highest_address,
                                  "door_counts", describe_doors(driver), "settings",
                                  settings_describe(driver->settings))));
    }
    return GH_OK;
}
