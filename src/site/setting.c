#include "site/setting.h"

#include <inttypes.h>

#include "base/text.h"
#include "util/json.h"

const struct setting *setting_named(const struct setting *settings, const char *name)
{
    for (const struct setting *setting = settings; setting && setting->name; setting++)
        if (text_equal(setting->name, name))
            return setting;
    return NULL;
}

bool setting_accepts(const struct setting *setting, const json_t *value)
{
    if (setting->type == SETTING_BOOL)
        return json_is_boolean(value);
    if (setting->type == SETTING_TEXT || setting->type == SETTING_SECRET)
        return json_is_string(value);
    if (!setting->choices)
        return json_is_integer(value) && setting->min <= json_integer_value(value) &&
               json_integer_value(value) <= setting->max;

    char digits[24];
    text_format(digits, sizeof digits, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    const char *given = setting->type == SETTING_INT ? digits : json_string_value(value);
    const struct setting_choice *choice = setting->choices;
    while (choice->value && !text_equal(choice->value, given))
        choice++;
    return choice->value != NULL;
}

gh_status setting_check(const struct setting *setting, const json_t *value, gh_error *err)
{
    char accepted[200] = "";
    if (setting_accepts(setting, value))
        return GH_OK;
    for (const struct setting_choice *choice = setting->choices; choice && choice->value; choice++)
        text_append(accepted, sizeof accepted, "%s%s", *accepted ? ", " : "", choice->value);
    if (!setting->choices)
        text_format(accepted, sizeof accepted, "%" PRId64 "-%" PRId64, setting->min, setting->max);
    return FAIL_FIELD(err, GH_INVALID, setting->name, "on this device, '%s' must be one of %s",
                      setting->name, accepted);
}

static json_t *describe_choices(const struct setting *setting)
{
    json_t *list = json_array();
    for (const struct setting_choice *choice = setting->choices; choice && choice->value;
         choice++) {
        json_t *item = json_pack("{ss ss}", "value", choice->value, "caption", choice->caption);
        if (json_array_append_new(list, item) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}

json_t *settings_describe(const struct setting *settings)
{
    static const char *const types[] = {[SETTING_INT] = "integer",
                                        [SETTING_BOOL] = "boolean",
                                        [SETTING_CHOICE] = "string",
                                        [SETTING_TEXT] = "string",
                                        [SETTING_SECRET] = "string"};
    json_t *list = json_array();
    for (const struct setting *setting = settings; setting && setting->name; setting++) {
        json_t *item =
            json_pack("{ss ss ss ss? so sb sb}", "name", setting->name, "type",
                      types[setting->type], "caption", setting->caption, "hint", setting->hint,
                      "choices", describe_choices(setting), "secret",
                      setting->type == SETTING_SECRET, "usually_on", setting->usually_on);
        if (json_array_append_new(list, item) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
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
