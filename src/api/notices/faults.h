/* Says why a notice did not go, and never repeats one of the channel's secrets. */
#ifndef API_NOTICES_FAULTS_H
#define API_NOTICES_FAULTS_H

#include <curl/curl.h>

#include "store/notices/channels.h"

enum {
    NOTICE_QUOTE_SIZE = 200
};

/* For a transfer that failed before the other end could say anything of its own. */
gh_status notice_fault_of_transfer(CURL *curl, CURLcode result, gh_error *err);

/* The other end's words, with *** for any secret that it has echoed. Returns `quote`. */
const char *notice_quote(const struct channel *channel, const char *words,
                         char quote[NOTICE_QUOTE_SIZE]);

#endif
