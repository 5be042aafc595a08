/* A parameter's value as text. An error never repeats the text, which may be a PIN. */
#include <inttypes.h>
#include <string.h>

#include <gatehouse/door_proto.h>

#include "base/base.h"
#include "base/text.h"

static const gh_door_name *find_name(const gh_door_parameter *parameter, const char *text,
                                     size_t length)
{
    for (const gh_door_name *row = parameter->names; row && row->name; row++)
        if (strlen(row->name) == length && strncmp(row->name, text, length) == 0)
            return row;
    return NULL;
}

static gh_status refuse_name(const gh_door_parameter *parameter, gh_error *err)
{
    char list[GH_DOOR_VALUE_TEXT_SIZE] = "";
    for (const gh_door_name *row = parameter->names; row->name; row++)
        text_append(list, sizeof list, "%s%s", *list ? ", " : "", row->name);
    if (parameter->type == GH_DOOR_CHOICE)
        return FAIL(err, GH_INVALID, "%s is one of: %s", parameter->name, list);
    return FAIL(err, GH_INVALID, "%s is none, or any of these with commas between: %s",
                parameter->name, list);
}

static gh_status parse_flags(const gh_door_parameter *parameter, const char *text, uint32_t *value,
                             gh_error *err)
{
    *value = 0;
    for (bool more = !text_equal(text, "none"); more;) {
        size_t length = strcspn(text, ",");
        const gh_door_name *flag = find_name(parameter, text, length);
        if (!flag)
            return refuse_name(parameter, err);
        *value |= flag->value;
        more = text[length] == ',';
        text += length + more;
    }
    return GH_OK;
}

/* "3" and "3.5" are 30 and 35. */
static bool parse_tenths(const char *text, int64_t *tenths)
{
    char digits[16];
    size_t whole = strspn(text, "0123456789");
    const char *fraction = text + whole;
    bool well_formed = whole > 0 && (!*fraction || (*fraction == '.' && strlen(fraction) == 2));
    return well_formed &&
           text_format(digits, sizeof digits, "0%.*s%s", (int)whole, text,
                       *fraction ? fraction + 1 : "0") &&
           text_to_int(digits, tenths);
}

gh_status gh_door_value_parse(const gh_door_parameter *parameter, const char *text, uint32_t *value,
                              gh_error *err)
{
    if (parameter->type == GH_DOOR_FLAGS)
        return parse_flags(parameter, text, value, err);
    const gh_door_name *name = find_name(parameter, text, strlen(text));
    int64_t number = name ? name->value : 0;
    char most[GH_DOOR_VALUE_TEXT_SIZE];
    if (!name && parameter->type == GH_DOOR_CHOICE)
        return refuse_name(parameter, err);
    if (!name &&
        (!(parameter->type == GH_DOOR_TENTHS ? parse_tenths : text_to_int)(text, &number) ||
         number < 0 || number > parameter->max))
        return FAIL(err, GH_INVALID, "%s is a number from 0 to %s", parameter->name,
                    gh_door_value_format(parameter, parameter->max, most));
    *value = (uint32_t)number;
    return GH_OK;
}

static void format_flags(const gh_door_name *row, uint32_t value,
                         char text[GH_DOOR_VALUE_TEXT_SIZE])
{
    text_copy(text, GH_DOOR_VALUE_TEXT_SIZE, value ? "" : "none");
    for (; row->name; value &= ~row++->value)
        if (value & row->value)
            text_append(text, GH_DOOR_VALUE_TEXT_SIZE, "%s%s", *text ? "," : "", row->name);
    if (value)
        text_append(text, GH_DOOR_VALUE_TEXT_SIZE, "%s0x%" PRIX32, *text ? "," : "", value);
}

const char *gh_door_value_format(const gh_door_parameter *parameter, uint32_t value,
                                 char text[GH_DOOR_VALUE_TEXT_SIZE])
{
    const gh_door_name *row = parameter->names;
    while (row && row->name && row->value != value)
        row++;
    if (parameter->type == GH_DOOR_FLAGS && row)
        format_flags(parameter->names, value, text);
    else if (row && row->name)
        text_copy(text, GH_DOOR_VALUE_TEXT_SIZE, row->name);
    else if (parameter->type == GH_DOOR_TENTHS)
        text_format(text, GH_DOOR_VALUE_TEXT_SIZE, "%" PRIu32 ".%" PRIu32, value / 10, value % 10);
    else
        text_format(text, GH_DOOR_VALUE_TEXT_SIZE,
                    parameter->type == GH_DOOR_CHOICE ? "0x%" PRIX32 : "%" PRIu32, value);
    return text;
}
