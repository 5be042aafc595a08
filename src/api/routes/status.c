#include "site/overview/status.h"

#include "api/answers.h"
#include "api/route.h"

static const struct route routes[] = {
    {"GET", "/status", FOR_EVERY_ROLE, status_show, "Show how the site is doing.",
     .answer = &status_answer, .command = "status", .example = ""},
    {"GET", "/settings", FOR_EVERY_ROLE, settings_show, "Show the site's name and time zone.",
     .command = "settings show", .example = ""},
    {"PATCH", "/settings", FOR_ADMINS, settings_change, "Change the site's name or time zone.",
     FIELDS({"name", FIELD_NAME, "The site's name."},
            {"zone", FIELD_NAME, "An IANA time zone. The devices' clocks follow it."}),
     .snapshot = settings_show, .command = "settings change",
     .example = "--name 'North Gate' --zone Asia/Shanghai"},
    {0},
};

const struct route_group status_routes = {
    "site", HEADINGS({"settings", "The site's name and time zone."}), routes};
