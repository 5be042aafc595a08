#include "site/desk/card_view.h"

#include <inttypes.h>

#include <gatehouse/tcc202_proto.h>

#include "base/text.h"

json_t *desk_card_view(const gh_reader_card *card, enum uid_order order)
{
    char uid[2 * GH_MIFARE_UID_SIZE + 1], usual[CARD_TEXT_SIZE], at_lanes[CARD_TEXT_SIZE];
    char at_tcc202[GH_TCC202_CARD_TEXT_SIZE];
    const char *type = gh_mifare_type_name(card->type);
    uint32_t number = card_number_from_uid(card->uid, order);
    struct card_spellings spelt = card_number_spellings(number);

    if (card->uid_is_partial)
        return json_pack("{sn ss}", "uid", "type", type);
    text_format(at_lanes, sizeof at_lanes, "%" PRIu32, card_number_low24(number));
    return json_pack("{ss ss ss ss ss ss ss ss ss}", "uid",
                     hex_format(card->uid, sizeof card->uid, uid, sizeof uid), "type", type, "card",
                     card_number_format(number, usual), "door", spelt.board, "printed",
                     spelt.printed, "decimal", spelt.decimal, "hex", spelt.hex, "car_park",
                     at_lanes, "tcc202",
                     gh_tcc202_card_format(GH_TCC202_ID_CARD(number), at_tcc202));
}
