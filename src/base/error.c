/* Builds a gh_error, and names each status. */
#include <gatehouse/error.h>

#include "base/base.h"
#include "base/message.h"
#include "base/text.h"

const char *gh_status_name(gh_status status)
{
    static const char *const names[] = {
        [GH_OK] = "ok",
        [GH_INVALID] = "invalid",
        [GH_NOT_FOUND] = "not_found",
        [GH_CONFLICT] = "conflict",
        [GH_LIMIT] = "limit",
        [GH_UNSUPPORTED] = "unsupported",
        [GH_REFUSED] = "refused",
        [GH_TIMEOUT] = "no_answer",
        [GH_UNSURE] = "unsure",
        [GH_PROTOCOL] = "protocol",
        [GH_LINK] = "link",
        [GH_BUSY] = "busy",
        [GH_DENIED] = "denied",
        [GH_STORAGE] = "storage",
        [GH_NO_MEMORY] = "no_memory",
        [GH_SYSTEM] = "system",
    };
    return (size_t)status < COUNT_OF(names) ? names[status] : "unknown";
}

/* A message quotes users' text, which must not break its line or drive a terminal. */
static void make_printable(char *text)
{
    text_mend(text);
    text_make_safe(text);
}

void error_vset(gh_error *err, gh_status status, const char *field, const char *format,
                va_list args)
{
    if (!err)
        return;
    /* The error is built in a temporary, so that the arguments may point into *err. */
    gh_error fresh = {.status = status};
    struct message_parts parts;
    message_find_parts(&parts, format, args);
    text_vformat(fresh.message, sizeof fresh.message, format, args);
    text_copy(fresh.field, sizeof fresh.field, field ? field : "");
    make_printable(fresh.message);
    make_printable(fresh.field);
    message_save_parts(&fresh, &parts);
    *err = fresh;
}

void gh_error_set(gh_error *err, gh_status status, const char *field, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    error_vset(err, status, field, format, args);
    va_end(args);
}

void error_take_cause(gh_error *err, gh_status status, const gh_error *cause)
{
    if (!err)
        return;
    *err = *cause;
    err->status = status;
    err->field[0] = '\0';
}

void gh_error_prefix(gh_error *err, const char *format, ...)
{
    if (!err)
        return;
    gh_error context;
    va_list args;
    va_start(args, format);
    error_vset(&context, err->status, err->field, format, args);
    va_end(args);

    struct message_parts context_parts, cause_parts, joined;
    message_load_parts(&context, &context_parts);
    message_load_parts(err, &cause_parts);
    message_join_parts(&joined, &context_parts, &cause_parts);
    char short_context[sizeof err->message / 2]; /* Half of the space is kept for the cause. */
    text_copy(short_context, sizeof short_context, context.message);
    gh_error_set(err, err->status, err->field, "%s: %s", short_context, err->message);
    message_save_parts(err, &joined);
}
