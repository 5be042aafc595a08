#include "rules/week.h"

#include <string.h>

#include "base/base.h"
#include "base/text.h"

gh_status minute_parse(const char *text, const char *field, int32_t *minute, gh_error *err)
{
    static const char digits[] = "0123456789";
    size_t count = strspn(text, digits);
    const char *colon = text + count;

    if ((count == 1 || count == 2) && *colon == ':' && strspn(colon + 1, digits) == 2 &&
        colon[1] < '6' && colon[3] == '\0') {
        int hour = (count == 2 ? (text[0] - '0') * 10 : 0) + colon[-1] - '0';
        *minute = hour * 60 + (colon[1] - '0') * 10 + colon[2] - '0';
        if (*minute <= MINUTES_PER_DAY)
            return GH_OK;
    }
    return FAIL_FIELD(err, GH_INVALID, field, "'%s' is not a time of day; write it as 08:30", text);
}

const char *minute_format(int32_t minute, char text[MINUTE_TEXT_SIZE])
{
    text_format(text, MINUTE_TEXT_SIZE, "%02d:%02d", minute / 60, minute % 60);
    return text;
}
