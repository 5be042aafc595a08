/* Drivers whose settings have the same name share one field, which accepts what any of them
 * accepts. The operation then checks the value against the device's own driver. */
#include "api/device_fields.h"

#include <assert.h>
#include <string.h>

#include "base/text.h"
#include "site/driver.h"

enum {
    MOST_FIELDS = 48,
    MOST_CHOICES = 16,
    HELP_SIZE = 400,
};

/* clang-format off */
#define LINK_HELP "udp://HOST[:PORT], tcp://HOST:PORT, or a serial port's path; with ?baud=N if need be. " \
    "Every kind but a camera needs one."

const char *device_kind_names[MOST_CHOICES];

struct field device_add_fields[MOST_FIELDS] = {
    {"name", FIELD_NAME, "What the site calls it.", .required = true},
    {"kind", FIELD_CHOICE, "Its family.", .required = true, .choices = device_kind_names},
    {"link", FIELD_TEXT, LINK_HELP, .max = 300},
};

struct field device_change_fields[MOST_FIELDS] = {
    {"device", FIELD_NAME, "The device's name."},
    {"name", FIELD_NAME, "A new name."},
    {"link", FIELD_TEXT, LINK_HELP, .max = 300},
    {"new_secret", FIELD_BOOL, "Camera: give it a new push_url. The old one stops working at once."},
};

struct field device_setting_fields[MOST_FIELDS] = {
    {"serial", FIELD_INT, "Door board: its serial number.", .min = 1},
    {"address", FIELD_INT, "TCC202: its address on the bus.", .max = UINT16_MAX},
    {"doors", FIELD_LIST, "Door board: the names of its doors, from door 1 up; null for an "
     "unused one.", .max = 4, .item = ITEM(FIELD_NAME, .nullable = true)},
};
/* clang-format on */

static void add_choice(const char *choices[MOST_CHOICES], const char *choice)
{
    size_t place = 0;
    while (choices[place] && !text_equal(choices[place], choice))
        place++;
    assert(place + 1 < MOST_CHOICES);
    choices[place] = choice;
}

/* Returns the field of that name, or else the first unused field. */
static struct field *place_for(struct field fields[MOST_FIELDS], const char *name)
{
    size_t place = 0;
    while (fields[place].name && !text_equal(fields[place].name, name))
        place++;
    assert(place + 1 < MOST_FIELDS);
    return &fields[place];
}

static void add_setting(const struct setting *setting)
{
    static const enum field_type types[] = {[SETTING_INT] = FIELD_INT,
                                            [SETTING_BOOL] = FIELD_BOOL,
                                            [SETTING_CHOICE] = FIELD_CHOICE,
                                            [SETTING_TEXT] = FIELD_TEXT,
                                            [SETTING_SECRET] = FIELD_TEXT};
    static const char *choices[MOST_FIELDS][MOST_CHOICES];
    static char helps[MOST_FIELDS][HELP_SIZE];
    struct field *field = place_for(device_setting_fields, setting->name);
    ptrdiff_t place = field - device_setting_fields;

    if (!field->name)
        *field = (struct field){setting->name,
                                types[setting->type],
                                helps[place],
                                .nullable = true,
                                .secret = setting->type == SETTING_SECRET,
                                .min = setting->min};
    assert(field->type == types[setting->type]);
    if (!strstr(helps[place], setting->help))
        text_append(helps[place], HELP_SIZE, "%s%s", *helps[place] ? " " : "", setting->help);
    field->min = MIN(field->min, setting->min);
    field->max = MAX(field->max, setting->max);
    if (setting->type != SETTING_CHOICE)
        return;
    field->choices = choices[place];
    for (const struct setting_choice *choice = setting->choices; choice->value; choice++)
        add_choice(choices[place], choice->value);
}

static void add_driver(const struct driver *driver)
{
    add_choice(device_kind_names, driver->kind);
    if (driver->address_field) {
        struct field *address = place_for(device_setting_fields, driver->address_field);
        assert(address->name);
        address->max = MAX(address->max, driver->highest_address);
    }
    for (const struct setting *setting = driver->settings; setting && setting->name; setting++)
        add_setting(setting);
}

/* The route table is constant data that both the server and the command line read, so its fields
 * must be ready before either starts. */
__attribute__((constructor)) static void gather_fields(void)
{
    for (const struct driver *const *driver = site_drivers; *driver; driver++)
        add_driver(*driver);
    for (const struct field *field = device_setting_fields; field->name; field++) {
        *place_for(device_add_fields, field->name) = *field;
        *place_for(device_change_fields, field->name) = *field;
    }
}
