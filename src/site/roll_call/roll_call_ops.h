/* Operations on roll-calls. A path names one as "id". */
#ifndef SITE_ROLL_CALL_ROLL_CALL_OPS_H
#define SITE_ROLL_CALL_ROLL_CALL_OPS_H

#include "site/op.h"

operation roll_calls_list, roll_call_show, roll_call_people_list;
operation roll_call_start, roll_call_mark, roll_call_end;

#endif
