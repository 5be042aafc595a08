/* Every group of routes, in the order that help and the OpenAPI document list them. */
#include "api/route.h"

extern const struct route_group status_routes, device_routes, door_routes, history_routes,
    people_routes, card_routes, roster_routes, policy_routes, door_option_routes, sync_routes,
    attendance_routes, lot_routes, pass_routes, cashier_routes, tariff_routes,
    parking_report_routes, desk_routes, wallet_routes, operator_routes, account_routes,
    integration_routes, notice_routes, roll_call_routes, picture_routes, backup_routes,
    service_routes;

const struct route_group *const api_route_groups[] = {
    &status_routes,         &device_routes, &door_routes,      &history_routes,     &people_routes,
    &card_routes,           &roster_routes, &policy_routes,    &door_option_routes, &sync_routes,
    &attendance_routes,     &lot_routes,    &pass_routes,      &cashier_routes,     &tariff_routes,
    &parking_report_routes, &desk_routes,   &wallet_routes,    &operator_routes,    &account_routes,
    &integration_routes,    &notice_routes, &roll_call_routes, &picture_routes,     &backup_routes,
    &service_routes,        NULL,
};
