/* The car park's operations. src/api/routes/parking_*.c say what each takes. */
#ifndef SITE_PARKING_OPS_H
#define SITE_PARKING_OPS_H

#include "site/op.h"

operation tariff_presets_list, tariffs_list, tariff_show, tariff_add, tariff_change, tariff_remove,
    tariff_try, tariff_curve, currency_show;
operation lots_list, lot_show, lot_add, lot_change, lot_remove;
operation lanes_list, lane_show, lane_show_settings, lane_add, lane_change, lane_remove, lane_open,
    lane_hold_open, lane_let_close;
operation passes_list, pass_show, pass_add, pass_change, pass_remove, pass_erase_holder, pass_renew;
operation visitor_cards_list, visitor_cards_add, visitor_card_show, visitor_card_change,
    visitor_card_remove;
operation stays_list, stay_show, stay_add, stay_change, stay_present, stay_lose_card, stay_close,
    stay_confirm;
operation stay_pay, stay_discount, stay_waive, payments_list, payment_show, payment_correct;
operation shifts_list, shift_show, shift_show_own, shift_open, shift_close;
operation parking_revenue, parking_occupancy, parking_cars_inside, parking_exceptions,
    parking_exception_settle;

/* Lets the one command that blocks any card handle visitors' cards: blocks "card" if it is one. */
gh_status visitor_card_block(struct op *op, bool blocked, bool *lent);

#endif
