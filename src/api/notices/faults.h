/* Says why a notice did not go, and never repeats one of the channel's secrets. */
#ifndef API_NOTICES_FAULTS_H
#define API_NOTICES_FAULTS_H

#include <curl/curl.h>

#include "store/notices/channels.h"

enum {
    NOTICE_QUOTE_SIZE = 200
};

/* Reports a transfer that failed before the other end gave any answer. */
gh_status notice_fault_of_transfer(CURL *curl, CURLcode result, gh_error *err);

/* Copies the other end's answer, with *** for any secret that it echoed. Returns `quote`. */
const char *notice_quote(const struct channel *channel, const char *words,
                         char quote[NOTICE_QUOTE_SIZE]);

#endif
