/* What a board's layout and serial number tell about it. */
#include <inttypes.h>

#include <gatehouse/door_proto.h>

#include "base/base.h"
#include "base/text.h"

enum {
    SERIALS_PER_MODEL = 10000,
    FAST_SERIALS = 1000, /* The first of each serial model's range. */
    LAST_SERIAL_MODEL = 4,
    IDS_PER_AREA = 100000,
};

static const char *const layout_names[] = {
    [GH_DOOR_AUTO] = "auto", [GH_DOOR_CLASSIC] = "classic", [GH_DOOR_V80] = "v80"};

const char *gh_door_layout_name(gh_door_layout layout)
{
    return layout_names[layout < COUNT_OF(layout_names) ? layout : GH_DOOR_AUTO];
}

gh_door_layout gh_door_layout_named(const char *name)
{
    for (gh_door_layout layout = 0; layout < COUNT_OF(layout_names); layout++)
        if (text_equal(layout_names[layout], name))
            return layout;
    return GH_DOOR_AUTO;
}

gh_date gh_door_no_end(gh_door_layout layout)
{
    return (gh_date){layout == GH_DOOR_CLASSIC ? 2050 : 2099, 12, 31};
}

unsigned gh_door_count_doors(unsigned serial)
{
    static const uint8_t doors[] = {4, 1, 2, 2, 4, 1, 4};
    unsigned model = serial / SERIALS_PER_MODEL;
    return model < COUNT_OF(doors) ? doors[model] : GH_DOOR_DOORS;
}

unsigned gh_door_usual_baud(unsigned serial)
{
    unsigned model = serial / SERIALS_PER_MODEL;
    bool fast =
        model >= 1 && model <= LAST_SERIAL_MODEL && serial % SERIALS_PER_MODEL < FAST_SERIALS;
    return fast ? 38400 : 9600;
}

unsigned gh_door_of_reader(unsigned serial, unsigned reader)
{
    return gh_door_count_doors(serial) == GH_DOOR_DOORS ? reader : (reader + 1) / 2;
}

const char *gh_door_card_format(uint32_t card, char text[GH_DOOR_CARD_TEXT_SIZE])
{
    uint32_t area = card >> 16, id = card & UINT16_MAX;
    if (area > UINT8_MAX)
        text_format(text, GH_DOOR_CARD_TEXT_SIZE, "%010" PRIu32, card);
    else
        text_format(text, GH_DOOR_CARD_TEXT_SIZE, "%" PRIu32, area * IDS_PER_AREA + id);
    return text;
}
