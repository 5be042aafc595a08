/* Operations on what has happened: events, alarms and the audit trail. */
#ifndef SITE_OVERVIEW_HISTORY_OPS_H
#define SITE_OVERVIEW_HISTORY_OPS_H

#include "site/op.h"

operation events_list, events_count;
operation alarms_list, alarm_show, alarm_acknowledge, alarms_acknowledge_all;
operation audit_list, audit_list_with_names;

#endif
