/* The state of the whole site at one moment, for those who publish it: MQTT and the metrics. */
#ifndef SITE_INTEGRATIONS_SURVEY_H
#define SITE_INTEGRATIONS_SURVEY_H

#include <jansson.h>

#include "site/site.h"

struct survey {
    /* {"name","open_alarms","people_inside","devices","devices_online","storage_failing"} */
    json_t *site;
    /* Arrays. Each item has "id" and "name", and its state as the API shows it. */
    json_t *devices, *doors, *lots;
};

/* Free the survey even if this fails. */
gh_status survey_take(struct site *site, struct db *db, struct survey *survey);
void survey_free(struct survey *survey);

#endif
