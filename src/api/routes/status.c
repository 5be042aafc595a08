/* The routes for the site's status. */
#include "site/overview/status_ops.h"

#include "api/answers/site.h"
#include "api/route.h"
#include "site/clock/clock_ops.h"

static const struct route routes[] = {
    {"GET", "/status", FOR_EVERY_ROLE, status_show, "Show how the site is doing.",
     .answer = &status_answer, .command = "status", .example = ""},
    {"GET", "/settings", FOR_EVERY_ROLE, settings_show, "Show the site's name and time zone.",
     .answer = &settings_answer, .command = "settings show", .example = ""},
    {"PATCH", "/settings", FOR_ADMINS, settings_change, "Change the site's name or time zone.",
     FIELDS({"name", FIELD_NAME, "The site's name."},
            {"zone", FIELD_NAME,
             "An IANA time zone. The devices' clocks follow it, and so does attendance in the "
             "months that are not closed."}),
     .snapshot = settings_show, .answer = &settings_answer, .command = "settings change",
     .example = "--name 'North Gate' --zone Asia/Shanghai"},
    {"GET", "/zones", FOR_EVERY_ROLE, site_clock_op_zones, "List the server's time zones.",
     FIELDS({"name", FIELD_NAME, "Only the zone that has, or used to have, this name."}),
     .columns = "name", .answer = &zone_answer, .command = "settings zones",
     .example = "--name Asia/Calcutta"},
    {"GET", "/clock", FOR_EVERY_ROLE, site_clock_op_show,
     "Show the server's clock, and whether it is in doubt.", .answer = &clock_answer,
     .command = "clock show", .example = ""},
    {"POST", "/clock/confirm", FOR_ADMINS, site_clock_op_confirm,
     "Say that the server's clock is right, which ends a doubt.",
     FIELDS({"time", FIELD_TIME, "The right time. A clock over five minutes from it is refused."}),
     .mode = OP_FREE, .snapshot = site_clock_op_show, .answer = &clock_answer,
     .command = "clock confirm", .example = "",
     .confirm = "Set the devices to the server's clock, and let cards and events expire by it?"},
    {0},
};

const struct route_group status_routes = {
    "site",
    HEADINGS({"settings", "The site's name and time zone."}, {"clock", "The server's clock."}),
    routes};
