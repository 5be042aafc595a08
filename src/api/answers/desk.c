#include "api/answers/desk.h"

#include "api/answers/access.h"

/* clang-format off */

const struct answer wallet_answer = {"Wallet", MEMBERS(
    {"id", FIELD_INT, "Its card's plain value."}, {"card", FIELD_CARD}, {"uid", FIELD_TEXT},
    {"person", FIELD_TEXT, NULL, OR_NULL}, {"balance", FIELD_INT, "By the ledger."},
    {"on_card", FIELD_INT, "What the card last showed."}, {"in_step", FIELD_BOOL},
    {"flag", FIELD_TEXT, "excess or wrong_keys.", OR_NULL},
    {"moved_to", FIELD_CARD, NULL, OR_NULL}, {"sector", FIELD_INT}),
    .beside_items = MEMBERS({"total", FIELD_INT, "On all pages together."})};

const struct answer wallet_entry_answer = {"WalletEntry", MEMBERS(
    {"id", FIELD_INT}, {"time", FIELD_TIME}, {"kind", FIELD_TEXT, "Such as top_up or charge."},
    {"card", FIELD_CARD}, {"amount", FIELD_INT}, {"balance", FIELD_INT, "After it."},
    {"key", FIELD_TEXT, NULL, OR_NULL},
    {"cause", FIELD_INT, "The entry that it follows from.", OR_NULL}, {"operator", FIELD_TEXT},
    {"note", FIELD_TEXT, NULL, OR_NULL}, {"shift", FIELD_INT, NULL, OR_NULL},
    {"reference", FIELD_TEXT, NULL, OR_NULL})};

const struct answer wallet_payment_answer = {"WalletPayment", MEMBERS(
    {"repeated", FIELD_BOOL, "It was booked before, under the same key."},
    {"wallet", FIELD_OBJECT, .object = &wallet_answer}),
    &wallet_entry_answer};

const struct answer wallet_totals_answer = {"WalletTotals", MEMBERS(
    {"operator", FIELD_TEXT}, {"entries", FIELD_INT}, {"paid_in", FIELD_INT},
    {"paid_out", FIELD_INT}, {"charged", FIELD_INT}, {"refunded", FIELD_INT}, {"net", FIELD_INT})};

static const struct answer no_card = {"NoCard", MEMBERS({"present", FIELD_BOOL, "False."})};

static const struct answer unnumbered_card = {"UnnumberedCard", MEMBERS(
    {"present", FIELD_BOOL, "True."},
    {"uid", FIELD_TEXT, "Null if the reader gives only a part of it.", OR_NULL},
    {"type", FIELD_TEXT}, {"holder", FIELD_OBJECT, NULL, OR_NULL, &card_answer},
    {"wallet", FIELD_OBJECT, NULL, OR_NULL, &wallet_answer})};

static const struct answer presented_card = {"PresentedCard", MEMBERS(
    {"uid", FIELD_TEXT}, {"card", FIELD_CARD}, {"door", FIELD_TEXT, "As a door board spells it."},
    {"printed", FIELD_TEXT}, {"decimal", FIELD_TEXT}, {"hex", FIELD_TEXT},
    {"car_park", FIELD_TEXT}, {"tcc202", FIELD_TEXT}),
    &unnumbered_card};

const struct answer reader_card_answer = {"ReaderCard",
    .one_of = ANSWERS(&presented_card, &unnumbered_card, &no_card)};

/* clang-format on */
