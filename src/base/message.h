/*
 * A message's id is its printf format. An error carries that id, and where each argument stands in
 * the English text, so that the message can be said in another language afterwards.
 *
 * gh_error has a released layout, so these parts ride in the unused end of its `message`, after
 * the text's terminator. Copy an error whole to keep them. A text that leaves no room for them, or
 * that was written by hand, has no parts and stays as it is.
 */
#ifndef BASE_MESSAGE_H
#define BASE_MESSAGE_H

#include <stdarg.h>

#include <gatehouse/error.h>

enum {
    MESSAGE_MOST_PARTS = 24
};

/* A message, or one of its arguments. An argument may itself be a message. */
struct message_part {
    const char *id;      /* NULL for an argument that is plain text. */
    uint16_t start, end; /* In the English text. */
    uint8_t depth;       /* 0 for the whole message, 1 for its arguments, and so on. */
};

/* Each message is followed by its arguments, in their order. Empty if they are not known. */
struct message_parts {
    size_t count;
    struct message_part items[MESSAGE_MOST_PARTS];
};

/* Works like gh_error_set, but takes a va_list. */
GH_PRINTF(4, 0)
void error_vset(gh_error *err, gh_status status, const char *field, const char *format,
                va_list args);

/* The first conversion in a format, such as "%.40s", and its size. NULL if there is none. */
const char *message_next_conversion(const char *format, size_t *size);

GH_PRINTF(2, 0) void message_find_parts(struct message_parts *parts, const char *id, va_list args);
/* The parts of "CONTEXT: CAUSE". */
void message_join_parts(struct message_parts *joined, const struct message_parts *context,
                        const struct message_parts *cause);

/* Call this last, when the error's text is final. */
void message_save_parts(gh_error *err, const struct message_parts *parts);
void message_load_parts(const gh_error *err, struct message_parts *parts);

#define MESSAGE_BEFORE_CAUSE ": "
#define MESSAGE_WITH_CONTEXT "%s" MESSAGE_BEFORE_CAUSE "%s"

#endif
