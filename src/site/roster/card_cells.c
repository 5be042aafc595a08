/* Reads a row's card number, and advises on one that cannot be read. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "files/cell.h"
#include "site/roster/place.h"

enum {
    AREA_SHIFT = 16,
    AREA_MAX = 0xFF,
    SHORTEST_HEX = 6,
    /*
     * A third of plain numbers are invalid as an area and ID. This many such rows, if they are one
     * in ten, point to another format and not to typos.
     */
    TELLING_ROWS = 3,
    TELLING_SHARE = 10,
};

int32_t import_short_number(const char *text)
{
    char plain[PLACE_NUMBER_SIZE];

    if (!cell_narrow(text, plain, sizeof plain))
        return -1;
    cell_tidy_whole_number(plain);
    if (!*plain || plain[strspn(plain, "0123456789")])
        return -1;

    unsigned long number = strtoul(plain, NULL, 10);
    return number <= UINT16_MAX ? (int32_t)number : -1;
}

static const char *tidied(const char *text, char plain[PLACE_NUMBER_SIZE])
{
    if (!cell_narrow(text, plain, PLACE_NUMBER_SIZE))
        return text;
    cell_tidy_whole_number(plain);
    return plain;
}

/* Returns the card that the text means in that format, or 0. */
static uint32_t card_in_format(const char *text, enum card_format format)
{
    uint32_t card;

    return card_number_parse(text, format, &card, NULL) == GH_OK ? card : 0;
}

/*
 * A format applies to every row, so it must not turn a row that reads well now into another card.
 */
static bool suits_the_file(struct import *import, enum card_format format)
{
    const struct table *table = &import->table;
    size_t mended = 0, altered = 0;

    if (import->format_advice[format] != ADVICE_UNKNOWN)
        return import->format_advice[format] == ADVICE_FOR;
    for (size_t i = import->first_row; i < table->rows.count; i++) {
        char plain[PLACE_NUMBER_SIZE];
        const char *text =
            tidied(table_cell(table, &table->rows.items[i], import->column_of[ROSTER_CARD]), plain);
        uint32_t now = card_in_format(text, import->card_format);
        uint32_t then = card_in_format(text, format);

        mended += !now && then;
        altered += now && now != then;
    }

    bool suits = !altered || (mended >= TELLING_ROWS && mended * TELLING_SHARE >= mended + altered);
    import->format_advice[format] = suits ? ADVICE_FOR : ADVICE_AGAINST;
    return suits;
}

static void refuse_card(const struct place *place, const char *text, const gh_error *cause)
{
    struct import *import = place->import;
    bool uid = card_in_format(text, CARD_FORMAT_UID_LITTLE);
    bool hex = strlen(text) >= SHORTEST_HEX && card_in_format(text, CARD_FORMAT_HEX);
    uint32_t plain = card_in_format(text, CARD_FORMAT_DECIMAL);

    if (plain && suits_the_file(import, CARD_FORMAT_DECIMAL))
        import_fault(import, place_fault(place, "card_format=decimal"),
                     TEXT("card %s is not an area and an ID, so a spreadsheet probably dropped the "
                          "leading zeros; if all of the file's numbers are plain decimal, import "
                          "with card_format=decimal"),
                     text);
    else if (!plain && hex && suits_the_file(import, CARD_FORMAT_HEX))
        import_fault(import, place_fault(place, "card_format=hex"),
                     TEXT("'%.40s' looks like hex; import with card_format=hex if it is the card's "
                          "number, or card_format=uid if it is the bytes of its UID"),
                     text);
    else if (!plain && uid && suits_the_file(import, CARD_FORMAT_UID_LITTLE))
        import_fault(import, place_fault(place, "card_format=uid"),
                     TEXT("'%.40s' looks like the bytes of a UID; import with card_format=uid"),
                     text);
    else
        import_fault_because(import, place_fault(place, NULL), cause);
}

/* The row's facility code; 0 if it has none; or -1 after a fault. */
static int32_t read_facility(struct place *place)
{
    if (!place_move_to_field(place, ROSTER_FACILITY) || cell_is_placeholder(place->text))
        return 0;

    int32_t facility = import_short_number(place->text);
    if (facility >= 0 && facility <= AREA_MAX)
        return facility;

    bool passed_over =
        place_reject(place, NULL,
                     TEXT("'%.40s' is not a facility code from 0 to 255; for a longer card, give "
                          "its whole number and no facility code"),
                     place->text);
    return passed_over ? 0 : -1;
}

/* Whether a card's whole number is acceptable with that facility code beside it. */
static bool stands_beside(struct place *place, int32_t facility, uint32_t card, const char *text)
{
    if (!facility || (uint32_t)facility == card_number_low24(card) >> AREA_SHIFT)
        return true;
    place->column = place->import->column_of[ROSTER_FACILITY];
    return place_reject(place, NULL,
                        TEXT("card %s does not go with facility code %d: it is above 65535, and is "
                             "no whole number with that code in it"),
                        text, (int)facility);
}

void place_read_card(struct place *place)
{
    struct import *import = place->import;
    int32_t facility = read_facility(place);
    char plain[PLACE_NUMBER_SIZE];
    uint32_t card;
    gh_error err;

    if (!place_move_to_field(place, ROSTER_CARD)) {
        if (!*place->text)
            import_fault(import, place_fault(place, NULL), TEXT("the card number is empty"));
        return;
    }

    const char *text = tidied(place->text, plain);
    int32_t id =
        facility && import->card_format <= CARD_FORMAT_DECIMAL ? import_short_number(text) : -1;
    if (facility < 0)
        return;
    if (id >= 0)
        place->entry->card = (uint32_t)facility << AREA_SHIFT | (uint32_t)id;
    else if (cell_is_scientific(text))
        import_fault(import, place_fault(place, NULL),
                     TEXT("a spreadsheet rounded this card number to %s, in scientific notation, "
                          "and digits were lost; format the column as text and enter it again"),
                     text);
    else if (card_number_parse(text, import->card_format, &card, &err) != GH_OK)
        refuse_card(place, text, &err);
    else if (stands_beside(place, facility, card, text))
        place->entry->card = card;
}
