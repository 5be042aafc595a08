/* One email, by SMTP. */
#ifndef API_NOTICES_MAIL_H
#define API_NOTICES_MAIL_H

#include "api/feeds/transfer.h"
#include "api/notices/compose.h"

/*
 * A mailbox that has been closed must not keep an alarm from the others. So this is GH_OK if any
 * recipient was taken, and then sets `partly` if another was not.
 */
gh_status mail_send(struct transfer *transfer, const struct channel *channel,
                    const struct notice_text *text, gh_error *partly, gh_error *err);

#endif
