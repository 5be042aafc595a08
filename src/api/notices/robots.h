/* One message to a group chat's robot: WeCom, DingTalk, Feishu or Slack. */
#ifndef API_NOTICES_ROBOTS_H
#define API_NOTICES_ROBOTS_H

#include "api/feeds/transfer.h"
#include "api/notices/compose.h"

/* As rate_take_turn, now, for this channel's robot. */
int64_t robot_take_turn(const struct channel *channel, unsigned most);

/* GH_OK only if the robot's own answer says that it took the message. */
gh_status robot_send(struct transfer *transfer, const struct channel *channel,
                     const struct notice_text *text, gh_error *err);

#endif
