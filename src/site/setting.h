/*
 * The settings that a driver declares. The API's fields and their checks, the command line's
 * options and the console's form are all drawn from them.
 */
#ifndef SITE_SETTING_H
#define SITE_SETTING_H

#include "base/base.h"
#include "store/devices.h"

enum setting_type {
    SETTING_INT, /* From `min` to `max`; and one of `choices`, in digits, if it has any. */
    SETTING_BOOL,
    SETTING_CHOICE,
    SETTING_TEXT,   /* Of `min` to `max` characters. */
    SETTING_SECRET, /* Like text, but the driver's `saved` stores it, and it is never shown. */
};

struct setting_choice {
    const char *value, *caption;
};

/* Mark captions and hints with TEXT, which has them translated. */
struct setting {
    const char *name;
    enum setting_type type;
    const char *help;    /* For the API's document and --help. It begins with the kind of device. */
    const char *caption; /* Beside its field in the console. */
    const char *hint;    /* Under that field, or NULL. */
    int64_t min, max;
    const struct setting_choice *choices; /* The first choice is the default. */
    bool usually_on;                      /* A SETTING_BOOL that is true unless given. */
};

/* A list of settings ends with {0}, as does one of choices. */
#define SETTING_CHOICES(...) ((const struct setting_choice[]){__VA_ARGS__, {0}})

/* NULL if the list, which may itself be NULL, has none of that name. */
const struct setting *setting_named(const struct setting *settings, const char *name);
bool setting_accepts(const struct setting *setting, const json_t *value);
/* GH_INVALID, saying what it would accept. */
gh_status setting_check(const struct setting *setting, const json_t *value, gh_error *err);
/* The list as GET /device-kinds gives it. The caller owns it; NULL when out of memory. */
json_t *settings_describe(const struct setting *settings);

/* A setting of a stored device. Any thread. */
int64_t device_setting_int(const struct device_row *row, const char *name, int64_t fallback);
const char *device_setting_text(const struct device_row *row, const char *name,
                                const char *fallback);
bool device_setting_bool(const struct device_row *row, const char *name);

#endif
