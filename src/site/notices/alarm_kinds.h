/* The kinds of event that can be alarms, and what a message calls them. */
#ifndef SITE_NOTICES_ALARM_KINDS_H
#define SITE_NOTICES_ALARM_KINDS_H

#include <stdbool.h>

#include "store/event_kinds.h"

struct alarm_kind {
    enum event_kind kind;
    const char *reason; /* NULL for any other. */
    const char *name;   /* A message's id. */
    bool urgent;        /* Life may be at stake, so it does not wait out a channel's pause. */
};

/* The gravest come first, and the rows of one kind stand together. It ends with {0}. */
extern const struct alarm_kind alarm_kinds[];

/* The first row that fits; or NULL. A NULL reason fits any row of the kind. */
const struct alarm_kind *alarm_kind_find(enum event_kind kind, const char *reason);

#endif
