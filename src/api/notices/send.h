/* Sends one message by email or to a chat robot, according to its channel. */
#ifndef API_NOTICES_SEND_H
#define API_NOTICES_SEND_H

#include "api/feeds/transfer.h"
#include "api/notices/compose.h"
#include "site/op.h"

/* 0 if the channel may send now, which is then counted. Otherwise the milliseconds to wait. */
int64_t notice_take_turn(const struct channel *channel, unsigned most_in_a_minute);

/* Returns GH_OK and sets `partly` if the message reached only some of its recipients. */
gh_status notice_send(struct transfer *transfer, const struct channel *channel,
                      const struct notice_text *text, gh_error *partly, gh_error *err);

/* OP_FREE: sends a test message by the channel that the path names. */
operation notice_test;

#endif
