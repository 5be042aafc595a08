#include "rules/card_search.h"

#include <string.h>

#include "base/text.h"

/* Other systems put a dash, a colon, a slash, a point or a space between the area and the ID. */
static bool read_area_and_id(const char *text, uint32_t *number)
{
    char printed[CARD_TEXT_SIZE];
    char *gap = text_copy(printed, sizeof printed, text) ? strpbrk(printed, "-:/. ") : NULL;
    if (!gap)
        return false;
    *gap = ',';
    return card_number_parse(printed, CARD_FORMAT_AUTO, number, NULL) == GH_OK;
}

gh_status card_search_read(const char *text, struct card_readings *readings, gh_error *err)
{
    uint32_t number;
    text += strspn(text, " ");
    readings->count = 0;
    for (int format = 0; format < CARD_FORMAT_COUNT; format++)
        if (card_number_parse(text, (enum card_format)format, &number, NULL) == GH_OK ||
            (format == CARD_FORMAT_AUTO && read_area_and_id(text, &number)))
            readings->numbers[readings->count++] = number;
    /* The usual format's error says how a number is written. */
    return readings->count ? GH_OK : card_number_parse(text, CARD_FORMAT_AUTO, &number, err);
}
