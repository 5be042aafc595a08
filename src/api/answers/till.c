#include "api/answers/till.h"

#include "api/answers/parking.h"

/* clang-format off */

#define QR_CODE_MEMBER {"qr_code", FIELD_INT, "Paid to the site's printed WeChat or Alipay code."}

const struct answer payment_answer = {"Payment", MEMBERS(
    {"id", FIELD_INT, "Its receipt's number."}, {"time", FIELD_TIME},
    {"kind", FIELD_TEXT, "payment, renewal, discount, waiver or correction."},
    {"method", FIELD_TEXT, "cash, qr_code, wallet, card or outside; null if no money moved.",
     OR_NULL},
    {"amount", FIELD_INT}, {"lot", FIELD_NAME, NULL, OR_NULL}, {"stay", FIELD_INT, NULL, OR_NULL},
    {"card", FIELD_CARD, NULL, OR_NULL}, {"operator", FIELD_TEXT, NULL, OR_NULL},
    {"shift", FIELD_INT, NULL, OR_NULL}, {"corrects", FIELD_INT, "An entry's id.", OR_NULL},
    {"reference", FIELD_TEXT, NULL, OR_NULL}, {"reason", FIELD_TEXT, NULL, OR_NULL},
    {"renewal", FIELD_INT, "The entry that a discount on a renewal belongs to.", OR_NULL},
    {"received", FIELD_INT, "The cash handed over.", OR_NULL}, {"change", FIELD_INT, NULL, OR_NULL},
    {"late", FIELD_BOOL, "It reached its shift after the drawer was counted."},
    {"doubtful_time", FIELD_BOOL, "The server's clock was in doubt when it was booked."},
    {"plate", FIELD_TEXT, "Its stay's, or the first of the pass that it renewed.", OR_NULL},
    {"pass", FIELD_INT, "The id of the pass that it renewed.", OR_NULL})};

/* A receipt is kept as it was written, so an old one lacks the members that came later. */
static const struct answer receipt_bill = {"ReceiptBill", MEMBERS(
    DOUBT_MEMBER(OPTIONAL), PLATE_MEMBERS(OPTIONAL), DEBT_MEMBER(MAY_LACK),
    {"debt_paid", FIELD_INT, "What was paid with it for earlier stays, in entries of their own.",
     MAY_LACK}),
    &bill_answer};

static const struct answer receipt_pass = {"ReceiptPass", MEMBERS(
    {"months", FIELD_INT}, {"days", FIELD_INT},
    {"price", FIELD_INT, "Before any discount.", MAY_LACK}, PLATE_PASS_MEMBERS(MAY_LACK)),
    &pass_answer};

static const struct answer receipt_subject = {"ReceiptSubject",
    .one_of = ANSWERS(&receipt_bill, &receipt_pass)};

const struct answer receipt_answer = {"Receipt", MEMBERS(
    {"corrected", FIELD_INT, "How much of it has been taken back."},
    {"for", FIELD_OBJECT, "The bill or the renewal, as it stood.", OR_NULL, &receipt_subject}),
    &payment_answer};

const struct answer new_receipt_answer = {"NewReceipt", MEMBERS(
    {"repeated", FIELD_BOOL, "It was booked before, under the same key."}),
    &receipt_answer};

const struct answer served_receipt_answer = {"ServedReceipt", MEMBERS(EXIT_MEMBERS),
    &new_receipt_answer};

const struct answer shift_answer = {"Shift", MEMBERS(
    {"id", FIELD_INT}, {"operator", FIELD_TEXT}, {"lane", FIELD_NAME, NULL, OR_NULL},
    {"opened", FIELD_TIME}, {"closed", FIELD_TIME, NULL, OR_NULL},
    {"closed_by", FIELD_TEXT, NULL, OR_NULL}, {"opening_cash", FIELD_INT}, {"cash", FIELD_INT},
    {"late_cash", FIELD_INT, "The part of the cash that was booked after the count."},
    {"wallet", FIELD_INT}, {"outside", FIELD_INT}, {"forgiven", FIELD_INT},
    {"wallet_in", FIELD_INT, "Cash taken for wallets."},
    {"wallet_out", FIELD_INT, "Cash paid out of wallets."},
    {"expected", FIELD_INT, "What the drawer should hold."}, {"counted", FIELD_INT, NULL, OR_NULL},
    {"difference", FIELD_INT, NULL, OR_NULL},
    {"difference_at_close", FIELD_INT, "Without the late cash.", OR_NULL},
    {"note", FIELD_TEXT, NULL, OR_NULL}, QR_CODE_MEMBER)};

const struct answer revenue_answer = {"Revenue", MEMBERS(
    {"from", FIELD_TIME}, {"to", FIELD_TIME}, {"payments", FIELD_INT, "How many there were."},
    {"cash", FIELD_INT}, {"wallet", FIELD_INT}, {"outside", FIELD_INT}, {"card", FIELD_INT},
    {"total", FIELD_INT}, {"renewals", FIELD_INT}, {"corrections", FIELD_INT},
    {"forgiven", FIELD_INT}, QR_CODE_MEMBER)};

/* clang-format on */
