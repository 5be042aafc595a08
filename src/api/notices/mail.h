/* One email, by SMTP. */
#ifndef API_NOTICES_MAIL_H
#define API_NOTICES_MAIL_H

#include "api/feeds/transfer.h"
#include "api/notices/compose.h"

/* Returns GH_OK if any recipient was accepted, and sets `partly` if another was refused. One
 * closed mailbox must not keep an alarm from the others. */
gh_status mail_send(struct transfer *transfer, const struct channel *channel,
                    const struct notice_text *text, gh_error *partly, gh_error *err);

#endif
