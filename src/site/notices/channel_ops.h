/* Operations that set up the channels by which people are told of alarms. */
#ifndef SITE_NOTICES_CHANNEL_OPS_H
#define SITE_NOTICES_CHANNEL_OPS_H

#include "site/op.h"
#include "store/notices/channels.h"

/* The values of a channel's "via", "security" and "language". Each ends with NULL. */
extern const char *const channel_vias[], *const channel_securities[], *const channel_languages[];

/* A path names a channel as "channel". */
operation channels_list, channel_show, channel_add, channel_change, channel_remove;
operation channel_kinds_list;

bool channel_is_email(const struct channel *channel);
/* The port that was set, or else the usual one for its security. */
int channel_smtp_port(const struct channel *channel);

#endif
