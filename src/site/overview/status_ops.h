/* Operations on the site as a whole: how it is doing, its name and its time zone. */
#ifndef SITE_OVERVIEW_STATUS_OPS_H
#define SITE_OVERVIEW_STATUS_OPS_H

#include "site/op.h"

operation status_show, settings_show, settings_change;

enum {
    SITE_NAME_SIZE = 257
};

#define SITE_UNNAMED "Gatehouse" /* Its name until somebody gives it one. */

gh_status site_name_get(struct db *db, char name[SITE_NAME_SIZE]);

#endif
