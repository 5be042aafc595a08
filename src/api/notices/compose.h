/* The words of a notice: one message for all that is waiting, in the channel's language. */
#ifndef API_NOTICES_COMPOSE_H
#define API_NOTICES_COMPOSE_H

#include "store/notices/channels.h"
#include "store/notices/queue.h"
#include "util/buffer.h"

/* Plain text, in which users' own words are as they typed them. A zeroed one is empty. */
struct notice_text {
    struct buffer title; /* One line. */
    struct buffer body;  /* Lines, each with its line break. */
};

/* `groups` are the channel's waiting alarms past `after`. They are sorted here, gravest first. */
gh_status notice_compose(struct db *db, const struct channel *channel, int64_t after,
                         struct notice_groups *groups, struct notice_text *text);
gh_status notice_compose_test(struct db *db, const struct channel *channel,
                              struct notice_text *text);
/* Composes the notice that the disk refuses writes, since that alarm cannot be stored. */
gh_status notice_compose_storage_failure(struct db *db, const struct channel *channel,
                                         struct notice_text *text);
void notice_text_free(struct notice_text *text);

#endif
