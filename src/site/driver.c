#include "site/driver.h"

#include "base/text.h"
#include "util/json.h"

const struct driver *driver_for(const char *kind)
{
    const struct driver *const *driver = site_drivers;
    while (*driver && !text_equal((*driver)->kind, kind))
        driver++;
    return *driver;
}

int64_t device_setting_int(const struct device_row *row, const char *name, int64_t fallback)
{
    const json_t *value = json_object_get(row->settings, name);
    return json_is_integer(value) ? json_integer_value(value) : fallback;
}

const char *device_setting_text(const struct device_row *row, const char *name,
                                const char *fallback)
{
    const char *value = member_text(row->settings, name);
    return value ? value : fallback;
}

bool device_setting_bool(const struct device_row *row, const char *name)
{
    return json_is_true(json_object_get(row->settings, name));
}
