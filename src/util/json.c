#include "util/json.h"

json_t *number_or_null(json_int_t number)
{
    return number ? json_integer(number) : json_null();
}

json_t *day_or_null(gh_date day)
{
    char text[GH_DATE_TEXT_SIZE];
    return day.month ? json_string(gh_date_format(day, text)) : json_null();
}

json_t *numbers_of_bits(unsigned bits, unsigned count)
{
    json_t *numbers = json_array();
    for (unsigned i = 0; numbers && i < count; i++) {
        if (bits >> i & 1 && json_array_append_new(numbers, json_integer(i + 1)) != 0) {
            json_decref(numbers);
            return NULL;
        }
    }
    return numbers;
}

const char *member_text(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}
