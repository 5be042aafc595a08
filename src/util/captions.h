/* The API's fields as people read them: in the audit trail, in errors and in a file's headings. */
#ifndef UTIL_CAPTIONS_H
#define UTIL_CAPTIONS_H

#include <jansson.h>

enum shown_as {
    SHOWN_AS_IT_IS,
    SHOWN_AS_MONEY, /* A number of minor units. */
    SHOWN_AS_CODE,  /* Text that captions_of_codes may have words for. */
    SHOWN_AS_NAME,  /* A name, which is in captions_of_names if Gatehouse gave it. */
    NOT_SHOWN,      /* The field means nothing to a reader of the audit trail. */
};

struct caption {
    const char *name;
    const char *words; /* A message's id. */
    enum shown_as shown;
    /* Only for commands that begin with one of these, as in "stays|parking revenue". */
    const char *commands;
};

/* Each ends with {0}. */
extern const struct caption captions_of_fields[], captions_of_codes[], captions_of_names[];

/* NULL if there is none. `command` is a site command such as "stays pay", or NULL. */
const struct caption *caption_of_field(const char *command, const char *name);
const struct caption *caption_of_value(enum shown_as shown, const char *text);

/*
 * Returns a caption as a message, which the caller releases. A field with no caption shows its
 * name.
 */
json_t *caption_message(const struct caption *caption, const char *name);

/* A list with a message for each name in a path such as "periods[2].from". */
json_t *captions_of_path(const char *command, const char *path);

#endif
