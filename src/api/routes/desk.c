/* The routes for the card desk and wallets. */
#include "api/answers/desk.h"
#include "api/answers/access.h"
#include "api/route.h"
#include "site/desk/ops.h"
#include "store/desk/wallets.h"

/* clang-format off */
#define READER_FIELD   {"reader", FIELD_NAME, "The reader's name.", .required = true}
#define CARD_FIELD     {"card", FIELD_CARD, "The card's number, in any spelling."}
#define EXPECTED_FIELD {"card", FIELD_CARD, "Refuse unless this is the card on the reader."}
#define ENTRY_FIELDS                                                                               \
    {"key", FIELD_TEXT, "Your own name for this operation, such as a receipt's number. Sent "      \
     "again, it changes nothing.", .required = true, .min = 1, .max = 100},                        \
    {"note", FIELD_TEXT, "Shown in statements."}
#define PAYMENT_FIELDS(help, ...)                                                                  \
    CARD_FIELD, {"amount", FIELD_INT, help, .min = 1, .max = WALLET_MAX_BALANCE, __VA_ARGS__},     \
    ENTRY_FIELDS, AT_READER_FIELD
#define REFERENCE_FIELD                                                                            \
    {"reference", FIELD_TEXT, "The provider's number, if it is not cash. Each counts once.",       \
     .min = 1, .max = 100}
#define AT_READER_FIELD                                                                            \
    {"reader", FIELD_NAME, "The card must be on this reader. Without one, the card is written at " \
     "its next tap."}
#define OPERATOR_FIELD {"operator", FIELD_TEXT, "Only this operator's entries.", .max = 100}
#define ORDER_FIELD                                                                                \
    {"order", FIELD_CHOICE, "Which come first; the oldest unless given.",                          \
     .choices = CHOICES("oldest", "newest")}
#define ENTRY_COLUMNS  "id time kind card amount balance operator key note"
/* clang-format on */

static const struct route reader_rows[] = {
    {"GET", "/readers/{reader}/card", FOR_STAFF, desk_identify,
     "Show the card on a reader, with its holder and its wallet.", FIELDS(READER_FIELD),
     .mode = OP_FREE, .answer = &reader_card_answer, .command = "desk card", .example = "desk"},
    {"POST", "/readers/{reader}/enrol", FOR_MANAGERS, desk_enrol,
     "Give the card on a reader to a person. Its numbers follow from its UID.",
     FIELDS(READER_FIELD, {"person", FIELD_INT, "The holder's id.", .min = 1, .max = INT64_MAX},
            {"name", FIELD_TEXT, "A new holder's name.", .min = 1, .max = 100},
            {"groups", FIELD_LIST, "A new holder's access groups.", .item = ITEM(FIELD_NAME)},
            {"replaces", FIELD_CARD, "A lost card, which is blocked and passes on its doors."},
            EXPECTED_FIELD),
     .mode = OP_FREE, .answer = &card_answer, .command = "desk enrol",
     .example = "desk --name 'Sample Person' --groups Staff"},
    {0},
};

const struct route_group desk_routes = {
    "desk", HEADINGS({"desk", "See whose card is on a desk reader, and enrol it."}), reader_rows};

static const struct route wallet_rows[] = {
    {"GET", "/wallets", FOR_CASHIERS, wallets_search, "List the wallets, by card number.",
     FIELDS({"flagged", FIELD_BOOL, "Only those that are flagged."},
            {"sort", FIELD_CHOICE, "The order; by card unless given.",
             .choices = CHOICES("card", "person", "balance")},
            {"descending", FIELD_BOOL, "The other way round."}, PAGE_FIELDS),
     .columns = "card person balance on_card in_step flag moved_to", .answer = &wallet_answer,
     .command = "wallets list", .example = "--flagged"},
    {"POST", "/wallets", FOR_CASHIERS, wallets_issue, "Put a wallet on the card on a reader.",
     FIELDS(READER_FIELD,
            {"amount", FIELD_INT, "Its first balance, in minor units.", .max = WALLET_MAX_BALANCE},
            ENTRY_FIELDS, REFERENCE_FIELD, EXPECTED_FIELD),
     .mode = OP_FREE, .answer = &wallet_payment_answer, .command = "wallets issue",
     .example = "--reader desk --amount 5000 --key receipt-1041"},
    {"GET", "/wallets/{card}", FOR_STAFF, wallets_show, "Show a wallet.", FIELDS(CARD_FIELD),
     .answer = &wallet_answer, .command = "wallets show", .example = "3177357313"},
    {"POST", "/wallets/{card}/top-up", FOR_CASHIERS, wallets_top_up, "Pay money into a wallet.",
     FIELDS(PAYMENT_FIELDS("In minor units.", .required = true), REFERENCE_FIELD), .mode = OP_FREE,
     .answer = &wallet_payment_answer, .command = "wallets top-up",
     .example = "3177357313 --amount 2000 --key receipt-1042 --reader desk"},
    {"POST", "/wallets/{card}/charge", FOR_CASHIERS, wallets_charge,
     "Take a payment from a wallet.", FIELDS(PAYMENT_FIELDS("In minor units.", .required = true)),
     .mode = OP_FREE, .answer = &wallet_payment_answer, .command = "wallets charge",
     .example = "3177357313 --amount 350 --key sale-88 --reader desk"},
    {"POST", "/wallets/{card}/refund", FOR_CASHIERS, wallets_refund,
     "Give a charge back to the wallet, whole or in part, unless the car park made it.",
     FIELDS(CARD_FIELD, {"charge", FIELD_TEXT, "The charge's key; the desk's latest unless given."},
            {"amount", FIELD_INT, "In minor units; all that is left of it unless given.", .min = 1,
             .max = WALLET_MAX_BALANCE},
            ENTRY_FIELDS, AT_READER_FIELD),
     .mode = OP_FREE, .answer = &wallet_payment_answer, .command = "wallets refund",
     .example = "3177357313 --charge sale-88 --key refund-88"},
    {"POST", "/wallets/{card}/withdraw", FOR_CASHIERS, wallets_withdraw,
     "Pay money out of a wallet, back to its holder.",
     FIELDS(PAYMENT_FIELDS("In minor units; the whole balance unless given.", .required = false)),
     .mode = OP_FREE, .answer = &wallet_payment_answer, .command = "wallets withdraw",
     .example = "3177357313 --key receipt-1043 --reader desk"},
    {"POST", "/wallets/{card}/move", FOR_CASHIERS, wallets_move,
     "Move a lost card's balance to another card, and close its wallet.",
     FIELDS(CARD_FIELD, {"to", FIELD_CARD, "The new card; the one on the reader unless given."},
            {"reader", FIELD_NAME, "Where the new card lies. It is given a wallet if it has none."},
            ENTRY_FIELDS),
     .mode = OP_FREE, .answer = &wallet_payment_answer, .command = "wallets move",
     .example = "3177357313 --reader desk --key lost-7"},
    {"DELETE", "/wallets/{card}/flag", FOR_MANAGERS, wallets_clear_flag,
     "Clear a wallet's flag, once it has been looked into.", FIELDS(CARD_FIELD),
     .snapshot = wallets_show, .answer = &wallet_answer, .command = "wallets unflag",
     .example = "3177357313"},
    {"GET", "/wallets/{card}/statement", FOR_CASHIERS, wallets_statement, "List a card's entries.",
     FIELDS(CARD_FIELD, PERIOD_FIELDS, ORDER_FIELD, PAGE_FIELDS), .columns = ENTRY_COLUMNS,
     .answer = &wallet_entry_answer, .command = "wallets statement", .example = "3177357313"},
    {"GET", "/wallet-ledger", FOR_CASHIERS, wallets_statement,
     "List the entries of all wallets, or one operator's.",
     FIELDS(OPERATOR_FIELD, PERIOD_FIELDS, ORDER_FIELD, PAGE_FIELDS), .columns = ENTRY_COLUMNS,
     .answer = &wallet_entry_answer, .command = "wallets ledger",
     .example = "--operator mei --from 2030-01-15"},
    {"GET", "/wallet-ledger/totals", FOR_CASHIERS, wallets_totals,
     "Add up each operator's entries.", FIELDS(OPERATOR_FIELD, PERIOD_FIELDS),
     .columns = "operator entries paid_in paid_out charged refunded net",
     .answer = &wallet_totals_answer, .command = "wallets totals",
     .example = "--from 2030-01-15 --to 2030-01-16"},
    {0},
};

const struct route_group wallet_routes = {
    "wallets", HEADINGS({"wallets", "Issue wallets, move money, and read statements."}),
    wallet_rows};
