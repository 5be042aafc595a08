/* The Chinese catalogues of po/, as gettext's msgfmt compiled them. */
#ifndef API_LANGUAGE_CATALOGUE_H
#define API_LANGUAGE_CATALOGUE_H

#include "util/array.h"

struct translation {
    const char *english, *chinese;
};

/* The entries are sorted by their English text. */
struct catalogue {
    ARRAY_OF(struct translation);
};

/* Each catalogue is read on first use and never changed. It is empty if memory ran out. */
const struct catalogue *catalogue_of_messages(void);
const struct catalogue *catalogue_of_frames(void); /* Plain phrases, with no conversions. */

/* The Chinese format for a message's id; or the id itself, if there is none. */
const char *catalogue_lookup(const char *id);

#endif
