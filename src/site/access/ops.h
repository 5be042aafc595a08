/* The operations on access. src/api/routes/{people,policy,sync}.c describe each. */
#ifndef SITE_ACCESS_OPS_H
#define SITE_ACCESS_OPS_H

#include "site/op.h"

operation people_list, people_add, people_show, people_change, people_remove, people_rejoin;
operation cards_list, cards_add, cards_show, cards_change, cards_remove;
operation cards_block, cards_unblock, cards_replace, cards_allow, cards_deny;
operation visitors_list, visitors_add, visitors_end;

operation departments_list, departments_add, departments_show, departments_change,
    departments_remove;
operation groups_list, groups_add, groups_show, groups_change, groups_remove, groups_allow,
    groups_deny;
operation schedules_list, schedules_add, schedules_show, schedules_change, schedules_remove;
operation holidays_list, holidays_add, holidays_show, holidays_change, holidays_remove;

operation access_explain;
operation sync_show, sync_inherited, sync_adopt, sync_discard, sync_reload, sync_verify;

#endif
