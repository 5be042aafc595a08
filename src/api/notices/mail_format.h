/* A notice as the bytes of an email: ASCII throughout, in short lines. */
#ifndef API_NOTICES_MAIL_FORMAT_H
#define API_NOTICES_MAIL_FORMAT_H

#include "api/notices/compose.h"

void mail_format(const struct channel *channel, const struct notice_text *text, int64_t now,
                 struct buffer *mail);

#endif
