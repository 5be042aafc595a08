/* po/zh_CN.po: each of the server's messages as a printf format, in English and in Chinese. */
#ifndef API_LANGUAGE_CATALOGUE_H
#define API_LANGUAGE_CATALOGUE_H

#include "util/array.h"

struct message {
    const char *english, *chinese;
};

struct catalogue {
    ARRAY_OF(struct message);
    char *text; /* The file's, which the messages point into. */
};

/* Read when first asked for, and never changed. Empty if there was no memory for it. */
const struct catalogue *catalogue_get(void);
/* Likewise po/zh_CN.frames.po: plain phrases, with no conversions. */
const struct catalogue *catalogue_of_frames(void);

#endif
